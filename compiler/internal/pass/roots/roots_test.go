package roots_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/passtest"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/pipeline"
)

// nest makes random Mon of loops, joins and handlers that jump out of each other.
type nest struct {
	*rand.Rand
	lastLabel int
}

func (n *nest) term(depth int, vars []*term.Var, labels []int) *term.Term {
	variable := vars[n.IntN(len(vars))]
	inner := func(labels ...int) *term.Term { return n.term(depth-1, vars, labels) }
	if depth == 0 {
		if len(labels) > 0 && n.IntN(2) == 0 {
			return term.NewJump(labels[n.IntN(len(labels))])
		}
		if variable.Mutable && n.IntN(2) == 0 {
			return term.NewAssign(variable, term.NewInt(0))
		}
		return term.NewApply(term.NewGlobal("U.f"), term.NewRef(variable))
	}
	// A jump stands beside a way on, so that no code is dead.
	mayJump := func(label int) *term.Term {
		return term.NewIf(term.NewGlobal("U.c"), term.NewSeq(inner(), term.NewJump(label)), inner(append(slices.Clip(labels), label)...))
	}
	n.lastLabel++
	switch label := n.lastLabel; n.IntN(6) {
	case 0, 1:
		return term.NewLoop(label, nil, nil, mayJump(label))
	case 2:
		return term.NewJoin(label, mayJump(label), nil, inner(labels...))
	case 3:
		return term.NewTry(term.NewSeq(term.NewApply(term.NewGlobal("U.f"), term.NewInt(0)), inner(labels...)), &term.Var{}, inner(labels...))
	default:
		v := &term.Var{Mutable: n.IntN(4) == 0}
		bound := term.NewIf(term.NewGlobal("U.c"), inner(labels...), inner())
		return term.NewLet(v, bound, n.term(depth-1, append(slices.Clip(vars), v), labels))
	}
}

// The validator finds what is live in another way, by a search of the control-flow graph.
func TestRootsAreExactInNestedLoops(t *testing.T) {
	for seed := range uint64(500) {
		params := term.NewVars(3)
		body := (&nest{Rand: rand.New(rand.NewPCG(seed, 0))}).term(5, params, nil)
		u := &term.Unit{Name: "T", Funcs: []*term.Func{{Name: "T.f", Params: params, Results: []prim.Kind{prim.Value}, Body: body}}}
		passtest.Check(t, chain.Mon.Check(u))
		units := []*pipeline.Unit{{IR: chain.Mon, Term: u}, {IR: chain.Fminor, Term: passtest.Step(t, roots.Run, u)}}
		if err := pipeline.Validate(units, nil, pipeline.Defaults()); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
