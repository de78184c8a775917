package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// specialiseSize bounds a recursive function that is copied for its function arguments.
const specialiseSize = 400

// specialisation is a local copy of a recursive function, with some parameters fixed.
type specialisation struct {
	name  string
	copy  *term.Var
	fixed []bool
}

// without returns the elements of list at the positions that drop does not mark.
func without[T any](list []T, drop []bool) []T {
	kept := make([]T, 0, len(list))
	for i, x := range list {
		if i >= len(drop) || !drop[i] {
			kept = append(kept, x)
		}
	}
	return kept
}

func (sp *specialisation) call(args []*term.Term) *term.Term {
	return term.NewApply(term.NewRef(sp.copy), without(args, sp.fixed)...)
}

// specialise copies the recursive function d if it is given a known function
// that it passes to itself unchanged. It returns the call of the copy, or nil.
//
//	map(f, l)   ⇒   let rec map' l = … f(x) … map'(rest) … in map'(l)
func (s *simplifier) specialise(d *def, args []*term.Term) *term.Term {
	c := d.survey()
	if !s.on(switchSpecialise) || c.size > specialiseSize || d == s.def || d.round.cycle != 0 {
		return nil
	}
	sp := &specialisation{name: d.name, copy: &term.Var{Name: d.label}, fixed: make([]bool, d.arity())}
	for i, param := range d.body.Vars {
		u := c.of(param)
		sp.fixed[i] = s.lookup(args[i]).Op == term.Fun && u.calls+u.passes > d.round.selfCalls
	}
	if !slices.Contains(sp.fixed, true) {
		return nil
	}
	term.Walk(d.body, func(t *term.Term) {
		if s.callee(t) == d {
			for i, param := range d.body.Vars {
				sp.fixed[i] = sp.fixed[i] && t.Args[1+i].Var == param
			}
		}
	})
	if !slices.Contains(sp.fixed, true) || !slices.Contains(sp.fixed, false) || !s.spend(c.size) {
		return nil
	}
	e, outer := newEnv(c), s.context
	e.self = sp
	e.bind(d.body.Vars, args)
	s.inlined, s.hot = s.inlined+maxInlined/4, true
	fun := s.fun(d.body, without(d.body.Vars, sp.fixed), e)
	s.context = outer
	s.pending = append(s.pending, &term.Term{Op: term.LetRec, Vars: []*term.Var{sp.copy}, Args: []*term.Term{fun, nil}})
	return sp.call(args)
}
