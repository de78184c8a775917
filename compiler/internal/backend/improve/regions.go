package improve

import "rules_ml/compiler/internal/backend/mach"

// Bounds on the blocks and instructions that are looked at between a join and its dominator.
const (
	joinBudget = 200
	loopBudget = 2000
)

// regions knows the dominators of a function's joins.
type regions struct {
	// joins lists, for each block, the blocks with several predecessors that it immediately dominates.
	joins [][]*mach.Block
	// seen holds the join on whose account each block was last visited.
	seen   []*mach.Block
	blocks []*mach.Block
}

// newRegions finds the dominators of a function in reverse postorder (Cooper, Harvey and Kennedy).
func newRegions(f *mach.Func) regions {
	r := regions{joins: make([][]*mach.Block, len(f.Blocks)), seen: make([]*mach.Block, len(f.Blocks))}
	above := make([]*mach.Block, len(f.Blocks))
	above[0] = f.Blocks[0]
	for again, loops := true, f.HasLoops(); again; again = again && loops {
		again = false
		for _, b := range f.Blocks[1:] {
			// The latest predecessors come first, so that a long chain of them is climbed once.
			var common *mach.Block
			for i := len(b.Preds) - 1; i >= 0; i-- {
				if p := b.Preds[i]; above[p.ID] != nil {
					common = meet(above, p, common)
				}
			}
			again = again || above[b.ID] != common
			above[b.ID] = common
		}
	}
	for _, b := range f.Blocks {
		if len(b.Preds) > 1 {
			r.joins[above[b.ID].ID] = append(r.joins[above[b.ID].ID], b)
		}
	}
	return r
}

// meet returns the nearest block that dominates both x and y. y may be nil.
func meet(above []*mach.Block, x, y *mach.Block) *mach.Block {
	for y != nil && x != y {
		if x.ID > y.ID {
			x = above[x.ID]
		} else {
			y = above[y.ID]
		}
	}
	return x
}

// between returns the blocks that may run after a join's dominator and before the
// join, unless they are too many. The next call reuses the list.
func (r *regions) between(dominator, join *mach.Block) ([]*mach.Block, bool) {
	budget := joinBudget
	if join.Header() {
		budget = loopBudget
	}
	r.blocks = append(r.blocks[:0], join)
	for i := 0; i < len(r.blocks); i++ {
		for _, p := range r.blocks[i].Preds {
			if p == dominator || r.seen[p.ID] == join {
				continue
			}
			if budget -= 1 + len(p.Instrs); budget < 0 {
				return nil, false
			}
			r.seen[p.ID], r.blocks = join, append(r.blocks, p)
		}
	}
	return r.blocks[1:], true
}
