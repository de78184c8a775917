// Package pipeline says what the passes are, and in which order they run.
//
//	sources ⇒ eml ⇒ numbered ⇒ nml ⇒ (entry or optimize, cps) ⇒ fml ⇒ mon ⇒ fminor ⇒ cminor ⇒ asm
//
// The command line runs the table in memory, and Bazel runs one row an action.
// The package adds timing and checking, and turns a pass's panic into an error
// that names the pass. It does no I/O.
package pipeline

import (
	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/number"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/pass/uncurry"
)

// Phase says what a pass reads, and so who runs it.
type Phase int

// The phases, in order.
const (
	// SourcePhase reads the sources of a library, and gives a unit for each module: see Typecheck.
	SourcePhase Phase = iota
	// FrontPhase reads one module, and is the same for every program that has it.
	FrontPhase
	// ProgramPhase reads a Plan, and gives the unit that starts the program.
	ProgramPhase
	// BackPhase reads one module, or that unit.
	BackPhase
	// AsidePhase reads one module, and leaves the chain. It has no action.
	AsidePhase
)

// Pass is a row of the table.
type Pass struct {
	// Name is that of the pass's action, and Mnemonic is what Bazel calls it.
	Name, Mnemonic string
	Phase          Phase
	// From is empty if the pass reads no unit.
	From, To chain.IR
	// Flags are the options on which the output depends.
	Flags []string
	// Variant tells the output of a pass that stays in its IR from the input.
	Variant Variant

	// wanted is nil if the pass runs under all options.
	wanted func(*Options) bool
	// run is the pass, or join if it is of the ProgramPhase.
	run  func(*Unit, *Options) (*Unit, error)
	join func(plan *Plan, units []*Unit, o *Options) *Unit
	// judge is the validator, if there is one besides the checker of To.
	judge func(before, after *Unit, o *Options) error
}

// Variant names and describes a form of an IR, as chain.Info does the IR.
type Variant struct{ Name, Title, About string }

// Passes is the table, in order.
var Passes = []*Pass{
	{Name: "typecheck", Mnemonic: "MlTypecheck", Phase: SourcePhase, To: chain.Eml, Flags: []string{"target"}},
	{Name: "number", Mnemonic: "MlNumber", Phase: FrontPhase, From: chain.Eml, To: chain.Numbered, run: pure(number.Run)},
	{Name: "uncurry", Mnemonic: "MlUncurry", Phase: FrontPhase, From: chain.Numbered, To: chain.Nml, run: pure(uncurry.Run)},
	{
		Name: "entry", Mnemonic: "MlEntry", Phase: ProgramPhase, To: chain.Nml, Flags: []string{"with-c"},
		wanted: func(o *Options) bool { return !o.Optimize }, join: joinEntry,
	},
	{
		Name: "optimize", Mnemonic: "MlOptimize", Phase: ProgramPhase, From: chain.Nml, To: chain.Nml, Flags: []string{"target", "disable", "with-c"},
		Variant: Variant{"optimised", "nML, optimised", "the whole program"},
		wanted:  func(o *Options) bool { return o.Optimize }, join: joinOptimize,
	},
	{
		Name: "cps", Mnemonic: "MlCps", Phase: BackPhase, From: chain.Nml, To: chain.Nml, Flags: []string{"cps"},
		Variant: Variant{"cps", "nML in CPS", "explicit continuations"},
		wanted:  func(o *Options) bool { return o.CPS != string(cps.None) }, run: runCPS,
	},
	{Name: "closure", Mnemonic: "MlClosure", Phase: BackPhase, From: chain.Nml, To: chain.Fml, Flags: []string{"proved"}, run: runClosure, judge: judgeClosure},
	{Name: "monadic", Mnemonic: "MlMonadic", Phase: BackPhase, From: chain.Fml, To: chain.Mon, Flags: []string{"proved"}, run: runMonadic},
	{Name: "roots", Mnemonic: "MlRoots", Phase: BackPhase, From: chain.Mon, To: chain.Fminor, run: pure(roots.Run), judge: judgeRoots},
	{
		Name: "cminor", Mnemonic: "MlCminor", Phase: BackPhase, From: chain.Fminor, To: chain.Cminor, Flags: []string{"target", "roots", "proved"},
		run: runLower, judge: judgeLower,
	},
	{Name: "codegen", Mnemonic: "MlCodegen", Phase: BackPhase, From: chain.Cminor, To: chain.Asm, Flags: []string{"target", "cpu", "with-c"}, run: runCodegen},
	{Name: "cam", Phase: AsidePhase, From: chain.Eml, To: chain.CAM, run: runCAM},
}

func pure(run func(*term.Unit) *term.Unit) func(*Unit, *Options) (*Unit, error) {
	return func(u *Unit, _ *Options) (*Unit, error) { return &Unit{Term: run(u.Term)}, nil }
}

func runCPS(u *Unit, o *Options) (*Unit, error) {
	return &Unit{Term: cps.Run(u.Term, cps.Variant(o.CPS))}, nil
}

func runClosure(u *Unit, o *Options) (*Unit, error) {
	if o.Proved {
		return &Unit{Term: closure.Provable(u.Term)}, nil
	}
	return &Unit{Term: closure.Run(u.Term)}, nil
}

func runMonadic(u *Unit, o *Options) (*Unit, error) {
	if o.Proved {
		return &Unit{Term: monadic.Provable(u.Term)}, nil
	}
	return &Unit{Term: monadic.Run(u.Term)}, nil
}

func runLower(u *Unit, o *Options) (*Unit, error) {
	code, options := u.Term, lower.Options{Machine: o.Machine(), RootFrames: o.RootFrames(), Debug: o.Debug || o.Origins}
	if o.Proved {
		// The checker knows a function by its name, which -g would change.
		return &Unit{Cminor: lower.Proved(code, options)}, nil
	}
	if o.Debug {
		code = withSourceNames(code)
	}
	return &Unit{Cminor: lower.Run(code, options)}, nil
}

func runCAM(u *Unit, _ *Options) (*Unit, error) { return &Unit{CAM: cam.Translate(u.Term)}, nil }
