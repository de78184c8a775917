package warnings

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

const (
	programMark = "== "
	verdictMark = " =>"
	fileMark    = "-- "
)

type program struct{ title, recorded, text string }

func (p *program) flags() []string {
	if words := strings.Fields(p.title); len(words) > 1 {
		return words[1:]
	}
	return []string{"-w", "+a-70"}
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
			title, recorded, _ := strings.Cut(header, verdictMark)
			all[path] = append(all[path], &program{title, strings.TrimSpace(recorded), text + "\n"})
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

var (
	place   = regexp.MustCompile(`^File "([^"]+)", lines? (\d+)`)
	heading = regexp.MustCompile(`^(?:Warning (\d+)|Alert (\w+)|Error \((?:warning|alert) (\w+))`)
	// lacking are the numbers of the warnings that mlc never gives.
	lacking = strings.Fields("15 17 18 19 24 29 31 40 41 42 44 45 46 49 50 53 54 55 56 57 58 59 61 62 63 64 65 68")
)

// found lists the warnings in a compiler's messages, in the order of their places.
func found(t *testing.T, result harness.Result) (warnings []string) {
	var at, exactly string
	said := map[string]bool{} // ocamlc repeats some.
	for line := range strings.Lines(result.Stderr) {
		if p := place.FindStringSubmatch(line); p != nil {
			at, exactly = p[1]+":"+p[2]+":", line
		}
		h := heading.FindStringSubmatch(line)
		if h == nil || said[exactly+line] || strings.HasPrefix(at, "_none_") || slices.Contains(lacking, h[1]) {
			continue
		}
		if said[exactly+line] = true; h[3] != "" {
			h[3] += "!"
		}
		warnings = append(warnings, at+h[1]+h[2]+h[3])
	}
	if fatal := strings.Contains(strings.Join(warnings, ""), "!"); fatal != (result.Exit != 0) {
		t.Fatalf("exit code %d after:\n%s", result.Exit, result.Stderr[max(0, len(result.Stderr)-2000):])
	}
	slices.SortFunc(warnings, func(a, b string) int {
		x, y := strings.Split(a, ":"), strings.Split(b, ":")
		return cmp.Or(cmp.Compare(x[0], y[0]), cmp.Compare(len(x[1]), len(y[1])), cmp.Compare(a, b))
	})
	return warnings
}

func askMlc(t *testing.T, dir string, args ...string) []string {
	command, err := harness.Mlc(dir, append([]string{"check", "--target=amd64"}, args...)...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := command.Run()
	if err != nil {
		t.Fatal(err)
	}
	return found(t, result)
}

// without returns the warnings that are left when each of the others has cancelled one.
func without(warnings, others []string) (left []string) {
	counts := map[string]int{}
	for _, w := range others {
		counts[w]++
	}
	for _, w := range warnings {
		if counts[w]--; counts[w] < 0 {
			left = append(left, w)
		}
	}
	return left
}

func TestWarningsAreThoseOfOCaml(t *testing.T) {
	for path, programs := range topics(t) {
		for _, p := range programs {
			t.Run(strings.TrimSuffix(filepath.Base(path), ".txt")+"/"+strings.Fields(p.title)[0], func(t *testing.T) {
				t.Parallel()
				dir, files := p.write(t)
				got, want := askMlc(t, dir, append(p.flags(), files...)...), strings.Fields(p.recorded)
				if !slices.Equal(got, want) {
					t.Errorf("false warnings: %v; missing: %v", without(got, want), without(want, got))
				}
			})
		}
	}
}
