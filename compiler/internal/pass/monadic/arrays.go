package monadic

import (
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// primitive refines a primitive whose operands are atoms: it drops a write
// barrier that an immediate does not need, and spells out the test for a flat array.
func (n *normaliser) primitive(t *term.Term) *term.Term {
	switch t.Prim {
	case prim.SetField, prim.SetYoungField:
		if mon.KindOf(t.Args[1]) == prim.Immediate {
			t.Prim = prim.SetIntField
		}
	case prim.MakeArray:
		if prim.ArrayKind(t.Imm()) == prim.AnyArray {
			t.SetImm(int(prim.PointerArray))
			return term.NewPrim(prim.ArrayFlatten, n.name(t, prim.Value))
		}
	case prim.ArraySet, prim.ArrayUnsafeSet:
		if prim.ArrayKind(t.Imm()) != prim.FloatArray && mon.KindOf(t.Args[2]) == prim.Immediate {
			t.SetImm(int(prim.IntArray))
		}
		fallthrough
	case prim.ArrayGet, prim.ArrayUnsafeGet:
		if prim.ArrayKind(t.Imm()) == prim.AnyArray {
			return n.anyArray(t)
		}
	}
	return t
}

func (n *normaliser) anyArray(t *term.Term) *term.Term {
	for i, atom := range t.Args {
		if atom.Op == term.Prim {
			t.Args[i] = n.name(atom, mon.KindOf(atom))
		}
	}
	access := func(kind prim.ArrayKind) *term.Term {
		c := t.Map((*term.Term).Shallow)
		c.SetImm(int(kind))
		return c
	}
	flat := n.scoped(func() *term.Term { return n.deliver(access(prim.FloatArray), []prim.Kind{prim.Value}) })
	isFlat := term.NewPrim(prim.Eq, term.NewPrim(prim.Tag, t.Args[0].Shallow()), term.NewInt(layout.DoubleArrayTag))
	return term.NewIf(term.NewPrim(prim.Not, isFlat), access(prim.PointerArray), flat)
}
