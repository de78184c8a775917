//go:build consumer

package consumer

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestTheTutorial runs each block of commands, and looks in its output for the indented lines that follow it.
// A block must fail just if those lines show a fault.
func TestTheTutorial(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, filepath.Base(archive)), []byte(read(t, archive)), 0o644); err != nil {
		t.Fatal(err)
	}
	run := func(script string) (string, error) {
		command := exec.Command("bash", "-ec", script)
		command.Dir = folder
		output, err := command.CombinedOutput()
		return string(output), err
	}
	t.Cleanup(func() { _, _ = run("../rules_ml/bazelw clean --expunge") })
	// What varies from run to run: times, and whether the machine's disk cache has seen the tutorial.
	varying := regexp.MustCompile(`\(cached\)|in [\d.]+s|\s`)
	shown := regexp.MustCompile(`(?m)^    (.*)`)
	for i, step := range strings.Split(read(t, checkout, "docs/tutorial.md"), "```sh\n")[1:] {
		script, prose, _ := strings.Cut(step, "```\n")
		output, err := run(script)
		if i == 0 {
			folder = filepath.Join(folder, "fibonacci")
		}
		if fault := strings.Contains(prose, "    FAIL") || strings.Contains(prose, "    Error"); fault != (err != nil) {
			t.Fatalf("%s\nends in %v:\n%s", script, err, output)
		}
		for _, line := range shown.FindAllStringSubmatch(prose, -1) {
			if !strings.Contains(varying.ReplaceAllString(output, ""), varying.ReplaceAllString(line[1], "")) {
				t.Errorf("%q is missing from:\n%s", line[1], output)
			}
		}
	}
	mustContain(t, read(t, folder, "bazel-bin/fib_test.html"), "climb")
}
