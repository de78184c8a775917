// Package backend turns a Cminor unit into GNU assembly. docs/backend.md has the
// contract with the runtime and the linker.
//
// Each function goes through the packages selection, improve, regalloc (judged by
// regcheck) and arrange (judged by arrcheck), which know no target, and is then
// written by the Target.
package backend

import (
	"debug/elf"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"rules_ml/compiler/internal/backend/arrange"
	"rules_ml/compiler/internal/backend/arrcheck"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/foreign"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/regalloc"
	"rules_ml/compiler/internal/backend/regcheck"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/backend/softfloat"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// Target is a machine for which there is a back end.
type Target interface {
	Facts() Facts
	selection.Rules
	// Emit writes a function that is allocated and arranged.
	Emit(code *asm.Code, f *mach.Func)
	// BesideC gives the target for a program that has C in it.
	BesideC() Target
	// ABI says how C takes its arguments, and Stub writes the instructions of a routine that calls it.
	ABI(Processor) foreign.ABI
	Stub(text *asm.Text, stub foreign.Stub)
}

// Facts tell the rest of the compiler how to build and run for a target.
type Facts struct {
	Name    string
	Machine layout.Machine
	// ToolPrefix comes before "as" and "ld".
	ToolPrefix string
	// VariableSuffix comes after ML_AS, ML_LD and ML_EMULATOR, in the variables that name other tools.
	VariableSuffix string
	// Emulator runs the target's executables on other machines.
	Emulator string
	// EmulatorFlags come just before the executable.
	EmulatorFlags []string
	// Bare is set if there is no kernel. Output then comes through a serial port, and BoardScript,
	// or a user's in its place, gives the memory before LinkerScript.
	Bare        bool
	BoardScript string
	// DefaultCPU is the model to take if none is given. It may be empty.
	DefaultCPU string
	// Processor looks a model up by qemu's name for it. It is nil if the code is the same for all.
	Processor func(name string) (p Processor, known bool)
	// LinkerScript is the text to give to ld's -T.
	LinkerScript                string
	AssemblerFlags, LinkerFlags []string

	// The rest is for a program with C. ELFMachine is that of the objects that it may have.
	ELFMachine elf.Machine
	// EmulationFlags tell ld the target, and CLinkerFlags come last when a C compiler links.
	EmulationFlags, CLinkerFlags []string
	// NearBytesBesideC is the size of the near area, a power of two.
	NearBytesBesideC int
}

// Processor is what the choice of instructions depends on. The zero one is the target's default.
type Processor struct {
	// SoftFloat is set if there is no floating-point unit.
	SoftFloat bool
}

// Native reports whether this machine runs the target's executables by itself.
func (f Facts) Native() bool { return f.Name == runtime.GOARCH && runtime.GOOS == "linux" }

// Options adjust the code.
type Options struct {
	Processor
	// Sections gives each function and datum a section, for ld's --gc-sections.
	Sections bool
	// NearBytes is the unit's share of the near area, whose data costs fewer instructions.
	NearBytes int
	// Validate checks register allocation, spilling, frame descriptors and the arrangement.
	Validate bool
	// Debug adds DWARF: the names of functions, line tables and unwind information.
	Debug bool
}

// Generate returns the assembly of a well-formed unit. It fails only if validation does.
func Generate(unit *cminor.Unit, target Target, options Options) ([]byte, error) {
	text, _, err := GenerateMarked(unit, target, options)
	return text, err
}

// GenerateMarked is Generate, and also tells where the data lie and the instructions come from.
func GenerateMarked(unit *cminor.Unit, target Target, options Options) ([]byte, []asm.Mark, error) {
	unit, stubs, err := foreign.Run(unit, target.ABI(options.Processor))
	if err != nil {
		return nil, nil, err
	}
	if options.SoftFloat {
		unit = softfloat.Run(unit, target.Facts().Machine.BigEndian)
	}
	convention := target.Convention()
	statics := planStatics(unit, convention.WordBytes, options.NearBytes)
	var debug *asm.Debug
	if options.Debug {
		debug = asm.NewDebug(unit, convention)
	}
	results := make([]result, len(unit.Funcs))
	inParallel(len(results), func(i int) {
		results[i].code = asm.Code{Index: i, Near: statics.isNear, Debug: debug}
		results[i].err = results[i].compile(unit.Funcs[i], target, options.Validate)
	})
	out := asm.NewUnit(convention.WordBytes, options.Sections, debug)
	for i, f := range unit.Funcs {
		if err := results[i].err; err != nil {
			return nil, nil, err
		}
		out.Function(f, results[i].frame, &results[i].code)
	}
	for _, stub := range stubs {
		out.Routine(stub.Name, func(text *asm.Text) { target.Stub(text, stub) })
	}
	for _, d := range statics.data {
		out.Data(d, statics.isNear(d.Name))
	}
	return out.Finish(unit, statics.mostValues), out.Marks, nil
}

type result struct {
	code  asm.Code
	frame mach.Frame
	err   error
}

func (r *result) compile(source *cminor.Func, target Target, validate bool) error {
	convention := target.Convention()
	virtual := selection.Run(source, target)
	f := regalloc.Run(virtual, improve.Run(virtual), convention)
	if !validate {
		arrange.Tidy(f, convention)
		arrange.LayOut(f)
	} else if err := regcheck.Check(virtual, f, convention); err != nil {
		return fmt.Errorf("register allocation of %s: %w", f.Name, err)
	} else if err := arrcheck.Run(f, convention, arrange.Tidy, arrange.LayOut); err != nil {
		return fmt.Errorf("arrangement of %s: %w", f.Name, err)
	}
	target.Emit(&r.code, f)
	r.frame = f.Frame
	return nil
}

// inParallel calls work on each number below count. A panic reaches the caller.
func inParallel(count int, work func(int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	failures := make([]any, min(count, runtime.GOMAXPROCS(0)))
	for worker := range failures {
		group.Go(func() {
			defer func() { failures[worker] = recover() }()
			for i := int(next.Add(1)); i <= count; i = int(next.Add(1)) {
				work(i - 1)
			}
		})
	}
	group.Wait()
	for _, failure := range failures {
		if failure != nil {
			panic(failure)
		}
	}
}
