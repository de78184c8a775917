package ppc32

import (
	"math/bits"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// selector chooses the instructions of expressions.
type selector struct{ *selection.Builder }

func (target) Immediate(cond mach.Cond, n int64) bool {
	switch {
	case cond == mach.NoBits || cond == mach.SomeBits:
		return unsigned16(n) || n&0xffff == 0 || contiguous(uint32(n))
	case cond == mach.Eq || cond == mach.Ne:
		return signed16(n) || unsigned16(n)
	case cond.Unsigned():
		return unsigned16(n)
	}
	return signed16(n)
}

func (target) Operation(b *selection.Builder, e *cminor.Expr) mach.Reg {
	s := selector{b}
	switch e.Op {
	case cminor.Shared:
		return shared(e.Register)
	case cminor.Load:
		return s.load(e)
	case cminor.ReturnAddress:
		return s.Define(cminor.Word, mach.Instr{Op: lwz, Effect: mach.Reads}, stackPointer)
	case cminor.HandlerStack:
		return s.Define(cminor.Word, mach.Instr{Op: addi, Effect: mach.Reads}, handler)

	case cminor.StackData, cminor.Add, cminor.Sub:
		return s.sum(e)
	case cminor.Mul:
		return s.product(s.Operands(e))

	case cminor.Div, cminor.DivUnsigned:
		return s.quotient(e.Op == cminor.Div, e.Args[0], e.Args[1])
	case cminor.Mod, cminor.ModUnsigned:
		return s.Remainder(e)
	case cminor.And, cminor.ShiftLeft, cminor.ShiftRight, cminor.ShiftRightSigned:
		return s.field(e)
	case cminor.Or:
		return s.logical(e, or, ori, oris)
	case cminor.Xor:
		return s.logical(e, xor, xori, xoris)
	case cminor.TrailingZeros:
		x := s.Value(e.Args[0])
		return s.word(subfic, 31, s.word(cntlzw, 0, s.word(and, 0, x, s.word(neg, 0, x))))
	}
	if selection.IsComparison(e) {
		return s.truth(e, 0, 0)
	}
	return s.Direct(e, [...]mach.Op{
		cminor.CallerStack: callerStack, cminor.MulHighUnsigned: mulhwu, cminor.LeadingZeros: cntlzw,
		cminor.FloatAdd: fadd, cminor.FloatSub: fsub, cminor.FloatMul: fmul, cminor.FloatDiv: fdiv,
		cminor.FloatNeg: fneg, cminor.FloatAbs: fabs, cminor.FloatSqrt: squareRoot,
		cminor.FloatOfWord: floatOfWord, cminor.WordOfFloat: wordOfFloat,
	}[e.Op])
}

func (s selector) word(op mach.Op, imm int64, uses ...mach.Reg) mach.Reg {
	return s.Define(cminor.Word, mach.Instr{Op: op, Imm: imm}, uses...)
}

func (s selector) binary(op mach.Op, x, y *cminor.Expr) mach.Reg {
	return s.word(op, 0, s.Value(x), s.Value(y))
}

func (s selector) sum(e *cminor.Expr) mach.Reg {
	if r, ok := s.Carry(e, addBelow, subtractBelow); ok {
		return r
	}
	base, offset := s.Offset(e)
	if comparison, shift := s.shiftedComparison(base); comparison != nil && offset >= 0 && offset < 1<<shift {
		return s.truth(comparison, shift, offset)
	}
	switch base.Op {
	case cminor.IntConst, cminor.Symbol:
		return s.Value(&cminor.Expr{Op: base.Op, Sym: base.Sym, Int: base.Int + offset})
	case cminor.StackData:
		return s.Define(cminor.Word, mach.Instr{Op: addi, InFrame: true, Imm: base.Int + offset}, stackPointer)
	case cminor.Sub:
		if n, ok := s.Constant(base.Args[0]); ok && signed16(n+offset) {
			if n+offset == 0 {
				return s.word(neg, 0, s.Value(base.Args[1]))
			}
			return s.word(subfic, n+offset, s.Value(base.Args[1]))
		}
		return s.plus(s.binary(subf, base.Args[1], base.Args[0]), offset)
	case cminor.Add:
		if x, y := s.Operands(base); y.Op == cminor.Symbol {
			return s.Define(cminor.Word, mach.Instr{Op: addi, Sym: y.Sym, Imm: y.Int + offset}, s.Value(x))
		}
		return s.plus(s.binary(add, base.Args[0], base.Args[1]), offset)
	}
	return s.plus(s.Value(base), offset)
}

func (s selector) plus(r mach.Reg, n int64) mach.Reg {
	if n == 0 {
		return r
	}
	return s.word(addi, n, r)
}

func (s selector) product(x, y *cminor.Expr) mach.Reg {
	if n, ok := s.Constant(y); ok && signed16(n) {
		return s.word(mulli, n, s.Value(x))
	}
	return s.binary(mullw, x, y)
}

// logical selects Or or Xor, given their forms for registers and for each half of a constant.
func (s selector) logical(e *cminor.Expr, op, low, high mach.Op) mach.Reg {
	x, y := s.Operands(e)
	n, ok := s.Constant(y)
	if !ok {
		if count, ok := s.Rotation(x, y); ok {
			return s.rotate(s.Value(x.Args[0]), count, ^uint32(0))
		}
		return s.binary(op, x, y)
	}
	if comparison, shift := s.shiftedComparison(x); comparison != nil && n >= 0 && (n < 1<<shift || op == xor && n < 2<<shift) {
		return s.truth(comparison, shift, n)
	}
	r := s.Value(x)
	if op == xor && n == -1 {
		return s.word(not, 0, r)
	}
	if half := n >> 16 & 0xffff; half != 0 {
		r = s.word(high, half, r)
	}
	if half := n & 0xffff; half != 0 {
		r = s.word(low, half, r)
	}
	return r
}

// shiftedComparison recognises a comparison shifted left by a few bits, as in a tagged boolean.
func (s selector) shiftedComparison(e *cminor.Expr) (*cminor.Expr, int64) {
	if selection.IsComparison(e) {
		return e, 0
	}
	if e.Op == cminor.ShiftLeft && selection.IsComparison(e.Args[0]) {
		if shift, ok := s.Constant(e.Args[1]); ok && shift >= 0 && shift < 15 {
			return e.Args[0], shift
		}
	}
	return nil, 0
}

// truth computes "comparison << shift ^ flip" with no branch. An Add or an Or is
// such an Xor only if its constant lies below the shifted bit, and flip must fit in 16 bits.
func (s selector) truth(comparison *cminor.Expr, shift, flip int64) mach.Reg {
	test := s.Comparison(comparison)
	r := s.Define(cminor.Word, mach.Instr{Op: conditions, Cond: test.Cond, Imm: test.Imm}, test.Uses...)
	bit, set := conditionBit(test.Cond)
	r = s.rotate(r, bit+1+int(shift), 1<<shift)
	if !set {
		flip ^= 1 << shift
	}
	if flip == 0 {
		return r
	}
	return s.word(xori, flip, r)
}

func (s selector) rotate(r mach.Reg, count int, mask uint32) mach.Reg {
	if count&31 == 0 && mask == ^uint32(0) {
		return r
	}
	return s.word(rlwinm, int64(count&31)<<32|int64(mask), r)
}

// field selects a shift or an And. Those by constants fold, as far as they can,
// into one rotation under a mask. The mask must stay one run of ones. An Or may be
// passed only if the mask drops its bits, and a signed shift if it drops the copies of the sign.
func (s selector) field(e *cminor.Expr) mach.Reg {
	source, count, mask := e, 0, ^uint32(0)
	for {
		inner, by, keep, ok := s.asRotation(source, bits.RotateLeft32(mask, -count))
		if keep = mask & bits.RotateLeft32(keep, count); !ok || !contiguous(keep) {
			break
		}
		source, count, mask = inner, count+by, keep
	}
	if source != e {
		return s.rotate(s.Value(source), count, mask)
	}
	if e.Op == cminor.And {
		return s.conjunction(s.Operands(e))
	}
	if n, ok := s.Constant(e.Args[1]); ok && e.Op == cminor.ShiftRightSigned {
		return s.word(srawi, n&31, s.Value(e.Args[0]))
	}
	op := [...]mach.Op{cminor.ShiftLeft: slw, cminor.ShiftRight: srw, cminor.ShiftRightSigned: sraw}[e.Op]
	return s.binary(op, e.Args[0], e.Args[1])
}

// asRotation rewrites e, of which only the bits of wanted matter, as inner rotated left and masked.
func (s selector) asRotation(e *cminor.Expr, wanted uint32) (inner *cminor.Expr, count int, mask uint32, ok bool) {
	const all = ^uint32(0)
	switch e.Op {
	case cminor.And, cminor.Or:
		x, y := s.Operands(e)
		n, ok := s.Constant(y)
		if e.Op == cminor.Or {
			return x, 0, all, ok && uint32(n)&wanted == 0
		}
		return x, 0, uint32(n), ok
	case cminor.ShiftLeft, cminor.ShiftRight, cminor.ShiftRightSigned:
		n, ok := s.Constant(e.Args[1])
		if !ok || n < 0 || n > 31 {
			break
		}
		if e.Op == cminor.ShiftLeft {
			return s.See(e.Args[0]), int(n), all << n, true
		}
		return s.See(e.Args[0]), -int(n), all >> n, e.Op == cminor.ShiftRight || wanted&^(all>>n) == 0
	}
	return nil, 0, 0, false
}

func (s selector) conjunction(x, y *cminor.Expr) mach.Reg {
	if n, ok := s.Constant(y); ok && unsigned16(n) {
		return s.word(andi, n, s.Value(x))
	} else if ok && n&0xffff == 0 {
		return s.word(andis, n>>16&0xffff, s.Value(x))
	}
	if y.Op == cminor.Xor {
		inner, flip := s.Operands(y)
		if n, ok := s.Constant(flip); ok && n == -1 {
			return s.binary(andc, x, inner)
		}
	}
	return s.binary(and, x, y)
}
