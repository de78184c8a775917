package translate

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// module evaluates m in s. The names of its exceptions begin with prefix, which may be empty.
func (t *translator) module(s *scope, m typed.Module, prefix string) value {
	switch m := m.(type) {
	case *typed.ModuleIdent:
		t.lastModule = m.Span
		return t.path(m.Path)
	case *typed.Structure:
		for _, item := range m.Items {
			t.item(s, item, prefix)
		}
		fields := make(structure, len(m.Fields))
		for i, field := range m.Fields {
			fields[i] = t.path(field)
		}
		return fields
	case *typed.Functor:
		return s.hold(withInlining(t.functor(m, prefix), m.Inline))
	case *typed.ApplyFunctor:
		return s.hold(t.instantiate(s, m))
	case *typed.Unpack:
		return s.hold(t.expr(m.Expr))
	default:
		c := m.(*typed.Coerce)
		coerced := func(s *scope) value { return t.coerce(s, t.module(s, c.Module, prefix), c.Coercion, c.Span) }
		if _, applied := c.Module.(*typed.ApplyFunctor); applied && c.Coercion != nil {
			// A block of its own lets go of what the signature hides.
			inner := t.local()
			return s.hold(inner.around(coerced(inner).term()))
		}
		return coerced(s)
	}
}

// instantiate gives the call of a functor. Curried ones stay one call. An argument that
// computes values has a scope of its own, so that they die unless the functor keeps them.
func (t *translator) instantiate(s *scope, m *typed.ApplyFunctor) *term.Term {
	var functor *term.Term
	inline := m.Inline
	if inner, curried := m.Functor.(*typed.ApplyFunctor); curried {
		functor = t.instantiate(s, inner)
		for ; curried; inner, curried = inner.Functor.(*typed.ApplyFunctor) {
			inline = cmp.Or(inline, inner.Inline)
		}
	} else {
		functor = t.module(s, m.Functor, "").term()
	}
	arg := term.NewInt(0)
	if computes(m.Arg) {
		inner := t.local()
		arg = inner.around(t.module(inner, m.Arg, "").term())
	} else if m.Arg != nil {
		arg = t.module(s, m.Arg, "").term()
	}
	return t.call(application{function: functor, args: []*term.Term{arg}, hints: ast.Hints{Inline: inline}}, m.Span)
}

// computes reports whether to evaluate m, which may be nil, may do more than name values and make functions.
func computes(m typed.Module) bool {
	switch m := m.(type) {
	case nil, *typed.ModuleIdent, *typed.Functor:
		return false
	case *typed.Coerce:
		return computes(m.Module)
	case *typed.Structure:
		return slices.ContainsFunc(m.Items, itemComputes)
	default:
		return true
	}
}

func itemComputes(item typed.Item) bool {
	switch item := item.(type) {
	case *typed.Values:
		return slices.ContainsFunc(item.Bindings, func(b typed.Binding) bool { return !immediatelyKnown(b.Expr) || !matching.Inert(b.Pattern) })
	case *typed.Extension:
		return false
	case *typed.BindModule:
		return computes(item.Module)
	case *typed.Include:
		return computes(item.Module)
	default:
		return true
	}
}

func (t *translator) functor(m *typed.Functor, prefix string) *term.Term {
	param := &term.Var{}
	if m.Param != nil {
		param = t.declare(m.Param)
	}
	if m.Param == nil {
		prefix = ""
	} else if prefix != "" {
		prefix += "(" + param.Name + ")"
	}
	if inner, curried := m.Body.(*typed.Functor); curried {
		return t.placed(term.NewFun([]*term.Var{param}, t.functor(inner, prefix)), m.Span)
	}
	body := t.local()
	return t.placed(term.NewFun([]*term.Var{param}, body.around(t.module(body, m.Body, prefix).term())), m.Span)
}

// coerce only picks fields, which never change. Around a functor it makes one that
// applies the original once for each of its own applications.
func (t *translator) coerce(s *scope, v value, c *typed.Coercion, at diag.Span) value {
	if c == nil {
		return v
	}
	if c.Functor {
		param, body := &term.Var{}, t.local()
		arg := t.coerce(body, atom{term.NewRef(param)}, c.Arg, at)
		result := t.coerce(body, body.hold(term.NewApply(v.term(), arg.term())), c.Result, at)
		return s.hold(term.NewFun([]*term.Var{param}, body.around(result.term())))
	}
	fields := make(structure, len(c.Fields))
	for i, f := range c.Fields {
		switch {
		case f.Primitive != nil:
			fields[i] = s.hold(t.primitiveValue(t.use(f.Primitive, f.Primitive.Type, at)))
		case f.Absent != nil:
			fields[i] = s.hold(absent(f.Absent, at))
		case f.Alias != nil:
			fields[i] = t.coerce(s, t.path(f.Alias), f.Coercion, at)
		default:
			fields[i] = t.coerce(s, v.field(f.From), f.Coercion, at)
		}
	}
	return fields
}

// absent stands for a newer function of the library, where a module that lacks it is passed on.
// No version of OCaml accepts a program that then calls it.
func absent(item *types.Path, at diag.Span) *term.Term {
	if item.Space != types.ValueName || types.Expand(item.Value().Type).Kind != types.Arrow {
		panic(diag.Errorf(at, "Signature mismatch:\n`%s' is required but not provided", item.Name))
	}
	return term.NewApply(term.NewGlobal(naming.Absent), term.NewString(item.Name))
}

func (t *translator) item(s *scope, item typed.Item, prefix string) {
	switch item := item.(type) {
	case *typed.Eval:
		t.effect(s, item.Expr)
	case *typed.Values:
		t.bindings(s, item.Rec, item.Bindings)
	case *typed.Extension:
		if item.Rebind != nil {
			t.values[item.Var] = t.path(item.Rebind)
		} else {
			s.bind(item.Var, term.NewPrim(prim.NewException, term.NewString(qualify(prefix, item.Var))))
		}
	case *typed.BindModule:
		t.bindModule(s, item, prefix)
	case *typed.Classes:
		t.classes(s, item)
	case *typed.RecModules:
		t.recModules(s, item.Modules, prefix)
	case *typed.Include:
		t.include(s, item)
	}
}

// effect evaluates an item that has no name.
func (t *translator) effect(s *scope, e typed.Expr) {
	defer t.definingValue("", e)()
	s.drop(e)
}

// include binds the fields of a module one by one, so that a closure which uses one does not keep them all.
func (t *translator) include(s *scope, item *typed.Include) {
	m := t.module(s, item.Module, "")
	for i, ident := range item.Vars {
		field := m.field(i)
		if read, exists := field.(atom); exists && !s.top {
			field = s.hold(read.term())
		}
		t.values[ident] = field
	}
}

func (t *translator) bindModule(s *scope, item *typed.BindModule, prefix string) {
	if item.Var == nil {
		t.module(s, item.Module, "")
		return
	}
	defer t.enter("."+item.Var.Name, inModule, nil)()
	if t.definition == nil && typed.IsFunctor(item.Module) {
		defer t.defining(item.Var.Name, item.Module.ModuleBase().Span)()
	}
	if prefix != "" {
		prefix = qualify(prefix, item.Var)
	}
	t.values[item.Var] = t.module(s, item.Module, prefix)
}

func qualify(prefix string, ident *types.Path) string {
	if prefix == "" {
		return ident.Name
	}
	return prefix + "." + ident.Name
}
