package simplify

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// label is a Join or Loop of the input.
type label struct {
	source       *term.Term
	continuation int
	// number is its label in the output, where used says that a Jump has it.
	number int
	used   bool
}

func (s *simplifier) enter(t *term.Term, e *env) *label {
	if e.labels == nil {
		e.labels = map[int]*label{}
	}
	l := &label{source: t, continuation: s.continuation, number: s.def.NewLabel()}
	e.labels[t.Label()] = l
	return l
}

// join leaves out the label if no jump to it remains.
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
		return term.NewLoop(l.number, vars, initial, body).At(s.origin(t))
	}
	for i, v := range vars {
		s.pending = append(s.pending, term.NewLet(v, initial[i], nil))
	}
	for ; body.Op == term.Let || body.Op == term.LetRec; body = body.Last() {
		s.pending = append(s.pending, body)
	}
	return body
}

// jump puts a Join's handler in the place of a jump to it, if that copies no
// work. The jump must return to where the Join does, and so is in no Try of its own.
func (s *simplifier) jump(t *term.Term, e *env) *term.Term {
	l, args := e.labels[t.Label()], s.atoms(t.Args, e)
	if handler := l.source.Last(); l.source.Op == term.Join {
		onlyJump := e.census != nil && e.census.Jumps(t.Label()) == 1
		if l.continuation == s.continuation && (onlyJump || analysis.IsAtom(handler)) {
			e.bind(l.source.Vars, args)
			return s.term(handler, e)
		}
	}
	l.used = true
	return term.NewJump(l.number, args...).At(s.origin(t))
}

func (s *simplifier) try(t *term.Term, e *env) *term.Term {
	outer := s.notInTail()
	body := s.scoped(t.Args[0], e)
	s.context = outer
	if analysis.IsAtom(body) {
		return body
	}
	exn := e.fresh(t.Vars)[0]
	return term.NewTry(body, exn, s.scoped(t.Last(), e)).At(s.origin(t))
}

// branch takes the arm that a known subject picks, and else tells each arm what its test has found.
// The subject of an If is a boolean, so it is 1 in the first arm.
func (s *simplifier) branch(t *term.Term, e *env) *term.Term {
	subject, arms := s.atom(t.Args[0], e), t.Args[1:]
	for t.Op == term.If && s.lookup(subject).IsPrim(prim.Not) {
		subject, arms = s.operandOf(subject, 0), []*term.Term{arms[1], arms[0]}
	}
	if i, ok := analysis.ChooseArm(t, s.shapeOf(subject)); ok {
		return s.term(arms[i], e)
	}
	out := *t
	out.Args, out.Pos = append(make([]*term.Term, 0, len(t.Args)), subject), s.origin(t)
	for i, arm := range arms {
		mark := s.facts.mark()
		s.assume(subject, analysis.ArmShape(t, i))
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
			return term.NewPrim(prim.Not, subject).At(out.Pos)
		}
	}
	return &out
}
