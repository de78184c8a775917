// Package arrange finishes allocated code. It removes copies by computing values
// where they are wanted, shares identical exits, and orders the blocks so that few
// jumps run; a jump to a short block that remains becomes a copy of the block.
//
//	head: branch eq x, 1 → done, body;   body: …; jump head
//	⇒ branch eq x, 1 → done;   body: …; branch ne x, 1 → body;   done:
package arrange

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// copyLimit bounds the instructions that are copied to save a jump.
const copyLimit = 6

// Tidy removes copies and constants. It changes the instructions of blocks, and never an edge.
func Tidy(f *mach.Func, convention *mach.Convention) {
	f.Reorder()
	removeCopies(f, convention)
	removeKnownConstants(f)
}

// LayOut orders the blocks of a tidy function. It changes no instruction but jumps
// and the sense of branches. Afterwards a block's ID is its final position, and a
// Branch's second successor is the one to fall into or jump to.
func LayOut(f *mach.Func) {
	shareExits(f)
	f.SkipJumps()
	f.Reorder()
	order := place(f)
	if copyJumpTargets(order) {
		f.Reorder()
		order = place(f)
	}
	for i, b := range order {
		orient(b, order[min(i+1, len(order)-1)])
	}
	for i, b := range order {
		b.ID = i
	}
	f.Blocks = order
}

// BareReturn reports whether b does nothing but return.
func BareReturn(b *mach.Block) bool { return len(b.Instrs) == 0 && b.End.Op == mach.Return }

// Labelled reports whether an arranged block is entered other than by falling into it.
func Labelled(b *mach.Block) bool {
	return slices.ContainsFunc(b.Preds, func(p *mach.Block) bool {
		return p.ID != b.ID-1 || p.End.Op == mach.Table || p.End.Op == mach.Branch && p.Succs[0] == b
	})
}

// copyJumpTargets replaces hot jumps to short blocks, and reports whether there were any.
func copyJumpTargets(order []*mach.Block) bool {
	changed := false
	for i, b := range order {
		if b.End.Op != mach.Jump || b.Cold || i+1 < len(order) && order[i+1] == b.Succs[0] {
			continue
		}
		for range 2 {
			if b.End.Op == mach.Jump && b.Succs[0] != b && b.Succs[0].Copyable(copyLimit) {
				b.Absorb(b.Succs[0])
				changed = true
			}
		}
	}
	return changed
}

// orient makes a branch fall into the next block, or else take the likelier side itself.
func orient(b, next *mach.Block) {
	if b.End.Op != mach.Branch || b.Succs[1] == next && next != b {
		return
	}
	yes, no := b.Succs[0], b.Succs[1]
	if yes == next && next != b || !no.Cold && (yes.Cold || no.ID <= b.ID || BareReturn(yes)) {
		b.Succs[0], b.Succs[1] = no, yes
		b.End.Cond = b.End.Cond.Not()
	}
}

// exitKey groups blocks that may be the same.
type exitKey struct {
	end    mach.Op
	cold   bool
	length int
	imm    int64
	sym    string
}

// shareExits keeps one of each short block that leaves the function. Two blocks with
// the same instructions on the same registers and no successor do the same, whoever enters them.
func shareExits(f *mach.Func) {
	if len(f.Blocks) < 3 {
		return
	}
	seen := map[exitKey]*mach.Block{}
	for _, b := range f.Blocks {
		if len(b.Succs) > 0 || !b.Copyable(copyLimit) || !b.Cold && len(b.Preds) > 0 && b.Preds[0].End.Op != mach.Table {
			continue
		}
		key := exitKey{b.End.Op, b.Cold, len(b.Instrs), b.At(0).Imm, b.At(0).Sym}
		if first := seen[key]; first != nil && sameInstr(first.End, b.End) && slices.EqualFunc(first.Instrs, b.Instrs, sameInstr) {
			b.Instrs = nil
			b.JumpTo(first)
		} else {
			seen[key] = b
		}
	}
}

func sameInstr(x, y mach.Instr) bool {
	return x.SameOperation(&y) && slices.Equal(x.Defs, y.Defs) && slices.Equal(x.Uses, y.Uses)
}
