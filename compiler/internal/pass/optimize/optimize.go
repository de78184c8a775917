// Package optimize merges the units of a program and optimises them as a whole,
// from nML to nML.
//
//	let sum l = List.fold_left (+) 0 l   ⇒   fun l -> loop (n, l) = (0, l): … add(n, field[0](l)) …
//
// This package is only the schedule, which is the same for a program of any size.
// The packages below it are the shared analyses (analysis, program, flow) and the
// rewrites. Each rewrite says which condition makes it sound, and keeps
//
//   - the order of effects, exceptions and non-termination;
//   - every tail call a tail call, unless a frame waited there anyway;
//   - no value alive for longer, by more than a constant.
package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/entry"
	"rules_ml/compiler/internal/pass/optimize/calls"
	"rules_ml/compiler/internal/pass/optimize/place"
	"rules_ml/compiler/internal/pass/optimize/program"
	"rules_ml/compiler/internal/pass/optimize/recursion"
	"rules_ml/compiler/internal/pass/optimize/represent"
	"rules_ml/compiler/internal/pass/optimize/simplify"
)

// Options says what to optimise for.
type Options = program.Options

// Switches names the optimisations that can be turned off.
func Switches() (names []string) {
	for _, s := range program.Switches {
		names = append(names, string(s))
	}
	return names
}

// step is a rewrite of the whole program. One with no switch always runs.
type step struct {
	name program.Switch
	run  func(*program.Program)
}

var (
	round      = step{"", simplify.Round}
	lift       = step{program.Lift, calls.LiftFunctions}
	interfaces = []step{lift, {program.Arity, calls.RaiseArities}, {program.Arguments, calls.TrimArguments}}

	schedule = slices.Concat(
		[]step{{program.Defaults, calls.SplitDefaults}, round, round},
		interfaces, []step{round},
		interfaces, []step{round},
		interfaces, []step{{program.Tuples, calls.SpreadArguments}, {program.Tuples, calls.SpreadResults}, round},
		[]step{lift, {"", represent.Choose}, {program.Compare, represent.GuardComparisons}, round},
		[]step{{program.TRMC, recursion.BuildInPlace}, {program.Peel, recursion.PeelBaseCases}, round, {"", place.Bindings}},
	)
)

// Run returns the program that initialises units in order, as one unit with a Main.
func Run(units []*term.Unit, options Options) *term.Unit {
	p := program.Merge(units, entry.For(options.WithC, []string{naming.Program}).Main, options)
	for _, s := range schedule {
		if options.On(s.name) {
			s.run(p)
			p.Shake()
		}
	}
	return p.Unit()
}
