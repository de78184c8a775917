// Package modtype is the algebra of module types (Leroy, "Applicative functors
// and fully transparent higher-order modules"): inclusion, strengthening,
// constraining by `with`, and the removal of a name that goes out of scope.
//
//	sig type t end, strengthened by M   ⇒   sig type t = M.t end
package modtype

import (
	"slices"

	"rules_ml/compiler/internal/front/types"
)

// Strengthen adds to m, the type of the module p, that its abstract types are
// those of p. With aliases, its submodules become aliases of those of p.
func Strengthen(m *types.ModuleType, p *types.Path, aliases bool) *types.ModuleType {
	switch unfolded := m.Unfold(); {
	case unfolded.Kind == types.Structure:
		return types.LazyStructure(func() []*types.Path {
			return types.NewSubst().Items(unfolded.Signature.Items(), func(item *types.Path, d types.Declaration) types.Declaration {
				return strengthenItem(item, d, p, aliases)
			})
		})
	case unfolded.Kind == types.Functor && unfolded.Param != nil:
		result := Strengthen(unfolded.Result, p.Apply(unfolded.Param), false)
		return &types.ModuleType{Kind: types.Functor, Param: unfolded.Param, Result: result}
	default:
		return m
	}
}

func strengthenItem(item *types.Path, d types.Declaration, parent *types.Path, aliases bool) types.Declaration {
	switch item.Space {
	case types.TypeName:
		if decl := d.(*types.Decl); !decl.Abbreviates() {
			decl.Manifest = types.NewCon(parent.Child(item.Space, item.Name), decl.Params...)
			decl.Private = decl.Private && decl.Kind != types.Abstract
		}
	case types.ModuleName:
		m, p := d.(*types.ModuleType), parent.Child(item.Space, item.Name)
		if aliases && m.Kind != types.Alias {
			return &types.ModuleType{Kind: types.Alias, Path: p}
		}
		return Strengthen(m, p, false)
	case types.ModuleTypeName:
		if d.(*types.ModuleType).Kind == types.Opaque {
			return &types.ModuleType{Kind: types.Named, Path: parent.Child(item.Space, item.Name)}
		}
	}
	return d
}

// Of returns the most precise type of the module p that is not an alias.
func Of(p *types.Path) *types.ModuleType {
	p = p.Canonical()
	return Strengthen(p.ModuleType(), p, p.Aliasable())
}

// Fresh returns new items that declare what those of sig do, in the given scope.
func Fresh(sig *types.Signature, scope types.Level) []*types.Path {
	items := types.NewSubst().Items(sig.Items(), nil)
	for _, item := range items {
		item.Scope = scope
	}
	return items
}

// EachValue calls visit on the values that a module of type m defines itself,
// also in submodules and in the results of functors.
func EachValue(m *types.ModuleType, visit func(*types.Path)) {
	switch m.Kind {
	case types.Functor:
		EachValue(m.Result, visit)
	case types.Structure:
		for _, item := range m.Signature.Items() {
			switch item.Space {
			case types.ValueName:
				visit(item)
			case types.ModuleName:
				EachValue(item.ModuleType(), visit)
			}
		}
	}
}

// WithoutAliases gives each module that m declares as an alias the type of the original,
// unless a type needs it as the argument of a functor.
func WithoutAliases(m *types.ModuleType) *types.ModuleType {
	switch m.Kind {
	case types.Alias:
		p := m.Path.Canonical()
		return WithoutAliases(Strengthen(p.ModuleType(), p, false))
	case types.Structure:
		items := types.NewSubst().Items(m.Signature.Items(), nil)
		applications := Applications(m)
		for _, item := range items {
			passed := func(p *types.Path) bool { return p.Arg.Canonical() == item.Canonical() }
			if item.Space == types.ModuleName && (item.ModuleType().Kind != types.Alias || !slices.ContainsFunc(applications, passed)) {
				item.Define(WithoutAliases(item.ModuleType())).Static = false
			}
		}
		return types.NewStructure(items)
	default:
		return m
	}
}
