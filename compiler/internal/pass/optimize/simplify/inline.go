package simplify

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// Sizes, in the units of cost.
const (
	// A function up to smallSize is inlined anywhere, and up to hotSize in a loop.
	smallSize = 16
	hotSize   = 48
	// In a def that has reached thriftySize, each call that it cannot avoid counts callWeight more, since it leaves less to gain.
	thriftySize = 900
	callWeight  = 12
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
	// Inlining may add to a def baseBudget, and growth times its own size.
	baseBudget = 4000
	growth     = 3
	// A def that runs once may take in functors, and any def the functions that are marked to be inlined, until they come to functorBudget.
	functorBudget = 60000
	// The copies of a functor that is larger than largeFunctor may come to allCopies in the program.
	largeFunctor = 10000
	allCopies    = 40000
)

func (s *simplifier) apply(t *term.Term, e *env) *term.Term {
	head := t.Args[0]
	if head.Op == term.Ref && e.delayed[head.Var] != nil {
		head = e.delayed[head.Var]
	}
	switch {
	case head.Op == term.Fun && len(t.Args) > len(head.Vars) && cmp.Or(t.Inlining, head.Inlining) != term.InlineNever:
		return s.enterBody(head, e, s.atoms(t.Args[1:], e), s.origin(t))
	case head.Op == term.Global && e.self != nil && head.Sym == e.self.name && len(t.Args) > len(e.self.fixed):
		return e.self.call(s.atoms(t.Args[1:], e)).At(s.origin(t))
	}
	return s.call(s.atom(head, e), s.atoms(t.Args[1:], e), t.Inlining, s.origin(t))
}

// call applies an atom to atoms.
func (s *simplifier) call(f *term.Term, args []*term.Term, asked term.Inlining, pos *origin.Pos) *term.Term {
	d := s.Function(f)
	if d != nil && asked != term.InlineNever && (d.Wrapper && len(args) >= d.Arity() || s.single(d, len(args))) {
		code := s.expand(d.Body, newEnv(d.Census()), args, pos)
		if d.Wrapper && code.Op == term.Apply {
			code.Inlining = cmp.Or(asked, code.Inlining)
		}
		return code
	}
	if d != nil {
		s.demand(d, s.def)
	}
	switch fun := s.lookup(f); {
	case fun.Op != term.Fun:
	case len(args) < len(fun.Vars):
		return s.partial(f, args, fun.Vars[len(args):], pos)
	case s.inlined >= maxInlined || s.recursive[f.Var] || s.def.Wrapper || cmp.Or(asked, fun.Inlining) == term.InlineNever:
	case cmp.Or(asked, fun.Inlining) == term.InlineAlways && s.obeys(d, fun):
		return s.expand(fun, newEnv(nil), args, pos)
	case d == nil:
		if size := analysis.SizeAtMost(fun, hotSize+analysis.Cost(fun)) - analysis.Cost(fun); size <= s.allowance(len(args)) && s.spend(size) {
			return s.expand(fun, newEnv(nil), args, pos)
		}
	case !d.Inlining.Finished:
	case d.Inlining.Recursive:
		if specialised := s.specialise(d, args, pos); specialised != nil {
			return specialised
		}
	case s.once && makesFunctions(d.Body.Last(), d.Census()):
		if s.applies(d) {
			return s.expand(d.Body, newEnv(d.Census()), args, pos)
		}
	case s.worthInlining(d, args) && s.spend(d.Census().Size):
		return s.expand(d.Body, newEnv(d.Census()), args, pos)
	}
	kept := term.NewApply(f, args...).At(pos)
	kept.Inlining = asked
	return kept
}

// obeys reports whether fun, which is local if d is nil, can be inlined as the source asks.
func (s *simplifier) obeys(d *program.Def, fun *term.Term) bool {
	budget := &s.def.Inlining
	if !s.On(program.Inline) || budget.Applied > functorBudget || d != nil && (!d.Inlining.Finished || d.Inlining.Recursive) {
		return false
	}
	budget.Applied += analysis.SizeAtMost(fun, functorBudget)
	return true
}

// expand is enterBody for a function that may have other calls.
func (s *simplifier) expand(fun *term.Term, e *env, args []*term.Term, pos *origin.Pos) *term.Term {
	s.inlined++
	defer func() { s.inlined-- }()
	return s.enterBody(fun, e, args, pos)
}

// enterBody simplifies the body of fun in place of a full call. The arguments are
// atoms, so nothing is evaluated twice or out of turn; and the body returns to
// where the call did, so its tail calls stay so if the call was one.
func (s *simplifier) enterBody(fun *term.Term, e *env, args []*term.Term, pos *origin.Pos) *term.Term {
	e.bind(fun.Vars, args)
	outer := s.startInlining(fun, pos)
	if rest := args[len(fun.Vars):]; len(rest) > 0 {
		return s.call(s.endInlining(outer, fun, pos, s.atom(fun.Last(), e)), rest, term.InlineFreely, pos)
	}
	return s.endInlining(outer, fun, pos, s.term(fun.Last(), e))
}

// partial makes the function that waits for the missing arguments, so that it is known too.
func (s *simplifier) partial(f *term.Term, args []*term.Term, missing []*term.Var, pos *origin.Pos) *term.Term {
	params := term.CopyVars(missing)
	fun := term.NewFun(params, term.NewApply(f, slices.Concat(args, term.NewRefs(params))...).At(pos))
	return s.fun(fun, params, newEnv(nil)).At(pos)
}

// single reports whether d is called from here alone, and can be moved here.
func (s *simplifier) single(d *program.Def, given int) bool {
	if d.Inlining.Started || !s.movable(d) || s.moved[d] || given < d.Arity() || s.def.Wrapper || s.inlined >= maxInlined {
		return false
	}
	// A large, and likely rare, callee must not cost a small function its own inlining.
	size := d.Census().Size
	if size > smallSize && s.def.Uses > 1 && s.def.IsFunction() && s.def.Census().Size <= hotSize && !s.recurs {
		return false
	}
	s.moved[d] = true
	s.def.Inlining.Allowed += growth * size
	return true
}

func (s *simplifier) allowance(arguments int) int {
	switch {
	case !s.On(program.Inline):
		return -1
	case s.hot && s.room > 0:
		return hotSize
	default:
		return smallSize + arguments
	}
}

// spend takes from the def's budget. What is no larger than a call may overdraw it by as much again.
func (s *simplifier) spend(size int) bool {
	budget := &s.def.Inlining
	if size > smallSize/2 && budget.Spent+size > budget.Allowed || budget.Spent > 2*budget.Allowed {
		return false
	}
	budget.Spent, s.room = budget.Spent+size, s.room-size
	return true
}

// applies reports whether the functor d may be applied here, at compile time.
func (s *simplifier) applies(d *program.Def) bool {
	budget, size := &s.def.Inlining, d.Census().Size
	if !s.On(program.Functors) || budget.Applied > functorBudget || size > largeFunctor && (d.Uses-1)*size > allCopies {
		return false
	}
	budget.Applied, budget.Allowed, s.room = budget.Applied+size, budget.Allowed+size, s.room-size
	return true
}

func (s *simplifier) worthInlining(d *program.Def, args []*term.Term) bool {
	c := d.Census()
	size, allowed := c.Size-analysis.Cost(d.Body), s.allowance(len(args))
	// Outside its cycle, a function would only bring in calls of the others.
	if allowed < 0 || d.Inlining.Cycle != 0 && d.Inlining.Cycle != s.def.Inlining.Cycle {
		return allowed >= 0 && size <= smallSize
	}
	if len(args) > d.Arity() && (size <= smallSize || size <= higherOrderSize && s.showsFunction(d.Body.Last())) {
		return true
	}
	thrifty := s.room < maxGrown-thriftySize
	if thrifty && size <= hotSize {
		allowed = max(smallSize+len(args), allowed-callWeight*analysis.LeastCalls(d.Body.Last()))
	}
	for i, param := range d.Body.Vars {
		u := c.Of(param)
		switch {
		// A global function needs no closure, so outside any loop all that can be saved is one indirect call.
		case s.lookup(args[i]).Op == term.Fun && u.Calls+u.Passes > 0 && (!thrifty || args[i].Op != term.Global || s.hot && s.room > 0 || u.Repeats > 0 || size <= hotSize):
			allowed = max(allowed, higherOrderSize)
		case s.shapeOf(args[i]).Known && u.Tests > 0, s.lookup(args[i]).Op == term.Block && u.Reads > 0:
			allowed += shapeBonus
		}
	}
	return size <= allowed
}

// showsFunction reports whether some result of t may be a function that its caller could then see into.
func (s *simplifier) showsFunction(t *term.Term) bool {
	switch t.Op {
	case term.Let, term.LetRec, term.Loop:
		return s.showsFunction(t.Last())
	case term.If, term.Switch, term.Join, term.Try:
		arms := t.Args
		if t.Op == term.If || t.Op == term.Switch {
			arms = arms[1:]
		}
		return slices.ContainsFunc(arms, func(arm *term.Term) bool { return s.showsFunction(arm) })
	case term.Apply:
		d := s.Callee(t)
		return d == nil || !d.Inlining.Recursive && d.Census().Size <= higherOrderSize
	default:
		return t.Op != term.Jump && !t.IsPrim(prim.Raise)
	}
}

// makesFunctions reports whether body is that of a functor, or of something like
// one: straight code that gives a function, or a structure that may hold some.
func makesFunctions(body *term.Term, c *analysis.Census) bool {
	holds := false
	for ; body.Op == term.Let || body.Op == term.LetRec; body = body.Last() {
		holds = holds || body.Args[0].Op == term.Fun || body.Args[0].Op == term.Apply
	}
	body = c.Bound(body)
	return body.Op == term.Fun || body.Op == term.Block && (holds || len(body.Args) > 2)
}
