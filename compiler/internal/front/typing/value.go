package typing

import (
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// restrictValue applies the value restriction to e, which has the type t.
func (c *checker) restrictValue(e typed.Expr, t *types.Type) {
	if !c.Generalizable(t) {
		return
	}
	if c.judged[e] = c.expansive(e); c.judged[e] {
		c.Restrict(t)
	}
}

// generalizeValue generalises t, the type of e, as far as the value restriction allows.
func (c *checker) generalizeValue(e typed.Expr, t *types.Type) {
	c.restrictValue(e, t)
	c.Generalize(t)
}

// expansive reports whether the value of e, which may be nil, may hold mutable
// state that its evaluation made.
func (c *checker) expansive(e typed.Expr) bool {
	if known, judged := c.judged[e]; judged {
		return known
	}
	switch e := e.(type) {
	case nil, *typed.Ident, *typed.Const, *typed.Function, *typed.Unreachable:
		return false
	case *typed.Let:
		return c.expansiveBindings(e.Bindings) || c.expansive(e.Body)
	case *typed.LetItem:
		return c.expansiveItem(e.Item) || c.expansive(e.Body)
	case *typed.Apply:
		return e.Args[0] != nil && !raises(e) || c.expansive(e.Func) || slices.ContainsFunc(e.Args, c.expansive)
	case *typed.Match:
		return len(e.Handlers) > 0 || c.expansive(e.Subject) ||
			slices.ContainsFunc(e.Cases, func(k typed.Case) bool { return c.expansive(k.Guard) || c.expansive(k.Body) })
	case *typed.Tuple:
		return slices.ContainsFunc(e.Parts, c.expansive)
	case *typed.Construct:
		return slices.ContainsFunc(e.Args, c.expansive)
	case *typed.New:
		return e.Class.Decl().Manifest.Repr().Kind != types.Arrow
	case *typed.Own:
		return types.IsMethod(e.Name)
	case *typed.Object:
		return slices.ContainsFunc(e.Body.Entries(), func(m types.Entry) bool { return m.Has(types.Mutable) }) ||
			slices.ContainsFunc(e.Members, func(m *typed.Member) bool {
				return m.Kind == ast.Inherit || m.Kind == ast.Variable && c.expansive(m.Expr)
			})
	case *typed.Tag:
		return c.expansive(e.Arg)
	case *typed.Pack:
		return c.expansiveModule(e.Module)
	case *typed.Record:
		setsMutable := slices.ContainsFunc(e.Decl.Fields, func(f *types.Field) bool { return f.Mutable && e.Fields[f.Index] != nil })
		return setsMutable || c.expansive(e.With) || slices.ContainsFunc(e.Fields, c.expansive)
	case *typed.GetField:
		return c.expansive(e.Record)
	case *typed.Array:
		return len(e.Elements) > 0
	case *typed.If:
		return c.expansive(e.Then) || c.expansive(e.Else)
	case *typed.Sequence:
		return c.expansive(e.Second)
	case *typed.Assert:
		return c.expansive(e.Cond)
	case *typed.Lazy:
		return c.expansive(e.Body)
	default:
		return true
	}
}

func raises(e *typed.Apply) bool {
	return len(e.Args) == 1 && external.RoleOf(e.Func) == external.Raise
}

func (c *checker) expansiveBindings(bindings []typed.Binding) bool {
	return slices.ContainsFunc(bindings, func(b typed.Binding) bool { return c.expansive(b.Expr) })
}

func (c *checker) expansiveItem(item typed.Item) bool {
	switch item := item.(type) {
	case *typed.Values:
		return c.expansiveBindings(item.Bindings)
	case *typed.Extension:
		return item.Rebind == nil
	case *typed.BindModule:
		return c.expansiveModule(item.Module)
	case *typed.Classes:
		return true
	case *typed.RecModules:
		return slices.ContainsFunc(item.Modules, func(m *typed.RecModule) bool { return c.expansiveModule(m.Module) })
	case *typed.Include:
		return c.expansiveModule(item.Module)
	default:
		return false
	}
}

func (c *checker) expansiveModule(m typed.Module) bool {
	switch m := m.(type) {
	case *typed.Structure:
		return slices.ContainsFunc(m.Items, c.expansiveItem)
	case *typed.Coerce:
		return c.expansiveModule(m.Module)
	case *typed.Unpack:
		return c.expansive(m.Expr)
	case *typed.ApplyFunctor:
		return true
	default:
		return false
	}
}
