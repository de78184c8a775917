package selection

import (
	"math/bits"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// reduce rewrites a product, quotient or remainder by a positive power of two, if a shift or mask will do.
// For a signed quotient or remainder it will not, as a shift rounds a negative dividend down.
func (b *Builder) reduce(e *cminor.Expr) *cminor.Expr {
	x, y := e.Args[0], e.Args[1]
	if _, ok := b.Constant(x); ok && e.Op == cminor.Mul {
		x, y = y, x
	}
	n, _ := b.Constant(y)
	power := int64(bits.TrailingZeros64(uint64(n)))
	switch {
	case n <= 0 || n&(n-1) != 0:
	case e.Op == cminor.Mul:
		return Apply(cminor.ShiftLeft, x, Int(power))
	case e.Op == cminor.DivUnsigned || e.Op == cminor.Div && n == 1:
		return Apply(cminor.ShiftRight, x, Int(power))
	case e.Op == cminor.ModUnsigned:
		return Apply(cminor.And, x, Int(n-1))
	}
	return e
}

// Remainder computes a Mod or ModUnsigned from the quotient, which rounds towards zero. Each operand is computed once.
func (b *Builder) Remainder(e *cminor.Expr) mach.Reg {
	divide := cminor.Div
	if e.Op == cminor.ModUnsigned {
		divide = cminor.DivUnsigned
	}
	x, y := b.Once(e.Args[0]), e.Args[1]
	if _, ok := b.Constant(y); !ok {
		y = b.Once(y)
	}
	return b.Value(Apply(cminor.Sub, x, Apply(cminor.Mul, Apply(divide, x, y), y)))
}

// Carry selects x + (a <u b) and x - (a <u b), which a carry flag serves, as one of two operations on x, a and b.
func (b *Builder) Carry(e *cminor.Expr, add, subtract mach.Op) (mach.Reg, bool) {
	if e.Op != cminor.Add && e.Op != cminor.Sub || e.Args[1].Op != cminor.LtUnsigned {
		return mach.NoReg, false
	}
	in, x, test := mach.Instr{Op: add}, b.Value(e.Args[0]), e.Args[1]
	if bound, constant := b.Constant(test.Args[1]); constant && bound == 0 {
		return x, true
	}
	if e.Op == cminor.Sub {
		in.Op = subtract
	}
	return b.Define(cminor.Word, in, x, b.Value(test.Args[0]), b.Value(test.Args[1])), true
}

// Rotation recognises the two shifts of a variable that together rotate it left. The right
// shift is unsigned and the counts add up to a word, so no bit is in both, and Xor does as well as Or.
func (b *Builder) Rotation(x, y *cminor.Expr) (count int, ok bool) {
	if x.Op != cminor.ShiftLeft || y.Op != cminor.ShiftRight {
		return 0, false
	}
	left, _ := b.Constant(x.Args[1])
	right, _ := b.Constant(y.Args[1])
	x, y = b.See(x.Args[0]), b.See(y.Args[0])
	same := x.Op == cminor.Local && y.Op == cminor.Local && x.Var == y.Var
	return int(left), same && left > 0 && right > 0 && left+right == 8*int64(b.rules.Convention().WordBytes)
}

// Reciprocal returns m and the least shift such that, for every signed word x, x/d
// is (x*m)>>(wordBits+shift), plus one if x is negative (Granlund and Montgomery).
// m is an unsigned word. d is at least 3, and no power of two.
func Reciprocal(d uint64, wordBits int) (m uint64, shift int) {
	for ; ; shift++ {
		power := wordBits + shift
		var high, low uint64 = 0, 1 << power
		if power >= 64 {
			high = 1 << (power - 64)
		}
		if below, rest := bits.Div64(high, low, d); d-rest <= 2<<shift {
			return below + 1, shift
		}
	}
}
