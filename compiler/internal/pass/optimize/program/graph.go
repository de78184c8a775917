package program

import (
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// Site is a full call of a global function.
type Site struct {
	Call   *term.Term
	Caller *Def
}

// CallSites lists the calls of each function.
func (p *Program) CallSites() map[*Def][]Site {
	sites := map[*Def][]Site{}
	for _, d := range p.nodes {
		for _, call := range d.Census().Calls {
			if callee := p.Callee(call); callee != nil {
				sites[callee] = append(sites[callee], Site{call, d})
			}
		}
	}
	return sites
}

// components groups the defs that reach each other. A group is in the program's
// order, and comes after those that it reaches.
func (p *Program) components(edges func(d *Def, to func(*Def))) (groups [][]*Def) {
	successors := func(i int, visit func(int)) {
		edges(p.nodes[i], func(next *Def) {
			if !next.inert {
				visit(next.node)
			}
		})
	}
	for _, indices := range analysis.Components(len(p.nodes), successors) {
		group := make([]*Def, len(indices))
		for i, index := range indices {
			group[i] = p.nodes[index]
		}
		groups = append(groups, group)
	}
	return groups
}

// RecursiveGroups lists the functions that name themselves, and the groups of those that name each other.
func (p *Program) RecursiveGroups() (groups [][]*Def) {
	for _, group := range p.components(func(d *Def, to func(*Def)) {
		for _, next := range d.Mentions() {
			if d.IsFunction() && next.IsFunction() {
				to(next)
			}
		}
	}) {
		if len(group) > 1 || group[0].IsFunction() && group[0].SelfUses() > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

// BottomUp visits the groups of defs that name each other, several at once, each
// after all that it names. So visit may read any def that it can reach from its
// group, and must leave the group's defs surveyed for others to read. A def that
// is owned has only one use, and goes in the group of its user.
func (p *Program) BottomUp(owned func(*Def) bool, visit func(group []*Def)) {
	owners := make([]*Def, len(p.nodes))
	for _, d := range p.nodes {
		for _, next := range d.Mentions() {
			if owned(next) {
				owners[next.node] = d
			}
		}
	}
	// A group can start once the first depth[…] waves have ended.
	var waves [][][]*Def
	depths := make([]int, len(p.nodes))
	for _, group := range p.components(func(d *Def, to func(*Def)) {
		for _, next := range d.Mentions() {
			to(next)
		}
		if owners[d.node] != nil {
			to(owners[d.node])
		}
	}) {
		depth := 0
		for _, d := range group {
			for _, next := range d.Mentions() {
				if !next.inert {
					depth = max(depth, depths[next.node])
				}
			}
		}
		if len(group) > 1 || !group[0].Static {
			if depth == len(waves) {
				waves = append(waves, nil)
			}
			waves[depth] = append(waves[depth], group)
			depth++
		}
		for _, d := range group {
			depths[d.node] = depth
		}
	}
	for _, wave := range waves {
		ForEach(wave, visit)
	}
}
