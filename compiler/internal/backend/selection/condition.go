package selection

import (
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// comparison returns the condition of a comparison, and its operands in the condition's order.
func comparison(e *cminor.Expr) (cond mach.Cond, x, y *cminor.Expr, ok bool) {
	switch e.Op {
	case cminor.Eq:
		cond = mach.Eq
	case cminor.Ne:
		cond = mach.Ne
	case cminor.Lt:
		cond = mach.Lt
	case cminor.Le:
		cond = mach.Le
	case cminor.Gt:
		cond = mach.Gt
	case cminor.Ge:
		cond = mach.Ge
	case cminor.LtUnsigned:
		cond = mach.LtUnsigned
	case cminor.LeUnsigned:
		cond = mach.LeUnsigned
	case cminor.GtUnsigned:
		cond = mach.GtUnsigned
	case cminor.GeUnsigned:
		cond = mach.GeUnsigned
	case cminor.FloatEq:
		cond = mach.FloatEq
	case cminor.FloatNe:
		cond = mach.FloatNe
	case cminor.FloatLt:
		cond = mach.FloatLt
	case cminor.FloatLe:
		cond = mach.FloatLe
	case cminor.FloatGt:
		return mach.FloatLt, e.Args[1], e.Args[0], true
	case cminor.FloatGe:
		return mach.FloatLe, e.Args[1], e.Args[0], true
	default:
		return 0, nil, nil, false
	}
	return cond, e.Args[0], e.Args[1], true
}

// IsComparison reports whether e is a comparison of words or floats.
func IsComparison(e *cminor.Expr) bool {
	_, _, _, ok := comparison(e)
	return ok
}

// boolean reports whether e is a comparison, or a few of them joined by And and Or.
func boolean(e *cminor.Expr, depth int) bool {
	if e.Op == cminor.And || e.Op == cminor.Or {
		return depth > 0 && boolean(e.Args[0], depth-1) && boolean(e.Args[1], depth-1)
	}
	return IsComparison(e)
}

const booleanDepth = 6

// branch ends the current block, and goes to yes if e is not zero.
//
// And and Or become two branches only if both operands are 0 or 1. Expressions have
// no effects, so the second may be skipped.
func (b *Builder) branch(e *cminor.Expr, yes, no *join) {
	if n, ok := b.Constant(e); ok {
		if n == 0 {
			yes = no
		}
		b.leave(yes)
		return
	}
	if inner, negated := b.truthOf(e); inner != nil {
		if negated {
			yes, no = no, yes
		}
		b.branch(inner, yes, no)
		return
	}
	var second join
	switch {
	case IsComparison(e):
		b.end(b.Comparison(e), b.place(yes), b.place(no))
		return
	case !boolean(e, booleanDepth):
		b.end(b.compare(mach.Ne, e, Int(0)), b.place(yes), b.place(no))
		return
	case e.Op == cminor.And:
		b.branch(e.Args[0], &second, no)
	default:
		b.branch(e.Args[0], yes, &second)
	}
	if b.block = second.block; b.block != nil {
		b.branch(e.Args[1], yes, no)
	}
}

// truthOf returns the boolean that e merely tests or negates, if there is one.
func (b *Builder) truthOf(e *cminor.Expr) (inner *cminor.Expr, negated bool) {
	if e.Op != cminor.Eq && e.Op != cminor.Ne && e.Op != cminor.Xor {
		return nil, false
	}
	x, y := b.Operands(e)
	n, ok := b.Constant(y)
	if !ok || n != 0 && n != 1 || !boolean(x, booleanDepth) {
		return nil, false
	}
	return x, (e.Op == cminor.Eq) == (n == 0)
}

// Comparison computes the operands of a comparison, and returns a Branch on it.
func (b *Builder) Comparison(e *cminor.Expr) mach.Instr {
	cond, x, y, _ := comparison(e)
	return b.compare(cond, x, y)
}

func (b *Builder) compare(cond mach.Cond, x, y *cminor.Expr) mach.Instr {
	if _, ok := b.Constant(x); ok {
		cond, x, y = cond.Swapped(), y, x
	}
	if n, ok := b.Constant(y); ok {
		if in, ok := b.bitTest(cond, b.See(x), n); ok {
			return in
		}
		if b.rules.Immediate(cond, n) {
			return mach.Instr{Op: mach.Branch, Cond: cond, Imm: n, Uses: b.f.Operands(b.Value(x))}
		}
	}
	return mach.Instr{Op: mach.Branch, Cond: cond, Uses: b.f.Operands(b.Value(x), b.Value(y))}
}

// bitTest recognises "x & mask" compared with zero, or with a mask of one bit.
// With more bits, "all are set" would not be "some is set".
func (b *Builder) bitTest(cond mach.Cond, e *cminor.Expr, n int64) (mach.Instr, bool) {
	if e.Op != cminor.And || cond != mach.Eq && cond != mach.Ne {
		return mach.Instr{}, false
	}
	x, y := b.Operands(e)
	mask, ok := b.Constant(y)
	if !ok || n != 0 && (n != mask || n&(n-1) != 0) || !b.rules.Immediate(mach.NoBits, mask) {
		return mach.Instr{}, false
	}
	test := mach.SomeBits
	if (cond == mach.Eq) == (n == 0) {
		test = mach.NoBits
	}
	return mach.Instr{Op: mach.Branch, Cond: test, Imm: mask, Uses: b.f.Operands(b.Value(x))}, true
}
