package typing

import (
	"slices"

	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// restrictValue applies the value restriction to e, which has the type t.
func (c *checker) restrictValue(e typed.Expr, t *types.Type) {
	if c.Generalizable(t) && expansive(e) {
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
func expansive(e typed.Expr) bool {
	switch e := e.(type) {
	case nil, *typed.Ident, *typed.Const, *typed.Function, *typed.Unreachable:
		return false
	case *typed.Let:
		return expansiveBindings(e.Bindings) || expansive(e.Body)
	case *typed.LetItem:
		return expansiveItem(e.Item) || expansive(e.Body)
	case *typed.Apply:
		return e.Args[0] != nil && !raises(e) || expansive(e.Func) || slices.ContainsFunc(e.Args, expansive)
	case *typed.Match:
		return len(e.Handlers) > 0 || expansive(e.Subject) ||
			slices.ContainsFunc(e.Cases, func(k typed.Case) bool { return expansive(k.Guard) || expansive(k.Body) })
	case *typed.Tuple:
		return slices.ContainsFunc(e.Parts, expansive)
	case *typed.Construct:
		return slices.ContainsFunc(e.Args, expansive)
	case *typed.Record:
		setsMutable := slices.ContainsFunc(e.Decl.Fields, func(f *types.Field) bool { return f.Mutable && e.Fields[f.Index] != nil })
		return setsMutable || expansive(e.With) || slices.ContainsFunc(e.Fields, expansive)
	case *typed.GetField:
		return expansive(e.Record)
	case *typed.Array:
		return len(e.Elements) > 0
	case *typed.If:
		return expansive(e.Then) || expansive(e.Else)
	case *typed.Sequence:
		return expansive(e.Second)
	case *typed.Assert:
		return expansive(e.Cond)
	case *typed.Lazy:
		return expansive(e.Body)
	default:
		return true
	}
}

func raises(e *typed.Apply) bool {
	return len(e.Args) == 1 && external.RoleOf(e.Func) == external.Raise
}

func expansiveBindings(bindings []typed.Binding) bool {
	return slices.ContainsFunc(bindings, func(b typed.Binding) bool { return expansive(b.Expr) })
}

func expansiveItem(item typed.Item) bool {
	switch item := item.(type) {
	case *typed.Values:
		return expansiveBindings(item.Bindings)
	case *typed.Extension:
		return item.Rebind == nil
	case *typed.BindModule:
		return expansiveModule(item.Module)
	case *typed.Include:
		return expansiveModule(item.Module)
	default:
		return false
	}
}

func expansiveModule(m typed.Module) bool {
	switch m := m.(type) {
	case *typed.Structure:
		return slices.ContainsFunc(m.Items, expansiveItem)
	case *typed.Coerce:
		return expansiveModule(m.Module)
	case *typed.ApplyFunctor:
		return true
	default:
		return false
	}
}
