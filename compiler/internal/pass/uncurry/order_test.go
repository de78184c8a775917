package uncurry

import (
	"testing"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// operands counts those of the outermost call that f 1 second becomes.
func operands(second *term.Term) int {
	call := term.NewApply(term.NewApply(term.NewGlobal("U.f"), term.NewInt(1)), second)
	return len(Run(&term.Unit{Name: "T", Main: call}).Main.Args)
}

// The front end names such arguments itself, so no source program shows this.
func TestAnArgumentWithEffectsWaitsForTheCallBeforeIt(t *testing.T) {
	if inert, raising := operands(term.NewInt(2)), operands(term.NewPrim(prim.Raise, term.NewInt(2))); inert != 3 || raising != 2 {
		t.Errorf("the outer calls have %d and %d operands, want 3 and 2", inert, raising)
	}
}

func TestAnArgumentMayJumpOnlyWithinItself(t *testing.T) {
	jumping := func(to int) *term.Term { return term.NewJoin(1, term.NewJump(to), nil, term.NewInt(2)) }
	if within, out := operands(jumping(1)), operands(jumping(2)); within != 3 || out != 2 {
		t.Errorf("the outer calls have %d and %d operands, want 3 and 2", within, out)
	}
}
