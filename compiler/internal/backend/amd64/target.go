// Package amd64 is the target for x86-64 with SSE2: its registers, its choice of
// instructions and their text. docs/backend.md describes the convention.
package amd64

import (
	"debug/elf"
	_ "embed"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// Target is the back end for x86-64. Shifts and divisions borrow rcx and rdx, so
// those two are the last to be given out.
var Target backend.Target = target{&mach.Convention{
	WordBytes: wordBytes,
	Allocatable: [2][]mach.Reg{
		cminor.Word:  append(mach.Span(14, 8), rbp, rbx, rsi, rdi, rdx, rcx),
		cminor.Float: mach.Span(floatScratch-1, mach.FirstFloat),
	},
	Arguments: [2][]mach.Reg{
		cminor.Word:  append([]mach.Reg{rdi, rsi, rbx, rbp}, mach.Span(8, 14)...),
		cminor.Float: mach.Span(mach.FirstFloat, mach.FirstFloat+11),
	},
	Scratch:    [2]mach.Reg{cminor.Word: scratch, cminor.Float: floatScratch},
	LinkAtTop:  true,
	LinkColumn: 16,
	TwoAddress: true,
}}

const wordBytes = 8

// The registers, numbered as instructions encode them.
const (
	scratch mach.Reg = iota // rax
	rcx
	rdx
	rbx
	stackPointer
	rbp
	rsi
	rdi

	heapPointer  mach.Reg = 15
	floatScratch          = mach.FirstFloat + 15
)

// handlerSymbol is the word that points to the newest handler record.
const handlerSymbol = "ml_handler"

// sharedWord gives the address of a shared register other than the heap pointer.
func sharedWord(r cminor.Register) *cminor.Expr {
	return &cminor.Expr{Op: cminor.Symbol, Sym: "ml_shared", Int: wordBytes * int64(r-cminor.HeapLimit)}
}

//go:embed link.ld
var linkerScript string

type target struct{ convention *mach.Convention }

func (t target) Convention() *mach.Convention { return t.convention }

func (target) Facts() backend.Facts {
	return backend.Facts{
		Name:             "amd64",
		Machine:          layout.Machine{WordBytes: wordBytes, ScaledIndex: true},
		ToolPrefix:       "x86_64-linux-gnu-",
		VariableSuffix:   "_AMD64",
		Emulator:         "qemu-x86_64",
		LinkerScript:     linkerScript,
		AssemblerFlags:   []string{"--64"},
		ELFMachine:       elf.EM_X86_64,
		CLinkerFlags:     []string{"-no-pie", "-lm"},
		NearBytesBesideC: 16,
		EmulationFlags:   []string{"-m", "elf_x86_64"},
		LinkerFlags:      []string{"-m", "elf_x86_64", "-static", "--gc-sections", "-z", "max-page-size=4096"},
	}
}
