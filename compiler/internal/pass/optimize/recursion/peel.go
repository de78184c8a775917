package recursion

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// PeelBaseCases moves the first test of a recursive function to its callers, if
// every outcome but one gives an answer at once. Half the calls over a tree are then not made.
//
//	f(t) = switch t | Leaf -> 0 | Node -> e   ⇒   f(t) = switch t | Leaf -> 0 | Node -> f'(t)      f'(t) = e
//
// The arm must need nothing but the parameters. It is reached by a tail call.
func PeelBaseCases(p *program.Program) {
	for _, group := range p.RecursiveGroups() {
		d, tailCalls := group[0], 0
		analysis.EachTail(d.Body.Last(), func(step *term.Term) {
			if p.ExactCallee(step) == d {
				tailCalls++
			}
		})
		if len(group) > 1 || tailCalls == d.SelfUses() || d.Body.Inlining == term.InlineNever {
			continue
		}
		if test, arm := baseTest(d); test != nil {
			worker := d.Body.Shallow()
			worker.Args[0] = test.Args[arm]
			d.Wrap(worker, &test.Args[arm], term.NewRefs(d.Body.Vars))
		}
	}
}

// baseTest finds the test with which d starts, and the place among its Args of the one arm that has work to do.
func baseTest(d *program.Def) (test *term.Term, arm int) {
	test = d.Body.Last()
	if analysis.BindsOne(test) && test.Args[0].Op == term.Prim && test.Args[0].Prim.IsTest() &&
		d.Census().Of(test.Vars[0]).Uses == 1 && analysis.IsTestOf(test.Last(), test.Vars[0]) {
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
	return analysis.IsAtom(t) || t.Op == term.Prim && t.Effects() == 0 && t.Prim.ResultKind(t.Imm()) <= prim.Immediate
}
