package warn

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// Statement checks an expression of type t that should give (). It was typed one level above the solver's.
func (w *Watcher) Statement(e ast.Expr, t *types.Type, s *types.Solver) {
	if t = types.Expand(t); t.Kind == types.Var && s.Generalizable(t) {
		w.warn(diag.NonreturningStatement, lastPart(e, true).Base().Span, "this statement never returns, or its type is unsound.")
		return
	}
	w.dropped(e, t, true)
}

// dropped checks an expression whose value is not used. Only a statement must have the type unit.
func (w *Watcher) dropped(e ast.Expr, t *types.Type, statement bool) {
	if !w.may(diag.PartialApplication, diag.NonUnitStatement) {
		return
	}
	check := func() {
		t := types.Expand(t)
		explained := t.Kind == types.Var || t.Is(types.Unit) || t.Kind == types.Arrow && w.partialCalls(e)
		if statement && !explained {
			w.warn(diag.NonUnitStatement, lastPart(e, false).Base().Span, "this expression should have type unit.")
		}
	}
	if types.Expand(t).Kind == types.Var {
		w.postponed = append(w.postponed, check)
	} else {
		check()
	}
}

// partialCalls reports the calls whose results e, a function, may be. It tells whether e can be nothing else.
func (w *Watcher) partialCalls(e ast.Expr) (only bool) {
	var cases []ast.Case
	switch e := lastPart(e, false).(type) {
	case *ast.Apply, *ast.Send, *ast.New, *ast.LetOp:
		w.warn(diag.PartialApplication, e.Base().Span, "this application is partial: it may lack some arguments.")
		return true
	case *ast.If:
		cases = []ast.Case{{Body: e.Then}, {Body: e.Else}}
	case *ast.Match:
		cases = e.Cases
	case *ast.Try:
		cases = append([]ast.Case{{Body: e.Body}}, e.Cases...)
	default:
		return false
	}
	only = true
	for _, c := range cases {
		only = w.partialCalls(c.Body) && only
	}
	return only
}

// lastPart goes to the end of e's lets and sequences and, if asked, down the first of its branches.
func lastPart(e ast.Expr, branches bool) ast.Expr {
	for {
		var next, branch ast.Expr
		switch e := e.(type) {
		case *ast.Let:
			next = e.Body
		case *ast.LetItem:
			next = e.Body
		case *ast.Sequence:
			next = e.Second
		case *ast.If:
			branch = e.Then
		case *ast.Match:
			branch = e.Cases[0].Body
		case *ast.Try:
			branch = e.Body
		}
		if branches && branch != nil {
			next = branch
		}
		if next == nil {
			return e
		}
		e = next
	}
}

// Override checks a member of a class, which may replace the known one.
func (w *Watcher) Override(m *ast.Member, known *types.Entry) {
	switch {
	case known == nil || known.Has(types.Virtual) || m.Virtual || m.Override:
	case m.Kind == ast.Method:
		w.warn(diag.MethodOverride, m.Span, "the method %s is overridden. Write method! if that is meant.", m.Name.Text)
	default:
		w.warn(diag.VariableOverride, m.Name.Span, "the instance variable %s is overridden. Write val! if that is meant.", m.Name.Text)
	}
}

// Record checks the expression that builds a record of the type d.
func (w *Watcher) Record(e *ast.Record, d *types.Decl) {
	if e.With != nil && len(e.Fields) == len(d.Fields) {
		w.warn(diag.UselessWith, e.Span, "every field is given, so the 'with' clause is useless.")
	}
}
