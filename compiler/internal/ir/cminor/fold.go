package cminor

import "math/bits"

// Wrap sign-extends the low word of n.
func Wrap(n int64, wordBytes int) int64 {
	unused := 64 - 8*wordBytes
	return n << unused >> unused
}

// Compute gives the meaning of the operators from Add to GeUnsigned, on
// sign-extended words; one of a single operand ignores b. It reports false for another Op, and where the result is undefined.
func Compute(op Op, a, b int64, wordBytes int) (int64, bool) {
	mask := ^uint64(0) >> (64 - 8*wordBytes)
	ua, ub := uint64(a)&mask, uint64(b)&mask
	var n int64
	switch op {
	case Add:
		n = a + b
	case Sub:
		n = a - b
	case Mul:
		n = a * b
	case MulHighUnsigned:
		high, _ := bits.Mul64(ua<<(64-8*wordBytes), ub)
		n = int64(high)
	case Div, Mod, DivUnsigned, ModUnsigned:
		if b == 0 || op <= Mod && b == -1 && ua == mask>>1+1 {
			return 0, false
		}
		n = divide(op, a, b, ua, ub)
	case And:
		n = a & b
	case Or:
		n = a | b
	case Xor:
		n = a ^ b
	case ShiftLeft:
		n = a << ub
	case ShiftRight:
		n = int64(ua >> ub)
	case ShiftRightSigned:
		n = a >> ub
	case LeadingZeros:
		n = int64(8*wordBytes - bits.Len64(ua))
	case TrailingZeros:
		n = int64(bits.TrailingZeros64(ua))
	default:
		return compareWords(op, a, b)
	}
	return Wrap(n, wordBytes), true
}

func divide(op Op, a, b int64, ua, ub uint64) int64 {
	switch op {
	case Div:
		return a / b
	case Mod:
		return a % b
	case DivUnsigned:
		return int64(ua / ub)
	default:
		return int64(ua % ub)
	}
}

func compareWords(op Op, a, b int64) (int64, bool) {
	var holds bool
	switch op {
	case Eq:
		holds = a == b
	case Ne:
		holds = a != b
	case Lt:
		holds = a < b
	case Le:
		holds = a <= b
	case Gt:
		holds = a > b
	case Ge:
		holds = a >= b
	case LtUnsigned:
		holds = uint64(a) < uint64(b)
	case LeUnsigned:
		holds = uint64(a) <= uint64(b)
	case GtUnsigned:
		holds = uint64(a) > uint64(b)
	case GeUnsigned:
		holds = uint64(a) >= uint64(b)
	default:
		return 0, false
	}
	if holds {
		return 1, true
	}
	return 0, true
}

func intConst(n int64) *Expr { return &Expr{Op: IntConst, Int: n} }

func local(v Var) *Expr { return &Expr{Op: Local, Var: v} }

// fold builds a binary expression, and does the arithmetic that named constants leave behind.
func fold(op Op, a, b *Expr, wordBytes int) *Expr {
	if b.Op != IntConst {
		return &Expr{Op: op, Args: []*Expr{a, b}}
	}
	if n, ok := Compute(op, a.Int, b.Int, wordBytes); ok {
		if a.Op == IntConst {
			return intConst(n)
		}
		if (a.Op == Symbol || a.Op == StackData) && (op == Add || op == Sub) {
			return &Expr{Op: a.Op, Sym: a.Sym, Int: n}
		}
	}
	if b.Int == 0 && (op == Add || op == Sub || op == Or || op == ShiftLeft) || b.Int == -1 && op == And {
		return a
	}
	return &Expr{Op: op, Args: []*Expr{a, b}}
}

var opposites = [OpCount]Op{
	Eq: Ne, Ne: Eq, Lt: Ge, Ge: Lt, Le: Gt, Gt: Le, FloatEq: FloatNe, FloatNe: FloatEq,
	LtUnsigned: GeUnsigned, GeUnsigned: LtUnsigned, LeUnsigned: GtUnsigned, GtUnsigned: LeUnsigned,
}

// negate builds the condition that holds when e is zero.
func negate(e *Expr, wordBytes int) *Expr {
	if op := opposites[e.Op]; op != InvalidOp {
		return &Expr{Op: op, Args: e.Args}
	}
	return fold(Eq, e, intConst(0), wordBytes)
}
