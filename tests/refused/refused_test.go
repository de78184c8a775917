package refused

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

const (
	programMark = "== "
	verdictMark = " => "
	fileMark    = "-- "
	accepted    = "accepted"
)

type program struct {
	name, verdict, text string
}

// topics returns the programs in each file of testdata.
func topics(t *testing.T) map[string][]*program {
	paths, err := filepath.Glob("testdata/*.txt")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	all := map[string][]*program{}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, part := range strings.Split("\n"+strings.TrimSuffix(string(data), "\n"), "\n"+programMark)[1:] {
			header, text, _ := strings.Cut(part, "\n")
			name, verdict, _ := strings.Cut(header, verdictMark)
			all[path] = append(all[path], &program{name, verdict, text + "\n"})
		}
	}
	return all
}

// write puts the program's files in a new folder.
func (p *program) write(t *testing.T) (dir string, files []string) {
	dir, text := t.TempDir(), p.text
	if !strings.HasPrefix(text, fileMark) {
		text = fileMark + "a.ml\n" + text
	}
	for _, part := range strings.Split("\n"+text, "\n"+fileMark)[1:] {
		name, content, _ := strings.Cut(part, "\n")
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
		files = append(files, name)
	}
	return dir, files
}

var place = regexp.MustCompile(`(?m)^File "([^"]+)", lines? (\d+)`)

// verdictOf returns the last place that a compiler names before "Error".
func verdictOf(result harness.Result) (string, error) {
	if result.Exit == 0 {
		return accepted, nil
	}
	before, _, found := strings.Cut(result.Stderr, "\nError")
	places := place.FindAllStringSubmatch(before, -1)
	if !found || places == nil {
		return "", errors.New("failed without a located error:\n" + result.Stderr)
	}
	last := places[len(places)-1]
	return last[1] + ":" + last[2], nil
}

func TestVerdictsAreThoseOfOCaml(t *testing.T) {
	for path, programs := range topics(t) {
		for _, p := range programs {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txt")+"/"+p.name, func(t *testing.T) {
				t.Parallel()
				check(t, p)
			})
		}
	}
}

func check(t *testing.T, p *program) {
	dir, files := p.write(t)
	command, err := harness.Mlc(dir, append([]string{"check"}, files...)...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := command.Run()
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := verdictOf(result)
	if err != nil {
		t.Fatal(err)
	}
	if verdict != p.verdict || verdict != accepted && result.Exit != 1 {
		t.Errorf("got %s with exit code %d, and ocamlc says %q\n%s\n%s", verdict, result.Exit, p.verdict, p.text, result.Stderr)
	}
}

// A program that is in the wrong file has a mistake of its own, or lacks the one that it is named for.
func TestOnlyOneTopicIsAccepted(t *testing.T) {
	for path, programs := range topics(t) {
		for _, p := range programs {
			if (p.verdict == accepted) != (filepath.Base(path) == accepted+".txt") {
				t.Errorf("%s: %s has the verdict %q", path, p.name, p.verdict)
			}
		}
	}
}
