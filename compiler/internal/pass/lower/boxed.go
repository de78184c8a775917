package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// A raw int32 is a sign-extended word. A raw int64 is a word, or where words
// have 32 bits a pair of them, the high one first.

// inMemoryOrder lists the words of a raw int64 by address, or the other way round.
func (l *unit) inMemoryOrder(words []*cminor.Expr) []*cminor.Expr {
	if !l.Machine.BigEndian {
		words = slices.Clone(words)
		slices.Reverse(words)
	}
	return words
}

// convert unboxes a value that is wanted raw.
func (b *builder) convert(value []*cminor.Expr, have, want prim.Kind) []*cminor.Expr {
	switch {
	case have.Raw() || !want.Raw():
		return value
	case want == prim.Float:
		return []*cminor.Expr{load(cminor.Float64, value[0])}
	case want == prim.Int32:
		return []*cminor.Expr{load(cminor.Int32, b.plus(value[0], b.word))}
	default:
		return b.loadInt64(b.plus(b.hold(value[0]), b.word))
	}
}

func (b *builder) loadInt64(address *cminor.Expr) []*cminor.Expr {
	words := make([]*cminor.Expr, 8/b.word)
	for i := range words {
		words[i] = b.hold(b.field(address, i))
	}
	return b.inMemoryOrder(words)
}

func (b *builder) storeInt64(address *cminor.Expr, words []*cminor.Expr) {
	for i, word := range b.inMemoryOrder(words) {
		b.store(b.plus(address, int64(i)*b.word), word)
	}
}

func (b *builder) fillBox(block *cminor.Expr, kind prim.Kind, raw []*cminor.Expr) {
	switch kind {
	case prim.Float:
		b.storeChunk(cminor.Float64, block, raw[0])
	case prim.Int32:
		b.store(block, b.constant(32))
		b.storeChunk(cminor.Int32, b.plus(block, b.word), raw[0])
	default:
		b.store(block, b.constant(64))
		b.storeInt64(b.plus(block, b.word), raw)
	}
}

func (l *unit) rawLiteral(c prim.Const) []*cminor.Expr {
	switch {
	case c.Kind == prim.FloatConst:
		return []*cminor.Expr{{Op: cminor.FloatConst, Int: c.Bits}}
	case c.Kind == prim.Int64Const && l.word == 4:
		return []*cminor.Expr{l.constant(c.Bits >> 32), l.constant(c.Bits)}
	default:
		return []*cminor.Expr{l.constant(c.Bits)}
	}
}

// narrow gives the raw int32 in the low bits of a word.
func (l *unit) narrow(e *cminor.Expr) *cminor.Expr {
	spare := l.constant(8*l.word - 32)
	return l.binary(cminor.ShiftRightSigned, l.binary(cminor.ShiftLeft, e, spare), spare)
}

// widen gives a word as a raw int64.
func (b *builder) widen(e *cminor.Expr) []*cminor.Expr {
	if b.word == 8 {
		return []*cminor.Expr{e}
	}
	e = b.hold(e)
	return []*cminor.Expr{b.binary(cminor.ShiftRightSigned, e, b.constant(31)), e}
}

// scratch gives the address of eight bytes through which a float's bits can pass.
func (b *builder) scratch() *cminor.Expr {
	b.fn.StackBytes = max(b.fn.StackBytes, 8)
	return &cminor.Expr{Op: cminor.StackData}
}

func (b *builder) rawOperands(t *term.Term) [][]*cminor.Expr {
	operands := make([][]*cminor.Expr, len(t.Args))
	for i, arg := range t.Args {
		operands[i] = b.atom(arg, t.Prim.OperandKind(t.Imm(), i))
	}
	return operands
}

func (b *builder) boxedOperation(t *term.Term) []*cminor.Expr {
	operands := b.rawOperands(t)
	x, y := operands[0], operands[len(operands)-1]
	var result *cminor.Expr
	switch t.Prim {
	case prim.FloatOfBits:
		b.storeInt64(b.scratch(), x)
		result = b.hold(load(cminor.Float64, b.scratch()))
	case prim.BitsOfFloat:
		b.storeChunk(cminor.Float64, b.scratch(), x[0])
		return b.loadInt64(b.scratch())
	case prim.Int64OfInt32:
		return b.widen(x[0])
	case prim.Int32OfInt64:
		result = b.narrow(x[len(x)-1])
	case prim.IntOfBoxed:
		result = b.tag(x[len(x)-1])
	case prim.BoxedOfInt:
		if t.Imm() == 64 {
			return b.widen(b.untag(x[0]))
		}
		result = b.narrow(b.untag(x[0]))
	case prim.BoxedCompare:
		x, y = b.comparable(x, y)
		result = b.tag(b.sign(cminor.Lt, cminor.Gt, b.hold(x[0]), b.hold(y[0])))
	default:
		if len(x) == 2 {
			return b.pairOperation(t.Prim, b.holdAll(x), b.holdAll(y))
		}
		if result = b.wordOperation(t, x[0], y[0]); t.Imm() == 32 {
			result = b.narrow(result)
		}
	}
	return []*cminor.Expr{result}
}

func (b *builder) compareBoxed(op cminor.Op, t *term.Term) *cminor.Expr {
	operands := b.rawOperands(t)
	x, y := b.comparable(operands[0], operands[1])
	return b.binary(op, x[0], y[0])
}

var wordOperations = map[prim.Prim]cminor.Op{
	prim.BoxedAnd: cminor.And, prim.BoxedOr: cminor.Or, prim.BoxedXor: cminor.Xor,
	prim.BoxedDiv: cminor.Div, prim.BoxedMod: cminor.Mod, prim.BoxedShiftLeft: cminor.ShiftLeft,
	prim.BoxedShiftRight: cminor.ShiftRight, prim.BoxedShiftRightSigned: cminor.ShiftRightSigned,
}

func (b *builder) wordOperation(t *term.Term, x, y *cminor.Expr) *cminor.Expr {
	op := wordOperations[t.Prim]
	switch t.Prim {
	case prim.BoxedAdd:
		return b.add(x, y)
	case prim.BoxedSub:
		return b.sub(x, y)
	case prim.BoxedMul:
		return b.mul(x, y)
	case prim.BoxedDiv, prim.BoxedMod:
		x, y = b.hold(x), b.hold(y)
		b.checkDivisor(y)
		// The machine cannot divide the least word by -1.
		byMinusOne := b.constant(0)
		if op == cminor.Div {
			byMinusOne = b.sub(byMinusOne, x)
		}
		return b.choose(b.binary(cminor.Eq, y, b.constant(-1)), []*cminor.Expr{byMinusOne}, []*cminor.Expr{operate(op, x, y)})[0]
	case prim.BoxedShiftLeft, prim.BoxedShiftRight, prim.BoxedShiftRightSigned:
		if op == cminor.ShiftRight && int64(t.Imm()) < 8*b.word {
			x = b.binary(cminor.And, x, b.constant(1<<32-1))
		}
		return b.binary(op, x, b.untag(y))
	default:
		return b.binary(op, x, y)
	}
}

// choose evaluates one of two lists of words.
func (b *builder) choose(condition *cminor.Expr, then, otherwise []*cminor.Expr) []*cminor.Expr {
	if condition.Op == cminor.IntConst {
		if condition.Int != 0 {
			return then
		}
		return otherwise
	}
	var d destination
	for range then {
		d.vars = append(d.vars, b.newVar(cminor.Word, ""))
	}
	b.emit(&cminor.If{
		Condition: condition, Then: b.nested(func() { b.finish(d, then) }), Else: b.nested(func() { b.finish(d, otherwise) }),
	})
	return locals(d.vars)
}
