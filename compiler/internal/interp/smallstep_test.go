package interp

import (
	"errors"
	"math/rand/v2"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/eml"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

var listType = []*term.DataType{{Name: "list", Constructors: []term.Constructor{{Name: "Cons", Arity: 2}, {Name: "Nil"}}}}

// The types of the random terms.
const (
	anInt = iota
	aList
	intToInt
	listToInt
	sorts
)

type pureTerms struct {
	*rand.Rand
	labels int
}

type typedVar struct {
	v    *term.Var
	sort int
}

func with(scope []typedVar, v *term.Var, sort int) []typedVar {
	return append(scope[:len(scope):len(scope)], typedVar{v, sort})
}

func matchList(subject, cons, empty *term.Term) *term.Term {
	return &term.Term{Op: term.Match, Cases: &term.Cases{Tags: []int{1, 0}}, Args: []*term.Term{subject, empty, cons}}
}

func (g *pureTerms) leaf(sort int, scope []typedVar, depth int) *term.Term {
	for _, i := range g.Perm(len(scope)) {
		if scope[i].sort == sort && g.IntN(3) > 0 {
			return term.NewRef(scope[i].v)
		}
	}
	x := &term.Var{}
	switch {
	case sort == anInt:
		return term.NewInt(g.Int64N(1 << 30))
	case sort == aList && depth < -2:
		return term.NewConstruct(0, 1)
	case sort == aList:
		return &term.Term{Op: term.Construct, Args: []*term.Term{g.term(anInt, scope, depth-1), g.term(aList, scope, depth-1)}}
	default:
		return term.NewFun([]*term.Var{x}, g.term(anInt, with(scope, x, sort-intToInt), depth-1))
	}
}

// fold makes two functions that call each other down a list.
func (g *pureTerms) fold(sort int, scope []typedVar, depth int) *term.Term {
	group := &term.Term{Op: term.LetRec, Vars: term.NewVars(2)}
	for i := range group.Vars {
		l, rest := &term.Var{}, &term.Var{}
		call := term.NewApply(term.NewRef(group.Vars[1-i]), term.NewIndexed(prim.Field, 1, term.NewRef(l)))
		step := term.NewPrim(prim.Sub, term.NewIndexed(prim.Field, 0, term.NewRef(l)), g.term(anInt, with(scope, rest, anInt), depth))
		body := matchList(term.NewRef(l), term.NewLet(rest, call, step), g.term(anInt, scope, depth))
		group.Args = append(group.Args, term.NewFun([]*term.Var{l}, body))
	}
	group.Args = append(group.Args, g.term(sort, with(scope, group.Vars[g.IntN(2)], listToInt), depth))
	return group
}

func (g *pureTerms) term(sort int, scope []typedVar, depth int) *term.Term {
	if depth <= 0 {
		return g.leaf(sort, scope, depth)
	}
	x, other := &term.Var{}, g.IntN(sorts)
	sub := func(sort int) *term.Term { return g.term(sort, scope, depth-1) }
	under := func() *term.Term { return g.term(sort, with(scope, x, other), depth-1) }
	switch choice := g.IntN(10); {
	case choice == 0:
		return term.NewLet(x, sub(other), under())
	case choice == 1:
		return term.NewApply(term.NewFun([]*term.Var{x}, under()), sub(other))
	case choice == 2:
		return term.NewIf(term.NewPrim(prim.Lt, sub(anInt), sub(anInt)), sub(sort), sub(sort))
	case choice == 3:
		return matchList(sub(aList), sub(sort), sub(sort))
	case choice == 4:
		return g.fold(sort, scope, depth-1)
	case choice == 5:
		g.labels++
		label := g.labels
		leave := matchList(sub(aList), term.NewJump(label, sub(other)), sub(sort))
		return term.NewJoin(label, term.NewIndexed(prim.Field, 1, term.NewBlock(0, sub(other), leave)), []*term.Var{x}, under())
	case sort != anInt:
		return g.leaf(sort, scope, depth)
	case choice == 6:
		return term.NewPrim([]prim.Prim{prim.Add, prim.Mul, prim.Sub}[g.IntN(3)], sub(anInt), sub(anInt))
	default:
		return term.NewApply(sub(intToInt+other%2), sub(other%2))
	}
}

// Dargaye's theorem 2.2.1, and the equivalence with the semantics by environments.
func TestReductionAgreesWithEvaluation(t *testing.T) {
	total := 0
	for seed := range uint64(1000) {
		g := &pureTerms{Rand: rand.New(rand.NewPCG(seed, 0))}
		u := &term.Unit{Name: "T", Types: listType, Main: term.Close(g.term(anInt, nil, 4))}
		if err := eml.Check(u); err != nil {
			t.Fatal(err)
		}
		small, steps, err := Reduce(u.Main, ppc32, 1e6)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		big, err := evaluate(chain.Eml, Config{}, u)
		if n, ok := small.IsInt(); err != nil || !ok || big != (value{n: n}) {
			t.Fatalf("seed %d: reduces to %d, evaluates to %v, %v", seed, n, big, err)
		}
		total += steps
	}
	if total < 10000 {
		t.Errorf("the terms are trivial: %d steps in all", total)
	}
}

func TestReductionEndsInAnError(t *testing.T) {
	x := &term.Var{}
	delta := term.Close(term.NewFun([]*term.Var{x}, term.NewApply(term.NewRef(x), term.NewRef(x))))
	if _, _, err := Reduce(term.NewApply(delta, delta), ppc32, 100); !errors.Is(err, ErrFuel) {
		t.Errorf("omega: %v", err)
	}
	var isStuck *StuckError
	if _, _, err := Reduce(term.NewApply(term.NewInt(1), delta), ppc32, 100); !errors.As(err, &isStuck) {
		t.Errorf("an int applied: %v", err)
	}
}
