package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"rules_ml/tests/harness"
)

// leastAgreement is the share of phrases on which the two compilers must agree.
const leastAgreement = 0.98

// refusal is a compiler's error in a phrase. The zero refusal is acceptance.
type refusal struct {
	// Line counts from the start of the phrase.
	Line    int
	Message string
}

// checker runs a compiler on the file a.ml of a folder.
type checker struct {
	dir     string
	command harness.Command
}

var (
	placePattern = regexp.MustCompile(`(?m)^File "a.ml", lines? (\d+)`)
	faultPattern = regexp.MustCompile(`(?m)^Error:`)
)

// first checks the phrases together, and returns the place of one that is refused, or -1.
// Each is opened as a structure, so that it may define a name again, as in the toplevel.
func (c checker) first(phrases []string) (int, refusal, error) {
	var text strings.Builder
	starts, lines := make([]int, len(phrases)), 1
	for i, phrase := range phrases {
		starts[i], lines = lines, lines+strings.Count(phrase, "\n")+2
		text.WriteString("open struct " + phrase + "\nend\n")
	}
	if err := os.WriteFile(filepath.Join(c.dir, "a.ml"), []byte(text.String()), 0o600); err != nil {
		return 0, refusal{}, err
	}
	result, err := c.command.Run()
	fault := faultPattern.FindStringIndex(result.Stderr)
	if err != nil || result.Exit == 0 || fault == nil && strings.Contains(result.Stderr, "\nError (") {
		return -1, refusal{}, err
	}
	if fault == nil {
		return 0, refusal{}, fmt.Errorf("%s failed on\n%s\n%s", c.command.Args[0], phrases[len(phrases)-1], result.Stderr)
	}
	if !strings.Contains(result.Stderr[:fault[0]], "characters") && len(phrases) > 1 {
		// The error has no place. It is in the last phrase, unless the others have it too.
		if i, why, err := c.first(phrases[:len(phrases)-1]); i >= 0 || err != nil {
			return i, why, err
		}
		return len(phrases) - 1, refusal{1, strings.TrimSpace(result.Stderr[fault[1]:])}, nil
	}
	line := starts[len(starts)-1]
	if places := placePattern.FindAllStringSubmatch(result.Stderr[:fault[0]], -1); places != nil {
		line, _ = strconv.Atoi(places[len(places)-1][1]) // The pattern admits only digits.
	}
	i, exact := slices.BinarySearch(starts, line)
	if !exact {
		i--
	}
	return i, refusal{line - starts[i] + 1, strings.TrimSpace(result.Stderr[fault[1]:])}, nil
}

// sift finds the refusal of each of the phrases at the given places, after those before it that are accepted.
func (c checker) sift(phrases []string, places []int, refusals []refusal) error {
	for len(places) > 0 {
		i, why, err := c.first(pick(phrases, places))
		if i < 0 || err != nil {
			return err
		}
		refusals[places[i]] = why
		places = slices.Delete(places, i, i+1)
	}
	return nil
}

func pick(phrases []string, places []int) []string {
	picked := make([]string, len(places))
	for i, place := range places {
		picked[i] = phrases[place]
	}
	return picked
}

// acceptedBefore lists the places below end that have no refusal in any of the lists.
func acceptedBefore(end int, lists ...[]refusal) (places []int) {
	for i := range end {
		if !slices.ContainsFunc(lists, func(list []refusal) bool { return list[i].Line > 0 }) {
			places = append(places, i)
		}
	}
	return places
}

// verdicts holds what both compilers say of the phrases of one file.
type verdicts struct {
	phrases      []string
	theirs, ours []refusal
}

func judgePhrases(text, cache string) (v verdicts, err error) {
	v.phrases = phrases(text)
	v.theirs, v.ours = make([]refusal, len(v.phrases)), make([]refusal, len(v.phrases))
	dir, err := os.MkdirTemp("", "ocamlsuite-")
	if err != nil {
		return v, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := v.askOCaml(dir, cache); err != nil {
		return v, err
	}
	command, err := harness.Mlc(dir, "check", "a.ml")
	mlc := checker{dir, command}
	if err == nil {
		err = mlc.sift(v.phrases, acceptedBefore(len(v.phrases), v.theirs), v.ours)
	}
	for i := 0; i < len(v.phrases) && err == nil; i++ {
		if v.theirs[i].Line > 0 {
			_, v.ours[i], err = mlc.first(pick(v.phrases, append(acceptedBefore(i, v.theirs, v.ours), i)))
		}
	}
	return v, err
}

func (v *verdicts) askOCaml(dir, cache string) error {
	kept := filepath.Join(cache, fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(v.phrases, "\x00")))))
	if data, err := os.ReadFile(kept); err == nil && json.Unmarshal(data, &v.theirs) == nil {
		return nil
	}
	ocamlc := checker{dir, harness.Command{Args: []string{"ocamlc", "-c", "-w", "-a", "a.ml"}, Dir: dir}}
	if err := ocamlc.sift(v.phrases, acceptedBefore(len(v.phrases)), v.theirs); err != nil {
		return err
	}
	data, err := json.Marshal(v.theirs)
	return errors.Join(err, os.WriteFile(kept, data, 0o666))
}

// The ways in which two verdicts can compare.
const (
	agreed     = "agreed"
	otherLine  = "other line"
	tooLenient = "ACCEPTED"
	tooStrict  = "REFUSED"
)

func compareVerdicts(theirs, ours refusal) string {
	switch {
	case theirs.Line == ours.Line:
		return agreed
	case ours.Line == 0:
		return tooLenient
	case theirs.Line == 0:
		return tooStrict
	default:
		return otherLine
	}
}

// runTyping compares the verdicts on the files of the typing-* folders whose names begin with one of the prefixes.
func runTyping(files suite, prefixes []string, jobs int, verbose bool) error {
	cache, err := os.UserCacheDir()
	cache = filepath.Join(cache, "mlc-ocamlsuite", "typing")
	if err := errors.Join(err, os.MkdirAll(cache, 0o777)); err != nil {
		return err
	}
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool {
		chosen := len(prefixes) == 0 || slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(name, "tests/"+p) })
		return !chosen || !strings.HasPrefix(name, "tests/typing-") || !strings.HasSuffix(name, ".ml")
	})
	all := make([]verdicts, len(names))
	var group errgroup.Group
	group.SetLimit(jobs)
	for i, name := range names {
		group.Go(func() (err error) {
			if all[i], err = judgePhrases(files[name], cache); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			return nil
		})
	}
	err = group.Wait()
	return errors.Join(err, reportTyping(names, all, verbose))
}

func reportTyping(names []string, all []verdicts, verbose bool) error {
	counts, total := map[string]int{}, 0
	for i, v := range all {
		for j, phrase := range v.phrases {
			outcome := compareVerdicts(v.theirs[j], v.ours[j])
			if counts[outcome], total = counts[outcome]+1, total+1; outcome == agreed {
				continue
			}
			reason, _, _ := strings.Cut(v.ours[j].Message+v.theirs[j].Message, "\n")
			fmt.Printf("%-10s  %s, phrase %d: %s\n", outcome, strings.TrimPrefix(names[i], "tests/"), j+1, reason)
			if verbose {
				fmt.Printf("%s\n-- ocamlc: %v\n-- mlc: %v\n\n", phrase, v.theirs[j], v.ours[j])
			}
		}
	}
	share := float64(counts[agreed]+counts[otherLine]) / float64(total)
	fmt.Printf("%d phrases, %.1f%% with the same verdict (%d of them refused at another line); %d accepted by mlc alone, %d by ocamlc alone\n",
		total, 100*share, counts[otherLine], counts[tooLenient], counts[tooStrict])
	if counts[tooLenient] > 0 || !(share >= leastAgreement) {
		return fmt.Errorf("mlc must accept nothing that ocamlc refuses, and agree on %.0f%%", 100*leastAgreement)
	}
	return nil
}
