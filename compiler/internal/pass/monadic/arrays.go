package monadic

import (
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Arrays spells out each use of the elements of an array of unknown kind, since
// one of floats is flat, and changes nothing else.
//
//	array_get[any](a, i)   ⇒   if not(eq(tag(a), 254)) then array_get[pointer](a, i) else array_get[float](a, i)
//	make_array[any](x, y)  ⇒   let a = make_array[pointer](x, y) in array_flatten(a)
//
// A value that is stored is read as a float only if the array is flat.
func Arrays(u *term.Unit) *term.Unit {
	return u.MapBodies(func(body *term.Term) *term.Term { return rewriteSteps(body, spellOutArray) })
}

func spellOutArray(t *term.Term) *term.Term {
	if !mon.TestsTag(t) {
		return t
	}
	var names binders
	if t.Prim == prim.MakeArray {
		made := names.name(term.NewIndexed(t.Prim, int(prim.PointerArray), t.Args...).At(t.Pos))
		return names.around(term.NewPrim(prim.ArrayFlatten, made).At(t.Pos))
	}
	leaves := t.Rewrite(func(atom *term.Term) *term.Term {
		if !canWait(atom) && atom.Op == term.Prim {
			return names.name(atom)
		}
		return atom
	})
	access := func(kind prim.ArrayKind) *term.Term {
		c := leaves.Map((*term.Term).Shallow)
		c.SetImm(int(kind))
		return c
	}
	isFlat := term.NewPrim(prim.Eq, term.NewPrim(prim.Tag, leaves.Args[0].Shallow()), term.NewInt(layout.DoubleArrayTag))
	return names.around(term.NewIf(term.NewPrim(prim.Not, isFlat), access(prim.PointerArray), access(prim.FloatArray)).AllAt(t.Pos))
}
