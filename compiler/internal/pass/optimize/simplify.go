package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// simplifier copies one def. On the way it names every intermediate result,
// folds what it knows, and inlines.
type simplifier struct {
	*rounder
	def *def
	// pending are the binders that wait for the term being built as their body.
	pending []*term.Term
	// known gives what a variable of the output is bound to.
	known map[*term.Var]*term.Term
	// recursive holds the local functions that call themselves.
	recursive map[*term.Var]bool
	facts     facts
	context
	lastContinuation int
	// room is how much inlining may still add to the def, where it is not called for by the arguments.
	room int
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
	census *census
	atoms  map[*term.Var]*term.Term
	// delayed holds functions that are called once, and are simplified there.
	delayed map[*term.Var]*term.Term
	labels  map[int]*label
	self    *specialisation
}

func newEnv(c *census) *env { return &env{census: c, atoms: map[*term.Var]*term.Term{}} }

// label is a Join or Loop of the input.
type label struct {
	source       *term.Term
	continuation int
	// number is its label in the output, where used says that a Jump has it.
	number int
	used   bool
}

// fresh gives vars their copies in the output.
func (e *env) fresh(vars []*term.Var) []*term.Var {
	copies := term.CopyVars(vars)
	for i, v := range vars {
		e.atoms[v] = term.NewRef(copies[i])
	}
	return copies
}

// name binds step to a variable that looks like v, unless it is an atom.
func (s *simplifier) name(step *term.Term, like *term.Var) *term.Term {
	if isAtom(step) {
		return step
	}
	v := &term.Var{}
	if like != nil {
		v.Name, v.Kind = like.Name, like.Kind
	}
	s.pending = append(s.pending, term.NewLet(v, step, nil))
	if step.Op != term.Ref {
		s.known[v] = step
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
		if atom := e.atoms[t.Var]; atom != nil {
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
	out.Args = s.atoms(t.Args, e)
	switch t.Op {
	case term.Assign:
		out.Var = e.atoms[t.Var].Var
	case term.Block:
		return s.block(&out)
	case term.Prim:
		return s.primitive(&out)
	}
	return &out
}

// let binds the variables of t. If that never ends, it returns the step that leaves.
func (s *simplifier) let(t *term.Term, e *env) (exit *term.Term) {
	single := len(t.Vars) == 1 && !t.Vars[0].Mutable
	if single && t.Args[0].Op == term.Fun && e.census != nil {
		u := e.census.of(t.Vars[0])
		if u.uses == 0 {
			return nil
		}
		if u.uses == 1 && u.calls == 1 && s.on(switchInline) {
			if e.delayed == nil {
				e.delayed = map[*term.Var]*term.Term{}
			}
			e.delayed[t.Vars[0]] = t.Args[0]
			return nil
		}
	}
	switch step := s.operand(t.Args[0], e); {
	case diverges(step):
		return step
	case single:
		e.atoms[t.Vars[0]] = s.name(step, t.Vars[0])
	case step.Op == term.Values:
		e.bind(t.Vars, step.Args)
	default:
		s.pending = append(s.pending, &term.Term{Op: term.Let, Vars: e.fresh(t.Vars), Args: []*term.Term{step, nil}})
	}
	return nil
}

func (e *env) bind(vars []*term.Var, atoms []*term.Term) {
	for i, v := range vars {
		e.atoms[v] = atoms[i]
	}
}

func (s *simplifier) letRec(t *term.Term, e *env) {
	group := &term.Term{Op: term.LetRec, Vars: e.fresh(t.Vars), Args: make([]*term.Term, len(t.Args))}
	outer := s.context
	s.hot = true
	for i, v := range group.Vars {
		// Until it is simplified, only its arity is of use.
		s.known[v], s.recursive[v] = t.Args[i], true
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
	out.Vars = e.fresh(params)
	out.Args = []*term.Term{s.scoped(t.Last(), e)}
	s.context, s.facts.function = outer, available
	return &out
}

// maxParams bounds the parameters that a pass gives a function.
const maxParams = 12

func (s *simplifier) enter(t *term.Term, e *env) *label {
	if e.labels == nil {
		e.labels = map[int]*label{}
	}
	l := &label{source: t, continuation: s.continuation, number: s.newLabel()}
	e.labels[t.Label()] = l
	return l
}

func (s *simplifier) join(t *term.Term, e *env) *term.Term {
	l, start, mark := s.enter(t, e), len(s.pending), s.facts.mark()
	body := s.term(t.Args[0], e)
	if !l.used {
		return body
	}
	body = s.wrap(start, body)
	s.facts.undo(mark)
	params := e.fresh(t.Vars)
	return term.NewJoin(l.number, body, params, s.scoped(t.Last(), e))
}

func (s *simplifier) loop(t *term.Term, e *env) *term.Term {
	initial := s.atoms(t.Args[:len(t.Vars)], e)
	l, outer := s.enter(t, e), s.context
	s.once, s.hot = false, true
	vars := e.fresh(t.Vars)
	body := s.scoped(t.Last(), e)
	s.context = outer
	if l.used {
		return term.NewLoop(l.number, vars, initial, body)
	}
	for i, v := range vars {
		s.pending = append(s.pending, term.NewLet(v, initial[i], nil))
	}
	for ; body.Op == term.Let || body.Op == term.LetRec; body = body.Last() {
		s.pending = append(s.pending, body)
	}
	return body
}

func (s *simplifier) jump(t *term.Term, e *env) *term.Term {
	l, args := e.labels[t.Label()], s.atoms(t.Args, e)
	if handler := l.source.Last(); l.source.Op == term.Join {
		onlyJump := e.census != nil && e.census.jumps[t.Label()] == 1
		if l.continuation == s.continuation && (onlyJump || isAtom(handler)) {
			e.bind(l.source.Vars, args)
			return s.term(handler, e)
		}
	}
	l.used = true
	return term.NewJump(l.number, args...)
}

func (s *simplifier) try(t *term.Term, e *env) *term.Term {
	outer := s.notInTail()
	body := s.scoped(t.Args[0], e)
	s.context = outer
	if isAtom(body) {
		return body
	}
	exn := e.fresh(t.Vars)[0]
	return term.NewTry(body, exn, s.scoped(t.Last(), e))
}

func (s *simplifier) branch(t *term.Term, e *env) *term.Term {
	subject, arms := s.atom(t.Args[0], e), t.Args[1:]
	for t.Op == term.If && s.lookup(subject).IsPrim(prim.Not) {
		subject, arms = s.facts.value(s.lookup(subject).Args[0]), []*term.Term{arms[1], arms[0]}
	}
	if i, ok := chooseArm(t, s.shapeOf(subject)); ok {
		return s.term(arms[i], e)
	}
	out := *t
	out.Args = append(make([]*term.Term, 0, len(t.Args)), subject)
	for i, arm := range arms {
		mark := s.facts.mark()
		s.assume(subject, armShape(t, i))
		out.Args = append(out.Args, s.scoped(arm, e))
		s.facts.undo(mark)
	}
	if t.Op == term.If {
		yes, isInt := out.Args[1].IsInt()
		no, isAlsoInt := out.Args[2].IsInt()
		switch {
		case isInt && isAlsoInt && yes == 1 && no == 0:
			return subject
		case isInt && isAlsoInt && yes == 0 && no == 1:
			return term.NewPrim(prim.Not, subject)
		}
	}
	return &out
}
