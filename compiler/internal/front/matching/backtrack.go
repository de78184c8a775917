package matching

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
)

// backtracking matches runs of rows that begin with the same test, and goes
// from each run that fails to the next. No row is ever copied.
func (b *builder) backtracking(rows []row, otherwise *node) *node {
	for end := len(rows); end > 0; {
		start := end - 1
		for start > 0 && sameTest(rows[start-1], rows[start]) {
			start--
		}
		otherwise, end = b.run(rows[start:end], otherwise), start
	}
	return otherwise
}

func sameTest(a, b row) bool {
	if len(a.tests) == 0 || len(b.tests) == 0 {
		return false
	}
	x, y := a.tests[0], b.tests[0]
	return x.at == y.at && single(x.pattern) && single(y.pattern) && extension(x.pattern) == extension(y.pattern)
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

// oneByOne tries each clause by itself, and trusts nothing that an earlier one
// saw: a guard may have changed the subject since.
func (b *builder) oneByOne() *node {
	otherwise := b.failure
	for i := range slices.Backward(b.match.Clauses) {
		otherwise = b.run([]row{b.clauseRow(i, b.subjectPlace())}, otherwise)
	}
	return otherwise
}
