package ppc32

import (
	_ "embed"
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/softfloat"
)

//go:embed sqrt.asm
var squareRootRoutine string

// convertSymbol is the linker script's doubles: 2^52 + 2^31, 2^52 with a low
// word to fill in, room for any other, and two more for the square root.
const convertSymbol = "ml_convert"

// probeBytes is the greatest step down the stack without an access.
const probeBytes = 0x8000

// recordable reports whether an operation has a form that compares its result with zero.
func recordable(op mach.Op) bool {
	return op >= add && op <= sraw || op == srawi || op == rlwinm || op == andi || op == andis
}

// instr writes an instruction, in its record form if asked.
func (e *emitter) instr(in *mach.Instr, record bool) {
	dot := ""
	if record && in.Op != andi && in.Op != andis {
		dot = "."
	}
	operands := make([]int64, 0, 4)
	if !in.Op.Passes() {
		for _, r := range in.Defs {
			operands = append(operands, number(r))
		}
		for _, r := range in.Uses {
			operands = append(operands, number(r))
		}
	}
	switch {
	case in.Op < mach.FirstTargetOp:
		e.common(in, operands)
	case in.Op < subfic:
		e.op(mnemonic(in.Op)+dot, operands...)
	case in.Op < addi:
		e.op(mnemonic(in.Op)+dot, append(operands, in.Imm)...)
	case in.Op < lwzu:
		e.memory(in, operands)
	case in.Op < stwu:
		e.access(mnemonic(in.Op), operands[0], address{base: operands[1], offset: in.Imm})
	case in.Op < rlwinm:
		e.access(mnemonic(in.Op), operands[1], address{base: operands[0], offset: in.Imm})
	case in.Op == rlwinm:
		e.rotate("rlwinm"+dot, operands[0], operands[1], in.Imm>>32, uint32(in.Imm))
	default:
		e.special(in, operands)
	}
	if record || in.Op == andi || in.Op == andis {
		e.compared = comparison{name: "cmpw", x: in.Defs[0], y: mach.NoReg}
	} else if in.Op.Passes() || in.Op == squareRoot || slices.ContainsFunc(in.Defs, e.compared.reads) {
		e.compared = comparison{}
	}
}

func (e *emitter) memory(in *mach.Instr, operands []int64) {
	if len(operands) == 3 {
		e.op(mnemonic(in.Op)+"x", operands...)
		return
	}
	a := address{symbol: in.Sym, offset: in.Imm}
	if len(operands) == 2 {
		a.base = operands[1]
	}
	if in.InFrame {
		a.offset += e.f.Frame.Data
	}
	if in.Op == addi && a.symbol == "" && a.offset&0xffff == 0 && a.offset != 0 {
		e.op("addis", operands[0], a.base, high(a.offset))
		return
	}
	e.access(mnemonic(in.Op), operands[0], a)
}

func (e *emitter) special(in *mach.Instr, operands []int64) {
	r := operands[0]
	switch in.Op {

	case divPower:
		e.op("srawi", r, operands[1], in.Imm)
		e.op("addze", r, r)
	case conditions:
		e.compare(in)
		e.op("mfcr", r)
	case addBelow:
		e.op("subfc", scratch, operands[3], operands[2])
		e.op("subfe", scratch, scratch, scratch)
		e.op("subf", r, scratch, operands[1])
	case subtractBelow:
		e.op("subfc", scratch, operands[3], operands[2])
		e.op("addme", r, operands[1])
	case addSettingCarry:
		e.op("addc", operands...)
	case addCarry:
		e.op("addze", r, operands[1])
	case floatOfWord:
		e.op("xoris", scratch, operands[1], 0x8000)
		e.displaced("stw", scratch, address{e.nearBase, convertSymbol, 12})
		e.displaced("lfd", r, address{e.nearBase, convertSymbol, 8})
		e.displaced("lfd", scratch, address{e.nearBase, convertSymbol, 0})
		e.op("fsub", r, r, scratch)
	case wordOfFloat:
		e.op("fctiwz", scratch, operands[1])
		e.displaced("stfd", scratch, address{e.nearBase, convertSymbol, 16})
		e.displaced("lwz", r, address{e.nearBase, convertSymbol, 20})
	case squareRoot:
		e.op("fmr", scratch, operands[1])
		e.op("mflr", scratch)
		e.op("bl .Lsqrt")
		e.op("mtlr", scratch)
		e.op("fmr", r, scratch)
		e.Routines = []string{fmt.Sprintf(".set .Lscratch,%d\n.set .Lnear,%d\n%s", e.addressScratch, e.nearBase, squareRootRoutine)}
	case callerStack:
		e.access("addi", r, address{base: stackPointer, offset: e.f.Frame.Size})
	}
}

func (e *emitter) rotate(name string, dst, src, count int64, mask uint32) {
	first, last := bits.LeadingZeros32(mask), 31-bits.TrailingZeros32(mask)
	if first == 0 && last == 31 && ^mask != 0 {
		first, last = 32-bits.TrailingZeros32(^mask), bits.LeadingZeros32(^mask)-1
	}
	e.op(name, dst, src, count, int64(first), int64(last))
}

// byType picks the mnemonic for the type of a register.
func byType(r mach.Reg, word, float string) string {
	if r >= mach.FirstFloat {
		return float
	}
	return word
}

// common writes an operation that all targets have.
func (e *emitter) common(in *mach.Instr, operands []int64) {
	switch in.Op {
	case mach.Copy:
		if in.Defs[0] != in.Uses[0] {
			e.op(byType(in.Defs[0], "mr", "fmr"), operands...)
		}
	case mach.Const:
		e.loadConstant(in)
	case mach.Aim:
		e.op("mtctr", operands...)
	case mach.Call:
		e.transfer("bl ", "bctrl", in.Sym)
		if !softfloat.IsRoutine(in.Sym) {
			e.Returned(in.Site)
		}
	case mach.Spill:
		e.access(byType(in.Uses[0], "stw", "stfd"), operands[0], address{base: stackPointer, offset: in.Imm})
	case mach.Reload:
		e.access(byType(in.Defs[0], "lwz", "lfd"), operands[0], address{base: stackPointer, offset: in.Imm})
	case mach.PushFrame:
		e.pushFrame()
	case mach.PopFrame:
		e.op("mtlr", link)
		e.moveStack("lwzu", e.f.Frame.Size)
	case mach.PushHandler, mach.PopHandler, mach.Catch:
		e.handler(in.Op, int(in.Imm))
	}
}

func (e *emitter) loadConstant(in *mach.Instr) {
	switch r := in.Defs[0]; {
	case r >= mach.FirstFloat && in.Sym == "":
		// Any value will do for a variable that is not yet set.
	case r >= mach.FirstFloat:
		e.access("lfd", number(r), address{symbol: in.Sym})
	case in.Sym != "":
		e.access("addi", number(r), address{symbol: in.Sym, offset: in.Imm})
	default:
		e.constant(number(r), in.Imm)
	}
}

func (e *emitter) transfer(direct, indirect, symbol string) {
	if symbol == "" {
		e.op(indirect)
		return
	}
	e.start(direct)
	e.Symbol(symbol)
	e.Put("\n")
}

func (e *emitter) pushFrame() {
	if e.probesForC && !e.checksStack {
		e.access("lwz", scratch, address{base: stackPointer, offset: -probeBytes})
	}
	for depth := int64(probeBytes); depth < e.f.Frame.Size && !e.checksStack; depth += probeBytes {
		e.access("lwz", scratch, address{base: stackPointer, offset: -depth})
	}
	e.op("mflr", link)
	if e.checksStack {
		e.checkStack()
	}
	e.moveStack("stwu", -e.f.Frame.Size)
}

// smallFrame is how far below its floor a bare board's stack may go: see runtime/bare/start.cm.
const smallFrame = 256

// checkStack raises Stack_overflow if the frame would not fit. It is a call, to keep the code small.
func (e *emitter) checkStack() {
	needed := e.f.Frame.Size
	if e.probesForC {
		needed += cStackOnBoards
	}
	if needed <= smallFrame {
		e.op("bl ml_check_stack")
		return
	}
	e.constant(e.addressScratch, needed)
	e.op("bl ml_check_frame")
}

// moveStack moves the stack pointer, and loads or stores the link at its new value.
func (e *emitter) moveStack(name string, bytes int64) {
	if signed16(bytes) {
		e.access(name, link, address{base: stackPointer, offset: bytes})
		return
	}
	e.constant(e.addressScratch, bytes)
	e.op(name+"x", link, stackPointer, e.addressScratch)
}

func (e *emitter) handler(op mach.Op, n int) {
	offset := e.f.RecordOffset(n, wordBytes)
	record := address{base: stackPointer, offset: offset}
	switch op {
	case mach.PushHandler:
		e.access("stw", handler, record)
		e.access("addi", handler, record)
		if e.caught[n] {
			r := strconv.FormatInt(e.addressScratch, 10)
			e.labelled("lis "+r+",", asm.HandlerLabel, n, "@ha\n")
			e.labelled("la "+r+",", asm.HandlerLabel, n, "@l("+r+")\n")
			e.access("stw", e.addressScratch, address{base: handler, offset: wordBytes})
		}
	case mach.PopHandler:
		e.access("lwz", handler, record)
	case mach.Catch:
		e.Define(asm.HandlerLabel, n)
		e.access("addi", stackPointer, address{base: handler, offset: -offset})
		e.access("lwz", handler, address{base: handler})
		e.access("lwz", link, address{base: stackPointer})
	}
}

// labelled writes an instruction that names a local label.
func (e *emitter) labelled(before string, kind asm.LabelKind, n int, after string) {
	e.start(before)
	e.Label(kind, n)
	e.Put(after)
}
