// Package ppc32 is the target for 32-bit big-endian PowerPC: its registers, its
// choice of instructions and their text. docs/backend.md describes the convention.
package ppc32

import (
	"debug/elf"
	_ "embed"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// Target is the back end for PowerPC under Linux, and Bare that for a board with no kernel.
var (
	Target backend.Target = target{convention: convention}
	Bare   backend.Target = target{convention: convention, bare: true}
)

var convention = &mach.Convention{
	WordBytes: wordBytes,
	Allocatable: [2][]mach.Reg{
		cminor.Word:  append(mach.Span(firstConstant-1, 14), mach.Span(12, 3)...),
		cminor.Float: mach.Span(mach.FirstFloat+26, mach.FirstFloat+1),
	},
	Arguments: [2][]mach.Reg{
		cminor.Word:  append(mach.Span(3, 12), mach.Span(14, 17)...),
		cminor.Float: mach.Span(mach.FirstFloat+1, mach.FirstFloat+16),
	},
	Scratch:    [2]mach.Reg{cminor.Word: scratch, cminor.Float: floatScratch},
	LinkColumn: 65,
}

const wordBytes = 4

// The registers that are not allocated, besides those that are reserved. f27 to f31 belong to the square root.
const (
	scratch       = 0 // reads as zero where it is a base
	stackPointer  = 1
	firstConstant = 22
	link          = 26
	handler       = 27
	heapPointer   = 31 // the other shared registers count down from it
	floatScratch  = 32
)

// pinnedConstants are what programs most often store: the first constant constructor,
// and the headers of the smallest blocks. The start-up code puts them in registers.
var pinnedConstants = [link - firstConstant]int64{1, 1 << layout.SizeShift, 1<<layout.SizeShift | 1, 2 << layout.SizeShift}

func shared(r cminor.Register) mach.Reg { return heapPointer - mach.Reg(r) }

var (
	//go:embed link.ld
	linkerScript string
	//go:embed bare.ld
	bareScript string
	//go:embed ppce500.ld
	boardScript string
)

type target struct {
	convention *mach.Convention
	bare       bool
	besideC    bool
}

func (t target) Convention() *mach.Convention { return t.convention }

func (t target) Facts() backend.Facts {
	facts := backend.Facts{
		Name:           "ppc32",
		Machine:        layout.Machine{WordBytes: wordBytes, BigEndian: true},
		ToolPrefix:     "powerpc-linux-gnu-",
		Emulator:       "qemu-ppc",
		Processor:      processor,
		LinkerScript:   linkerScript,
		AssemblerFlags: []string{"-a32", "-mppc"},
		LinkerFlags:    []string{"-static", "--gc-sections", "-z", "max-page-size=65536"},

		ELFMachine:       elf.EM_PPC,
		CLinkerFlags:     []string{"-static", "-lm"},
		NearBytesBesideC: 32 << 10,
	}
	if t.bare {
		facts.Name, facts.Bare, facts.DefaultCPU = "baremetal_ppc32", true, "e500v2"
		facts.BoardScript, facts.LinkerScript = boardScript, bareScript
		facts.LinkerFlags = []string{"-static", "--gc-sections", "--nmagic", "--no-warn-rwx-segments"}
		facts.CLinkerFlags = []string{"-static", "-nostdlib", "-Wl,--gc-sections,--nmagic,--no-warn-rwx-segments,--build-id=none", "-lgcc"}
		facts.NearBytesBesideC = 2 << 10
		facts.Emulator = "qemu-system-ppc"
		facts.EmulatorFlags = []string{"-M", "ppce500", "-m", "128", "-nodefaults", "-no-user-config", "-no-reboot", "-display", "none", "-serial", "stdio", "-kernel"}
	}
	return facts
}
