package amd64

import (
	"fmt"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/foreign"
)

// BesideC changes nothing: the stubs do all that C needs.
func (t target) BesideC() backend.Target { return t }

func (t target) ABI(backend.Processor) foreign.ABI {
	return foreign.ABI{Machine: t.Facts().Machine, Words: 6, Floats: 8}
}

// Stub keeps the stack pointer in rbx, which C preserves. runtime/c/amd64.s has c_state.
func (target) Stub(text *asm.Text, stub foreign.Stub) {
	line := func(format string, args ...any) { text.Put("\t", fmt.Sprintf(format, args...), "\n") }
	line("test %%al,%d(%%rsp)", -probeBytes)
	line("mov %%rbx,%%rdx")
	line("mov %%rbp,%%rcx")
	if stub.Allocates {
		line("lea 8(%%rsp),%%rax")
		line("mov %%rax,c_state")
		line("mov (%%rsp),%%rax")
		line("mov %%rax,c_state+8")
		line("mov %%r15,c_state+48")
	}
	line("mov %%rsp,%%rbx")
	line(".cfi_def_cfa_register %%rbx")
	if stub.StackBytes > 0 {
		line("sub $%d,%%rsp", stub.StackBytes)
	}
	line("and $-16,%%rsp")
	for offset := 0; offset < stub.StackBytes; offset += wordBytes {
		line("mov %s+%d,%%rax", asm.Escaped(foreign.StackSymbol), offset)
		line("mov %%rax,%d(%%rsp)", offset)
	}
	// For a variadic function: how many registers may hold floats.
	line("mov $8,%%eax")
	line("call %s", asm.Escaped(stub.Callee))
	line("mov %%rbx,%%rsp")
	line(".cfi_def_cfa_register %%rsp")
	if stub.Allocates {
		line("mov c_state+48,%%r15")
	}
	line("mov %%rax,%%rdi")
	line("ret")
}
