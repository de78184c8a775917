package simplify

import (
	"slices"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// simplifier copies one def. On the way it names every intermediate result,
// folds what it knows, and inlines.
type simplifier struct {
	*visit
	def *program.Def
	// pending are the binders that wait for the term being built as their body.
	pending []*term.Term
	// known gives what a variable of the output is bound to.
	known term.Table[*term.Term]
	// recursive holds the local functions that call themselves.
	recursive map[*term.Var]bool
	facts     facts
	context
	lastContinuation int
	// recurs is set if the def is on a cycle of calls.
	recurs bool
	// room is how much inlining may still add to the def, where it is not called for by the arguments.
	room int
	// inlining is of the innermost call being inlined, if origins are followed.
	inlining *origin.Inlining
}

// context is where the term being simplified stands.
type context struct {
	// continuation is the same for two terms if one is in tail position of the other.
	continuation int
	// inlined counts the calls being inlined around it.
	inlined int
	// once is set if it runs at most once, and hot if it is in a loop or recursion.
	once, hot bool
}

// env is one copy of a body. A variable that it lacks belongs to the output.
type env struct {
	census *analysis.Census
	atoms  term.Table[*term.Term]
	// delayed holds functions that are called once, and are simplified there.
	delayed map[*term.Var]*term.Term
	labels  map[int]*label
	self    *specialisation
}

func newEnv(c *analysis.Census) *env {
	if c == nil {
		return &env{}
	}
	return &env{census: c, atoms: term.NewTable[*term.Term](c.Vars())}
}

// fresh gives vars their copies in the output.
func (e *env) fresh(vars []*term.Var) []*term.Var {
	copies := term.CopyVars(vars)
	for i, v := range vars {
		e.atoms.Set(v, term.NewRef(copies[i]))
	}
	return copies
}

// name binds step to a variable that looks like v, unless it is an atom.
func (s *simplifier) name(step *term.Term, like *term.Var) *term.Term {
	if analysis.IsAtom(step) {
		return step
	}
	v := &term.Var{}
	if like != nil {
		v.Name, v.Kind = like.Name, like.Kind
	}
	s.pending = append(s.pending, term.NewLet(v, step, nil))
	if step.Op != term.Ref {
		s.known.Set(v, step)
		s.facts.remember(step, v)
	}
	return term.NewRef(v)
}

// wrap puts t under the binders that are pending from start on.
func (s *simplifier) wrap(start int, t *term.Term) *term.Term {
	for _, binder := range slices.Backward(s.pending[start:]) {
		binder.Args[len(binder.Args)-1], t = t, binder
	}
	s.pending = s.pending[:start]
	return t
}

// scoped simplifies t as a whole term, whose binders and facts hold only within.
func (s *simplifier) scoped(t *term.Term, e *env) *term.Term {
	start, mark := len(s.pending), s.facts.mark()
	t = s.wrap(start, s.term(t, e))
	s.facts.undo(mark)
	return t
}

// notInTail starts a new continuation, and returns the context to restore.
func (s *simplifier) notInTail() context {
	outer := s.context
	s.lastContinuation++
	s.continuation = s.lastContinuation
	return outer
}

func (s *simplifier) operand(t *term.Term, e *env) *term.Term {
	outer := s.notInTail()
	t = s.term(t, e)
	s.context = outer
	return t
}

func (s *simplifier) atom(t *term.Term, e *env) *term.Term { return s.name(s.operand(t, e), nil) }

func (s *simplifier) atoms(args []*term.Term, e *env) []*term.Term {
	atoms := make([]*term.Term, len(args))
	for i, arg := range args {
		atoms[i] = s.atom(arg, e)
	}
	return atoms
}

// term emits the binders of t, and returns a last step that is no binder.
func (s *simplifier) term(t *term.Term, e *env) *term.Term {
	for ; t.Op == term.Let || t.Op == term.LetRec; t = t.Last() {
		if t.Op == term.LetRec {
			s.letRec(t, e)
		} else if exit := s.let(t, e); exit != nil {
			return exit
		}
	}
	switch t.Op {
	case term.Ref:
		if atom := e.atoms.Get(t.Var); atom != nil {
			t = atom
		}
		return s.facts.value(t)
	case term.Const:
		return t
	case term.Global:
		return s.global(t)
	case term.Fun:
		return s.fun(t, t.Vars, e)
	case term.Apply:
		return s.apply(t, e)
	case term.If, term.Switch:
		return s.branch(t, e)
	case term.Join:
		return s.join(t, e)
	case term.Loop:
		return s.loop(t, e)
	case term.Jump:
		return s.jump(t, e)
	case term.Try:
		return s.try(t, e)
	}
	out := *t
	out.Args, out.Pos = s.atoms(t.Args, e), s.origin(t)
	switch t.Op {
	case term.Assign:
		out.Var = e.atoms.Get(t.Var).Var
	case term.Block:
		return s.block(&out)
	case term.Prim:
		return s.primitive(&out)
	}
	return &out
}

// let binds the variables of t. If that never ends, it returns the step that leaves.
// A function whose only use is a full call waits, and is simplified in its place:
// it has no effect where it stands, and all that it captures is in scope there.
func (s *simplifier) let(t *term.Term, e *env) (exit *term.Term) {
	single := analysis.BindsOne(t)
	if single && t.Args[0].Op == term.Fun && e.census != nil {
		u := e.census.Of(t.Vars[0])
		if u.Uses == 0 {
			return nil
		}
		if u.Uses == 1 && u.Calls == 1 && s.On(program.Inline) {
			if e.delayed == nil {
				e.delayed = map[*term.Var]*term.Term{}
			}
			e.delayed[t.Vars[0]] = t.Args[0]
			return nil
		}
	}
	switch step := s.operand(t.Args[0], e); {
	case analysis.Diverges(step):
		return step
	case single:
		e.atoms.Set(t.Vars[0], s.name(step, t.Vars[0]))
	case step.Op == term.Values:
		e.bind(t.Vars, step.Args)
	default:
		s.pending = append(s.pending, &term.Term{Op: term.Let, Vars: e.fresh(t.Vars), Args: []*term.Term{step, nil}})
	}
	return nil
}

func (e *env) bind(vars []*term.Var, atoms []*term.Term) {
	for i, v := range vars {
		e.atoms.Set(v, atoms[i])
	}
}

func (s *simplifier) letRec(t *term.Term, e *env) {
	group := &term.Term{Op: term.LetRec, Vars: e.fresh(t.Vars), Args: make([]*term.Term, len(t.Args))}
	outer := s.context
	s.hot = true
	for i, v := range group.Vars {
		// Until it is simplified, only its arity is of use.
		s.known.Set(v, t.Args[i])
		s.recursive[v] = true
	}
	for i := range group.Vars {
		group.Args[i] = s.fun(t.Args[i], t.Args[i].Vars, e)
	}
	s.context = outer
	s.pending = append(s.pending, group)
}

// fun simplifies the function t, as a function of params.
func (s *simplifier) fun(t *term.Term, params []*term.Var, e *env) *term.Term {
	outer, available := s.notInTail(), s.facts.enterFunction()
	s.once = false
	out := *t
	out.Vars, out.Pos = e.fresh(params), s.origin(t)
	// The body runs in a frame of its own, wherever the closure is made.
	inlining := s.inlining
	s.inlining = nil
	out.Args = []*term.Term{s.scoped(t.Last(), e)}
	s.context, s.facts.function, s.inlining = outer, available, inlining
	return &out
}
