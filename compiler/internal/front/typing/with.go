package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/types"
)

// refinement applies one `with` constraint.
type refinement struct {
	*checker
	ast.WithConstraint
	whole diag.Span
	space types.Space
	// For ":=", the item is replaced by one of these.
	byPath *types.Path
	byDecl types.Declaration
}

// with applies a constraint to the module type m, which stands at the given place.
func (c *checker) with(at diag.Span, m *types.ModuleType, constraint ast.WithConstraint) *types.ModuleType {
	r := &refinement{checker: c, WithConstraint: constraint, whole: at, space: types.ModuleTypeName}
	if constraint.Type != nil {
		r.space = types.TypeName
	} else if constraint.Module != nil {
		r.space = types.ModuleName
	}
	var names []string
	for p := constraint.Path; p != nil; p = p.Parent {
		names = append(names, p.Name)
	}
	slices.Reverse(names)
	return r.refine(m, names)
}

// refine makes a copy of m in which the item reached by names is changed or removed.
func (r *refinement) refine(m *types.ModuleType, names []string) *types.ModuleType {
	items := types.NewSubst().Items(requireSignature(r.whole, m).Items(), nil)
	place := slices.IndexFunc(items, func(p *types.Path) bool { return p.Name == names[0] && p.Space == r.spaceOf(names) })
	ofClass := func(p *types.Path) bool { return p.Name == names[0] && p.Space == types.ClassTypeName }
	if place < 0 || r.spaceOf(names) == types.TypeName && slices.ContainsFunc(items, ofClass) {
		fail(r.whole, "The signature constrained by `with' has no component named %s", r.Path)
	}
	item := items[place]
	item.Note.Add(types.Mentioned)
	if len(names) == 1 {
		r.redefine(item)
	} else if inner := r.refine(contents(item), names[1:]); item.ModuleType().Kind != types.Alias {
		item.Define(inner)
	} else if r.Subst {
		fail(r.whole, "This `with' constraint on %s changes %s, which is an alias", r.Path, item.Name)
	}
	if !r.Subst {
		return types.NewStructure(items)
	}
	if len(names) == 1 {
		items = slices.Delete(items, place, place+1)
	}
	for i := 1; i < len(names); i++ {
		item = item.Child(r.spaceOf(names[i:]), names[i])
	}
	if by, is := r.byDecl.(*types.ModuleType); is && by.Kind != types.Named && modtype.Packs(types.NewStructure(items), item) {
		fail(r.whole, "This `with' constraint on %s makes a packed module ill-formed.", r.Path)
	}
	subst, rest := types.NewSubst().Inline(item, r.byDecl), types.NewStructure(items)
	if r.byPath != nil {
		subst = types.NewSubst().Bind(item, r.byPath)
	}
	if len(names) > 1 && !r.outlining {
		r.checkAliases(rest, item)
		r.checkApplications(subst.ModuleType(rest))
	}
	return subst.ModuleType(rest)
}

// checkAliases refuses to remove an item from a module that has another name in m.
func (r *refinement) checkAliases(m *types.ModuleType, removed *types.Path) {
	if m.Kind == types.Alias && removed.Parent.Mentions(func(p *types.Path) bool { return p == m.Path }) {
		fail(r.whole, "This `with' constraint on %s changes %s, which is aliased in the constrained signature.", r.Path, types.PathName(m.Path))
	} else if m.Kind == types.Structure {
		for _, item := range m.Signature.Items() {
			if item.Space == types.ModuleName {
				r.checkAliases(item.ModuleType(), removed)
			}
		}
	}
}

// checkApplications refuses to remove from a module what a functor in m needs of it.
func (r *refinement) checkApplications(m *types.ModuleType) {
	for _, p := range modtype.Applications(m) {
		if f := p.Parent.ModuleType().Resolve(); f.Param != nil {
			if _, bad := modtype.IncludePath(r.Solver, p.Arg, f.Param.ModuleType()); bad != nil {
				fail(r.whole, "This `with' constraint on %s makes the applicative functor type %s ill-typed:\n%s", r.Path, types.PathName(p), bad)
			}
		}
	}
}

const substitutesConstrained = "Destructive substitutions are not supported for constrained types\n" +
	"(other than when replacing a type constructor with a type constructor with the same arguments)."

// renames reports whether d only applies another type to its own parameters.
func renames(d *types.Decl) bool {
	t := d.Manifest.Repr()
	return t.Kind == types.Con && slices.EqualFunc(t.Args, d.Params, func(a, b *types.Type) bool { return a.Repr() == b.Repr() })
}

// contents gives the type of a module in a signature. That of an alias has the very types of the original.
func contents(module *types.Path) *types.ModuleType {
	if m := module.ModuleType(); m.Kind != types.Alias {
		return m
	}
	return modtype.Of(module)
}

// spaceOf is the namespace of the first of names.
func (r *refinement) spaceOf(names []string) types.Space {
	if len(names) > 1 {
		return types.ModuleName
	}
	return r.space
}

func (r *refinement) mismatch(reason any) {
	fail(r.whole, "In this `with' constraint, the new definition of %s\ndoes not match its original definition in the constrained signature:\n%s", r.Path, reason)
}

func (r *refinement) redefine(item *types.Path) {
	switch r.space {
	case types.TypeName:
		r.redefineType(item)
	case types.ModuleName:
		r.byPath = r.lookupModule(r.Module, r.whole).Canonical()
		if _, bad := modtype.IncludePath(r.Solver, r.byPath, item.ModuleType()); bad != nil {
			r.mismatch(bad)
		}
		if item.ModuleType().Kind != types.Alias {
			item.Define(modtype.Strengthen(r.byPath.ModuleType(), r.byPath, false))
		}
	default:
		m := r.moduleType(r.ModuleType)
		if old := item.ModuleType(); old.Kind != types.Opaque && !modtype.Equivalent(r.Solver, m, old) {
			r.mismatch("The module types are not equivalent.")
		}
		r.byDecl = m
		item.Define(m)
	}
}

func (r *refinement) redefineType(item *types.Path) {
	old, shown := item.Decl(), types.Item(item)
	d := r.typeDecl(r.Type, nil, old).Seal(item)
	r.inferVariance([]*ast.TypeDecl{r.Type}, []*types.Decl{d})
	if r.byDecl = d; r.Subst && d.Constrained() && !renames(d) {
		fail(r.whole, substitutesConstrained)
	}
	if old.Kind != types.Abstract && len(old.Params) == len(d.Params) {
		// The constructors or fields stay.
		repeated := *old
		repeated.Manifest, repeated.Private = types.Specialize(d.Manifest, d.Params, old.Params), old.Private || d.Private
		d = repeated.Map(item, func(t *types.Type) *types.Type { return t })
	}
	item.Define(d)
	if reason := modtype.IncludeDecl(r.Solver, item, d, old); reason != "" {
		r.mismatch("  " + types.Item(item) + "\nis not included in\n  " + shown + "\n" + reason)
	}
	r.checkReexport(r.Span, d)
}
