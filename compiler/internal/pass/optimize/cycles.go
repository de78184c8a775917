package optimize

import "rules_ml/compiler/internal/ir/term"

// markCycles gives the functions of each mutually recursive group a number of
// their own, by Tarjan's algorithm.
func markCycles(p *program) {
	order, done := map[*def]int{}, map[*def]bool{}
	var stack []*def
	var visit func(d *def) (lowest int)
	visit = func(d *def) int {
		order[d] = len(order) + 1
		start, lowest := len(stack), order[d]
		stack = append(stack, d)
		term.Walk(d.body, func(t *term.Term) {
			switch next := p.function(t); {
			case next == nil || done[next]:
			case order[next] == 0:
				lowest = min(lowest, visit(next))
			default:
				lowest = min(lowest, order[next])
			}
		})
		if lowest == order[d] {
			for _, member := range stack[start:] {
				if done[member] = true; len(stack) > start+1 {
					member.round.cycle = lowest
				}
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
}
