package arrcheck

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// cursor is the place before an instruction. Its block is nil in a loop of nothing but jumps.
type cursor struct {
	block *mach.Block
	index int
}

func (c cursor) instr() *mach.Instr {
	if c.block == nil {
		return &mach.Instr{Op: mach.Jump}
	}
	return c.block.At(c.index)
}

// jumps remembers, for each block that has been seen, where control first does something else than jump.
type jumps struct {
	first []*mach.Block
	seen  []bool
}

func newJumps(blocks int) jumps { return jumps{make([]*mach.Block, blocks), make([]bool, blocks)} }

func (j jumps) skip(c cursor) cursor {
	if c.block == nil || c.instr().Op != mach.Jump {
		return c
	}
	to := c.block.Succs[0]
	if !j.seen[to.ID] {
		j.seen[to.ID] = true
		j.first[to.ID] = j.skip(cursor{block: to}).block
	}
	return cursor{block: j.first[to.ID]}
}

// pair is a place before the layout, and one after it, from which the same must happen.
type pair struct{ old, now cursor }

type walk struct {
	old, now jumps
	// tests has the operand of each old block's Branch, which the copies of that Branch share.
	tests []*mach.Reg
	seen  map[pair]bool
	work  []pair
}

// testsOf identifies the branches of some blocks. That only tells the walk which to
// take for dropped: a wrong guess may refuse a layout, and never passes a bad one.
func testsOf(blocks []*mach.Block) []*mach.Reg {
	tests := make([]*mach.Reg, len(blocks))
	for i, b := range blocks {
		if b.End.Op == mach.Branch {
			tests[i] = &b.End.Uses[0]
		}
	}
	return tests
}

func samePaths(before []*mach.Block, tests []*mach.Reg, after []*mach.Block) error {
	for i, b := range after {
		if b.ID != i || slices.ContainsFunc(b.Succs, func(s *mach.Block) bool { return s.ID < 0 || s.ID >= len(after) || after[s.ID] != s }) {
			return fmt.Errorf("block %d is out of place, or leads to one that is", i)
		}
	}
	w := &walk{old: newJumps(len(before)), now: newJumps(len(after)), tests: tests, seen: make(map[pair]bool, len(after))}
	w.add(before[0], cursor{block: after[0]})
	for len(w.work) > 0 {
		p := w.work[len(w.work)-1]
		if w.work = w.work[:len(w.work)-1]; !w.follow(p) {
			return errors.New("a path meets other instructions than before")
		}
	}
	return nil
}

func (w *walk) add(old *mach.Block, now cursor) {
	if p := (pair{w.old.skip(cursor{block: old}), w.now.skip(now)}); !w.seen[p] {
		w.seen[p] = true
		w.work = append(w.work, p)
	}
}

// follow compares instructions up to the end of the old block, and adds the ways on from there.
func (w *walk) follow(p pair) bool {
	old, now := p.old.block, p.now
	if old == nil {
		return now.block == nil
	}
	for i := range old.Instrs {
		if now = w.now.skip(now); !sameInstr(&old.Instrs[i], now.instr()) {
			return false
		}
		now.index++
	}
	now = w.now.skip(now)
	end := *now.instr()
	if old.End.Op == mach.Jump || old.End.Op == mach.Branch && (end.Op != mach.Branch || &end.Uses[0] != w.tests[old.ID]) {
		// A branch may go, if the code does what both its sides do.
		for _, s := range old.Succs {
			w.add(s, now)
		}
		return true
	}
	exchanged := 0
	if end.Op == mach.Branch && end.Cond != old.End.Cond {
		end.Cond, exchanged = end.Cond.Not(), 1
	}
	if !sameInstr(&old.End, &end) || len(old.Succs) != len(now.block.Succs) || !slices.Equal(old.Table, now.block.Table) {
		return false
	}
	for i, s := range old.Succs {
		w.add(s, cursor{block: now.block.Succs[i^exchanged]})
	}
	return true
}
