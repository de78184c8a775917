package huge

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"rules_ml/tests/harness"
)

// modest keeps the hazards that need some size: wide tags, far branches, arguments beyond the registers.
func modest(shape Shape) int { return min(max(shape.Size/10, 40), 1500) }

func TestShapes(t *testing.T) {
	for _, shape := range Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			p, err := shape.Write(t.TempDir(), modest(shape))
			if err != nil {
				t.Fatal(err)
			}
			harness.Test(t, p, harness.Basic...)
		})
	}
}

func TestATenthHasATenthOfTheWords(t *testing.T) {
	for _, shape := range Shapes {
		n := min(shape.Size, 1000)
		if times := float64(shape.Words(n)) / float64(shape.Words(shape.Tenth(n))); times < 9.3 || times > 10.1 {
			t.Errorf("%s has %.1f times the words of its tenth", shape.Name, times)
		}
	}
}

func TestUnrelatedCodeIsLiveAndSilent(t *testing.T) {
	var sizes []int64
	for _, lines := range []int{100, 1000} {
		p := &harness.Program{Name: "unrelated", Dir: t.TempDir(), Sources: []string{"unrelated.ml"}}
		if err := os.WriteFile(filepath.Join(p.Dir, p.Sources[0]), []byte(Unrelated(lines)), 0o644); err != nil {
			t.Fatal(err)
		}
		executable := filepath.Join(p.Dir, "program")
		if _, err := harness.Build(p, executable, "-O2"); err != nil {
			t.Fatal(err)
		}
		result, err := harness.Command{Args: harness.Launch(false, executable)}.Run()
		info, statErr := os.Stat(executable)
		if err = errors.Join(err, statErr, p.Compare(result)); err != nil {
			t.Fatal(err)
		}
		sizes = append(sizes, info.Size())
	}
	// No line that is compiled takes less than an instruction.
	if grown := sizes[1] - sizes[0]; grown < 4*900 {
		t.Errorf("900 more lines take %d more bytes", grown)
	}
}
