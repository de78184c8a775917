package pipeline

import (
	"cmp"
	"fmt"
	goruntime "runtime"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/amd64"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pass/optimize"
	"rules_ml/runtime"
)

// The choices for each option. The first is the default.
var (
	Targets = []backend.Target{ppc32.Target, amd64.Target}
	// BareTargets have no kernel, and so lack much of the library.
	BareTargets = []backend.Target{ppc32.Bare}
	RootFinders = []string{"tables", "frames"}
	Collectors  = runtime.Collectors
	CPSVariants = []string{string(cps.None), string(cps.Naive), string(cps.OnePass)}
	// Optimisations are what Options.Disabled may name.
	Optimisations = optimize.Switches()
)

// Options are the settings of a compilation.
type Options struct {
	Target backend.Target
	// CPU is qemu's name for the processor's model, or empty for the target's default.
	CPU string
	// Board is what takes the place of a bare target's default board.
	Board Board
	// WithC makes code that can be linked with C.
	WithC bool
	// Optimize merges the modules and optimises the whole program.
	Optimize bool
	// Disabled names optimisations to leave out.
	Disabled []string
	GC       string
	Roots    string
	CPS      string
	// Proved leaves out those improvements of the passes that no proved checker can judge. It is for -O0.
	Proved bool
	// Prove, if set, is given the successive IRs of each unit, and must accept them. Goroutines call it at once.
	Prove func(unit string, irs []Stored) error
	// Libraries names those of the BundledLibraries that the program asks for.
	Libraries []string
	// Trusted says that the sources are those of a bundled library.
	Trusted bool
	// Debug keeps names and positions along the chain, and gives the code DWARF.
	Debug bool
	// Origins follows the origins of code as far as Debug does, and leaves the assembly as it is.
	Origins bool
	// Validate checks the result of every pass.
	Validate bool
	// Timer, if set, is told how long each step took. Goroutines call it at once.
	Timer func(step string, elapsed time.Duration)
	// Typed, if set, is shown the typed tree of each of the program's own modules.
	Typed func(*diag.File, *typed.Unit)
}

// Board is a port to a bare board: the text of its start-up in assembly, and of its linker script. Either may be empty.
type Board struct{ Startup, Script string }

// LinkFacts gives the target's facts, with the board's linker script.
func (o *Options) LinkFacts() backend.Facts {
	facts := o.Target.Facts()
	facts.BoardScript = cmp.Or(o.Board.Script, facts.BoardScript)
	return facts
}

// Defaults returns the options of a command line with no flag.
func Defaults() *Options {
	return &Options{Target: Targets[0], Optimize: true, GC: Collectors[0], Roots: RootFinders[0], CPS: CPSVariants[0]}
}

// Machine gives the target's word size and byte order.
func (o *Options) Machine() layout.Machine { return o.Target.Facts().Machine }

// Processor gives the facts of the model CPU. An unknown one counts as the default, since a toolchain may have its own emulator.
func (o *Options) Processor() (p backend.Processor) {
	if lookUp := o.Target.Facts().Processor; o.Model() != "" && lookUp != nil {
		p, _ = lookUp(o.Model())
	}
	return p
}

// Model is CPU, or else the target's default, which may be empty.
func (o *Options) Model() string { return cmp.Or(o.CPU, o.Target.Facts().DefaultCPU) }

// CheckTarget fails if the target has no such processor, board or library.
func (o *Options) CheckTarget() error {
	facts := o.Target.Facts()
	if facts.Bare && slices.Contains(o.Libraries, "unix") {
		return fmt.Errorf("the library unix needs an operating system, and the target %s has none", facts.Name)
	} else if !facts.Bare && o.Board != (Board{}) {
		return fmt.Errorf("the target %s takes no board and no linker script", facts.Name)
	}
	if o.CPU == "" {
		return nil
	} else if facts.Processor == nil {
		return fmt.Errorf("the code for %s is the same on all processors, so it takes no --cpu", facts.Name)
	} else if _, known := facts.Processor(o.CPU); !known {
		return fmt.Errorf("%s has no processor %q: `%s -cpu help` lists the models", facts.Name, o.CPU, facts.Emulator)
	}
	return nil
}

// RootFrames reports whether roots are kept in chained frames, and not found by tables.
func (o *Options) RootFrames() bool { return o.Roots == "frames" }

// Time runs f, and reports its duration as that step's.
func (o *Options) Time(step string, f func() error) error {
	if o.Timer != nil {
		defer func(start time.Time) { o.Timer(step, time.Since(start)) }(time.Now())
	}
	return f()
}

// InternalError is a fault of the compiler, and not of the program.
type InternalError struct {
	Pass, Unit string
	Reason     string
}

func (e *InternalError) Error() string {
	return fmt.Sprintf("internal error in the pass %s, on %s: %s", e.Pass, e.Unit, e.Reason)
}

// step times f, and turns its panic into an InternalError.
func (o *Options) step(pass, unit string, f func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = &InternalError{Pass: pass, Unit: unit, Reason: fmt.Sprintf("%v\n%s", r, faultyFrames(debug.Stack()))}
		}
	}()
	return o.Time(pass, f)
}

// faultyFrames keeps the few frames of a stack trace that led to its first panic.
func faultyFrames(trace []byte) string {
	const shown = 12
	text := string(trace)
	lines := strings.Split(text[strings.LastIndex(text, "\npanic(")+1:], "\n")
	return strings.Join(lines[min(2, len(lines)):min(2+shown, len(lines))], "\n")
}

// Map applies f to all inputs in parallel. Of several errors it returns the first input's.
func Map[In, Out any](inputs []In, f func(In) (Out, error)) ([]Out, error) {
	outputs, faults := make([]Out, len(inputs)), make([]error, len(inputs))
	var group errgroup.Group
	group.SetLimit(goruntime.GOMAXPROCS(0))
	for i, input := range inputs {
		group.Go(func() error {
			outputs[i], faults[i] = f(input)
			return faults[i]
		})
	}
	if group.Wait() != nil {
		for _, err := range faults {
			if err != nil {
				return nil, err
			}
		}
	}
	return outputs, nil
}
