package mutate

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/front"
	"rules_ml/compiler/internal/front/parser"
)

// Difference is a mutant of which the two compilers say different things.
type Difference struct {
	// Change says where the source was changed, and how.
	Change, Source string
	Theirs, Ours   Verdict
}

// Kind tells which compiler is the stricter, if one is.
func (d Difference) Kind() string {
	switch {
	case d.Ours.Line == 0:
		return "ACCEPTED"
	case d.Theirs.Line == 0:
		return "REFUSED"
	default:
		return OtherLine
	}
}

// OtherLine is the Kind of a mutant that both refuse.
const OtherLine = "other line"

// Outcome is what a run has found.
type Outcome struct {
	// LeftOut lists the sources that one of the compilers refuses as they are.
	LeftOut []string
	// Mutants counts those that were compared, and Refused those of them that ocamlc refuses.
	Mutants, Refused int
	Differences      []Difference
}

// subject is a file to change. The files of its unit have the name of a new one, and the .mli comes first.
type subject struct {
	text
	path  string
	unit  []front.File
	index int
}

type tester struct {
	Outcome
	dir      string
	units    units
	subjects []subject
}

// Run compares the verdicts on count mutants of the sources at paths, which may use each other. It needs OCaml on PATH.
func Run(paths []string, seed uint64, count int) (outcome Outcome, err error) {
	t := &tester{}
	if t.units, err = standardUnits(); err != nil {
		return outcome, err
	}
	if t.dir, err = os.MkdirTemp("", "mlmutate-"); err != nil {
		return outcome, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(t.dir)) }()
	sorted, err := exec.Command("ocamldep", append([]string{"-sort"}, paths...)...).Output()
	if err != nil {
		return outcome, fmt.Errorf("ocamldep cannot sort the sources: %w", err)
	}
	order := func(path string) int { return strings.Index(" "+string(sorted), " "+path) }
	for _, path := range slices.SortedFunc(slices.Values(paths), func(a, b string) int { return order(a) - order(b) }) {
		if strings.HasSuffix(path, ".mli") && slices.Contains(paths, strings.TrimSuffix(path, "i")) {
			continue
		}
		if err := t.admit(path); err != nil {
			return outcome, err
		}
	}
	if len(t.subjects) == 0 {
		return t.Outcome, errors.New("no source is accepted by both compilers")
	}
	for r := rand.New(rand.NewPCG(seed, 0)); count > 0 && err == nil; count-- {
		err = t.try(r, t.subjects[r.IntN(len(t.subjects))])
	}
	return t.Outcome, err
}

// admit compiles a unit as it is, so that others can use it and its files can be changed.
func (t *tester) admit(path string) error {
	var files, renamed []front.File
	var paths []string
	for _, path := range []string{path + "i", path} {
		data, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		files, paths = append(files, front.File{Path: filepath.Base(path), Data: data}), append(paths, path)
		renamed = append(renamed, front.File{Path: "mutant" + filepath.Ext(path), Data: data})
	}
	result, ours, err := t.units.check(files)
	theirs, failure := ask(t.dir, files)
	if err := errors.Join(err, failure); err != nil || ours.Line+theirs.Line > 0 {
		t.LeftOut = append(t.LeftOut, fmt.Sprintf("%s (ocamlc: %v; mlc: %v)", path, theirs, ours))
		return err
	}
	t.units.add(result)
	for i, f := range renamed {
		tree, err := parser.Parse(f.Path, f.Data)
		if err != nil {
			return err
		}
		if text, err := read(tree.Source); err != nil {
			return err
		} else if len(text.tokens) > 0 {
			t.subjects = append(t.subjects, subject{text, paths[i], renamed, i})
		}
	}
	return nil
}

// try compares the verdicts on one mutant. Most edits break the syntax, and few of those are kept.
func (t *tester) try(r *rand.Rand, s subject) error {
	const keptIn = 50
	files := slices.Clone(s.unit)
	mutant := &files[s.index]
	var e edit
	for kept := false; !kept; {
		if e = s.anyEdit(r); e.by != s.source[e.start:e.end] {
			mutant.Data = []byte(s.apply(e))
			_, err := parser.Parse(mutant.Path, mutant.Data)
			kept = err == nil || r.IntN(keptIn) == 0
		}
	}
	// ocamlc would check an implementation against the interface of the last mutant.
	if err := os.RemoveAll(filepath.Join(t.dir, "mutant.mli")); err != nil {
		return err
	}
	theirs, err := ask(t.dir, files)
	if errors.Is(err, errNoVerdict) {
		return nil
	}
	_, ours, failure := t.units.check(files)
	t.Mutants, t.Refused = t.Mutants+1, t.Refused+min(theirs.Line, 1)
	if ours.File != theirs.File || ours.Line != theirs.Line {
		change := fmt.Sprintf("%s:%d: %q becomes %q", s.path, s.line(e.start), s.source[e.start:e.end], e.by)
		t.Differences = append(t.Differences, Difference{change, string(mutant.Data), theirs, ours})
	}
	return errors.Join(err, failure)
}
