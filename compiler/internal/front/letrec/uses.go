package letrec

import (
	"slices"

	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// mode is how much of a value an expression needs, from least to most.
type mode uint8

const (
	ignored  mode = iota
	delayed       // under a function or a lazy
	guarded       // stored in a block, or dropped
	returned      // the result itself
	read          // looked into, or passed to a function
)

// then gives the mode of what is used as inner by something that is used as m.
func (m mode) then(inner mode) mode {
	switch {
	case m == ignored || inner == ignored:
		return ignored
	case m == read || m == delayed || inner == returned:
		return m
	default:
		return inner
	}
}

// uses gives the strongest mode in which each identifier is used.
type uses map[*types.Path]mode

func (u uses) all(m mode, es ...typed.Expr) {
	for _, e := range es {
		if e != nil {
			u.expr(e, m)
		}
	}
}

func (u uses) expr(e typed.Expr, m mode) {
	look, store := m.then(read), m.then(guarded)
	switch e := e.(type) {
	case *typed.Ident:
		u[e.Path] = max(u[e.Path], m)
	case *typed.Let:
		u.expr(e.Body, m)
		u.bindings(e.Bindings, e.Rec, m)
	case *typed.Function:
		u.all(m.then(delayed), e.Default)
		u.cases(e.Cases, m.then(delayed))
	case *typed.Apply:
		if makesRef(e) || slices.Contains(e.Args, nil) && e.Args[0] == nil {
			look = store
		}
		u.expr(e.Func, look)
		u.all(look, e.Args...)
	case *typed.Match:
		subject := u.cases(e.Cases, m)
		u.cases(e.Arms()[len(e.Cases):], m)
		u.expr(e.Subject, subject)
	case *typed.Try:
		u.expr(e.Body, m)
		u.cases(e.Handlers, m)
	case *typed.Tuple:
		u.all(store, e.Parts...)
	case *typed.Construct:
		u.all(store, e.Args...)
	case *typed.Record:
		if u.all(look, e.With); e.Decl.Float {
			store = look
		}
		u.all(store, e.Fields...)
	case *typed.Array:
		if !holdsPointers(e) {
			store = look
		}
		u.all(store, e.Elements...)
	case *typed.GetField:
		u.expr(e.Record, look)
	case *typed.SetField:
		u.all(look, e.Record, e.Value)
	case *typed.If:
		u.expr(e.Cond, look)
		u.all(m, e.Then, e.Else)
	case *typed.Sequence:
		u.expr(e.First, store)
		u.expr(e.Second, m)
	case *typed.While:
		u.expr(e.Cond, look)
		u.expr(e.Body, store)
	case *typed.For:
		u.all(look, e.From, e.To)
		u.expr(e.Body, store)
	case *typed.Assert:
		u.expr(e.Cond, look)
	case *typed.Lazy:
		if _, named := e.Body.(*typed.Ident); !named {
			m = m.then(delayed)
		}
		u.expr(e.Body, m)
	case *typed.LetItem:
		u.expr(e.Body, m)
		u.item(e.Item, look)
	}
}

// cases gives the mode in which the cases use their subject.
func (u uses) cases(cases []typed.Case, m mode) mode {
	subject := ignored
	for _, c := range cases {
		u.all(m.then(read), c.Guard)
		u.expr(c.Body, m)
		subject = max(subject, u.pattern(c.Pattern, m))
	}
	return subject
}

// pattern gives the mode of a value that p matches, once the uses of p's variables are known.
func (u uses) pattern(p typed.Pattern, m mode) mode {
	need := guarded
	if looksInside(p) {
		need = read
	}
	for _, ident := range matching.Bound(p) {
		need = max(need, u[ident])
	}
	return m.then(need)
}

func looksInside(p typed.Pattern) bool {
	switch p.(type) {
	case *typed.AnyPattern, *typed.VarPattern, *typed.AliasPattern, *typed.OrPattern:
		return slices.ContainsFunc(matching.Parts(p), looksInside)
	default:
		return true
	}
}

func (u uses) bindings(bindings []typed.Binding, recursive bool, m mode) {
	done := make([]mode, len(bindings))
	for again := true; again; {
		again = false
		for i, b := range bindings {
			if need := u.pattern(b.Pattern, m); need > done[i] {
				u.expr(b.Expr, need)
				done[i], again = need, recursive
			}
		}
	}
}

// item takes all that a local module evaluates to be used in the mode m.
func (u uses) item(item typed.Item, m mode) {
	switch item := item.(type) {
	case *typed.Eval:
		u.expr(item.Expr, m)
	case *typed.Values:
		for _, b := range item.Bindings {
			u.expr(b.Expr, m)
		}
	case *typed.BindModule:
		u.module(item.Module, m)
	case *typed.Include:
		u.module(item.Module, m)
	}
}

func (u uses) module(module typed.Module, m mode) {
	switch module := module.(type) {
	case *typed.Structure:
		for _, item := range module.Items {
			u.item(item, m)
		}
	case *typed.Functor:
		u.module(module.Body, m)
	case *typed.ApplyFunctor:
		u.module(module.Functor, m)
		u.module(module.Arg, m)
	case *typed.Coerce:
		u.module(module.Module, m)
	}
}
