package amd64

import (
	"strconv"

	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
)

// The names of the registers, and of their low 32, 16 and 8 bits.
var (
	names = [...]string{
		"%rax", "%rcx", "%rdx", "%rbx", "%rsp", "%rbp", "%rsi", "%rdi", "%r8", "%r9", "%r10", "%r11", "%r12", "%r13", "%r14", "%r15",
		mach.FirstFloat: "%xmm0", "%xmm1", "%xmm2", "%xmm3", "%xmm4", "%xmm5", "%xmm6", "%xmm7",
		"%xmm8", "%xmm9", "%xmm10", "%xmm11", "%xmm12", "%xmm13", "%xmm14", "%xmm15",
	}
	names32 = [...]string{"%eax", "%ecx", "%edx", "%ebx", "%esp", "%ebp", "%esi", "%edi", "%r8d", "%r9d", "%r10d", "%r11d", "%r12d", "%r13d", "%r14d", "%r15d"}
	names16 = [...]string{"%ax", "%cx", "%dx", "%bx", "%sp", "%bp", "%si", "%di", "%r8w", "%r9w", "%r10w", "%r11w", "%r12w", "%r13w", "%r14w", "%r15w"}
	names8  = [...]string{"%al", "%cl", "%dl", "%bl", "%spl", "%bpl", "%sil", "%dil", "%r8b", "%r9b", "%r10b", "%r11b", "%r12b", "%r13b", "%r14b", "%r15b"}
)

const (
	handlerWord = handlerSymbol + "(%rip)"
	// spareWord is scratch within an instruction, and aimWord from an Aim to its call.
	spareWord = "ml_spare(%rip)"
	aimWord   = "ml_spare+8(%rip)"
)

// op writes an instruction. Its destination is the last operand.
func (e *emitter) op(name string, operands ...string) {
	e.Put("\t", name)
	separator := " "
	for _, operand := range operands {
		e.Put(separator, operand)
		separator = ","
	}
	e.Put("\n")
}

func immediate(n int64) string { return "$" + strconv.FormatInt(n, 10) }

func symbolic(symbol string, offset int64) string {
	text := make(asm.Text, 0, 64)
	text.Address(symbol, offset)
	return string(text)
}

func onStack(offset int64) string { return strconv.FormatInt(offset, 10) + "(%rsp)" }

// address gives the text of the sum of a symbol, an offset and some registers, of which a scale multiplies the last.
func address(symbol string, offset int64, scale uint8, regs ...mach.Reg) string {
	text := make(asm.Text, 0, 64)
	if symbol != "" {
		text.Address(symbol, offset)
	} else if offset != 0 {
		text.Int(offset)
	}
	text.Put("(")
	switch {
	case len(regs) == 0:
		text.Put("%rip")
	case len(regs) == 2 || scale == 0:
		text.Put(names[regs[0]])
	}
	if scale != 0 {
		text.Put(",", names[regs[len(regs)-1]], ",")
		text.Int(int64(scale))
	}
	return string(append(text, ')'))
}

// addressOf gives the address that an instruction names, given the registers of that address.
func (e *emitter) addressOf(in *mach.Instr, regs []mach.Reg) string {
	symbol, offset := in.Sym, in.Imm
	switch {
	case in.Op == mach.Reload || in.Op == mach.Spill:
		return onStack(offset)
	case in.InFrame:
		offset += e.f.Frame.Data
	}
	if in.Op == storeSymbol {
		symbol = ""
	}
	return address(symbol, offset, in.Scale, regs...)
}

// labelled writes an instruction that names a local label.
func (e *emitter) labelled(before string, kind asm.LabelKind, n int, after string) {
	e.Put("\t", before)
	e.Label(kind, n)
	e.Put(after, "\n")
}

func byType(r mach.Reg, word, float string) string {
	if r >= mach.FirstFloat {
		return float
	}
	return word
}

func (e *emitter) move(dst, src mach.Reg) {
	if dst != src {
		e.op(byType(dst, "mov", "movaps"), names[src], names[dst])
	}
}
