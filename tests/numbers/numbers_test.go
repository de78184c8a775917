// Package numbers tests the libraries of lib/. The expected outputs are Zarith's: see peers_test.go.
package numbers

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"rules_ml/tests/harness"
)

// trials says how the program zarith_trials.ml is to run.
type trials struct {
	name              string
	seed, count, bits int
}

// Each size has its output in testdata/NAME.expected.
var (
	few  = trials{"few", 1, 2, 300}
	many = trials{"many", 2, 150, 700}
	// long numbers reach the methods that split their operands, on both targets.
	long = trials{"long", 3, 16, 40000}
)

func (r trials) program() *harness.Program {
	dir, _ := filepath.Abs("testdata")
	return &harness.Program{
		Dir: dir, Sources: []string{"trial.ml", "zarith_trials.ml"},
		Args: []string{strconv.Itoa(r.seed), strconv.Itoa(r.count), strconv.Itoa(r.bits)},
	}
}

func (r trials) expectedFile() string { return filepath.Join("testdata", r.name+".expected") }

// using gives the modes of those names, with a library.
func using(t *testing.T, library string, names ...string) (modes []harness.Mode) {
	for _, m := range slices.Concat(harness.Basic, harness.Matrix) {
		if slices.Contains(names, m.Name) {
			m.Flags = append(slices.Clone(m.Flags), "--lib="+library)
			modes = append(modes, m)
		}
	}
	if len(modes) != len(names) {
		t.Fatalf("not all of %v are modes", names)
	}
	return modes
}

func TestZarithGivesItsPeersResults(t *testing.T) {
	for r, modes := range map[trials][]string{
		few:  {"O0-frames-stress", "amd64-O2-marksweep-stress", "O2-cps-onepass", "eval-O0-eml", "eval-O2-fminor", "eval-O2-cminor"},
		many: {"O2", "amd64-O0", "amd64-O2", "amd64-O2-copying"},
		long: {"O2", "amd64-O2"},
	} {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			expected, err := os.ReadFile(r.expectedFile())
			if err != nil {
				t.Fatal(err)
			}
			p := r.program()
			p.Stdout = string(expected)
			harness.Test(t, p, using(t, "zarith", modes...)...)
		})
	}
}
