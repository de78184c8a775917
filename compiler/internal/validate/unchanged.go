package validate

import (
	"errors"
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// unchanged checks that two named units differ only in their roots, and in the identity of their variables.
func unchanged(before, after *term.Unit) error {
	if len(before.Defs) != len(after.Defs) || len(before.Funcs) != len(after.Funcs) {
		return errors.New("the unit has other globals or functions")
	}
	if err := sameHeading(before, after); err != nil {
		return err
	}
	vars := renaming{}
	for i, d := range before.Defs {
		if e := after.Defs[i]; d.Name != e.Name || d.Exported != e.Exported || !vars.terms(d.Body, e.Body) {
			return inFunction(d.Name, errors.New("its data has changed"))
		}
	}
	for i, f := range before.Funcs {
		g, vars := after.Funcs[i], renaming{}
		if f.Name != g.Name || f.Exported != g.Exported || f.HasClosure != g.HasClosure || !slices.Equal(f.Results, g.Results) ||
			!vars.bind(f.Params, g.Params) || !vars.terms(f.Body, g.Body) {
			return inFunction(f.Name, errors.New("more than its roots has changed"))
		}
	}
	return nil
}

// renaming leads from the variables of one term to those of another.
type renaming map[*term.Var]*term.Var

func (r renaming) bind(from, to []*term.Var) bool {
	return slices.EqualFunc(from, to, func(a, b *term.Var) bool {
		r[a] = b
		return sameVar(a, b)
	})
}

func (r renaming) terms(a, b *term.Term) bool {
	if a == nil || b == nil {
		return a == b
	}
	return sameNode(a, b) && a.Label() == b.Label() && r[a.Var] == b.Var && r.bind(a.Vars, b.Vars) && slices.EqualFunc(a.Args, b.Args, r.terms)
}
