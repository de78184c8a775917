package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// Sizes, in the units of cost.
const (
	// A function up to smallSize is inlined anywhere, and up to hotSize in a loop.
	smallSize = 16
	hotSize   = 48
	// Each argument whose shape the function tests or takes apart allows it shapeBonus more.
	shapeBonus = 24
	// One that is given a known function, or returns one that is applied, may have higherOrderSize.
	higherOrderSize = 200
	// One that is called from a single place may have singleSize.
	singleSize = 600
	// maxInlined bounds how deep inlined calls nest.
	maxInlined = 32
	// A def that has reached maxGrown takes in only small functions.
	maxGrown = 1200
	// All inlining together may add baseBudget, and growth times the program's size.
	baseBudget = 20000
	growth     = 3
)

func (s *simplifier) apply(t *term.Term, e *env) *term.Term {
	head := t.Args[0]
	switch {
	case head.Op == term.Ref && e.delayed[head.Var] != nil:
		return s.expand(e.delayed[head.Var], e, s.atoms(t.Args[1:], e), t.Pos)
	case head.Op == term.Fun && len(t.Args) > len(head.Vars):
		return s.expand(head, e, s.atoms(t.Args[1:], e), t.Pos)
	case head.Op == term.Global && e.self != nil && head.Sym == e.self.name && len(t.Args) > len(e.self.fixed):
		return e.self.call(s.atoms(t.Args[1:], e))
	}
	atoms := s.atoms(t.Args, e)
	return s.call(atoms[0], atoms[1:], t.Pos)
}

// call applies an atom to atoms.
func (s *simplifier) call(f *term.Term, args []*term.Term, pos term.Pos) *term.Term {
	d := s.function(f)
	if d != nil && (d.wrapper && len(args) >= d.arity() || s.single(d, len(args))) {
		return s.expand(d.body, newEnv(d.survey()), args, pos)
	}
	if d != nil {
		s.demand(d)
	}
	switch fun := s.lookup(f); {
	case fun.Op != term.Fun:
	case len(args) < len(fun.Vars):
		return s.partial(f, args, fun.Vars[len(args):])
	case s.inlined >= maxInlined || s.recursive[f.Var] || s.def.wrapper:
	case d == nil:
		if size := sizeAtMost(fun, hotSize+cost(fun)) - cost(fun); size <= s.allowance(len(args)) && s.spend(size) {
			return s.expand(fun, newEnv(nil), args, pos)
		}
	case !d.round.finished:
	case d.round.callsItself:
		if specialised := s.specialise(d, args); specialised != nil {
			return specialised
		}
	case s.worthInlining(d, args) && s.spend(d.survey().size):
		return s.expand(d.body, newEnv(d.survey()), args, pos)
	}
	call := term.NewApply(f, args...)
	call.Pos = pos
	return call
}

// expand simplifies the body of fun in place of a call.
func (s *simplifier) expand(fun *term.Term, e *env, args []*term.Term, pos term.Pos) *term.Term {
	e.bind(fun.Vars, args)
	s.inlined++
	defer func() { s.inlined-- }()
	if rest := args[len(fun.Vars):]; len(rest) > 0 {
		return s.call(s.atom(fun.Last(), e), rest, pos)
	}
	return s.term(fun.Last(), e)
}

// partial makes the function that waits for the missing arguments, so that it is known too.
func (s *simplifier) partial(f *term.Term, args []*term.Term, missing []*term.Var) *term.Term {
	params := term.CopyVars(missing)
	fun := term.NewFun(params, term.NewApply(f, slices.Concat(args, term.NewRefs(params))...))
	return s.fun(fun, params, newEnv(nil))
}

// single reports whether d is called from here alone, and can be moved here.
func (s *simplifier) single(d *def, given int) bool {
	if d.uses != 1 || d.calls != 1 || given < d.arity() || d.round.started || s.def.wrapper || s.inlined >= maxInlined || !s.on(switchInline) {
		return false
	}
	// A large, and likely rare, callee must not cost a small function its own inlining.
	size := d.survey().size
	if size > singleSize || size > smallSize && s.def.uses > 1 && s.def.isFunction() && s.def.survey().size <= hotSize && !s.def.round.callsItself {
		return false
	}
	// Should this place be copied, the next call finds it in use.
	d.uses++
	return true
}

func (s *simplifier) allowance(arguments int) int {
	switch {
	case !s.on(switchInline):
		return -1
	case s.hot && s.room > 0:
		return hotSize
	default:
		return smallSize + arguments
	}
}

// spend takes from the round's budget for growth. What is no larger than a call is free.
func (s *simplifier) spend(size int) bool {
	if size > smallSize/2 && size > s.budget || s.budget < -s.overdraft {
		return false
	}
	s.budget, s.room = s.budget-size, s.room-size
	return true
}

func (s *simplifier) worthInlining(d *def, args []*term.Term) bool {
	c := d.survey()
	size, allowed := c.size-cost(d.body), s.allowance(len(args))
	if s.once && makesFunctions(d.body.Last(), c) {
		return s.on(switchFunctors)
	}
	// Outside its cycle, a function would only bring in calls of the others.
	if allowed < 0 || d.round.cycle != 0 && d.round.cycle != s.def.round.cycle {
		return allowed >= 0 && size <= smallSize
	}
	if len(args) > d.arity() && size <= higherOrderSize {
		return true
	}
	for i, param := range d.body.Vars {
		u := c.of(param)
		switch {
		case s.lookup(args[i]).Op == term.Fun && u.calls+u.passes > 0:
			allowed = max(allowed, higherOrderSize)
		case s.shapeOf(args[i]).known && u.tests > 0, s.lookup(args[i]).Op == term.Block && u.reads > 0:
			allowed += shapeBonus
		}
	}
	return size <= allowed
}

// makesFunctions reports whether body is that of a functor, or of something like
// one: straight code that gives a function, or a structure that may hold some.
func makesFunctions(body *term.Term, c *census) bool {
	holds := false
	for ; body.Op == term.Let || body.Op == term.LetRec; body = body.Last() {
		holds = holds || body.Args[0].Op == term.Fun || body.Args[0].Op == term.Apply
	}
	body = c.bound(body)
	return body.Op == term.Fun || body.Op == term.Block && (holds || len(body.Args) > 2)
}
