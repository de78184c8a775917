package ppc32

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/foreign"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
)

// What the System V ABI asks of a frame: its alignment, and the word after the first for the callee's return address.
const (
	cFrameAlign = 16
	cFrameHead  = 2 * wordBytes
)

// cStackOnBoards is what a call of C finds free on a bare board: 2 KB, and what probe_stack asks for.
const cStackOnBoards = 6 << 10

// reserved names the registers that differ in a program with C, which has its own uses for r2 and r13.
type reserved struct{ addressScratch, nearBase int64 }

var (
	aloneReserved   = reserved{addressScratch: 2, nearBase: 13}
	besideCReserved = reserved{addressScratch: 21, nearBase: 20}
)

func (t target) BesideC() backend.Target {
	convention := *t.convention
	convention.Allocatable[cminor.Word] = slices.DeleteFunc(slices.Clone(convention.Allocatable[cminor.Word]), func(r mach.Reg) bool {
		return int64(r) == besideCReserved.addressScratch || int64(r) == besideCReserved.nearBase
	})
	convention.FrameAlign, convention.FrameHead = cFrameAlign, cFrameHead
	t.convention, t.besideC = &convention, true
	return t
}

func (t target) reserved() reserved {
	if t.besideC {
		return besideCReserved
	}
	return aloneReserved
}

func (t target) ABI(p backend.Processor) foreign.ABI {
	abi := foreign.ABI{Machine: t.Facts().Machine, Words: 8, Floats: 8, Direct: true}
	if p.SoftFloat {
		abi.Floats = 0
	}
	return abi
}

// callsC reports whether a function has a call of C, or of a stub.
func callsC(f *mach.Func) bool {
	return slices.ContainsFunc(f.Blocks, func(b *mach.Block) bool {
		return slices.ContainsFunc(b.Instrs, func(in mach.Instr) bool { return in.Op == mach.Call && naming.LeadsToC(in.Sym) })
	})
}

// Stub keeps its return address in r26, which C preserves. runtime/c/ppc32.s has c_state.
func (t target) Stub(text *asm.Text, stub foreign.Stub) {
	line := func(format string, args ...any) { text.Put("\t", fmt.Sprintf(format, args...), "\n") }
	base := t.reserved().nearBase
	line("mflr 26")
	line(".cfi_register 65,26")
	if stub.Allocates {
		line("stw 1,c_state@l(%d)", base)
		line("stmw 26,c_state+4@l(%d)", base)
	}
	frame := (cFrameHead + stub.StackBytes + cFrameAlign - 1) / cFrameAlign * cFrameAlign
	if stub.StackBytes > 0 {
		line("stwu 1,%d(1)", -frame)
		line(".cfi_def_cfa_offset %d", frame)
		line("lis 11,%s@ha", asm.Escaped(foreign.StackSymbol))
		line("la 11,%s@l(11)", asm.Escaped(foreign.StackSymbol))
		for offset := 0; offset < stub.StackBytes; offset += wordBytes {
			line("lwz 0,%d(11)", offset)
			line("stw 0,%d(1)", cFrameHead+offset)
		}
	}
	line("bl %s", asm.Escaped(stub.Callee))
	if stub.StackBytes > 0 {
		line("addi 1,1,%d", frame)
		line(".cfi_def_cfa_offset 0")
	}
	if stub.Allocates {
		line("lmw 27,c_state+8@l(%d)", base)
	}
	line("mtlr 26")
	line(".cfi_restore 65")
	line("lwz 26,0(1)")
	line("blr")
}
