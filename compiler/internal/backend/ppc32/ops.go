package ppc32

import "rules_ml/compiler/internal/backend/mach"

// The target's operations.
const (
	// Their operands are the result and then the uses.
	add = mach.FirstTargetOp + iota
	subf
	neg
	mullw
	mulhw
	mulhwu
	divw
	divwu
	and
	andc
	or
	xor
	not
	cntlzw
	slw
	srw
	sraw
	fadd
	fsub
	fmul
	fdiv
	fneg
	fabs

	// These take Imm as well.
	subfic
	mulli
	andi
	andis
	ori
	oris
	xori
	xoris
	srawi

	// The address is the sum of Sym, Imm and at most one register, or of two
	// registers. A store's first use is its value.
	addi
	lwz
	lbz
	lhz
	lfd
	stw
	stb
	sth
	stfd

	// The same accesses, which also define their base as the address.
	lwzu
	lbzu
	lhzu
	lfdu
	stwu
	stbu
	sthu
	stfdu

	rlwinm     // rotates left by Imm's high half, and masks with its low half
	divPower   // divides by two to the power Imm
	conditions // compares as a Branch does, and gives the condition register
	floatOfWord
	wordOfFloat
	squareRoot
	callerStack

	// These add one to their first use, or subtract one, if the second is below the third.
	addBelow
	subtractBelow
	// The emitter makes these two of an add and the addBelow that asks for its carry.
	addSettingCarry
	addCarry
)

func mnemonic(op mach.Op) string {
	return [...]string{
		add: "add", subf: "subf", neg: "neg", mullw: "mullw", mulhw: "mulhw", mulhwu: "mulhwu", divw: "divw", divwu: "divwu",
		and: "and", andc: "andc", or: "or", xor: "xor", not: "not", cntlzw: "cntlzw", slw: "slw", srw: "srw", sraw: "sraw",
		fadd: "fadd", fsub: "fsub", fmul: "fmul", fdiv: "fdiv", fneg: "fneg", fabs: "fabs",
		subfic: "subfic", mulli: "mulli", andi: "andi.", andis: "andis.", ori: "ori", oris: "oris",
		xori: "xori", xoris: "xoris", srawi: "srawi",
		addi: "addi", lwz: "lwz", lbz: "lbz", lhz: "lhz", lfd: "lfd", stw: "stw", stb: "stb", sth: "sth", stfd: "stfd",
		lwzu: "lwzu", lbzu: "lbzu", lhzu: "lhzu", lfdu: "lfdu", stwu: "stwu", stbu: "stbu", sthu: "sthu", stfdu: "stfdu",
	}[op]
}

func signed16(n int64) bool   { return n == int64(int16(n)) }
func unsigned16(n int64) bool { return n == int64(uint16(n)) }

// contiguous reports whether mask is one run of ones, which may wrap around.
func contiguous(mask uint32) bool {
	if mask&1 != 0 {
		mask = ^mask
		if mask == 0 {
			return true
		}
	}
	return mask != 0 && (mask+mask&-mask)&mask == 0
}

// conditionBit returns the bit of CR0 that decides cond, and whether cond holds when it is set.
func conditionBit(cond mach.Cond) (bit int, set bool) {
	switch cond &^ 1 {
	case mach.Lt, mach.LtUnsigned, mach.FloatLt:
		bit = 0
	case mach.Gt, mach.GtUnsigned:
		bit = 1
	case mach.FloatLe:
		bit = 3 // "less or equal" is computed into it
	default:
		bit = 2
	}
	return bit, cond&1 == 0
}
