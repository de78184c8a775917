// Package lower generates Cminor from Fminor (Dargaye, chapter 7): it gives
// values their layout, and spells out allocation and tagging.
//
//	block[0](x, y)   ⇒   if %hp <u %limit { gc_reserve(12) roots(x, y) }
//	                     word[%hp-8] = x; word[%hp-4] = y; b = %hp-8; word[%hp-12] = header; %hp -= 12
//
// That is Expand, in which each node of Fminor becomes its own few statements. The
// steps after it go from Cminor to Cminor. The result is the same for every collector.
//
//	Expand      translates
//	MergeTests  improves    one test for room serves several allocations
//	Barriers    improves    a write barrier is dropped, or put in line
//	RootFrames  translates  if asked, roots are kept in chained frames
//
// Proved is another translation, which a checker in Coq can judge.
package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Options says what to lower for.
type Options struct {
	Machine layout.Machine
	// RootFrames makes the code keep its roots in chained frames, as in the
	// thesis. Otherwise calls list them, for the back end's frame tables.
	RootFrames bool
	// Debug records the place of each statement.
	Debug bool
}

// Run lowers u, with every improvement.
func Run(u *term.Unit, options Options) *cminor.Unit {
	return options.keepRoots(Barriers(MergeTests(Expand(u, options), options.Machine), options.Machine))
}

// Translate lowers u, with no improvement.
func Translate(u *term.Unit, options Options) *cminor.Unit {
	return options.keepRoots(Expand(u, options))
}

func (o Options) keepRoots(u *cminor.Unit) *cminor.Unit {
	if o.RootFrames {
		return RootFrames(u, o.Machine)
	}
	return u
}
