// Package optimize merges the units of a program and optimises them as a whole,
// from nML to nML.
//
//	let sum l = List.fold_left (+) 0 l   ⇒   fun l -> loop (n, l) = (0, l): … add(n, field[0](l)) …
//
// The simplifier does the local work, and leaves every operand a variable, a
// literal or a global. The other passes each make one change and rely on its
// next round to tidy up. All keep the order of effects, exceptions and
// non-termination, and none trusts a type where Obj.magic could reach.
package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Options says what to optimise for.
type Options struct {
	Machine layout.Machine
	// Disabled lists Switches to turn off.
	Disabled []string
}

// The optimisations that can be turned off.
const (
	switchInline     = "inline"
	switchFunctors   = "functors"
	switchSpecialise = "specialise"
	switchLoops      = "loops"
	switchRefs       = "refs"
	switchCases      = "cases"
	switchLift       = "lift"
	switchArguments  = "arguments"
	switchDefaults   = "defaults"
	switchArity      = "arity"
	switchTuples     = "tuples"
	switchCompare    = "compare"
	switchTRMC       = "trmc"
	switchPeel       = "peel"
	switchRaises     = "raises"
	switchClasses    = "classes"
	switchNaturals   = "naturals"
	switchSink       = "sink"
)

// Switches names the optimisations.
func Switches() []string {
	return []string{
		switchInline, switchFunctors, switchSpecialise, switchLoops, switchRefs, switchCases, switchLift,
		switchArguments, switchDefaults, switchArity, switchTuples, switchCompare, switchTRMC, switchPeel, switchRaises,
		switchClasses, switchNaturals, switchSink,
	}
}

func (o *Options) on(name string) bool { return !slices.Contains(o.Disabled, name) }

// step is a pass over the whole program. One with no switch always runs.
type step struct {
	name string
	run  func(*program)
}

var (
	round      = step{"", simplify}
	interfaces = []step{{switchLift, liftFunctions}, {switchArity, raiseArities}, {switchArguments, trimArguments}}

	schedule = slices.Concat(
		[]step{{switchDefaults, splitDefaults}, round, round},
		interfaces, []step{round},
		interfaces, []step{round},
		interfaces, []step{{switchTuples, spreadArguments}, {switchTuples, spreadResults}, round},
		[]step{{switchLift, liftFunctions}, {"", chooseRepresentations}, {switchCompare, guardComparisons}, round},
		[]step{{switchTRMC, buildInPlace}, {switchPeel, peelBaseCases}, round, {"", placeBindings}},
	)
	// briskSchedule is for a program whose size is above vastSize.
	briskSchedule = []step{round, {switchLift, liftFunctions}, {switchArguments, trimArguments}, round, {"", placeBindings}}
)

// vastSize is about that of 70,000 lines of extracted code, all of them in use.
const vastSize = 150_000

// Run returns the program that initialises units in order, as one unit with a Main.
func Run(units []*term.Unit, options Options) *term.Unit {
	p := merge(units, options)
	steps := schedule
	if p.size() > vastSize {
		steps = briskSchedule
	}
	for _, s := range steps {
		if options.on(s.name) {
			p.shake()
			s.run(p)
		}
	}
	p.shake()
	return p.unit()
}
