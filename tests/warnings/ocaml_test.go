//go:build host

package warnings

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

var (
	update  = flag.Bool("update", false, "record the warnings of ocamlc in testdata")
	folders = flag.String("folders", "", "a pattern for folders of sources, each with a list `files` in the order of dependencies")
)

func TestRecordedWarnings(t *testing.T) {
	for path, programs := range topics(t) {
		var recorded strings.Builder
		for _, p := range programs {
			dir, files := p.write(t)
			said := strings.Join(askOCaml(t, dir, append(p.flags(), files...)...), " ")
			if said != p.recorded && !*update {
				t.Errorf("%s: %s is recorded as %q, and ocamlc says %q", path, p.title, p.recorded, said)
			}
			recorded.WriteString(strings.TrimSpace(programMark+p.title+verdictMark+" "+said) + "\n" + p.text)
		}
		if *update {
			if err := os.WriteFile(path, []byte(recorded.String()), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func askOCaml(t *testing.T, dir string, args ...string) []string {
	result, err := harness.Command{Args: append([]string{"ocamlc", "-c", "-stop-after", "typing"}, args...), Dir: dir}.Run()
	if err != nil {
		t.Fatal(err)
	}
	return found(t, result)
}

// TestFolders fails on a false warning. Those that are missing it only lists.
func TestFolders(t *testing.T) {
	dirs, _ := filepath.Glob(*folders)
	if dirs == nil {
		t.Skip("-folders names none")
	}
	for _, dir := range dirs {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			files, err := os.ReadFile(filepath.Join(dir, "files"))
			if err != nil {
				t.Fatal(err)
			}
			scratch, args := t.TempDir(), []string{"-w", "+a-40..42-44-45"}
			for _, name := range strings.Fields(string(files)) {
				if err := os.Symlink(filepath.Join(dir, name), filepath.Join(scratch, name)); err != nil {
					t.Fatal(err)
				}
				args = append(args, name)
			}
			got, want := askMlc(t, scratch, append(args, "--lib=str,unix")...), askOCaml(t, scratch, args...)
			missing := without(want, got)
			t.Logf("ocamlc gives %d warnings, of which %d are missing: %v", len(want), len(missing), missing)
			if wrong := without(got, want); wrong != nil {
				t.Errorf("%d false warnings: %v", len(wrong), wrong)
			}
		})
	}
}
