package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// unifyArgs makes args an instance of d's parameters. To unify the whole types would
// not do: an abbreviation may drop a parameter, and its constraint with it.
func (c *checker) unifyArgs(at diag.Span, words phrasing, args []*types.Type, d *types.Decl) {
	for i, param := range c.Instance(d.Self).Args {
		c.unify(at, words, args[i], param)
	}
}

// checkUse checks the constraints of a type that was applied before they were known.
func (c *checker) checkUse(use typeUse) {
	if d := use.t.Path.Decl(); d.Constrained() {
		c.Generalize(use.t)
		if !c.Matches(types.NewTuple(d.Params...), types.NewTuple(use.t.Args...)) {
			fail(use.at, "Constraints are not satisfied in this type.\nType %s should be an instance of %s", show(use.t), show(d.Self))
		}
	}
}

// deduction checks a definition against its constrained parameters.
type deduction struct {
	*checker
	at diag.Span
	// given tells how each node occurs in the parameters, and used how in the definition.
	given, used occurrences
	// known lists the nodes that the parameters determine, and variables all of theirs.
	known, variables []*types.Type
	seen             map[*types.Type]bool
}

// checkDeducible checks that two equal instances of d have equal contents. That fails in
//
//	type 'a box = Box of 'b constraint 'a = 'b t
//
// if t may drop its parameter, since int t box is then also string t box.
func (c *checker) checkDeducible(written *ast.TypeDecl, d *types.Decl) {
	if !d.Constrained() {
		return
	}
	e := &deduction{checker: c, at: written.Span, given: occurrences{}, used: occurrencesIn(d), variables: types.Vars(d.Params...), seen: map[*types.Type]bool{}}
	for i, param := range d.Params {
		e.given.add(param, declaredVariance(written.Params[i])|types.Injective)
	}
	types.Walk(func(t *types.Type) {
		if e.given[t]&types.Injective != 0 {
			e.known = append(e.known, t)
		}
	}, d.Params...)
	for _, part := range d.Contents() {
		e.check(part)
	}
}

func (e *deduction) check(t *types.Type) {
	if t = t.Repr(); e.seen[t] || e.used[t]&signs == 0 {
		return
	}
	e.seen[t] = true
	i := slices.IndexFunc(e.known, func(k *types.Type) bool { return e.Equal(k, t) })
	if i >= 0 {
		// A phantom of the parameters has no sign there, and can vary only with them.
		if given := e.given[e.known[i]] & signs; given == 0 || e.used[t]&signs&^given == 0 {
			return
		}
	}
	switch {
	case t.Kind != types.Var:
		for _, arg := range t.Args {
			e.check(arg)
		}
	case i >= 0:
		fail(e.at, "In this definition, the variance of the type variable %s is not reflected by its occurrence in the type parameters.", show(t))
	case slices.Contains(e.variables, t): // and is not bound by a polymorphic field
		fail(e.at, "In this definition, the type variable %s cannot be deduced from the type parameters.", show(t))
	}
}
