package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// inStore gives the address that an access to a bigarray names. The load of the store promises
// nothing, since the address is good only while the view is alive.
func (b *builder) inStore(t *term.Term) *cminor.Expr {
	return b.add(b.field(b.value(t.Args[0]), 0), b.untag(b.value(t.Args[1])))
}

func (b *builder) readView(t *term.Term) []*cminor.Expr {
	switch address := b.inStore(t); {
	case t.Prim == prim.ViewGet8:
		return []*cminor.Expr{b.tag(load(cminor.Uint8, address))}
	case t.Prim == prim.ViewGet16:
		return []*cminor.Expr{b.tag(load(cminor.Uint16, address))}
	case t.Prim == prim.ViewGetFloat:
		return []*cminor.Expr{load(cminor.Float64, address)}
	case t.Imm() == 32:
		return []*cminor.Expr{load(cminor.Int32, address)}
	default:
		return b.loadInt64(b.hold(address))
	}
}

func (b *builder) writeView(t *term.Term) {
	switch address, value := b.inStore(t), b.atom(t.Last(), t.Prim.OperandKind(t.Imm(), 2)); {
	case t.Prim == prim.ViewSet8:
		b.storeChunk(cminor.Uint8, address, b.untag(value[0]))
	case t.Prim == prim.ViewSet16:
		b.storeChunk(cminor.Uint16, address, b.untag(value[0]))
	case t.Prim == prim.ViewSetFloat:
		b.storeChunk(cminor.Float64, address, value[0])
	case t.Imm() == 32:
		b.storeChunk(cminor.Int32, address, value[0])
	default:
		b.storeInt64(b.hold(address), b.holdAll(value))
	}
}
