package closure

import "rules_ml/compiler/internal/ir/term"

// openFunctions returns the Funs in body that are not constant, as Hoist defines it.
// It takes everything to be constant until it is shown to vary, so that functions
// which only name each other are constant. It lists no free variables, whose
// number may be the square of the body's size.
func (m mode) openFunctions(body *term.Term, isConstant func(global *term.Term) bool) map[*term.Term]bool {
	g := &dependencies{mode: m, isConstant: isConstant, vars: map[*term.Var]*source{}, within: &scope{}}
	g.read(body, nil)
	for i := 0; i < len(g.varying); i++ {
		s := g.varying[i]
		for _, user := range s.users {
			g.vary(user)
		}
		// The variable is free in each function between a use and its binder.
		for _, use := range s.capturedIn {
			for f := use.notOpen(); f.depth > s.depth; f = f.notOpen() {
				f.skip = f.outer
				g.vary(&f.value)
			}
		}
	}
	open := map[*term.Term]bool{}
	for _, f := range g.scopes {
		open[f.fun] = f.value.varies
	}
	return open
}

// source is a value that may turn out to vary: that of a variable, or of a Fun.
type source struct {
	varies bool
	// users are the values that are built from this one.
	users []*source
	// For a variable, depth counts the Funs around its binder, and capturedIn has
	// the innermost Fun around each use that is deeper.
	depth      int
	capturedIn []*scope
}

// scope is a Fun, or at depth 0 the whole body.
type scope struct {
	fun   *term.Term
	value source
	depth int
	// Once the Fun is open, skip leads outwards past others that are.
	outer, skip *scope
}

// notOpen returns the nearest scope, from s outwards, that is not yet known to be open.
func (s *scope) notOpen() *scope {
	if s.skip == nil {
		return s
	}
	s.skip = s.skip.notOpen()
	return s.skip
}

type dependencies struct {
	mode       mode
	scopes     []*scope
	isConstant func(global *term.Term) bool
	vars       map[*term.Var]*source
	within     *scope
	varying    []*source
}

func (g *dependencies) vary(s *source) {
	if s != nil && !s.varies {
		s.varies = true
		g.varying = append(g.varying, s)
	}
}

func (s *source) feeds(user *source) {
	if user != nil {
		s.users = append(s.users, user)
	}
}

func (g *dependencies) bind(v *term.Var) *source {
	s := &source{depth: g.within.depth}
	g.vars[v] = s
	return s
}

// read records on what the value of t depends, if that goes into anything.
func (g *dependencies) read(t *term.Term, into *source) {
	switch {
	case t.Op == term.Const || t.Op == term.Global && g.isConstant(t):
	case t.Op == term.Ref:
		s := g.vars[t.Var]
		if s.feeds(into); g.within.depth > s.depth {
			s.capturedIn = append(s.capturedIn, g.within)
		}
	case t.Op == term.Block && !t.Mutable:
		for _, field := range t.Args {
			g.read(field, into)
		}
	case t.Op == term.Fun:
		g.within = &scope{fun: t, depth: g.within.depth + 1, outer: g.within}
		g.scopes = append(g.scopes, g.within)
		g.within.value.feeds(into)
		if g.mode == provable && isWide(t) {
			g.vary(&g.within.value)
		}
		g.readParts(t)
		g.within = g.within.outer
	case t.Op == term.LetRec || namesOne(t):
		for _, v := range t.Vars {
			g.bind(v).feeds(into)
		}
		if g.mode == provable {
			g.vary(into)
		}
		for i, v := range t.Vars {
			first := len(g.scopes)
			g.read(t.Args[i], g.vars[v])
			if g.mode == provable && t.Op == term.LetRec {
				// Each varies with the next, and so all with any.
				g.vars[t.Vars[(i+1)%len(t.Vars)]].feeds(&g.scopes[first].value)
			}
		}
		g.read(t.Last(), into)
	default:
		g.vary(into)
		g.readParts(t)
	}
}

func (g *dependencies) readParts(t *term.Term) {
	for _, v := range t.Vars {
		g.vary(g.bind(v))
	}
	for _, arg := range t.Args {
		g.read(arg, nil)
	}
}
