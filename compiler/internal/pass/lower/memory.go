package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

func (b *builder) primitive(t *term.Term, d destination) {
	switch {
	case t.Prim.InRuntime():
		b.callRuntime(t, d)
	case fminor.Allocates(t):
		b.construct(t, d)
	case t.Prim == prim.Raise:
		b.emit(&cminor.Raise{Value: b.value(t.Args[0])})
	case t.Prim == prim.Opaque && len(d.kinds) == 0:
		// Programs keep a value from the collector in this way, and the back end drops a root that nothing uses.
		b.store(symbol(layout.KeptSymbol), b.value(t.Args[0]))
	case t.Prim == prim.Opaque:
		b.deliver(d, prim.Value, b.value(t.Args[0]))
	case t.Prim.Has(prim.Writes):
		b.write(t)
		b.deliverUnit(d)
	default:
		b.deliver(d, mon.KindOf(t), b.compute(t)...)
	}
}

func (l *unit) tagAddress(block *cminor.Expr) *cminor.Expr {
	if l.Machine.BigEndian {
		return l.plus(block, -1)
	}
	return l.plus(block, -l.word)
}

func (l *unit) tagOf(block *cminor.Expr) *cminor.Expr { return load(cminor.Uint8, l.tagAddress(block)) }

// sizeWord reads a header for the sake of the size in it, which never changes.
func (l *unit) sizeWord(block *cminor.Expr) *cminor.Expr {
	return promising(cminor.SteadyScalar, l.field(block, -1))
}

// headerAbove drops that many low bits of a block's header.
func (l *unit) headerAbove(block *cminor.Expr, bits int64) *cminor.Expr {
	return l.binary(cminor.ShiftRight, l.sizeWord(block), l.constant(bits))
}

func (l *unit) bytesOf(block *cminor.Expr) *cminor.Expr {
	return l.shiftLeft(l.headerAbove(block, layout.SizeShift), l.logWord())
}

// doubledLength gives twice the length of an array, with any lowest bit.
func (b *builder) doubledLength(array *cminor.Expr, kind prim.ArrayKind) *cminor.Expr {
	shift := b.constant(layout.SizeShift - 1)
	switch {
	case b.word == 8:
	case kind == prim.FloatArray:
		shift = b.plus(shift, 1)
	case kind == prim.AnyArray:
		array = b.hold(array)
		shift = b.add(b.binary(cminor.Eq, b.tagOf(array), b.constant(layout.DoubleArrayTag)), shift)
	}
	return b.binary(cminor.ShiftRight, b.sizeWord(array), shift)
}

// stringLength takes the padding, which the last byte tells, from the block's size.
func (b *builder) stringLength(s *cminor.Expr) *cminor.Expr {
	last := b.hold(b.plus(b.bytesOf(s), -1))
	return b.sub(last, promising(cminor.SteadyScalar, load(cminor.Uint8, b.add(s, last))))
}

func (b *builder) checkBound(index, length *cminor.Expr) {
	b.rarely(operate(cminor.GeUnsigned, index, length), func() {
		b.emit(&cminor.Raise{Value: symbol(layout.BoundErrorSymbol)})
	})
}

// element gives the address that an access to an array names, and checks it if t says so.
func (b *builder) element(t *term.Term) *cminor.Expr {
	array, index := b.value(t.Args[0]), b.value(t.Args[1])
	if t.Prim.Has(prim.Raises) {
		array, index = b.hold(array), b.hold(index)
		b.checkBound(index, b.doubledLength(array, prim.ArrayKind(t.Imm())))
	}
	logSize := b.logWord()
	if prim.ArrayKind(t.Imm()) == prim.FloatArray {
		logSize = 3
	}
	if b.Machine.ScaledIndex {
		return b.add(array, b.shiftLeft(b.plus(index, -1), logSize-1))
	}
	// The mask clears the tag bit after the shift.
	return b.add(array, b.binary(cminor.And, b.shiftLeft(index, logSize-1), b.constant(-1<<logSize)))
}

func (b *builder) character(t *term.Term) *cminor.Expr {
	s, index := b.value(t.Args[0]), b.untag(b.value(t.Args[1]))
	if t.Prim.Has(prim.Raises) {
		s, index = b.hold(s), b.hold(index)
		b.checkBound(index, b.stringLength(s))
	}
	return b.add(s, index)
}

// read expands a primitive that reads from a block.
func (b *builder) read(t *term.Term) *cminor.Expr {
	one := b.constant(1)
	block := func() *cminor.Expr { return b.value(t.Args[0]) }
	switch t.Prim {
	case prim.ArrayGet, prim.ArrayUnsafeGet:
		if prim.ArrayKind(t.Imm()) == prim.FloatArray {
			return load(cminor.Float64, b.element(t))
		}
		return load(cminor.WordChunk, b.element(t))
	case prim.StringGet, prim.StringUnsafeGet:
		return b.tag(load(cminor.Uint8, b.character(t)))
	case prim.Captured:
		return promising(cminor.Steady, b.field(block(), 1+t.Imm()))
	case prim.Field:
		return promising(cminor.Steady, b.field(block(), t.Imm()))
	case prim.MutableField:
		return b.field(block(), t.Imm())
	case prim.FloatField:
		return load(cminor.Float64, b.plus(block(), 8*int64(t.Imm())))
	case prim.Tag:
		return b.tag(b.tagOf(block()))
	case prim.Size:
		return b.binary(cminor.Or, b.headerAbove(block(), layout.SizeShift-1), one)
	case prim.ArrayLength:
		return b.binary(cminor.Or, b.doubledLength(block(), prim.ArrayKind(t.Imm())), one)
	case prim.StringLength:
		return b.tag(b.stringLength(b.hold(block())))
	default:
		panic(noExpansion(t))
	}
}

// write expands a primitive that changes a block.
func (b *builder) write(t *term.Term) {
	value := t.Last()
	field := func(size int64) *cminor.Expr { return b.plus(b.value(t.Args[0]), int64(t.Imm())*size) }
	switch t.Prim {
	case prim.SetField:
		b.storeValue(field(b.word), b.value(value))
	case prim.SetYoungField:
		b.storeValue(field(b.word), b.value(value), likelyYoung)
	case prim.SetIntField:
		b.store(field(b.word), b.value(value))
	case prim.SetFloatField:
		b.storeChunk(cminor.Float64, field(8), b.float(value))
	case prim.SetTag:
		b.storeChunk(cminor.Uint8, b.tagAddress(b.value(t.Args[0])), b.untag(b.value(value)))
	case prim.StringSet, prim.StringUnsafeSet:
		b.storeChunk(cminor.Uint8, b.character(t), b.untag(b.value(value)))
	case prim.ViewSet8, prim.ViewSet16, prim.ViewSetBoxed, prim.ViewSetFloat:
		b.writeView(t)
	case prim.ArraySet, prim.ArrayUnsafeSet:
		switch address := b.element(t); prim.ArrayKind(t.Imm()) {
		case prim.FloatArray:
			b.storeChunk(cminor.Float64, address, b.float(value))
		case prim.IntArray:
			b.store(address, b.value(value))
		default:
			b.storeValue(address, b.value(value))
		}
	default:
		panic(noExpansion(t))
	}
}

// likelyYoung is a hint for Barriers, as a further argument that the runtime ignores.
var likelyYoung = &cminor.Expr{Op: cminor.IntConst, Int: 1}

// storeValue writes an ML value into a block that may be old.
func (b *builder) storeValue(address, value *cminor.Expr, hint ...*cminor.Expr) {
	b.emit(&cminor.Call{Target: symbol(layout.SetFieldSymbol), Args: append([]*cminor.Expr{address, value}, hint...)})
}

// noExpansion is the fault of a primitive whose row says that it is inline, and that has no case here.
func noExpansion(t *term.Term) string {
	return "the primitive " + t.Prim.String() + " has no expansion"
}
