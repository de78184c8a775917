package matching

import (
	"math"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// reachable lists the nodes from root on, each before all that follow it.
func reachable(b *builder, root *node) []*node {
	reached := make([]bool, len(b.nodes))
	reached[root.id] = true
	var order []*node
	for id := root.id; id >= 0; id-- {
		if n := b.nodes[id]; reached[id] {
			order = append(order, n)
			for _, next := range n.next {
				reached[next.id] = true
			}
		}
	}
	return order
}

// tighten rebuilds the graph with the cheapest form of each branch.
func (b *builder) tighten(root *node) *node {
	order := reachable(b, root)
	rebuilt := make([]*node, root.id+1)
	for i := len(order) - 1; i >= 0; i-- {
		n := *order[i]
		n.next = make([]*node, len(n.next))
		for j, next := range order[i].next {
			n.next[j] = rebuilt[next.id]
		}
		if n.form == branch {
			rebuilt[order[i].id] = b.cheapest(&n)
		} else {
			rebuilt[order[i].id] = b.fresh(&n)
		}
	}
	return rebuilt[root.id]
}

// maxIntervals bounds the ranges of a branch that becomes comparisons.
const maxIntervals = 8

func (b *builder) cheapest(n *node) *node {
	if n.idle() {
		return n.next[0]
	}
	if onInts(n.test.pattern) {
		if all := intervals(n); len(all) <= maxIntervals && len(all) < len(n.keys) {
			return b.search(n.test, all)
		}
	}
	// Where the keys are complete, the commonest outcome takes the rest.
	rest := n.next[len(n.next)-1]
	if len(n.next) == len(n.keys) {
		counts := map[*node]int{}
		for _, next := range n.next {
			if counts[next]++; counts[next] > counts[rest] {
				rest = next
			}
		}
		if counts[rest] == 1 {
			return b.fresh(n)
		}
	}
	tight := &node{form: branch, test: n.test}
	for i, k := range n.keys {
		if n.next[i] != rest {
			tight.keys, tight.next = append(tight.keys, k), append(tight.next, n.next[i])
		}
	}
	tight.next = append(tight.next, rest)
	return b.fresh(tight)
}

func onInts(p typed.Pattern) bool {
	switch p := p.(type) {
	case *typed.ConstPattern:
		return p.Value.Kind == prim.IntConst
	case *typed.RangePattern:
		return true
	default:
		return false
	}
}

// interval is the ints from low up to the next interval's.
type interval struct {
	low  int64
	next *node
}

func intervals(n *node) []interval {
	var all []interval
	add := func(low int64, next *node) {
		if len(all) == 0 || all[len(all)-1].next != next {
			all = append(all, interval{low, next})
		}
	}
	rest, covered, end := n.next[len(n.next)-1], int64(math.MinInt64), int64(math.MaxInt64)
	if span(n.test.pattern) == characters {
		covered, end = 0, characters
	}
	for i, k := range n.keys {
		if k.Bits > covered {
			add(covered, rest)
		}
		add(k.Bits, n.next[i])
		covered = k.Bits + 1
	}
	if covered < end {
		add(covered, rest)
	}
	return all
}

func (b *builder) search(t test, all []interval) *node {
	if len(all) == 1 {
		return all[0].next
	}
	middle := len(all) / 2
	next := []*node{b.search(t, all[:middle]), b.search(t, all[middle:])}
	return b.fresh(&node{form: below, test: t, keys: []prim.Const{{Bits: all[middle].low}}, next: next})
}

// share gives each node that several ways reach to the last node on all those ways.
func share(order []*node, host Host) {
	for _, n := range order {
		if n.settle(); n.uses > 1 {
			n.label = host.Label()
			n.dominator.shared = append(n.dominator.shared, n)
		}
		for _, next := range n.next {
			next.uses++
			next.dominator = meet(next.dominator, n)
		}
	}
}

// settle gives n, whose dominator is known, a leap to a further one. The leaps'
// lengths are those of skew binary numbers, so that meet takes logarithmic time.
func (n *node) settle() {
	d := n.dominator
	if d == nil {
		n.leap = n
		return
	}
	if n.depth, n.leap = d.depth+1, d; d.depth-d.leap.depth == d.leap.depth-d.leap.leap.depth {
		n.leap = d.leap.leap
	}
}

// meet gives the last node that dominates both a, which may be nil, and b.
func meet(a, b *node) *node {
	for a != nil && a != b {
		if a.depth > b.depth {
			a, b = b, a
		}
		switch {
		case a.depth < b.depth && a.depth <= b.leap.depth:
			b = b.leap
		case a.depth < b.depth:
			b = b.dominator
		case a.leap != b.leap:
			a, b = a.leap, b.leap
		default:
			a, b = a.dominator, b.dominator
		}
	}
	return b
}

// isBool reports whether the branch n is on a boolean.
func isBool(n *node) bool {
	c, ok := n.test.pattern.(*typed.ConstructPattern)
	return ok && c.Constructor.Owner != nil && types.Representation(c.Constructor.Owner.Self).Is(types.Bool)
}
