package monadic

import (
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Stores says of each store of an immediate that it is one, and changes nothing else.
//
//	set_field[0](r, add(x, 1))   ⇒   set_int_field[0](r, add(x, 1))
//
// The write barrier only notes new pointers, so such a store needs none. Nor can an
// array that takes an immediate be a flat one of floats.
func Stores(u *term.Unit) *term.Unit {
	return u.MapBodies(func(body *term.Term) *term.Term { return rewriteSteps(body, plainStore) })
}

func plainStore(t *term.Term) *term.Term {
	if t.Op != term.Prim || !t.Prim.Has(prim.Writes) || len(t.Args) == 0 || mon.KindOf(t.Last()) != prim.Immediate {
		return t
	}
	out := t.Shallow()
	switch kind, onArray := mon.ElementsOf(t); {
	case t.Prim.AccessesField() && t.Prim.Operand(1) == prim.AField:
		out.Prim = prim.SetIntField
	case onArray && kind != prim.FloatArray:
		out.SetImm(int(prim.IntArray))
	}
	return out
}
