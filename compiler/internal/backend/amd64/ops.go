package amd64

import "rules_ml/compiler/internal/backend/mach"

// The target's operations.
const (
	// The second operand is another use, or else Imm. Those before sub commute.
	add = mach.FirstTargetOp + iota
	imul
	and
	or
	xor
	addsd
	mulsd
	sub
	subsd
	divsd

	// The count is another use, or else Imm.
	shl
	shr
	sar
	rol

	// The address is the sum of Sym, Imm and at most two uses; Scale, unless it is
	// zero, multiplies the last.
	lea
	loadWord
	loadByte
	loadHalf
	loadInt32
	loadFloat

	// These have such an address too, after a first use that is the value.
	storeWord
	storeByte
	storeHalf
	storeInt32
	storeFloat

	storeLiteral // stores the word Literal
	storeSymbol  // stores Sym plus Literal, at an address that has no symbol

	// These need rax and rdx.
	mulHigh
	mulHighUnsigned
	quotient
	remainder
	quotientUnsigned
	remainderUnsigned

	subtractFrom // subtracts from Imm
	not
	signExtend // from 32 bits
	zeroExtend
	highestBit
	lowestBit
	// These add one to their first use, or subtract one, if the second is below the third.
	addBelow
	subtractBelow
	truth // compares as a Branch does, and gives 0 or 1
	floatNeg
	floatAbs
	squareRoot
	floatOfWord
	wordOfFloat
	returnAddress
	callerStack
)

var mnemonics = [...]string{
	add: "add", imul: "imul", and: "and", or: "or", xor: "xor", sub: "sub",
	addsd: "addsd", mulsd: "mulsd", subsd: "subsd", divsd: "divsd",
	shl: "shl", shr: "shr", sar: "sar", rol: "rol",
	lea: "lea", loadWord: "mov", loadByte: "movzbl", loadHalf: "movzwl", loadInt32: "movslq", loadFloat: "movsd",
	storeWord: "mov", storeByte: "mov", storeHalf: "mov", storeInt32: "mov", storeFloat: "movsd",
	mulHigh: "imulq", mulHighUnsigned: "mulq", quotient: "idivq", remainder: "idivq", quotientUnsigned: "divq", remainderUnsigned: "divq",
}

// borrows reports whether an operation may destroy rax, and rcx and rdx unless they are live.
func borrows(in *mach.Instr) bool {
	return in.Op >= shl && in.Op < lea && len(in.Uses) == 2 || in.Op >= mulHigh && in.Op < subtractFrom || in.Op == truth
}

func signed32(n int64) bool { return n == int64(int32(n)) }

// symbolReach bounds the offsets that an instruction may add to a symbol's address.
const symbolReach = 1 << 20

func nearSymbol(offset int64) bool { return offset >= -symbolReach && offset <= symbolReach }

// conditionCodes names the flags that make a condition hold. Floats are compared
// with their operands exchanged, so that a nan fails "above".
var conditionCodes = [...]string{
	mach.Eq: "e", mach.Ne: "ne", mach.Lt: "l", mach.Ge: "ge", mach.Gt: "g", mach.Le: "le",
	mach.LtUnsigned: "b", mach.GeUnsigned: "ae", mach.GtUnsigned: "a", mach.LeUnsigned: "be",
	mach.NoBits: "e", mach.SomeBits: "ne", mach.FloatEq: "e", mach.FloatNe: "ne",
	mach.FloatLt: "a", mach.FloatNotLt: "be", mach.FloatLe: "ae", mach.FloatNotLe: "b",
}
