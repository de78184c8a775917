package simplify

import (
	"slices"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// specialiseSize bounds a recursive function that is copied for its function arguments.
const specialiseSize = 400

// specialisation is a local copy of a recursive function, with some parameters fixed.
type specialisation struct {
	name  string
	copy  *term.Var
	fixed []bool
}

func (sp *specialisation) call(args []*term.Term) *term.Term {
	return term.NewApply(term.NewRef(sp.copy), analysis.Without(args, sp.fixed)...)
}

// specialise copies the recursive function d if it is given a known function
// that it passes to itself unchanged. It returns the call of the copy, or nil.
//
//	map(f, l)   ⇒   let rec map' l = … f(x) … map'(rest) … in map'(l)
//
// Every full call of d in d must pass that parameter on. Any other use goes on naming d.
func (s *simplifier) specialise(d *program.Def, args []*term.Term, pos *origin.Pos) *term.Term {
	c := d.Census()
	if !s.On(program.Specialise) || c.Size > specialiseSize || d == s.def || d.Inlining.Cycle != 0 {
		return nil
	}
	sp := &specialisation{name: d.Name, copy: &term.Var{Name: d.Label}, fixed: make([]bool, d.Arity())}
	for i, param := range d.Body.Vars {
		u := c.Of(param)
		sp.fixed[i] = s.lookup(args[i]).Op == term.Fun && u.Calls+u.Passes > int32(d.SelfUses())
	}
	if !slices.Contains(sp.fixed, true) {
		return nil
	}
	for _, call := range c.Calls {
		if s.Callee(call) == d {
			for i, param := range d.Body.Vars {
				sp.fixed[i] = sp.fixed[i] && analysis.IsRef(call.Args[1+i], param)
			}
		}
	}
	if !slices.Contains(sp.fixed, true) || !slices.Contains(sp.fixed, false) || !s.spend(c.Size) {
		return nil
	}
	e, outer := newEnv(c), s.context
	e.self = sp
	e.bind(d.Body.Vars, args)
	s.inlined, s.hot = s.inlined+maxInlined/4, true
	fun := s.fun(d.Body, analysis.Without(d.Body.Vars, sp.fixed), e)
	s.context, fun.Pos = outer, s.copiedAt(d.Body, pos)
	s.pending = append(s.pending, &term.Term{Op: term.LetRec, Vars: []*term.Var{sp.copy}, Args: []*term.Term{fun, nil}})
	return sp.call(args).At(pos)
}
