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
	used, contents := occurrences{}, []*types.Type(nil)
	for _, k := range d.Constructors {
		if k.Generalized {
			c.checkIndices(written.Span, k)
		} else {
			used.addConstructor(k)
			contents = append(contents, k.Parts()...)
		}
	}
	if !d.Constrained() {
		return
	}
	if d.Kind != types.Variant {
		used, contents = occurrencesIn(d), d.Contents()
	}
	declared := make([]types.Variance, len(d.Params))
	for i, p := range written.Params {
		if declared[i] = declaredVariance(p); p.Variance != ast.NoVariance {
			checkUnhidden(written.Span, d.Params[i], used)
		}
	}
	c.deduce(written.Span, d.Params, declared, used, contents)
}

// checkUnhidden refuses a sign on a parameter that passes a variable through a phantom or an
// abstract type, which may vary with it either way.
func checkUnhidden(at diag.Span, param *types.Type, used occurrences) {
	types.Walk(func(t *types.Type) {
		if t.Kind != types.Con || t.Path.Builtin != 0 || t.Path.Decl().Manifest != nil {
			return
		}
		d := t.Path.Decl()
		for i, arg := range t.Args {
			for _, v := range types.Vars(arg) {
				if sign := d.VarianceOf(i) & signs; used[v]&signs != 0 && (sign == 0 || sign == signs && d.Kind == types.Abstract) {
					fail(at, "In this definition, the variance of the type variable %s cannot be deduced from the type parameters.", show(v))
				}
			}
		}
	}, types.Expand(param))
}

// deduce checks that params, which vary as declared, determine what the contents use of them.
func (c *checker) deduce(at diag.Span, params []*types.Type, declared []types.Variance, used occurrences, contents []*types.Type) {
	e := &deduction{checker: c, at: at, given: occurrences{}, used: used, variables: types.Vars(params...), seen: map[*types.Type]bool{}}
	for i, param := range params {
		e.given.add(param, declared[i]|types.Injective)
	}
	types.Walk(func(t *types.Type) {
		if e.given[t]&types.Injective != 0 {
			e.known = append(e.known, t)
		}
	}, params...)
	for _, part := range contents {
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
	case !t.IsVariable():
		for _, arg := range t.Args {
			e.check(arg)
		}
	case i >= 0:
		fail(e.at, "In this definition, the variance of the type variable %s is not reflected by its occurrence in the type parameters.", show(t))
	case slices.Contains(e.variables, t): // and is not existential
		fail(e.at, "In this definition, the type variable %s cannot be deduced from the type parameters.", show(t))
	}
}
