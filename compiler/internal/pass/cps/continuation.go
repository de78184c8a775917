package cps

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// continuation is what to do with a term's results. Either a variable names it,
// or it is an abstraction that has yet to be built, and serves only once.
type continuation struct {
	// results is how many it takes. If it is 0 the continuation drops them, and as a function it takes unit.
	results int
	name    *term.Var

	vars []*term.Var
	body func() *term.Term
	// intermediate is set if its one variable is not the source's, and is used once.
	intermediate bool
}

// then makes the abstraction of body over vars, to be built outside any Try that is entered meanwhile.
func (c *converter) then(vars []*term.Var, body func() *term.Term) *continuation {
	outer := c.tries
	results := len(vars)
	if results == 0 && !c.several {
		// What is dropped is one result, which can as well be passed.
		results = 1
	}
	return &continuation{results: results, vars: vars, body: func() *term.Term {
		inner := c.tries
		c.tries = outer
		t := body()
		c.tries = inner
		return t
	}}
}

// reify gives k as a value. One that only calls another continuation is that other,
// which keeps a tail call from building a continuation. That other is a variable, so
// it has no effect; and is not k's own, which holds a value of the source.
func (k *continuation) reify() *term.Term {
	if k.name != nil {
		return term.NewRef(k.name)
	}
	body := k.body()
	if len(k.vars) == 1 && body.Op == term.Apply && len(body.Args) == 2 && body.Args[0].Op == term.Ref && body.Args[1].Var == k.vars[0] {
		return body.Args[0]
	}
	return term.NewFun(atLeastOne(k.vars), body)
}

// share names k, so that use may refer to it several times.
func share(k *continuation, use func(*continuation) *term.Term) *term.Term {
	if k.name != nil {
		return use(k)
	}
	name, value := &term.Var{Name: "k"}, k.reify()
	return term.NewLet(name, value, use(&continuation{name: name, results: k.results}))
}

// pass applies k to t, which is converted and in direct style. This is the
// thesis's smart application: an abstraction is reduced on the spot.
func (c *converter) pass(k *continuation, t *term.Term) *term.Term {
	switch {
	case t.IsPrim(prim.Raise):
		return t
	case k.intermediate && isName(t):
		c.atoms[k.vars[0]] = t
		return k.body()
	case k.name == nil:
		return &term.Term{Op: term.Let, Vars: k.vars, Args: []*term.Term{t, k.body()}}
	case k.results == 0 && isAtom(t):
		return term.NewApply(k.reify(), term.NewInt(0))
	case k.results == 1:
		return term.NewApply(k.reify(), t)
	case k.results > 1 && t.Op == term.Values:
		return term.NewApply(k.reify(), t.Args...)
	default:
		vars := term.NewVars(k.results)
		return &term.Term{Op: term.Let, Vars: vars, Args: []*term.Term{t, c.pass(k, values(vars))}}
	}
}

// values gives vars as the results of a term.
func values(vars []*term.Var) *term.Term {
	switch len(vars) {
	case 0:
		return term.NewInt(0)
	case 1:
		return term.NewRef(vars[0])
	default:
		return &term.Term{Op: term.Values, Args: term.NewRefs(vars)}
	}
}
