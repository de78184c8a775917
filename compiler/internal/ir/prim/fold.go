package prim

import (
	"cmp"
	"math"

	"rules_ml/compiler/internal/layout"
)

// Fold applies p, with the immediate n, to literals. It gives no answer where p
// would raise, where OCaml leaves the result open, for a nan, whose bits differ
// between processors, or if a cast has made an operand of the wrong sort.
func (p Prim) Fold(n int, operands []Const, m layout.Machine) (result Const, ok bool) {
	row := &table[p]
	if row.fold == nil {
		return result, false
	}
	for i, c := range operands {
		if sort := p.Operand(i); sort != AWord && (c.Kind != p.literal(sort, n) || sort == ABool && c.Bits>>1 != 0) {
			return result, false
		}
	}
	result.Kind = p.literal(row.Result, n)
	l := literals{a: operands[0], b: operands[len(operands)-1], width: result.Kind.width(m), machine: m}
	bits, ok := row.fold(l)
	spare := 64 - l.width
	result.Bits = bits << spare >> spare
	return result, ok && (result.Kind != FloatConst || !math.IsNaN(result.Float()))
}

// Folds reports whether Fold ever gives an answer for p.
func (p Prim) Folds() bool { return table[p].fold != nil }

// literal returns the kind of the literals of a sort.
func (p Prim) literal(s Sort, n int) ConstKind {
	switch p.kind(s, n) {
	case Immediate:
		return IntConst
	case Float:
		return FloatConst
	case Int32:
		return Int32Const
	case Int64:
		return Int64Const
	default:
		return StringConst
	}
}

func (k ConstKind) width(m layout.Machine) int {
	switch k {
	case IntConst:
		return m.WordBits() - 1
	case Int32Const:
		return 32
	default:
		return 64
	}
}

// literals are the first and the last operand of a fold, and the width of its result in bits.
type literals struct {
	a, b    Const
	width   int
	machine layout.Machine
}

// folder gives the bits of a result, which Fold cuts to their width.
type folder func(literals) (bits int64, ok bool)

func integers(f func(a, b int64) int64) folder {
	return func(l literals) (int64, bool) { return f(l.a.Bits, l.b.Bits), true }
}

func add(a, b int64) int64       { return a + b }
func subtract(a, b int64) int64  { return a - b }
func multiply(a, b int64) int64  { return a * b }
func quotient(a, b int64) int64  { return a / b }
func remainder(a, b int64) int64 { return a % b }
func and(a, b int64) int64       { return a & b }
func or(a, b int64) int64        { return a | b }
func xor(a, b int64) int64       { return a ^ b }
func order(a, b int64) int64     { return int64(cmp.Compare(a, b)) }

func dividing(f func(a, b int64) int64) folder {
	return func(l literals) (int64, bool) {
		if l.b.Bits == 0 {
			return 0, false
		}
		return f(l.a.Bits, l.b.Bits), true
	}
}

func shifting(f func(a, count int64, width int) int64) folder {
	return func(l literals) (int64, bool) {
		if l.b.Bits < 0 || l.b.Bits >= int64(l.width) {
			return 0, false
		}
		return f(l.a.Bits, l.b.Bits, l.width), true
	}
}

func left(a, count int64, _ int) int64        { return a << count }
func rightSigned(a, count int64, _ int) int64 { return a >> count }
func right(a, count int64, width int) int64 {
	return int64(uint64(a) << (64 - width) >> (64 - width) >> count)
}

func equal[T cmp.Ordered](a, b T) bool   { return a == b }
func unequal[T cmp.Ordered](a, b T) bool { return a != b }
func less[T cmp.Ordered](a, b T) bool    { return a < b }
func atMost[T cmp.Ordered](a, b T) bool  { return a <= b }
func greater[T cmp.Ordered](a, b T) bool { return a > b }
func atLeast[T cmp.Ordered](a, b T) bool { return a >= b }

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// testingInts compares two ints. Where other literals lie in memory is not known yet.
func testingInts(f func(a, b int64) bool) folder {
	return func(l literals) (int64, bool) {
		return truth(f(l.a.Bits, l.b.Bits)), l.a.Kind == IntConst && l.b.Kind == IntConst
	}
}

func testingFloats(f func(a, b float64) bool) folder {
	return func(l literals) (int64, bool) { return truth(f(l.a.Float(), l.b.Float())), true }
}

func floats(f func(a, b float64) float64) folder {
	return func(l literals) (int64, bool) { return OfFloat(f(l.a.Float(), l.b.Float())).Bits, true }
}

func floatOfInt(l literals) (int64, bool) { return OfFloat(float64(l.a.Bits)).Bits, true }

func intOfFloat(l literals) (int64, bool) {
	return int64(l.a.Float()), math.Abs(l.a.Float()) < math.Ldexp(1, l.width-1)
}

func sameBits(l literals) (int64, bool)     { return l.a.Bits, true }
func isImmediate(l literals) (int64, bool)  { return truth(l.a.Kind == IntConst), true }
func stringLength(l literals) (int64, bool) { return int64(len(l.a.Text)), true }
func wordBits(l literals) (int64, bool)     { return int64(l.machine.WordBits()), true }
func bigEndian(l literals) (int64, bool)    { return truth(l.machine.BigEndian), true }
