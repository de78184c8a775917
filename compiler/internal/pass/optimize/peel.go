package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// peelBaseCases moves the first test of a recursive function to its callers, if
// every outcome but one gives an answer at once. Half the calls over a tree are then not made.
//
//	f(t) = switch t | Leaf -> 0 | Node -> e   ⇒   f(t) = switch t | Leaf -> 0 | Node -> f'(t)      f'(t) = e
func peelBaseCases(p *program) {
	for _, group := range p.recursiveGroups() {
		d := group[0]
		if len(group) > 1 || len(tailCalls(d.body.Last(), d.body, d.namedBy)) == int(countSelfCalls(d)) {
			continue
		}
		if test, arm := baseTest(d); test != nil {
			worker := d.body.Shallow()
			worker.Args[0] = test.Args[arm]
			p.wrap(d, worker, &test.Args[arm], term.NewRefs(d.body.Vars))
		}
	}
}

func (d *def) namedBy(t *term.Term) bool { return t.Op == term.Global && t.Sym == d.name }

// baseTest finds the test with which d starts, and the place among its Args of the one arm that has work to do.
func baseTest(d *def) (test *term.Term, arm int) {
	test = d.body.Last()
	if test.Op == term.Let && len(test.Vars) == 1 && test.Args[0].Op == term.Prim && isTest(test.Args[0].Prim) &&
		d.survey().of(test.Vars[0]).uses == 1 && testOf(test.Last(), test.Vars[0]) != nil {
		test = test.Last()
	}
	if test.Op != term.If && test.Op != term.Switch || len(test.Args) != 3 {
		return nil, 0
	}
	arm = 1 + slices.IndexFunc(test.Args[1:], isAnswer)
	if arm == 0 {
		return nil, 0
	}
	return test, 3 - arm
}

func isAnswer(t *term.Term) bool {
	return isAtom(t) || t.Op == term.Prim && t.Effects() == 0 && t.Prim.ResultKind(t.Imm()) <= prim.Immediate
}
