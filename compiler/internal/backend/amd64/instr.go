package amd64

import (
	"math"
	"slices"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
)

// probeBytes is the greatest step down the stack without an access.
const probeBytes = 0x8000

func (e *emitter) instr(in *mach.Instr) {
	switch {
	case in.Op < mach.FirstTargetOp:
		e.common(in)
	case in.Op < shl:
		e.arithmetic(in)
	case in.Op < lea:
		e.shift(in)
	case in.Op < mulHigh:
		e.access(in)
	case in.Op < subtractFrom:
		e.wide(in)
	default:
		e.special(in, in.Defs[0])
	}
}

func (e *emitter) arithmetic(in *mach.Instr) {
	name, dst, x, y := mnemonics[in.Op], in.Defs[0], in.Uses[0], e.second(in)
	switch {
	case in.Op == imul && e.memory == "" && e.leftLowProduct(in.Uses):
		e.move(dst, scratch)
	case dst == x:
		e.op(name, y, names[dst])
	case y == names[dst] && in.Op < sub:
		e.op(name, names[x], y)
	case y == names[dst] && in.Op == sub:
		e.op("neg", y)
		e.op("add", names[x], y)
	case y == names[dst]:
		e.move(floatScratch, dst)
		e.move(dst, x)
		e.op(name, names[floatScratch], y)
	case in.Op == add && e.memory == "":
		e.op("lea", address("", in.Imm, uint8(len(in.Uses)-1), in.Uses...), names[dst])
	case in.Op == imul && len(in.Uses) == 1:
		e.op(name, y, names[x], names[dst])
	default:
		e.move(dst, x)
		e.op(name, y, names[dst])
	}
}

// shift writes a shift. A count that varies must be in rcx, which gets its own value back if that is live.
func (e *emitter) shift(in *mach.Instr) {
	name, dst, x := mnemonics[in.Op], in.Defs[0], in.Uses[0]
	if len(in.Uses) == 1 {
		e.move(dst, x)
		e.op(name, immediate(in.Imm), names[dst])
		return
	}
	count := in.Uses[1]
	keep := count != rcx && dst != rcx && e.alive.Has(rcx)
	if keep {
		e.op("mov", "%rcx", spareWord)
	}
	work := dst
	if dst == rcx || dst == count {
		work = scratch
	}
	e.move(work, x)
	e.move(rcx, count)
	e.op(name, "%cl", names[work])
	e.move(dst, work)
	if keep {
		e.op("mov", spareWord, "%rcx")
	}
}

func (e *emitter) access(in *mach.Instr) {
	switch in.Op {
	case storeLiteral:
		e.op("movq", immediate(int64(in.Literal)), e.addressOf(in, in.Uses))
	case storeSymbol:
		e.op("movq", "$"+symbolic(in.Sym, int64(in.Literal)), e.addressOf(in, in.Uses))
	case storeWord, storeByte, storeHalf, storeInt32, storeFloat:
		sized := [...][]string{names[:], names8[:], names16[:], names32[:], names[:]}[in.Op-storeWord]
		e.op(mnemonics[in.Op], sized[in.Uses[0]], e.addressOf(in, in.Uses[1:]))
	case loadByte, loadHalf:
		e.op(mnemonics[in.Op], e.addressOf(in, in.Uses), names32[in.Defs[0]])
	default:
		e.op(mnemonics[in.Op], e.addressOf(in, in.Uses), names[in.Defs[0]])
	}
}

// wide writes an operation on the double word in rdx and rax. rdx gets its own value back if that is live.
func (e *emitter) wide(in *mach.Instr) {
	dst, y := in.Defs[0], names[in.Uses[1]]
	keep := dst != rdx && e.alive.Has(rdx)
	if keep || in.Uses[1] == rdx {
		e.op("mov", "%rdx", spareWord)
	}
	if in.Uses[1] == rdx {
		y = spareWord
	}
	e.move(scratch, in.Uses[0])
	switch in.Op {
	case quotient, remainder:
		e.op("cqto")
	case quotientUnsigned, remainderUnsigned:
		e.op("xor", "%edx", "%edx")
	}
	e.op(mnemonics[in.Op], y)
	if in.Op == quotient || in.Op == quotientUnsigned {
		e.move(dst, scratch)
	} else {
		e.move(dst, rdx)
	}
	if keep {
		e.op("mov", spareWord, "%rdx")
	}
}

func (e *emitter) special(in *mach.Instr, dst mach.Reg) {
	switch r := names[dst]; in.Op {
	case subtractFrom:
		e.move(dst, in.Uses[0])
		if e.op("neg", r); in.Imm != 0 {
			e.op("add", immediate(in.Imm), r)
		}
	case not:
		e.move(dst, in.Uses[0])
		e.op("not", r)
	case signExtend:
		e.op("movslq", names32[in.Uses[0]], r)
	case zeroExtend:
		e.op("mov", names32[in.Uses[0]], names32[dst])
	case highestBit:
		e.op("bsr", names[in.Uses[0]], r)
	case lowestBit:
		// A processor that lacks tzcnt runs it as bsf, which differs only on zero.
		e.op("tzcnt", names[in.Uses[0]], r)
	case addBelow:
		e.carry(in, "adc")
	case subtractBelow:
		e.carry(in, "sbb")
	case truth:
		e.truth(in)
	case floatNeg:
		e.signBit(in, "psllq $63,%xmm15", "xorpd")
	case floatAbs:
		e.signBit(in, "psrlq $1,%xmm15", "andpd")
	case squareRoot:
		e.move(dst, in.Uses[0])
		e.op("sqrtsd", r, r)
	case floatOfWord:
		// The conversion keeps the register's high half, and would wait for it.
		e.op("xorps", r, r)
		e.op("cvtsi2sd", names[in.Uses[0]], r)
	case wordOfFloat:
		e.op("cvttsd2si", names[in.Uses[0]], r)
	case returnAddress:
		e.op("mov", onStack(e.f.Frame.Link), r)
	case callerStack:
		e.op("lea", onStack(e.f.Frame.Size), r)
	}
}

func (e *emitter) carry(in *mach.Instr, name string) {
	if !e.leftCarry(in.Uses[1], in.Uses[2]) {
		e.op("cmp", names[in.Uses[2]], names[in.Uses[1]])
	}
	e.move(in.Defs[0], in.Uses[0])
	e.op(name, "$0", names[in.Defs[0]])
}

// leftCarry reports whether the previous instruction added addend to sum, in place.
// The carry flag then tells whether sum is below addend.
func (e *emitter) leftCarry(sum, addend mach.Reg) bool {
	p := e.previous
	return p != nil && p.Op == add && p.Defs[0] == sum && sum != addend && slices.Contains(p.Uses, sum) && slices.Contains(p.Uses, addend)
}

// leftLowProduct reports whether the previous instruction gave the high word of the
// product of two registers, and spared them. The low word is then in rax.
func (e *emitter) leftLowProduct(factors []mach.Reg) bool {
	p := e.previous
	return p != nil && p.Op == mulHighUnsigned && slices.Equal(p.Uses, factors) && !slices.Contains(factors, p.Defs[0]) &&
		!slices.Contains(factors, scratch)
}

// signBit combines a float with a mask, which it makes by shifting a word of ones.
func (e *emitter) signBit(in *mach.Instr, shift, name string) {
	e.op("pcmpeqd %xmm15,%xmm15")
	e.op(shift)
	e.move(in.Defs[0], in.Uses[0])
	e.op(name, "%xmm15", names[in.Defs[0]])
}

func (e *emitter) truth(in *mach.Instr) {
	e.op("xor", "%eax", "%eax")
	e.compare(in)
	switch in.Cond {
	case mach.FloatEq:
		e.Put("\tjp 1f\n\tsete %al\n1:\n")
	case mach.FloatNe:
		e.Put("\tsetp %al\n\tjp 1f\n\tsetne %al\n1:\n")
	default:
		e.op("set"+conditionCodes[in.Cond], "%al")
	}
	e.move(in.Defs[0], scratch)
}

// common writes an operation that all targets have.
func (e *emitter) common(in *mach.Instr) {
	switch in.Op {
	case mach.Copy:
		e.move(in.Defs[0], in.Uses[0])
	case mach.Const:
		e.constant(in, in.Defs[0])
	case mach.Call:
		e.transfer("call", in.Sym)
		e.Returned(in.Site)
		// The next instruction ignores this prefix, so the collector may mark a return address by adding one.
		e.op(".byte 0x3e")
	case mach.Spill:
		e.op(byType(in.Uses[0], "mov", "movsd"), names[in.Uses[0]], e.addressOf(in, nil))
	case mach.Reload:
		e.op(byType(in.Defs[0], "mov", "movsd"), e.addressOf(in, nil), names[in.Defs[0]])
	case mach.PushFrame:
		for depth := int64(probeBytes); depth < e.f.Frame.Size; depth += probeBytes {
			e.op("test", "%al", onStack(-depth))
		}
		e.moveStack("sub")
	case mach.PopFrame:
		e.moveStack("add")
	case mach.PushHandler, mach.PopHandler, mach.Catch:
		e.handler(in.Op, int(in.Imm))
	}
}

// moveStack pushes or pops the frame, all but the return address.
func (e *emitter) moveStack(name string) {
	if bytes := e.f.Frame.Link; bytes > 0 {
		e.op(name, immediate(bytes), "%rsp")
	}
}

func (e *emitter) constant(in *mach.Instr, r mach.Reg) {
	switch {
	case r >= mach.FirstFloat && (in.Sym == "" || in.Imm == 0):
		e.op("xorps", names[r], names[r])
	case r >= mach.FirstFloat:
		e.op("movsd", address(in.Sym, 0, 0), names[r])
	case in.Sym != "" && nearSymbol(in.Imm):
		e.op("mov", "$"+symbolic(in.Sym, in.Imm), names32[r])
	case in.Sym != "":
		e.op("movabs", "$"+symbolic(in.Sym, in.Imm), names[r])
	case in.Imm == 0:
		e.op("xor", names32[r], names32[r])
	case in.Imm > 0 && in.Imm <= math.MaxUint32:
		e.op("mov", immediate(in.Imm), names32[r])
	default:
		e.op("mov", immediate(in.Imm), names[r])
	}
}

func (e *emitter) handler(op mach.Op, n int) {
	offset := e.f.RecordOffset(n, wordBytes)
	if op == mach.PushHandler {
		e.op("mov", handlerWord, "%rax")
		e.op("mov", "%rax", onStack(offset))
		if e.caught[n] {
			e.labelled("movq $", asm.HandlerLabel, n, ","+onStack(offset+wordBytes))
		}
		e.op("lea", onStack(offset), "%rax")
	} else {
		if op == mach.Catch {
			e.Define(asm.HandlerLabel, n)
			e.op("lea", address("", -offset, 0, scratch), "%rsp")
		}
		e.op("mov", onStack(offset), "%rax")
	}
	e.op("mov", "%rax", handlerWord)
}
