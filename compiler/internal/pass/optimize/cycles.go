package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// recursiveGroups lists the functions that name themselves, and the groups of
// those that name each other, by Tarjan's algorithm.
func (p *program) recursiveGroups() (groups [][]*def) {
	order, done := map[*def]int{}, map[*def]bool{}
	var stack []*def
	var visit func(d *def) (lowest int)
	visit = func(d *def) int {
		order[d] = len(order) + 1
		start, lowest, namesItself := len(stack), order[d], false
		stack = append(stack, d)
		term.Walk(d.body, func(t *term.Term) {
			switch next := p.function(t); {
			case next == nil || done[next]:
			case order[next] == 0:
				lowest = min(lowest, visit(next))
			default:
				lowest, namesItself = min(lowest, order[next]), namesItself || next == d
			}
		})
		if lowest == order[d] {
			for _, member := range stack[start:] {
				done[member] = true
			}
			if namesItself || len(stack) > start+1 {
				groups = append(groups, slices.Clone(stack[start:]))
			}
			stack = stack[:start]
		}
		return lowest
	}
	for _, d := range p.functions {
		if order[d] == 0 {
			visit(d)
		}
	}
	return groups
}
