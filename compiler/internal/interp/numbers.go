package interp

import (
	"cmp"
	"math"

	"rules_ml/compiler/internal/ir/prim"
)

// primitive applies p, with the immediate n. It keeps no reference to args.
func (m *machine) primitive(p prim.Prim, n int, args []value) value {
	switch {
	case p == prim.Eq:
		return ofBool(args[0] == args[1])
	case p == prim.Ne:
		return ofBool(args[0] != args[1])
	case p == prim.Neg:
		return m.wrap(-args[0].int64())
	case p == prim.Not:
		return ofBool(!args[0].bool())
	case p <= prim.IntCompare:
		return m.integers(p, args[0].int64(), args[1].int64())
	case p <= prim.BigEndian:
		return m.unary(p, args[0])
	case p <= prim.BitsOfFloat && len(args) == 2:
		return floats(p, args[0].float(), args[1].float())
	case p <= prim.BitsOfFloat:
		return m.unaryFloat(p, args[0])
	case p <= prim.Int32OfInt64:
		return m.boxedIntegers(p, n, args)
	case p <= prim.Size:
		return m.blocks(p, n, args)
	case p <= prim.ArrayUnsafeSet:
		return m.arrays(p, prim.ArrayKind(n), args)
	case p <= prim.StringUnsafeSet:
		return m.characters(p, args)
	case p <= prim.ViewSetFloat:
		return m.access(p, n, args)
	case p == prim.Box:
		checkKind(args[0], prim.Kind(n), "to be boxed")
		return args[0]
	case p <= prim.GreaterEqual:
		return m.comparison(p, args[0], args[1])
	case p == prim.Hash:
		return m.hash(args[0].int(), args[1].int(), uint32(args[2].int64()), args[3])
	case p <= prim.BytesFill:
		return m.strings(p, args)
	case p <= prim.ArrayFlatten:
		return m.wholeArrays(p, args)
	case p <= prim.NewException:
		return m.objects(p, args)
	case p <= prim.IntegerHash:
		return m.wholeNumbers(p, args)
	case p <= prim.OutClose:
		return m.system.output(p, args)
	default:
		return m.world(p, args)
	}
}

func unknown(p prim.Prim) stuckReason { return stuck("the primitive %s has no meaning", p) }

func (m *machine) integers(p prim.Prim, a, b int64) value {
	switch p {
	case prim.Add:
		return m.wrap(a + b)
	case prim.Sub:
		return m.wrap(a - b)
	case prim.Mul:
		return m.wrap(a * b)
	case prim.Div, prim.Mod:
		if b == 0 {
			return m.raise(m.exceptions["Division_by_zero"])
		} else if p == prim.Div {
			return m.wrap(a / b)
		}
		return m.wrap(a % b)
	case prim.And:
		return value{n: a & b}
	case prim.Or:
		return value{n: a | b}
	case prim.Xor:
		return value{n: a ^ b}
	case prim.ShiftLeft:
		return m.wrap(a << (b & 63))
	case prim.ShiftRight:
		return m.wrap(int64(uint64(a) << m.intShift >> m.intShift >> (b & 63)))
	case prim.ShiftRightSigned:
		return value{n: a >> (b & 63)}
	case prim.Lt:
		return ofBool(a < b)
	case prim.Le:
		return ofBool(a <= b)
	case prim.Gt:
		return ofBool(a > b)
	case prim.Ge:
		return ofBool(a >= b)
	case prim.IntCompare:
		return ofInt(cmp.Compare(a, b))
	}
	panic(unknown(p))
}

func (m *machine) unary(p prim.Prim, v value) value {
	switch p {
	case prim.IsInt:
		return ofBool(v.o == nil)
	case prim.Opaque:
		return v
	case prim.Raise:
		return m.raise(v)
	case prim.WordBits:
		return ofInt(m.layout.WordBits())
	case prim.BigEndian:
		return ofBool(m.layout.BigEndian)
	}
	panic(unknown(p))
}

func floats(p prim.Prim, a, b float64) value {
	switch p {
	case prim.FloatAdd:
		return ofFloat(a + b)
	case prim.FloatSub:
		return ofFloat(a - b)
	case prim.FloatMul:
		return ofFloat(a * b)
	case prim.FloatDiv:
		return ofFloat(a / b)
	case prim.FloatEq:
		return ofBool(a == b)
	case prim.FloatNe:
		return ofBool(a != b)
	case prim.FloatLt:
		return ofBool(a < b)
	case prim.FloatLe:
		return ofBool(a <= b)
	case prim.FloatGt:
		return ofBool(a > b)
	case prim.FloatGe:
		return ofBool(a >= b)
	case prim.FloatCompare:
		return ofInt(cmp.Compare(a, b))
	}
	panic(unknown(p))
}

func (m *machine) unaryFloat(p prim.Prim, v value) value {
	switch p {
	case prim.FloatNeg:
		return ofFloat(-v.float())
	case prim.FloatAbs:
		return ofFloat(math.Abs(v.float()))
	case prim.FloatSqrt:
		return ofFloat(math.Sqrt(v.float()))
	case prim.FloatOfInt:
		return ofFloat(float64(v.int64()))
	case prim.IntOfFloat:
		return m.wrap(m.truncate(v.float()))
	case prim.FloatOfBits:
		return value{v.boxed(64), floatMarker}
	case prim.BitsOfFloat:
		return ofBoxed(64, int64(math.Float64bits(v.float())))
	}
	panic(unknown(p))
}

// truncate converts f to a word. Out of range OCaml leaves the result open; a
// 32-bit PowerPC saturates, and x86-64 gives the least word.
func (m *machine) truncate(f float64) int64 {
	least := int64(-1) << (m.layout.WordBits() - 1)
	switch {
	case f > float64(least) && f < -float64(least):
		return int64(f)
	case f > 0 && m.layout.WordBytes == 4:
		return ^least
	default:
		return least
	}
}

func (m *machine) boxedIntegers(p prim.Prim, width int, args []value) value {
	switch p {
	case prim.BoxedOfInt:
		return ofBoxed(width, args[0].int64())
	case prim.IntOfBoxed:
		return m.wrap(args[0].boxed(width))
	case prim.Int64OfInt32:
		return ofBoxed(64, args[0].boxed(32))
	case prim.Int32OfInt64:
		return ofBoxed(32, args[0].boxed(64))
	case prim.BoxedShiftLeft:
		return ofBoxed(width, args[0].boxed(width)<<(args[1].int64()&63))
	case prim.BoxedShiftRight:
		unsigned := uint64(args[0].boxed(width)) << (64 - width) >> (64 - width)
		return ofBoxed(width, int64(unsigned>>(args[1].int64()&63)))
	case prim.BoxedShiftRightSigned:
		return ofBoxed(width, args[0].boxed(width)>>(args[1].int64()&63))
	default:
		return m.boxedPair(p, width, args[0].boxed(width), args[1].boxed(width))
	}
}

func (m *machine) boxedPair(p prim.Prim, width int, a, b int64) value {
	switch p {
	case prim.BoxedAdd:
		return ofBoxed(width, a+b)
	case prim.BoxedSub:
		return ofBoxed(width, a-b)
	case prim.BoxedMul:
		return ofBoxed(width, a*b)
	case prim.BoxedDiv, prim.BoxedMod:
		if b == 0 {
			return m.raise(m.exceptions["Division_by_zero"])
		} else if p == prim.BoxedDiv {
			return ofBoxed(width, a/b)
		}
		return ofBoxed(width, a%b)
	case prim.BoxedAnd:
		return ofBoxed(width, a&b)
	case prim.BoxedOr:
		return ofBoxed(width, a|b)
	case prim.BoxedXor:
		return ofBoxed(width, a^b)
	case prim.BoxedCompare:
		return ofInt(cmp.Compare(a, b))
	}
	panic(unknown(p))
}
