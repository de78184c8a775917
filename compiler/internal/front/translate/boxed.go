package translate

import (
	"cmp"
	"slices"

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
	result := builtin{arity: p.Info().Arity, expand: func(u operation) *term.Term {
		result := term.NewIndexed(p, u.width(b), unmarked(u.args)...)
		if p.Info().Result != prim.ABoxedInt {
			return result
		}
		return marked(b, result)
	}}
	if p.Has(prim.Raises) { // a division
		result.forwards = func(u operation) bool { return u.width(b) <= u.t.WordBits }
	}
	return result
}

func negation(b external.BoxedInteger) builtin {
	return unary(func(u operation) *term.Term {
		return marked(b, term.NewIndexed(prim.BoxedSub, u.width(b), u.zero(b), unmarked(u.args)[0]))
	})
}

func (u operation) zero(b external.BoxedInteger) *term.Term {
	if u.width(b) == 32 {
		return term.NewConst(prim.Const{Kind: prim.Int32Const})
	}
	return term.NewConst(prim.Const{Kind: prim.Int64Const})
}

func conversion(from, to external.BoxedInteger) builtin {
	return unary(func(u operation) *term.Term {
		switch n := unmarked(u.args)[0]; {
		case u.width(from) < u.width(to):
			return marked(to, term.NewPrim(prim.Int64OfInt32, n))
		case u.width(from) > u.width(to):
			return marked(to, term.NewPrim(prim.Int32OfInt64, n))
		case from.Bits == 0 && to.Bits != 0:
			// The result of an operation has a box of its own, without the mark.
			return term.NewIndexed(prim.BoxedOr, u.width(to), n, u.zero(to))
		default:
			return marked(to, n)
		}
	})
}

// marked is for each operation that makes a boxed integer. A nativeint is the int32 or int64
// of its width, but for a mark in its box that Marshal reads.
func marked(b external.BoxedInteger, n *term.Term) *term.Term {
	if b.Bits != 0 {
		return n
	}
	return term.NewPrim(prim.BoxedNative, n)
}

// unmarked spares the operands of an operation the marks that nothing could read.
func unmarked(operands []*term.Term) []*term.Term {
	out := slices.Clone(operands)
	for i, n := range out {
		if n.IsPrim(prim.BoxedNative) {
			out[i] = n.Args[0]
		}
	}
	return out
}
