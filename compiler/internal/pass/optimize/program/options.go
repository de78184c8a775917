package program

import (
	"slices"

	"rules_ml/compiler/internal/layout"
)

// Options says what to optimise for.
type Options struct {
	// WithC is set if the program is to be linked with C.
	WithC   bool
	Machine layout.Machine
	// Disabled lists Switches to turn off.
	Disabled []string
	// Origins has inlined code tell the calls that it replaces, and fills the result's Replaced.
	Origins bool
}

// Switch names an optimisation that can be turned off.
type Switch string

// The switches.
const (
	Inline     Switch = "inline"
	Functors   Switch = "functors"
	Specialise Switch = "specialise"
	Loops      Switch = "loops"
	Refs       Switch = "refs"
	Cases      Switch = "cases"
	Lift       Switch = "lift"
	Arguments  Switch = "arguments"
	Defaults   Switch = "defaults"
	Arity      Switch = "arity"
	Tuples     Switch = "tuples"
	Compare    Switch = "compare"
	TRMC       Switch = "trmc"
	Peel       Switch = "peel"
	Raises     Switch = "raises"
	Classes    Switch = "classes"
	Naturals   Switch = "naturals"
	Sink       Switch = "sink"
)

// Switches lists them all.
var Switches = []Switch{
	Inline, Functors, Specialise, Loops, Refs, Cases, Lift, Arguments, Defaults, Arity, Tuples, Compare, TRMC, Peel, Raises,
	Classes, Naturals, Sink,
}

// On reports whether an optimisation is to run.
func (o *Options) On(s Switch) bool { return !slices.Contains(o.Disabled, string(s)) }
