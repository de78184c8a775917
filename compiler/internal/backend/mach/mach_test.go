package mach

import (
	"slices"
	"testing"
)

// graph builds a function from each block's successors.
func graph(succs ...[]int) (*Func, []*Block) {
	f := &Func{}
	for range succs {
		f.NewBlock(false)
	}
	for i, list := range succs {
		b := f.Blocks[i]
		b.End.Op = [...]Op{Return, Jump, Branch}[len(list)]
		for _, s := range list {
			b.Succs = append(b.Succs, f.Blocks[s])
		}
	}
	blocks := slices.Clone(f.Blocks)
	f.Reorder()
	return f, blocks
}

func TestReorderPutsJoinsLastAndDropsTheUnreachable(t *testing.T) {
	f, b := graph([]int{3, 2}, nil, []int{1}, []int{1}, []int{1})
	if want := []*Block{b[0], b[3], b[2], b[1]}; !slices.Equal(f.Blocks, want) || len(b[1].Preds) != 2 || f.HasLoops() {
		t.Errorf("the order is %v, want %v", f.Blocks, want)
	}
}

func TestSkipJumpsSurvivesAnEmptyLoop(t *testing.T) {
	f, b := graph([]int{1, 3}, []int{2}, []int{1}, []int{4}, nil)
	f.SkipJumps()
	f.Reorder()
	if len(f.Blocks) != 3 || b[0].Succs[1] != b[4] || !b[0].Succs[0].Header() {
		t.Errorf("%d blocks are left", len(f.Blocks))
	}
}

func TestLoopsNest(t *testing.T) {
	f, b := graph([]int{1}, []int{2, 5}, []int{3, 4}, []int{2}, []int{1}, nil)
	b[3].Instrs = []Instr{{Op: Call}}
	loops := f.FindLoops()
	inner, outer := loops.Of(b[3]), loops.Of(b[4])
	if inner.Header != b[2] || outer.Header != b[1] || !slices.Equal(outer.Inner, []*Loop{inner}) || !outer.Calls || loops.Of(b[5]) != nil {
		t.Errorf("the loops are %+v and %+v", inner, outer)
	}
	if loops.Leaves(b[1], b[2]) || !loops.Leaves(b[2], b[4]) || !loops.Leaves(b[1], b[5]) {
		t.Error("the exits are wrong")
	}
}

func TestConditions(t *testing.T) {
	for c, want := range map[Cond]bool{Eq: false, Lt: true, Le: true, Gt: false, LtUnsigned: false, GeUnsigned: true, LeUnsigned: false} {
		if c.Holds(-1, 2) != want || c.Not().Holds(-1, 2) == want || c.Swapped().Holds(2, -1) != want {
			t.Errorf("condition %d of -1 and 2 should be %v", c, want)
		}
	}
}
