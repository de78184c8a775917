package arrange

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// loopTurns is the guess of how often a loop turns.
const loopTurns = 6

// edge may become a fall-through, which would save about weight jumps.
type edge struct {
	from, to *mach.Block
	weight   float64
}

// place orders the blocks: it chains them along the heaviest edges first (Pettis
// and Hansen), and puts cold chains last.
func place(f *mach.Func) []*mach.Block {
	n := len(f.Blocks)
	if n == 1 {
		return f.Blocks
	}
	edges := weigh(f)
	slices.SortStableFunc(edges, func(x, y edge) int { return cmp.Compare(y.weight, x.weight) })
	next, previous := make([]*mach.Block, n), make([]*mach.Block, n)
	// other leads from either end of a chain to the other end.
	other := slices.Clone(f.Blocks)
	for _, e := range edges {
		if next[e.from.ID] == nil && previous[e.to.ID] == nil && other[e.from.ID] != e.to {
			next[e.from.ID], previous[e.to.ID] = e.to, e.from
			head, tail := other[e.from.ID], other[e.to.ID]
			other[head.ID], other[tail.ID] = tail, head
		}
	}
	order := make([]*mach.Block, 0, n)
	placed := make([]bool, n)
	for _, cold := range []bool{false, true} {
		for _, b := range f.Blocks {
			if placed[b.ID] || b.Cold != cold && b.ID != 0 {
				continue
			}
			for previous[b.ID] != nil {
				b = previous[b.ID]
			}
			for ; b != nil; b = next[b.ID] {
				order, placed[b.ID] = append(order, b), true
			}
		}
	}
	return order
}

// weigh estimates how often each block runs, and lists the edges worth falling along.
func weigh(f *mach.Func) []edge {
	loops := f.FindLoops()
	frequency := make([]float64, len(f.Blocks))
	frequency[0] = 1
	edges := make([]edge, 0, 2*len(f.Blocks))
	for _, b := range f.Blocks {
		if b.Header() {
			frequency[b.ID] *= loopTurns
		}
		for i, s := range b.Succs {
			share := likelihood(b, i, loops)
			if s.ID > b.ID {
				frequency[s.ID] += share * frequency[b.ID]
			}
			if saved := saving(b, i, share); saved > 0 && s.Cold == b.Cold {
				edges = append(edges, edge{b, s, saved * frequency[b.ID]})
			}
		}
	}
	return edges
}

// likelihood guesses how often b goes to its successor of some index.
func likelihood(b *mach.Block, index int, loops mach.Loops) float64 {
	if len(b.Succs) != 2 {
		return 1 / float64(len(b.Succs))
	}
	odds := func(i int) float64 {
		switch s := b.Succs[i]; {
		case b.Cools(s) || b.End.Op == mach.Fork && i == 1:
			return 0.01
		case loops.Leaves(b, s):
			return 1.0 / (loopTurns - 1)
		}
		return 1
	}
	return odds(index) / (odds(0) + odds(1))
}

// saving returns the jumps saved by falling along an edge, for each run of b. A
// branch that falls into neither side needs a jump on the rarer one.
func saving(b *mach.Block, index int, share float64) float64 {
	switch {
	case b.End.Op == mach.Jump || b.End.Op == mach.Fork && index == 0:
		return 1
	case b.End.Op != mach.Branch:
		return 0
	case BareReturn(b.Succs[index]):
		return 0.001
	case b.Cools(b.Succs[1-index]):
		return 0.9
	}
	// Ties go to jumps, and then to the likelier side.
	return 0.9*min(share, 1-share) + 0.01*share
}
