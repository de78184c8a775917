package amd64

import (
	"math"
	"math/bits"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// selector chooses the instructions of expressions.
type selector struct{ *selection.Builder }

func (target) Immediate(_ mach.Cond, n int64) bool { return signed32(n) }

// direct gives the operations that take the arguments of an expression as they are.
var direct = [...]mach.Op{
	cminor.ReturnAddress: returnAddress, cminor.CallerStack: callerStack, cminor.MulHighUnsigned: mulHighUnsigned,
	cminor.DivUnsigned: quotientUnsigned, cminor.ModUnsigned: remainderUnsigned,
	cminor.FloatAdd: addsd, cminor.FloatSub: subsd, cminor.FloatMul: mulsd, cminor.FloatDiv: divsd,
	cminor.FloatNeg: floatNeg, cminor.FloatAbs: floatAbs, cminor.FloatSqrt: squareRoot,
	cminor.FloatOfWord: floatOfWord, cminor.WordOfFloat: wordOfFloat, cminor.TrailingZeros: lowestBit,
}

func (target) Operation(b *selection.Builder, e *cminor.Expr) mach.Reg {
	s := selector{b}
	switch e.Op {
	case cminor.Shared:
		if e.Register == cminor.HeapPointer {
			return heapPointer
		}
		return s.load(selection.Apply(cminor.Load, sharedWord(e.Register)))
	case cminor.HandlerStack:
		return s.load(selection.Apply(cminor.Load, &cminor.Expr{Op: cminor.Symbol, Sym: handlerSymbol}))
	case cminor.Load:
		return s.load(e)
	case cminor.StackData, cminor.Add, cminor.Sub:
		return s.sum(e)
	case cminor.LeadingZeros:
		return s.word(xor, 8*wordBytes-1, s.Direct(e, highestBit))
	case cminor.Mul:
		return s.product(s.Operands(e))
	case cminor.Div, cminor.Mod:
		return s.divide(e)
	case cminor.And:
		return s.conjunction(s.Operands(e))
	case cminor.Or, cminor.Xor:
		return s.disjunction(e)
	case cminor.ShiftLeft, cminor.ShiftRight, cminor.ShiftRightSigned:
		return s.shift(e)
	}
	if selection.IsComparison(e) {
		test := s.Comparison(e)
		return s.Define(cminor.Word, mach.Instr{Op: truth, Cond: test.Cond, Imm: test.Imm}, test.Uses...)
	}
	return s.Direct(e, direct[e.Op])
}

func (s selector) word(op mach.Op, imm int64, uses ...mach.Reg) mach.Reg {
	return s.Define(cminor.Word, mach.Instr{Op: op, Imm: imm}, uses...)
}

// binary takes y as an immediate if it can.
func (s selector) binary(op mach.Op, x, y *cminor.Expr) mach.Reg {
	if n, ok := s.Constant(y); ok && signed32(n) {
		return s.word(op, n, s.Value(x))
	}
	return s.word(op, 0, s.Value(x), s.Value(y))
}

func (s selector) sum(e *cminor.Expr) mach.Reg {
	if r, ok := s.Carry(e, addBelow, subtractBelow); ok {
		return r
	}
	base, offset := s.Offset(e)
	switch base.Op {
	case cminor.IntConst, cminor.Symbol:
		return s.Value(&cminor.Expr{Op: base.Op, Sym: base.Sym, Int: base.Int + offset})
	case cminor.Sub:
		if n, ok := s.Constant(base.Args[0]); ok && signed32(n+offset) {
			return s.word(subtractFrom, n+offset, s.Value(base.Args[1]))
		}
		if offset == 0 {
			return s.binary(sub, base.Args[0], base.Args[1])
		}
	}
	in := mach.Instr{Op: lea}
	uses := s.address(e, &in, make([]mach.Reg, 0, 2))
	switch {
	case in.Sym != "" || in.InFrame || in.Scale > 1 || len(uses) == 2 && in.Imm != 0:
		return s.Define(cminor.Word, in, uses...)
	case len(uses) == 1 && in.Imm == 0:
		return uses[0]
	}
	return s.word(add, in.Imm, uses...)
}

func (s selector) product(x, y *cminor.Expr) mach.Reg {
	if n, _ := s.Constant(y); n == 3 || n == 5 || n == 9 {
		r := s.Value(x)
		return s.Define(cminor.Word, mach.Instr{Op: lea, Scale: uint8(n - 1)}, r, r)
	}
	return s.binary(imul, x, y)
}

func (s selector) conjunction(x, y *cminor.Expr) mach.Reg {
	if n, _ := s.Constant(y); n == math.MaxUint32 {
		return s.word(zeroExtend, 0, s.Value(x))
	}
	return s.binary(and, x, y)
}

func (s selector) disjunction(e *cminor.Expr) mach.Reg {
	x, y := s.Operands(e)
	if count, ok := s.Rotation(x, y); ok {
		return s.word(rol, int64(count), s.Value(x.Args[0]))
	}
	if e.Op == cminor.Or {
		return s.binary(or, x, y)
	}
	if n, constant := s.Constant(y); n == -1 {
		return s.word(not, 0, s.Value(x))
	} else if constant && n == 0 {
		return s.Value(x)
	}
	return s.binary(xor, x, y)
}

func (s selector) shift(e *cminor.Expr) mach.Reg {
	op := [...]mach.Op{cminor.ShiftLeft: shl, cminor.ShiftRight: shr, cminor.ShiftRightSigned: sar}[e.Op]
	x := s.See(e.Args[0])
	count, ok := s.Constant(e.Args[1])
	switch count &= 8*wordBytes - 1; {
	case !ok:
		return s.Direct(e, op)
	case count == 0:
		return s.Value(x)
	case op == sar && count == 32 && x.Op == cminor.ShiftLeft:
		if left, _ := s.Constant(x.Args[1]); left == count {
			return s.word(signExtend, 0, s.Value(x.Args[0]))
		}
	}
	return s.word(op, count, s.Value(x))
}

// divide selects a signed quotient or remainder. It divides by a positive constant with no division.
func (s selector) divide(e *cminor.Expr) mach.Reg {
	const signBit = 8*wordBytes - 1
	n, _ := s.Constant(e.Args[1])
	switch {
	case n <= 1 && e.Op == cminor.Div:
		return s.Direct(e, quotient)
	case n <= 1:
		return s.Direct(e, remainder)
	case n&(n-1) != 0 && e.Op == cminor.Mod:
		return s.Remainder(e)
	}
	x := s.Value(e.Args[0])
	if n&(n-1) == 0 {
		// A negative dividend is first raised by n-1, so that the quotient is rounded towards zero.
		power := int64(bits.TrailingZeros64(uint64(n)))
		raised := s.word(add, 0, s.word(shr, signBit+1-power, s.word(sar, signBit, x)), x)
		if e.Op == cminor.Div {
			return s.word(sar, power, raised)
		}
		return s.word(sub, 0, x, s.conjunction(selection.Expr(raised), selection.Int(-n)))
	}
	multiplier, shift := selection.Reciprocal(uint64(n), 8*wordBytes)
	q := s.word(mulHigh, 0, s.Value(selection.Int(int64(multiplier))), x)
	if int64(multiplier) < 0 {
		q = s.word(add, 0, q, x)
	}
	if shift > 0 {
		q = s.word(sar, int64(shift), q)
	}
	return s.word(add, 0, q, s.word(shr, signBit, x))
}
