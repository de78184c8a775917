package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// maxInlineBarriers bounds a function's growth: its further stores still call the runtime.
const maxInlineBarriers = 500

// Barriers replaces calls of the write barrier by code that does the same, and changes nothing else.
//
//	gc_set_field(a, 7)   ⇒   word[a] = 7
//
// The barrier stores a value, and has the collector remember a field outside the
// nursery that comes to point into it. A constant or static data is never in the
// nursery, so it is just stored. For any other value the tests are put in line.
func Barriers(u *cminor.Unit, m layout.Machine) *cminor.Unit {
	return mapFuncs(u, m, isBarrier, func(b *rewriter, body []cminor.Stmt) {
		inlined := 0
		b.replaceCalls(body, func(call *cminor.Call) {
			switch {
			case !isBarrier(call):
				b.emit(call)
			case call.Args[1].Op == cminor.IntConst || call.Args[1].Op == cminor.Symbol:
				b.store(call.Args[0], call.Args[1])
			case inlined == maxInlineBarriers:
				b.emit(call)
			default:
				inlined++
				b.storeThroughBarrier(call.Args[0], call.Args[1], len(call.Args) > 2)
			}
		})
	})
}

func isBarrier(call *cminor.Call) bool { return call.Target.Sym == layout.SetFieldSymbol }

// storeThroughBarrier spells out the barrier. The test that more likely settles it comes first.
func (b *rewriter) storeThroughBarrier(address, value *cminor.Expr, likelyYoungField bool) {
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
func (b *rewriter) remember(field, value *cminor.Expr) {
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
