package prim

import "rules_ml/compiler/internal/layout"

// BoxedKind returns the kind of a boxed integer of that width.
func BoxedKind(width int) Kind {
	if width == 32 {
		return Int32
	}
	return Int64
}

// ResultKind returns the kind in which p, with the immediate n, computes its result.
func (p Prim) ResultKind(n int) Kind {
	switch p {
	case FloatAdd, FloatSub, FloatMul, FloatDiv, FloatNeg, FloatAbs, FloatSqrt, FloatOfInt, FloatOfBits, FloatField:
		return Float
	case BitsOfFloat, Int64OfInt32:
		return Int64
	case Int32OfInt64:
		return Int32
	case BoxedAdd, BoxedSub, BoxedMul, BoxedDiv, BoxedMod, BoxedAnd, BoxedOr, BoxedXor,
		BoxedShiftLeft, BoxedShiftRight, BoxedShiftRightSigned, BoxedOfInt:
		return BoxedKind(n)
	case ArrayGet, ArrayUnsafeGet:
		return ArrayKind(n).element()
	default:
		return table[p].Result
	}
}

// OperandKind returns the raw kind in which p, with the immediate n, uses its
// operand i, or Value if it needs an ML value. A value may stand for a raw
// operand: it is unboxed.
func (p Prim) OperandKind(n, i int) Kind {
	switch p {
	case FloatAdd, FloatSub, FloatMul, FloatDiv, FloatNeg, FloatAbs, FloatSqrt, FloatEq, FloatNe, FloatLt, FloatLe,
		FloatGt, FloatGe, FloatCompare, IntOfFloat, BitsOfFloat, MakeFloats:
		return Float
	case FloatOfBits, Int32OfInt64:
		return Int64
	case Int64OfInt32:
		return Int32
	case BoxedAdd, BoxedSub, BoxedMul, BoxedDiv, BoxedMod, BoxedAnd, BoxedOr, BoxedXor, BoxedCompare, IntOfBoxed:
		return BoxedKind(n)
	case BoxedShiftLeft, BoxedShiftRight, BoxedShiftRightSigned:
		if i == 0 {
			return BoxedKind(n)
		}
	case SetFloatField:
		if i == 1 {
			return Float
		}
	case MakeArray:
		if ArrayKind(n) == FloatArray {
			return Float
		}
	case ArraySet, ArrayUnsafeSet:
		if i == 2 && ArrayKind(n) == FloatArray {
			return Float
		}
	case Box:
		return Kind(n)
	}
	return Value
}

// Accepts reports whether n is an immediate that p can take.
func (p Prim) Accepts(n int) bool {
	switch {
	case !table[p].Indexed:
		return n == 0
	case p >= BoxedAdd && p <= IntOfBoxed:
		return n == 32 || n == 64
	case p >= MakeArray && p <= ArrayUnsafeSet:
		return n >= int(AnyArray) && n <= int(FloatArray)
	case p == MakeLazy:
		return n == layout.LazyTag || n == layout.ForwardTag
	case p == Box:
		return n >= int(Float) && n <= int(Int64)
	default:
		return n >= 0
	}
}

// Valid reports whether p is a primitive.
func (p Prim) Valid() bool { return p > Invalid && p < count }

// Holds returns the narrowest kind of variable that can hold the literal.
func (c Const) Holds() Kind {
	switch c.Kind {
	case IntConst:
		return Immediate
	case FloatConst:
		return Float
	case Int32Const:
		return Int32
	case Int64Const:
		return Int64
	default:
		return Value
	}
}

func (k ArrayKind) element() Kind {
	switch k {
	case IntArray:
		return Immediate
	case FloatArray:
		return Float
	default:
		return Value
	}
}
