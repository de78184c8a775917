package modtype

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/front/types"
)

// FindType returns the type of a module that has a dotted name, or nil.
func FindType(module *types.Path, name string) *types.Path {
	first, rest, nested := strings.Cut(name, ".")
	if !nested {
		return module.Find(types.TypeName, name)
	}
	if module = module.Find(types.ModuleName, first); module == nil {
		return nil
	}
	return FindType(module, rest)
}

// Unpack returns the type of the modules that have the package type t.
func Unpack(t *types.Type) *types.ModuleType {
	m := &types.ModuleType{Kind: types.Named, Path: t.Path}
	for _, constraint := range t.Entries() {
		m = withType(m, constraint.Name, constraint.Types[0])
	}
	return m
}

func withType(m *types.ModuleType, name string, t *types.Type) *types.ModuleType {
	if m.Unfold().Kind != types.Structure {
		return m
	}
	items := types.NewSubst().Items(m.Unfold().Signature.Items(), nil)
	first, rest, nested := strings.Cut(name, ".")
	i := slices.IndexFunc(items, func(p *types.Path) bool {
		return p.Name == first && (nested && p.Space == types.ModuleName || !nested && p.Space == types.TypeName)
	})
	if i >= 0 && nested {
		items[i].Define(withType(items[i].ModuleType(), rest, t))
	} else if i >= 0 {
		items[i].Define((&types.Decl{Manifest: t}).Seal(items[i]))
	}
	return types.NewStructure(items)
}

// PackageIncluded reports whether each module of the package type a is, as it lies, one of b.
func PackageIncluded(s *types.Solver, a, b *types.Type) bool {
	// A type that b defines may tell what a leaves unknown.
	wanted := types.NewIdent(types.ModuleName, "", s.Level+1).Define(Unpack(b))
	for _, constraint := range a.Entries() {
		if p := FindType(wanted, constraint.Name); p != nil && p.Decl().Abbreviates() && len(types.Vars(constraint.Types...)) > 0 {
			s.Try(func() bool { return s.Unify(constraint.Types[0], p.Decl().Manifest) == nil })
		}
	}
	coercion, bad := Include(s, Unpack(a), wanted.ModuleType())
	return bad == nil && coercion == nil
}

// Packs reports whether a value that m declares has a package type of the module type p.
func Packs(m *types.ModuleType, p *types.Path) (found bool) {
	EachValue(m, func(v *types.Path) {
		types.Walk(func(t *types.Type) { found = found || t.Kind == types.Package && t.Path == p }, v.Value().Type)
	})
	return found
}
