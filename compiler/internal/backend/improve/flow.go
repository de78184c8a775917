package improve

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// Bounds on the instructions to copy or search, and on the tests to thread through.
const (
	tailLimit   = 3
	headerLimit = 5
	searchLimit = 6
	threadLimit = 16
)

// threadJumps skips empty blocks, and tests of a constant that was just assigned.
//
// The block that is skipped must hold nothing but its test, and the constant must be
// the last value that the jumping block gives the tested register.
func threadJumps(f *mach.Func) {
	f.SkipJumps()
	for _, b := range f.Blocks {
		for step := 0; b.End.Op == mach.Jump && step < threadLimit; step++ {
			test := b.Succs[0]
			if len(test.Instrs) > 0 || test.End.Op != mach.Branch || len(test.End.Uses) != 1 {
				break
			}
			n, ok := finalConstant(b, test.End.Uses[0])
			if !ok {
				break
			}
			b.Succs[0] = taken(test, test.End.Cond.Holds(n, test.End.Imm))
		}
	}
	f.Reorder()
}

func taken(b *mach.Block, holds bool) *mach.Block {
	if holds {
		return b.Succs[0]
	}
	return b.Succs[1]
}

// finalConstant returns the integer that the virtual register r holds at the end of b.
func finalConstant(b *mach.Block, r mach.Reg) (int64, bool) {
	for i := len(b.Instrs) - 1; r.Virtual() && i >= max(0, len(b.Instrs)-searchLimit); i-- {
		if in := &b.Instrs[i]; slices.Contains(in.Defs, r) {
			return in.Imm, in.Op == mach.Const && in.Sym == ""
		}
	}
	return 0, false
}

// rotateLoops copies the exit test of a loop that calls to before the loop, so
// that the frame is pushed once, and only if the body runs. It does
// the same where the body has lengths to hoist.
//
// Every path runs the instructions that it did, in the header or in its copy. Neither
// may hold a call or a Catch, which have a label of their own.
func rotateLoops(f *mach.Func) {
	loops := f.FindLoops()
	changed := false
	for _, loop := range loops.All {
		h := loop.Header
		if !loop.Calls && (endsInCheck(h) || !readsScalars(loop)) || h.End.Op != mach.Branch || !h.Copyable(headerLimit) ||
			loops.Leaves(h, h.Succs[0]) == loops.Leaves(h, h.Succs[1]) {
			continue
		}
		guard := f.NewBlock(h.Cold)
		guard.Absorb(h)
		redirectEntries(h, guard)
		changed = true
	}
	if changed {
		f.Reorder()
	}
}

// endsInCheck reports whether b ends in a check of a bound or of the heap's limit.
func endsInCheck(b *mach.Block) bool {
	return b.End.Op == mach.Branch && b.End.Cond.Unsigned() && len(b.End.Uses) == 2 && b.Succs[0].Cold != b.Succs[1].Cold
}

func readsScalars(loop *mach.Loop) bool {
	return slices.ContainsFunc(loop.Blocks, func(b *mach.Block) bool {
		return slices.ContainsFunc(b.Instrs, func(in mach.Instr) bool { return in.Scalar })
	})
}

// copyTails gives each edge its own copy of a short block that leaves the
// function. Paths with and without a frame then need not meet. As in
// rotateLoops, every path runs what it did.
func copyTails(f *mach.Func) {
	changed := false
	for _, b := range f.Blocks {
		for i, s := range b.Succs {
			if len(s.Succs) == 0 && len(s.Preds) > 1 && s.Copyable(tailLimit) {
				b.Succs[i] = f.NewBlock(s.Cold || b.Cold)
				b.Succs[i].Absorb(s)
				changed = true
			}
		}
	}
	if changed {
		f.Reorder()
	}
}

// copyTestsBetweenCalls gives a block that calls its own copy of the short test that
// follows it, if that leads to another call. The frame then stays pushed from one
// call to the next, though a path with no frame meets them at the test.
//
//	if p { f() }; if q { g() }   ⇒   if p { f(); if q { goto G } } else if q { G: g() }
//
// Every path runs what it did. The test heads no loop, so each loop keeps its one entry.
func copyTestsBetweenCalls(f *mach.Func) {
	hotCall := func(b *mach.Block) bool { return !b.Cold && b.Calls() }
	changed := false
	for _, test := range f.Blocks {
		if len(test.Preds) != 2 || test.Header() || test.End.Op != mach.Branch || !test.Copyable(tailLimit) ||
			hotCall(test.Preds[0]) == hotCall(test.Preds[1]) || hotCall(test.Succs[0]) == hotCall(test.Succs[1]) {
			continue
		}
		if caller := test.Preds[slices.IndexFunc(test.Preds, hotCall)]; caller.End.Op == mach.Jump {
			caller.Absorb(test)
			changed = true
		}
	}
	if changed {
		f.Reorder()
	}
}

// mergeBlocks joins a block to its only predecessor, where that jumps to it. No other
// edge can miss the block, and a Fork is no jump, so a call stays just before its own.
func mergeBlocks(f *mach.Func) {
	changed := false
	for _, b := range f.Blocks {
		for b.End.Op == mach.Jump && len(b.Succs[0].Preds) == 1 {
			next := b.Succs[0]
			b.Absorb(next)
			next.End, next.Succs = mach.Instr{Op: mach.Return}, nil
			changed = true
		}
	}
	if changed {
		f.Reorder()
	}
}

// markRaisingCold marks the blocks that can only lead to a raise.
func markRaisingCold(f *mach.Func) {
	raises := make([]bool, len(f.Blocks))
	for _, b := range slices.Backward(f.Blocks) {
		raises[b.ID] = b.End.Op == mach.Raise ||
			len(b.Succs) > 0 && !slices.ContainsFunc(b.Succs, func(s *mach.Block) bool { return !raises[s.ID] })
	}
	if raises[0] {
		return
	}
	for _, b := range f.Blocks {
		b.Cold = b.Cold || raises[b.ID]
	}
}
