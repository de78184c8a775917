package matching

import (
	"rules_ml/compiler/internal/front/typed"
)

// backtracking matches runs of rows that begin with the same test, and goes
// from each run that fails to the next. No row is ever copied.
//
// A run trusts no test of an earlier one, and its rows take apart the very value
// that its test saw. So a guard that changes the subject cannot have a field read
// from a block that lacks it.
func (b *builder) backtracking(rows []row, otherwise *node) *node {
	for end := len(rows); end > 0; {
		start := end - 1
		for start > 0 && b.sameTest(rows[start-1], rows[start]) {
			start--
		}
		otherwise, end = b.run(rows[start:end], otherwise), start
	}
	if b.changing && !b.refined && len(rows) > 1 {
		return b.fetching(rows, otherwise)
	}
	return otherwise
}

func (b *builder) sameTest(r, other row) bool {
	if len(r.tests) == 0 || len(other.tests) == 0 {
		return false
	}
	x, y := r.tests[0], other.tests[0]
	return x.at == y.at && single(x.pattern) && single(y.pattern) && b.alike(x.pattern, y.pattern)
}

// single reports whether p goes on with one outcome of one test.
func single(p typed.Pattern) bool {
	switch p.(type) {
	case *typed.OrPattern, *typed.RangePattern:
		return false
	default:
		return true
	}
}

func (b *builder) run(rows []row, otherwise *node) *node {
	first := rows[0]
	if len(first.tests) == 0 {
		return b.chosen(first, func() *node { return otherwise })
	}
	t := first.tests[0]
	if single(t.pattern) {
		return b.split(rows, t.at, func(rows []row) *node { return b.backtracking(rows, otherwise) })
	}
	// The alternatives meet again before the rest of the row.
	first.tests = first.tests[1:]
	meeting := b.fresh(&node{form: let, params: b.variables(t.pattern), next: []*node{b.run([]row{first}, otherwise)}})
	alone := []row{{tests: []test{t}, next: meeting}}
	if _, or := t.pattern.(*typed.OrPattern); or {
		return b.backtracking(b.alternatives(nil, alone[0], t.at), otherwise)
	}
	return b.split(alone, t.at, func(rows []row) *node { return b.backtracking(rows, otherwise) })
}

// fetching reads, before next, the mutable fields and elements that several rows need.
// As in ocamlopt, what only one needs is read when it is that row's turn. The rows
// have passed the same tests, so each of those places exists, unless it takes an equation to show that.
func (b *builder) fetching(rows []row, next *node) *node {
	n := &node{form: fetch, next: []*node{next}}
	const fetched = -1
	needers := map[*place]int{}
	need := func(at *place, row int) {
		for ; at != nil; at = at.parent {
			switch first, needed := needers[at]; {
			case !at.step.changes:
			case !needed:
				needers[at] = row
			case first != row && first != fetched:
				n.places, needers[at] = append(n.places, at), fetched
			}
		}
	}
	for i, r := range rows {
		for _, t := range r.tests {
			need(t.at, i)
		}
		for v := r.bindings; v != nil; v = v.rest {
			need(v.at, i)
		}
	}
	return b.fresh(n)
}
