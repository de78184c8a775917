package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// This file does 64-bit arithmetic on pairs of 32-bit words.

const high, low = 0, 1

func (b *builder) holdAll(exprs []*cminor.Expr) []*cminor.Expr {
	held := make([]*cminor.Expr, len(exprs))
	for i, e := range exprs {
		held[i] = b.hold(e)
	}
	return held
}

// comparable gives two words that compare, signed, as the raw integers x and y do.
func (b *builder) comparable(x, y []*cminor.Expr) (_, _ []*cminor.Expr) {
	if len(x) == 1 {
		return x, y
	}
	x, y = b.holdAll(x), b.holdAll(y)
	signed := func(e *cminor.Expr) *cminor.Expr { return b.binary(cminor.Xor, e, b.constant(1<<31)) }
	words := b.choose(b.binary(cminor.Eq, x[high], y[high]),
		[]*cminor.Expr{signed(x[low]), signed(y[low])}, []*cminor.Expr{x[high], y[high]})
	return words[:1], words[1:]
}

func (b *builder) pairOperation(p prim.Prim, x, y []*cminor.Expr) []*cminor.Expr {
	switch p {
	case prim.BoxedAdd:
		sum := b.hold(b.add(x[low], y[low]))
		return []*cminor.Expr{b.add(b.add(x[high], y[high]), b.binary(cminor.LtUnsigned, sum, x[low])), sum}
	case prim.BoxedSub:
		borrow := b.binary(cminor.LtUnsigned, x[low], y[low])
		return []*cminor.Expr{b.sub(b.sub(x[high], y[high]), borrow), b.sub(x[low], y[low])}
	case prim.BoxedMul:
		cross := b.add(b.mul(x[high], y[low]), b.mul(x[low], y[high]))
		return []*cminor.Expr{b.add(operate(cminor.MulHighUnsigned, x[low], y[low]), cross), b.mul(x[low], y[low])}
	case prim.BoxedDiv, prim.BoxedMod:
		return b.dividePair(p, x, y)
	case prim.BoxedShiftLeft, prim.BoxedShiftRight, prim.BoxedShiftRightSigned:
		return b.shiftPair(wordOperations[p], x, b.hold(b.untag(y[0])))
	default:
		return []*cminor.Expr{b.binary(wordOperations[p], x[high], y[high]), b.binary(wordOperations[p], x[low], y[low])}
	}
}

func (b *builder) dividePair(p prim.Prim, x, y []*cminor.Expr) []*cminor.Expr {
	b.checkDivisor(b.binary(cminor.Or, y[high], y[low]))
	results := make([]cminor.Var, 4)
	for i := range results {
		results[i] = b.newVar(cminor.Word, "")
	}
	b.emit(&cminor.Call{Results: results, Target: symbol(layout.DivModSymbol), Args: slices.Concat(x, y)})
	if p == prim.BoxedDiv {
		return locals(results[:2])
	}
	return locals(results[2:])
}

func (b *builder) shiftPair(op cminor.Op, x []*cminor.Expr, count *cminor.Expr) []*cminor.Expr {
	// Bits go out of one word and into the other.
	from, into, inward, back := high, low, cminor.ShiftRight, cminor.ShiftLeft
	if op == cminor.ShiftLeft {
		from, into, inward, back = low, high, cminor.ShiftLeft, cminor.ShiftRight
	}
	// Two steps, since a shift by 32 is not defined.
	carried := b.binary(back, b.binary(back, x[from], b.constant(1)), b.sub(b.constant(31), count))
	near, far := make([]*cminor.Expr, 2), make([]*cminor.Expr, 2)
	near[from], near[into] = b.binary(op, x[from], count), b.binary(cminor.Or, b.binary(inward, x[into], count), carried)
	far[from], far[into] = b.constant(0), b.binary(op, x[from], b.plus(count, -32))
	if op == cminor.ShiftRightSigned {
		far[from] = b.binary(op, x[from], b.constant(31))
	}
	return b.choose(b.binary(cminor.LtUnsigned, count, b.constant(32)), near, far)
}
