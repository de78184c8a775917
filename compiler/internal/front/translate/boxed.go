package translate

import (
	"cmp"

	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

var boxedOperations = map[string]prim.Prim{
	"add": prim.BoxedAdd, "sub": prim.BoxedSub, "mul": prim.BoxedMul, "div": prim.BoxedDiv, "mod": prim.BoxedMod,
	"and": prim.BoxedAnd, "or": prim.BoxedOr, "xor": prim.BoxedXor,
	"lsl": prim.BoxedShiftLeft, "lsr": prim.BoxedShiftRight, "asr": prim.BoxedShiftRightSigned,
	"of_int": prim.BoxedOfInt, "to_int": prim.IntOfBoxed,
}

// withBoxedIntegers adds the operations on int32, int64 and nativeint to a table.
func withBoxedIntegers(table map[string]builtin) map[string]builtin {
	for _, b := range external.BoxedIntegers {
		for name, p := range boxedOperations {
			table[b.Primitive(name)] = onBoxed(b, p)
		}
		table[b.Primitive("neg")] = negation(b)
		for _, other := range external.BoxedIntegers {
			table[b.Primitive("to_"+other.Name)], table[b.Primitive("of_"+other.Name)] = conversion(b, other), conversion(other, b)
		}
	}
	return table
}

func (u operation) width(b external.BoxedInteger) int { return cmp.Or(b.Bits, u.t.WordBits) }

func onBoxed(b external.BoxedInteger, p prim.Prim) builtin {
	result := builtin{arity: p.Info().Arity, expand: func(u operation) *term.Term { return term.NewIndexed(p, u.width(b), u.args...) }}
	if p.Has(prim.Raises) { // a division
		result.forwards = func(u operation) bool { return u.width(b) <= u.t.WordBits }
	}
	return result
}

func negation(b external.BoxedInteger) builtin {
	return unary(func(u operation) *term.Term {
		zero := prim.Const{Kind: prim.Int64Const}
		if u.width(b) == 32 {
			zero.Kind = prim.Int32Const
		}
		return term.NewIndexed(prim.BoxedSub, u.width(b), term.NewConst(zero), u.args[0])
	})
}

func conversion(from, to external.BoxedInteger) builtin {
	return unary(func(u operation) *term.Term {
		switch {
		case u.width(from) < u.width(to):
			return term.NewPrim(prim.Int64OfInt32, u.args[0])
		case u.width(from) > u.width(to):
			return term.NewPrim(prim.Int32OfInt64, u.args[0])
		default:
			return u.args[0]
		}
	})
}
