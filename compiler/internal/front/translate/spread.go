package translate

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/term"
)

// meeting is where the branches of an expression bring the parts of a tuple.
type meeting struct{ label, parts int }

// spread binds the parts of a tuple that comes out of branches, and never builds it:
//
//	let a, b = if c then (1, 2) else f () in e
//	⇒   join (a, b) -> e in if c then jump (1, 2) else let p = f () in jump (p.0, p.1)
//
// The pattern must be a tuple, so that nothing names the whole. Each jump is the last
// thing that its branch does. It returns nil if b is not of that form.
func (t *translator) spread(s *scope, b typed.Binding) []*term.Var {
	pattern, is := b.Pattern.(*typed.TuplePattern)
	if !is || isTuple(b.Expr) {
		return nil
	}
	ends := endsOf(b.Expr)
	if !slices.ContainsFunc(ends, func(e end) bool { return isTuple(e.Expr) }) {
		return nil
	}
	to := meeting{t.Label(), len(pattern.Parts)}
	for _, e := range ends {
		t.instead[e.Expr] = func() *term.Term { return t.deliver(e.Expr, to) }
	}
	branches, parts := t.expr(b.Expr), term.NewVars(to.parts)
	s.add(func(rest *term.Term) *term.Term { return term.NewJoin(to.label, branches, parts, rest) })
	return parts
}

func isTuple(e typed.Expr) bool {
	_, is := e.(*typed.Tuple)
	return is
}

// deliver takes the value of e, a tuple, to a meeting.
func (t *translator) deliver(e typed.Expr, to meeting) *term.Term {
	if tuple, is := e.(*typed.Tuple); is {
		return t.rightToLeft(term.NewJump(to.label, t.exprs(tuple.Parts)...), tuple.Span)
	}
	s, parts := t.local(), make([]*term.Term, to.parts)
	whole := atom{term.NewRef(s.variable(t.expr(e)))}
	for i := range parts {
		parts[i] = whole.field(i).term()
	}
	return s.around(term.NewJump(to.label, parts...))
}
