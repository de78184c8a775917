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
		u.path(e.Path, m)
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
	case *typed.Tag:
		u.all(store, e.Arg)
	case *typed.Pack:
		u.module(e.Module, m)
	case *typed.Construct:
		if k := e.Constructor; k.Owner == nil {
			u.path(k.Extension, look)
		} else if k.Owner.Unboxed {
			store = m
		}
		u.all(store, e.Args...)
	case *typed.Record:
		if u.all(look, e.With); e.Decl.Float {
			store = look
		} else if e.Decl.Unboxed {
			store = m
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
		u.item(e.Item, m)
	case *typed.New:
		u.path(e.Class, look)
	case *typed.ClassName:
		u.path(e.Class, look)
	default:
		u.all(look, typed.ObjectParts(e)...)
	}
}

// path notes a use of p. To reach a component is to look into its module.
func (u uses) path(p *types.Path, m mode) {
	if p.Parent != nil {
		p, m = p.Root(), m.then(read)
	}
	u[p] = max(u[p], m)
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
		u.extensions(p, m.then(read))
	}
	for _, ident := range matching.Bound(p) {
		need = max(need, u[ident])
	}
	return m.then(need)
}

func (u uses) extensions(p typed.Pattern, m mode) {
	if c, is := p.(*typed.ConstructPattern); is && c.Constructor.Owner == nil {
		u.path(c.Constructor.Extension, m)
	}
	for _, part := range matching.Parts(p) {
		u.extensions(part, m)
	}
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

// item notes what an item needs, once the uses of what it binds are known.
func (u uses) item(item typed.Item, m mode) {
	switch item := item.(type) {
	case *typed.Eval:
		u.expr(item.Expr, m.then(guarded))
	case *typed.Values:
		u.bindings(item.Bindings, item.Rec, m)
	case *typed.Extension:
		if item.Rebind != nil {
			u.path(item.Rebind, m.then(read))
		}
	case *typed.BindModule:
		u.module(item.Module, m.then(max(guarded, u[item.Var])))
	case *typed.Classes:
		for _, class := range item.Classes {
			u.expr(class.Expr, m.then(read))
		}
	case *typed.RecModules:
		for _, module := range item.Modules {
			u.module(module.Module, m.then(read))
		}
	case *typed.Include:
		u.module(item.Module, m.then(read))
	}
}

func (u uses) module(module typed.Module, m mode) {
	switch module := module.(type) {
	case *typed.ModuleIdent:
		u.path(module.Path, m)
	case *typed.Structure:
		for _, field := range module.Fields {
			u.path(field, m.then(guarded))
		}
		for _, item := range slices.Backward(module.Items) {
			u.item(item, m)
		}
	case *typed.Functor:
		u.module(module.Body, m.then(delayed))
	case *typed.ApplyFunctor:
		u.module(module.Functor, m.then(read))
		u.module(module.Arg, m.then(read))
	case *typed.Unpack:
		u.expr(module.Expr, m)
	case *typed.Coerce:
		if _, built := module.Module.(*typed.Structure); module.Coercion != nil && (!built || slices.ContainsFunc(module.Coercion.Fields, coerced)) {
			m = m.then(read)
		}
		u.module(module.Module, m)
	}
}

func coerced(f typed.FieldCoercion) bool { return f.Coercion != nil }
