// Package improve tidies the machine IR before register allocation. It threads
// jumps, copies short tails and tests, rotates loops, hoists their invariants, shares
// common subexpressions, removes dead code, and sinks what one branch alone needs.
//
//	l = t[0]; r = t[1]; if c { f(l) } else { g(r) }   ⇒   if c { f(t[0]) } else { g(t[1]) }
//
// Only scalars and the outcomes of tests are remembered across a call, so no pointer that
// the collector does not know of outlives a collection.
package improve

import (
	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// Run improves f, and returns the registers that are live into each block.
func Run(f *mach.Func) []live.Set {
	threadJumps(f)
	rotateLoops(f)
	copyTails(f)
	hoistInvariants(f)
	mergeBlocks(f)
	if shareSubexpressions(f) {
		f.Reorder()
		mergeBlocks(f)
	}
	markRaisingCold(f)
	copyTestsBetweenCalls(f)
	in := live.Prune(f)
	if sink(f, in) {
		in = live.Prune(f)
	}
	return in
}
