// Package pipeline says what the passes are, and in which order they run.
//
//	sources ⇒ eml ⇒ numbered ⇒ nml ⇒ (entry or optimize, cps) ⇒ fml ⇒ mon ⇒ fminor ⇒ cminor ⇒ asm
//
// The command line runs the table in memory, and Bazel runs one row an action.
// The package adds timing and checking, and turns a pass's panic into an error
// that names the pass. It does no I/O.
package pipeline

import (
	"slices"

	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/number"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/pass/uncurry"
)

// Pass takes one unit from an IR to the next.
type Pass struct {
	// Name is that of the pass's action, and Mnemonic is what Bazel calls it.
	Name, Mnemonic string
	From, To       codec.IR
	// Flags are the options on which the output depends.
	Flags []string
	run   func(*Unit, *Options) (*Unit, error)
}

// Passes is the table, in order.
var Passes = []*Pass{
	{"number", "MlNumber", codec.Eml, codec.Numbered, nil, pure(number.Run)},
	{"uncurry", "MlUncurry", codec.Numbered, codec.Nml, nil, pure(uncurry.Run)},
	{"cps", "MlCps", codec.Nml, codec.Nml, []string{"cps"}, runCPS},
	{"closure", "MlClosure", codec.Nml, codec.Fml, nil, pure(closure.Run)},
	{"monadic", "MlMonadic", codec.Fml, codec.Mon, nil, pure(monadic.Run)},
	{"roots", "MlRoots", codec.Mon, codec.Fminor, nil, pure(roots.Run)},
	{"cminor", "MlCminor", codec.Fminor, codec.Cminor, []string{"target", "roots"}, runLower},
	{"codegen", "MlCodegen", codec.Cminor, Asm, []string{"target"}, runCodegen},
}

func pure(run func(*term.Unit) *term.Unit) func(*Unit, *Options) (*Unit, error) {
	return func(u *Unit, _ *Options) (*Unit, error) { return &Unit{Term: run(u.Term)}, nil }
}

func runCPS(u *Unit, o *Options) (*Unit, error) {
	return &Unit{Term: cps.Run(u.Term, cps.Variant(o.CPS)), inCPS: true}, nil
}

func runLower(u *Unit, o *Options) (*Unit, error) {
	code := u.Term
	if o.Debug {
		code = withSourceNames(code)
	}
	return &Unit{Cminor: lower.Run(code, lower.Options{Machine: o.Machine(), RootFrames: o.RootFrames(), Debug: o.Debug})}, nil
}

// Run applies p to u. With o.Validate it also checks the result.
func (p *Pass) Run(u *Unit, o *Options) (out *Unit, err error) {
	err = o.step(p.Name, u.Name(), func() error {
		if out, err = p.run(u, o); err == nil {
			out.IR = p.To
		}
		return err
	})
	if err == nil && o.Validate && p.To != Asm {
		err = o.step("validate", u.Name(), func() error { return p.validate(u, out, true) })
	}
	return out, err
}

// Front takes a module from εML towards the IR to, but no further than nML as
// the optimiser reads it; or to the CAM's code.
func Front(u *Unit, to codec.IR, o *Options) (*Unit, error) {
	if to == CAM {
		return toCAM(u, o)
	}
	return advance(u, Passes[:frontPasses], to, o)
}

// Back takes a unit on to the IR to, from where Front left it or from later.
func Back(u *Unit, to codec.IR, o *Options) (*Unit, error) {
	return advance(u, Passes[frontPasses:], to, o)
}

// frontPasses counts the rows that do not depend on the mode.
const frontPasses = 2

func advance(u *Unit, passes []*Pass, to codec.IR, o *Options) (_ *Unit, err error) {
	for _, p := range passes {
		if p.From != u.IR || Before(to, p.To) || p.From == p.To && (u.inCPS || o.CPS == string(cps.None)) {
			continue
		}
		if u, err = p.Run(u, o); err != nil {
			return nil, err
		}
	}
	return u, nil
}

// Asm stands for assembly text, at the end of the chain.
const Asm codec.IR = "asm"

// IRs lists the chain.
var IRs = []codec.IR{codec.Eml, codec.Numbered, codec.Nml, codec.Fml, codec.Mon, codec.Fminor, codec.Cminor, Asm}

// Before reports whether a comes earlier in the chain than b.
func Before(a, b codec.IR) bool { return slices.Index(IRs, a) < slices.Index(IRs, b) }
