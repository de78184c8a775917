package monadic

import (
	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Foreign has each call of C take and give raw the numbers that C has unboxed, and changes nothing else.
//
//	c_call[0] "sin(f)f" (x)   ⇒   c_call[5] "sin(f)f" (x)
//
// C never sees their boxes, so it cannot tell.
func Foreign(u *term.Unit) *term.Unit {
	return u.MapBodies(func(body *term.Term) *term.Term { return rewriteSteps(body, rawCall) })
}

func rawCall(t *term.Term) *term.Term {
	if !t.IsPrim(prim.CCall) {
		return t
	}
	callee, _ := cfunc.Parse(t.Sym)
	out := t.Shallow()
	out.SetImm(callee.RawKinds())
	return out
}
