package modtype

import (
	"slices"

	"rules_ml/compiler/internal/front/types"
)

// WithoutLater returns m less the values and exceptions that the standard library gained after
// OCaml 4.13. No other item can name those, so what is left is well formed. A module that was
// written by hand to have the type of one of the library's thus still has it.
func WithoutLater(m *types.ModuleType) *types.ModuleType {
	switch {
	case !hasLater(m):
		return m
	case m.Kind == types.Functor:
		return &types.ModuleType{Kind: types.Functor, Param: m.Param, Result: WithoutLater(m.Result)}
	}
	kept := slices.DeleteFunc(slices.Clone(m.Signature.Items()), isLaterValue)
	return types.NewStructure(types.NewSubst().Items(kept, func(item *types.Path, d types.Declaration) types.Declaration {
		if item.Space == types.ModuleName {
			return WithoutLater(d.(*types.ModuleType))
		}
		return d
	}))
}

func isLaterValue(item *types.Path) bool {
	return item.Later && (item.Space == types.ValueName || item.Space == types.ExtensionName)
}

func hasLater(m *types.ModuleType) bool {
	if m.Kind == types.Functor {
		return hasLater(m.Result)
	}
	return m.Kind == types.Structure && slices.ContainsFunc(m.Signature.Items(), func(item *types.Path) bool {
		return isLaterValue(item) || item.Space == types.ModuleName && hasLater(item.ModuleType())
	})
}

// isOptional reports whether a module may lack an item of its signature. One that was written to
// be a Map.S in OCaml 4.13 lacks the later values, or has others of their names, and nothing uses them.
func isOptional(item *types.Path) bool {
	return item.Later && !item.Static && item.Space == types.ValueName && item.Value().Type.Repr().Kind == types.Arrow
}

// provides reports whether got, which may be nil, serves as the item want.
func (in includer) provides(got, want *types.Path, subst *types.Subst) bool {
	if got == nil {
		return false
	}
	_, bad := in.item(got, want, subst)
	return bad == nil
}
