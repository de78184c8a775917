package flow

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// application follows the values through one primitive, by the sorts of its operands and its result.
type application struct {
	*Flow
	node *term.Term
	// shared is the class of its field, of its arrays' elements, or of what it compares.
	shared *Class
}

func (f *Flow) primitive(t *term.Term) *Class {
	a := application{f, t, &Class{}}
	for i, arg := range t.Args {
		a.operand(t.Prim.Operand(i), f.term(arg))
	}
	if t.Prim.Info().Imm == prim.ImmArrayKind && t.Prim.Info().Result == prim.AnArray && prim.ArrayKind(t.Imm()) == prim.PointerArray {
		// Such an array is not flat, whatever it holds.
		a.shared.add(mayBePointer)
	}
	return a.result(t.Prim.Info().Result)
}

func (a application) elements(array *Class) *Class {
	a.note(a.node, a.merge(a.shared, a.part(array.add(irregular), elementSlot)))
	return array
}

func (a application) operand(sort prim.Sort, c *Class) {
	t := a.node
	switch {
	case sort.Scalar(), sort == prim.SomeBytes, sort == prim.AnInteger, sort == prim.AHeader:
		c.add(irregular)
	case sort == prim.AWord:
		// O is 0 however naturals are held, and no successor is.
		if !t.Prim.Info().Equality || !slices.ContainsFunc(t.Args, isZero) {
			c.add(irregular)
		}
	case sort == prim.ARecord:
		tag, known := a.tags[t.Args[0].Var]
		if !known {
			tag = anyTag
		}
		a.noteBlock(t, c)
		if a.merge(a.shared, a.part(c, slot{tag, t.Imm()})); t.Effects() != 0 {
			c.add(irregular)
		}
	case sort == prim.Compared, sort == prim.AField, sort == prim.AnElement:
		// Comparison orders naturals as it does ints.
		a.note(t, a.merge(a.shared, c))
	case sort == prim.AnArray:
		a.elements(c)
	case sort == prim.Floats:
		a.elements(c)
		a.shared.add(mayBeFloat)
	default:
		a.merge(c, a.anything)
	}
}

func isZero(t *term.Term) bool { return t.Op == term.Const && t.Const == prim.Const{} }

func (a application) result(sort prim.Sort) *Class {
	switch sort {
	case prim.Nothing:
		return &Class{}
	case prim.AUnit:
		return made(mayBeZero)
	case prim.AnInt, prim.ABool:
		return made(mayBeNumber)
	case prim.AFloat:
		return made(mayBeFloat)
	case prim.AnInt32, prim.AnInt64, prim.ABoxedInt, prim.SomeBytes:
		return made(opaqueBlock)
	case prim.AnInteger:
		return made(opaqueBlock | mayBeNumber)
	case prim.AField, prim.AnElement:
		return a.shared
	case prim.ALazy:
		// The standard library replaces the thunk by its result, and so merges the two.
		lazy := made(opaqueBlock)
		a.merge(a.part(lazy, slot{anyTag, 0}), a.shared)
		return lazy
	case prim.AnArray:
		return a.elements(made(opaqueBlock))
	case prim.Floats:
		a.shared.add(mayBeFloat)
		return a.elements(made(opaqueBlock))
	default:
		return a.anything
	}
}
