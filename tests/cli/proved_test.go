package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// compiler/internal/prooftest has the tests that need mlcheck.
func TestProvedIsRefusedWhereNothingCouldProveIt(t *testing.T) {
	f := newFolder(t, "a.ml", hello)
	f.env = []string{"ML_CHECK=", "PATH=" + f.dir}
	for flags, want := range map[string]string{
		"--proved -O2":    "--proved needs -O0",
		"-O2 --proved":    "--proved needs -O0",
		"--proved":        "mlcheck is not on PATH: install it, or set ML_CHECK",
		"--save-irs=kept": "--save-irs needs --proved",
	} {
		result, err := f.command(strings.Fields("build -o a a.ml " + flags)...).Run()
		f.must(err)
		if _, err := os.Stat(filepath.Join(f.dir, "a")); err == nil || result.Exit == 0 || !strings.Contains(result.Stderr, want) {
			t.Errorf("with %s: exit code %d: %s", flags, result.Exit, result.Stderr)
		}
	}
}
