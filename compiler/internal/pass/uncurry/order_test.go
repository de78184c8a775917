package uncurry

import (
	"testing"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// The front end names such arguments itself, so no source program shows this.
func TestAnArgumentWithEffectsWaitsForTheCallBeforeIt(t *testing.T) {
	operands := func(second *term.Term) int {
		call := term.NewApply(term.NewApply(term.NewGlobal("U.f"), term.NewInt(1)), second)
		return len(Run(&term.Unit{Name: "T", Main: call}).Main.Args)
	}
	if inert, raising := operands(term.NewInt(2)), operands(term.NewPrim(prim.Raise, term.NewInt(2))); inert != 3 || raising != 2 {
		t.Errorf("the outer calls have %d and %d operands, want 3 and 2", inert, raising)
	}
}
