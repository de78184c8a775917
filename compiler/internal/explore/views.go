package explore

import (
	"cmp"
	"slices"
)

// view is what a listing shows of an entry.
type view struct {
	// Ranges are of lines, from the first up to the second. The first Own of them are the entry's alone.
	Ranges [][2]int `json:"ranges"`
	Own    int      `json:"own"`
	// Lit has the entry's lines in the other ranges, and Start is the line to show first.
	Lit    []int  `json:"lit,omitempty"`
	Start  int    `json:"start"`
	Notice notice `json:"notice,omitzero"`

	// whole is set if the entry is a function here.
	whole bool
	// value is set if it is top-level code.
	value bool
	// visits are to the pieces of others, in their order.
	visits []visit
}

// guest is what an entry has in a piece of another.
type guest struct {
	lines []int
	// hosts are the entries into which it was inlined.
	hosts []*entry
	// computes is set unless it has nothing but literals there.
	computes bool
}

type visit struct {
	*piece
	*guest
}

// holds reports whether other is e or a part of it.
func (e *entry) holds(other *entry) bool {
	for ; other != nil; other = other.parent {
		if other == e {
			return true
		}
	}
	return false
}

// visit notes that e, and so those that it is part of, has a node on a line of p. The node is in a
// function that is written in within, and that the reader knows as host. Either may be nil.
func (p *piece) visit(e, within, host *entry, line int, literal bool) {
	for ; e != nil && !e.holds(within) && !e.holds(p.owner) && !e.holds(p.client); e = e.parent {
		g := p.guest(e)
		g.lines, g.computes = append(g.lines, line), g.computes || !literal
		if host != nil && !e.holds(host) && !slices.Contains(g.hosts, host) {
			g.hosts = append(g.hosts, host)
		}
	}
}

func (p *piece) guest(e *entry) *guest {
	if p.guests[e] == nil {
		p.guests[e] = &guest{}
	}
	return p.guests[e]
}

func (l *listing) viewOf(e *entry) *view {
	if l.Views[e.id] == nil {
		l.Views[e.id] = &view{value: e.value}
	}
	return l.Views[e.id]
}

// show gives lines to an entry, and so to those that it is part of. whole says that they hold its function.
func (l *listing) show(e *entry, lines [2]int, whole bool) {
	for ; e != nil; e, whole = e.parent, false {
		v := l.viewOf(e)
		v.Ranges, v.whole = append(v.Ranges, lines), v.whole || whole
	}
}

func (l *listing) makeViews() {
	l.Views[0] = &view{Ranges: [][2]int{{0, l.lines}}}
	// Code comes before its data, of which there may be much.
	lateness := map[[2]int]int{}
	for _, p := range l.pieces {
		l.show(p.owner, p.lines, p.whole)
		l.show(p.client, p.lines, false)
		for e, g := range p.guests {
			v := l.viewOf(e)
			v.visits = append(v.visits, visit{p, g})
		}
		if !p.code {
			lateness[p.lines] = 1
		}
	}
	for _, v := range l.Views {
		v.Ranges = outermost(v.Ranges)
		slices.SortStableFunc(v.Ranges, func(a, b [2]int) int { return lateness[a] - lateness[b] })
		v.addVisits()
	}
}

// addVisits puts the pieces of others after the entry's own, and says why they are there.
func (v *view) addVisits() {
	v.Own = len(v.Ranges)
	slices.SortStableFunc(v.visits, func(a, b visit) int { return cmp.Compare(rank(a), rank(b)) })
	var hosts []*entry
	computes, literal := false, true
	for _, visit := range v.visits {
		lines := slices.Compact(slices.Sorted(slices.Values(visit.guest.lines)))
		v.Ranges, v.Lit = append(v.Ranges, visit.piece.lines), append(v.Lit, lines...)
		hosts = append(hosts, visit.hosts...)
		computes, literal = computes || visit.computes && len(visit.hosts) > 0, literal && !visit.computes
	}
	if len(v.Ranges) > 0 {
		v.Start = v.Ranges[0][0]
	}
	if len(v.visits) == 0 {
		return
	}
	switch first := v.visits[0]; {
	case literal || len(hosts) > 0 && !computes:
		v.Notice = about(folded, hosts...)
	case len(hosts) == 0 && (v.value || first.owner == nil || isInitialiser(first.symbol)):
		v.Notice = about(atStart)
	case len(hosts) == 0:
		v.Notice = about(inside, first.owner)
	case v.whole:
		v.Notice = about(alsoInlined, hosts...)
	default:
		v.Notice = about(inlined, hosts...)
	}
	// A constant's own definition tells more than its uses.
	if !v.whole && (v.Own == 0 || v.Notice.Kind != folded) {
		if v.Start = v.Ranges[v.Own][0]; len(v.Lit) > 0 {
			v.Start = v.Lit[0]
		}
	}
}

// rank puts first the pieces in which the entry's lines are known and do some work.
func rank(v visit) int {
	switch {
	case len(v.guest.lines) == 0:
		return 2
	case !v.computes || !v.code:
		return 1
	default:
		return 0
	}
}

// outermost sorts ranges, and joins those that overlap.
func outermost(ranges [][2]int) (joined [][2]int) {
	slices.SortFunc(ranges, func(a, b [2]int) int { return a[0] - b[0] })
	for _, r := range ranges {
		if last := len(joined) - 1; last >= 0 && r[0] < joined[last][1] {
			joined[last][1] = max(joined[last][1], r[1])
		} else {
			joined = append(joined, r)
		}
	}
	return joined
}
