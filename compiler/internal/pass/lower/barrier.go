package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// maxInlineBarriers bounds a function's growth: its further stores call the runtime.
const maxInlineBarriers = 500

// storeValue writes an ML value into a block that may be old.
func (b *builder) storeValue(address *cminor.Expr, atom *term.Term) {
	b.storeThroughBarrier(address, atom, false)
}

// storeThroughBarrier has the collector remember a field outside the nursery
// that comes to point into it. The test that more likely settles that comes first.
func (b *builder) storeThroughBarrier(address *cminor.Expr, atom *term.Term, likelyYoungField bool) {
	value := b.value(atom)
	if value.Op == cminor.IntConst || value.Op == cminor.Symbol || mon.KindOf(atom) == prim.Immediate {
		b.store(address, value)
		return
	}
	if b.barriers++; b.barriers > maxInlineBarriers {
		b.emit(&cminor.Call{Target: symbol(layout.SetFieldSymbol), Args: []*cminor.Expr{address, value}})
		return
	}
	value = b.hold(value)
	// A block is in the nursery as a whole, so its own address will do for the test.
	var block *cminor.Expr
	if address.Op == cminor.Add && address.Args[0].Op == cminor.Local && address.Args[1].Op == cminor.IntConst {
		block = address.Args[0]
	} else {
		address = b.hold(address)
		block = address
	}
	young := func(e *cminor.Expr) *cminor.Expr {
		return b.binary(cminor.LtUnsigned, b.binary(cminor.Sub, e, shared(cminor.YoungStart)), shared(cminor.YoungSize))
	}
	old := func(e *cminor.Expr) *cminor.Expr { return operate(cminor.GeUnsigned, young(e).Args...) }
	first, harmless := young(value), young(block)
	if likelyYoungField {
		first, harmless = old(block), old(value)
	}
	done, plain := b.newLabel(), b.newLabel()
	skip := func() { b.emit(&cminor.Exit{Label: plain}) }
	b.block(done, func() {
		b.block(plain, func() {
			b.rarely(first, func() {
				b.when(harmless, skip)
				// A field that points into the nursery is remembered already.
				field := b.hold(address)
				before := b.hold(b.field(field, 0))
				b.when(young(before), func() { b.when(b.binary(cminor.Eq, b.isInt(before), b.constant(0)), skip) })
				b.remember(field, value)
				b.emit(&cminor.Exit{Label: done})
			})
		})
		b.store(address, value)
	})
}

// remember records a field, and only then sets it: a spill in between may overflow the stack.
func (b *builder) remember(field, value *cminor.Expr) {
	set := symbol(layout.RememberedSymbol)
	entry := b.hold(b.field(set, 0))
	b.store(entry, field)
	next := b.hold(b.add(entry, b.constant(b.word)))
	b.store(set, next)
	b.store(field, value)
	b.rarely(b.binary(cminor.GeUnsigned, next, b.field(set, 1)), func() {
		b.emit(&cminor.Call{Target: symbol(layout.RememberedFullSymbol), Rare: true})
	})
}
