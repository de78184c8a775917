package ppc32

import "rules_ml/compiler/internal/backend/mach"

// start begins an instruction.
func (e *emitter) start(name string) {
	e.size++
	e.Put("\t", name)
}

// op writes an instruction whose operands are registers and numbers.
func (e *emitter) op(name string, operands ...int64) {
	e.start(name)
	separator := " "
	for _, n := range operands {
		e.Put(separator)
		e.Int(n)
		separator = ","
	}
	e.Put("\n")
}

// number is how assembly names a register of either type.
func number(r mach.Reg) int64 { return int64(r % mach.FirstFloat) }

// address is the sum of a base register, a symbol and an offset. Base 0 is none.
type address struct {
	base   int64
	symbol string
	offset int64
}

// high returns the half that, added to the sign-extended low half, gives n.
func high(n int64) int64 { return int64(int16((n + 0x8000) >> 16)) }

// nearReach bounds the offsets from a near symbol that are taken to stay near: the
// linker script leaves this much room at both ends of the area.
const nearReach = 256

// access writes a load, a store or an addi of the register r, with an addis before it if need be.
func (e *emitter) access(name string, r int64, a address) {
	a.offset = int64(int32(a.offset))
	switch {
	case a.symbol == "" && signed16(a.offset):
	case a.symbol == "":
		e.op("addis", e.addressScratch, a.base, high(a.offset))
		a.base = e.addressScratch
	case a.base == 0 && a.offset >= -nearReach && a.offset <= nearReach && e.Near(a.symbol):
		a.base = e.nearBase
	default:
		e.start("addis ")
		e.Int(e.addressScratch)
		e.Put(",")
		e.Int(a.base)
		e.Put(",")
		e.Address(a.symbol, a.offset)
		e.Put("@ha\n")
		a.base = e.addressScratch
	}
	e.displaced(name, r, a)
}

// displaced writes an instruction that takes the low half of an address.
func (e *emitter) displaced(name string, r int64, a address) {
	if name == "addi" {
		name = "la"
	}
	e.start(name)
	e.Put(" ")
	e.Int(r)
	e.Put(",")
	if a.symbol == "" {
		e.Int(int64(int16(a.offset)))
	} else {
		e.Address(a.symbol, a.offset)
		e.Put("@l")
	}
	e.Put("(")
	e.Int(a.base)
	e.Put(")\n")
}

func (e *emitter) constant(r, n int64) {
	if signed16(n) {
		e.op("li", r, n)
		return
	}
	e.op("lis", r, int64(int16(n>>16)))
	if n&0xffff != 0 {
		e.op("ori", r, r, n&0xffff)
	}
}
