// Package programs holds small programs, each named for the hazard that it
// guards against, with the output that OCaml gives.
package programs

import (
	"slices"
	"testing"

	"rules_ml/tests/harness"
)

func TestPrograms(t *testing.T) { harness.RunFolder(t, ".") }

// Each IR takes its own view of a variable's type, so a sample of the modes would not do.
func TestCastsInEveryInterpreter(t *testing.T) {
	programs, err := harness.Load(".")
	i := slices.IndexFunc(programs, func(p *harness.Program) bool { return p.Name == "casts_through_float_variables" })
	if i < 0 {
		t.Fatalf("the program is missing: %v", err)
	}
	harness.Test(t, programs[i], slices.DeleteFunc(slices.Clone(harness.Matrix), func(m harness.Mode) bool { return m.IR == "" })...)
}
