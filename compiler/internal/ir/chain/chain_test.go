package chain

import (
	"slices"
	"testing"

	"rules_ml/tests/harness"
)

// The harness drives mlc from outside, and so spells the names itself.
func TestTheProgramsRunInEveryInterpreter(t *testing.T) {
	for _, ir := range Interpreted {
		if !slices.ContainsFunc(harness.Matrix, func(m harness.Mode) bool { return m.IR == string(ir) }) {
			t.Errorf("no mode of the harness runs %s", ir)
		}
	}
}
