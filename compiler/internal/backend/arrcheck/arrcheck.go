// Package arrcheck judges the two steps that follow register allocation, and
// shares no logic with them.
//
// The first may change the instructions of a block. Both forms of the block are run
// on symbols: they must have the same effects in the same order, on the same
// operands, and leave the same values in the registers that are live.
//
// The second may change the graph. Both graphs are followed side by side: apart
// from jumps, every path must meet the same instructions.
package arrcheck

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// Run applies tidy and then layOut to the allocated function f, and reports how either changes what f does.
func Run(f *mach.Func, convention *mach.Convention, tidy func(*mach.Func, *mach.Convention), layOut func(*mach.Func)) error {
	blocks, before := slices.Clone(f.Blocks), snapshot(f)
	tidy(f, convention)
	if err := sameBlocks(before, blocks, f, convention); err != nil {
		return err
	}
	before, tests := snapshot(f), testsOf(f.Blocks)
	layOut(f)
	return samePaths(before, tests, f.Blocks)
}

// snapshot copies the blocks of f, without their predecessors.
func snapshot(f *mach.Func) []*mach.Block {
	store, blocks := make([]mach.Block, len(f.Blocks)), make([]*mach.Block, len(f.Blocks))
	for i, b := range f.Blocks {
		c := &store[i]
		*c = mach.Block{ID: i, Instrs: slices.Clone(b.Instrs), End: b.End, Succs: make([]*mach.Block, len(b.Succs)), Table: slices.Clone(b.Table)}
		for k, s := range b.Succs {
			c.Succs[k] = &store[s.ID]
		}
		for k := range len(c.Instrs) + 1 {
			in := c.At(k)
			in.Defs, in.Uses = f.Operands(in.Defs...), f.Operands(in.Uses...)
		}
		blocks[i] = c
	}
	return blocks
}

func sameInstr(x, y *mach.Instr) bool {
	return x.SameOperation(y) && x.Site == y.Site && slices.Equal(x.Defs, y.Defs) && slices.Equal(x.Uses, y.Uses)
}
