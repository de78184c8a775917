package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// match keeps its cases out of the handler's reach, so that they are in tail position:
//
//	match e with p -> a | exception x -> b   ⇒   join v -> (match v with p -> a) in try jump e with x -> b
func (t *translator) match(e *typed.Match) *term.Term {
	s := t.local()
	parts := t.exprs(subjectParts(e.Subject))
	if len(e.Handlers) == 0 {
		// Alone among tuples, that of a match is evaluated from left to right.
		return s.around(t.cases(s.variables(parts), e.Cases, nil, e.Span))
	}
	t.shareBodies(s, e)
	label, subject := t.Label(), term.NewVars(len(parts))
	attempt := t.handle(t.rightToLeft(term.NewJump(label, parts...), e.Span), e.Handlers, e.Span)
	return s.around(term.NewJoin(label, attempt, subject, t.cases(subject, e.Cases, nil, e.Span)))
}

// sharedBody is the label of a case such as A x | exception E x -> e, and the variables that it takes.
type sharedBody struct {
	label  int
	idents []*types.Path
}

// shareBodies translates, once each, the bodies that both a value and an exception lead to.
func (t *translator) shareBodies(s *scope, e *typed.Match) {
	for _, c := range e.Handlers {
		if !c.Shared {
			continue
		}
		shared := sharedBody{t.Label(), t.declareAll(c.Pattern)}
		params, body := t.varsOf(shared.idents), t.expr(c.Body)
		t.shared[c.Body] = shared
		s.add(func(rest *term.Term) *term.Term { return term.NewJoin(shared.label, rest, params, body) })
	}
}

func (t *translator) varsOf(idents []*types.Path) []*term.Var {
	vars := make([]*term.Var, len(idents))
	for i, ident := range idents {
		vars[i] = t.Var(ident)
	}
	return vars
}

// subjectParts takes a tuple apart, so that matching it does not build it.
func subjectParts(e typed.Expr) []typed.Expr {
	if tuple, is := e.(*typed.Tuple); is {
		return tuple.Parts
	}
	return []typed.Expr{e}
}

func (s *scope) variables(parts []*term.Term) []*term.Var {
	vars := make([]*term.Var, len(parts))
	for i, part := range parts {
		vars[i] = s.variable(part)
	}
	return vars
}

// handle raises the very same exception again if no handler takes it.
func (t *translator) handle(body *term.Term, handlers []typed.Case, at diag.Span) *term.Term {
	exn := &term.Var{}
	return term.NewTry(body, exn, t.cases([]*term.Var{exn}, handlers, term.NewPrim(prim.Raise, term.NewRef(exn)), at))
}

// cases translates a match. Unless otherwise is given, it should be exhaustive; but a
// value that no case takes, even one that was refuted, raises Match_failure.
func (t *translator) cases(subject []*term.Var, cases []typed.Case, otherwise *term.Term, at diag.Span) *term.Term {
	m := matching.Match{Subject: subject, Failure: otherwise, Partial: otherwise != nil}
	if otherwise == nil {
		m.Failure = t.raiseAt("Match_failure", at)
	}
	for _, c := range cases {
		t.declareAll(c.Pattern)
		clause, assumed := matching.Clause{Pattern: c.Pattern, Refuted: refutes(c)}, t.assume(c)
		if c.Guard != nil {
			clause.Guard = t.expr(c.Guard)
		}
		if shared := t.shared[c.Body]; c.Shared {
			clause.Body = term.NewJump(shared.label, term.NewRefs(t.varsOf(shared.idents))...)
		} else {
			clause.Body = t.expr(c.Body)
		}
		t.solver.Retract(assumed)
		m.Clauses = append(m.Clauses, clause)
	}
	code, report := matching.Compile(t, m)
	if report.Unrefuted != "" {
		panic(diag.Errorf(cases[report.Reached].Pattern.Base().Span,
			"This match case could not be refuted.\nHere is an example of a value that would reach it: %s", report.Unrefuted))
	}
	t.warnPartial(report, slices.ContainsFunc(cases, func(c typed.Case) bool { return c.Guard != nil }), at)
	for _, i := range report.Unused {
		t.warnings = append(t.warnings, diag.Warningf(diag.RedundantCase, cases[i].Pattern.Base().Span, "this match case is unused."))
	}
	return t.placed(code, at)
}

func (t *translator) declareAll(p typed.Pattern) []*types.Path {
	idents := matching.Bound(p)
	for _, ident := range idents {
		t.declare(ident)
	}
	return idents
}

func (t *translator) warnPartial(report matching.Report, guarded bool, at diag.Span) {
	if report.Unmatched == "" {
		return
	}
	w := diag.Warningf(diag.PartialMatch, at, "this pattern-matching is not exhaustive.\nHere is an example of a case that is not matched:\n%s", report.Unmatched)
	if guarded {
		w.Message += "\n(However, some guarded clause may match this value.)"
	}
	t.warnings = append(t.warnings, w)
}

func refutes(c typed.Case) bool {
	_, is := c.Body.(*typed.Unreachable)
	return is
}

// assume puts a case's equations in force, and returns the mark that ends them.
func (t *translator) assume(c typed.Case) int {
	t.out.Equations = t.out.Equations || refines(c.Pattern)
	return t.solver.Restore(c.Equations)
}

// refines reports whether to match p may tell anything of a type.
func refines(p typed.Pattern) bool {
	if c, is := p.(*typed.ConstructPattern); is && c.Constructor.Generalized && !types.DistinctVars(c.Constructor.Result.Repr().Args) {
		return true
	}
	return slices.ContainsFunc(matching.Parts(p), refines)
}

// destructure matches a value against one pattern, for the rest of the local scope s.
// A failure names the given place.
func (t *translator) destructure(s *scope, p typed.Pattern, subject []*term.Var, at diag.Span) {
	t.declareAll(p)
	// The rest is not there yet: a node stands for it, and is filled in later.
	hole := &term.Term{}
	code, report := matching.Compile(t, matching.Match{
		Subject: subject, Clauses: []matching.Clause{{Pattern: p, Body: hole}}, Failure: t.raiseAt("Match_failure", at),
	})
	t.warnPartial(report, false, at)
	s.add(func(rest *term.Term) *term.Term {
		*hole = *rest
		return code
	})
}

func (t *translator) bindings(s *scope, recursive bool, bindings []typed.Binding) {
	if recursive {
		t.recursive(s, bindings)
		return
	}
	for _, b := range bindings {
		leave := t.definingValue(nameOf(b.Pattern), b.Expr)
		switch p := b.Pattern.(type) {
		case *typed.VarPattern:
			s.bind(p.Var, t.named(p.Var, b.Expr))
			if twin := t.twinOf(p.Var); twin != nil {
				s.bind(twin, t.twin(p.Var))
			}
		default:
			leaveValue := t.enterValue("", nil)
			if matching.Inert(p) && len(matching.Bound(p)) == 0 {
				s.drop(b.Expr)
			} else if s.top {
				t.topPattern(s, b)
			} else {
				t.localPattern(s, b)
			}
			leaveValue()
		}
		leave()
	}
}

// named translates the definition of ident.
func (t *translator) named(ident *types.Path, e typed.Expr) *term.Term {
	defer t.enterValue(ident.Name, e)()
	defer t.definingValue(ident.Name, e)()
	code := t.expr(e)
	if len(code.Args) == 0 && code.Op != term.Ref && t.definition != nil && t.definition.Offset == e.Base().Span.Start {
		t.claim(code)
	}
	return code
}

// localPattern evaluates the parts of a tuple from the last to the first, and builds it only if the pattern names it.
func (t *translator) localPattern(s *scope, b typed.Binding) {
	if parts := t.spread(s, b); parts != nil {
		t.destructure(s, b.Pattern, parts, b.Pattern.Base().Span)
		return
	}
	parts := t.exprs(subjectParts(b.Expr))
	t.reorder(s, parts)
	t.destructure(s, b.Pattern, s.variables(parts), b.Pattern.Base().Span)
}

// topPattern gives the variables of a pattern a Def each, by way of a tuple of them all.
// That tuple holds nothing else, so the subject and its other parts can be collected.
func (t *translator) topPattern(s *scope, b typed.Binding) {
	inner := t.local()
	t.localPattern(inner, b)
	idents := matching.Bound(b.Pattern)
	if len(idents) == 1 {
		s.bind(idents[0], inner.around(t.path(idents[0]).term()))
		return
	}
	all := make(structure, len(idents))
	for i, ident := range idents {
		all[i] = t.path(ident)
	}
	tuple := s.hold(inner.around(all.term()))
	for i, ident := range idents {
		s.bind(ident, tuple.field(i).term())
	}
}
