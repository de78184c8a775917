package mach

import "container/heap"

// FlowBackwards solves a problem whose facts flow against the edges. It visits every
// block, the last first, and the predecessors of a block again whenever visit reports
// a change. Whole sweeps would instead take one more for each level of nested loops.
func (f *Func) FlowBackwards(visit func(*Block) (changed bool)) {
	settled := make([]bool, len(f.Blocks))
	var again latestFirst
	for next := len(f.Blocks) - 1; next >= 0 || len(again) > 0; {
		var b *Block
		if len(again) > 0 {
			b = heap.Pop(&again).(*Block)
		} else {
			b, next = f.Blocks[next], next-1
		}
		if settled[b.ID] = true; !visit(b) {
			continue
		}
		for _, p := range b.Preds {
			if settled[p.ID] {
				settled[p.ID] = false
				heap.Push(&again, p)
			}
		}
	}
}

type latestFirst []*Block

func (h latestFirst) Len() int           { return len(h) }
func (h latestFirst) Less(i, j int) bool { return h[i].ID > h[j].ID }
func (h latestFirst) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *latestFirst) Push(b any)        { *h = append(*h, b.(*Block)) }

func (h *latestFirst) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
