package types

// Subst replaces paths. Going under a signature or a functor, it makes the bound
// identifiers anew, and does so only when they are looked at: a Subst must not be
// given new bindings for paths that an earlier result may mention.
type Subst struct {
	outer *Subst
	paths map[*Path]*Path
	decls map[*Path]Declaration
	// The items of prefixed become components of prefix.
	prefix   *Path
	prefixed *Signature
}

// NewSubst returns the substitution that only renames bound identifiers.
func NewSubst() *Subst { return &Subst{} }

// Extend returns a substitution that does what s does, and can be given more to do.
func (s *Subst) Extend() *Subst { return &Subst{outer: s} }

// Bind makes s replace one path by another.
func (s *Subst) Bind(from, to *Path) *Subst {
	if s.paths == nil {
		s.paths = map[*Path]*Path{}
	}
	s.paths[from] = to
	return s
}

// Inline makes s replace a type by the manifest of a *Decl, or a module type by a *ModuleType.
func (s *Subst) Inline(from *Path, by Declaration) *Subst {
	if s.decls == nil {
		s.decls = map[*Path]Declaration{}
	}
	s.decls[from] = by
	return s
}

func (s *Subst) inlined(p *Path) Declaration {
	for ; s != nil; s = s.outer {
		if d := s.decls[p]; d != nil {
			return d
		}
	}
	return nil
}

// Path applies s to a path.
func (s *Subst) Path(p *Path) *Path {
	if p.Builtin != 0 || p.Unit {
		return p
	}
	for layer := s; layer != nil; layer = layer.outer {
		if to := layer.paths[p]; to != nil {
			return to
		}
		if p.Parent == nil && layer.prefix != nil && layer.prefixed.Find(p.Space, p.Name) == p {
			return layer.prefix.Child(p.Space, p.Name)
		}
	}
	if p.Parent == nil {
		return p
	}
	parent := s.Path(p.Parent)
	switch {
	case p.Arg != nil:
		return parent.Apply(s.Path(p.Arg))
	case parent == p.Parent:
		return p
	default:
		return parent.Child(p.Space, p.Name)
	}
}

// Type applies s to a type. The result has the same variables.
func (s *Subst) Type(t *Type) *Type {
	w := typeSubst{Subst: s}
	return w.apply(t)
}

type typeSubst struct {
	*Subst
	done nodeMap
}

func (w *typeSubst) apply(t *Type) *Type {
	if t = t.Repr(); t.Kind == Var {
		return t
	}
	if result := w.done.get(t); result != nil {
		return result.Repr()
	}
	var result *Type
	switch {
	case t.IsRow() && t.Detach(w.changes):
		return t.MapRow(func(row *Type) { w.done.set(t, row) }, w.apply)
	case t.IsRow():
		result = t
	case t.Path == nil:
		result = t.MapArgs(nil, w.apply)
	default:
		result = w.named(t)
	}
	w.done.set(t, result)
	return result
}

func (s *Subst) changes(p *Path) bool { return s.Path(p) != p || s.inlined(p) != nil }

func (w *typeSubst) named(t *Type) *Type {
	switch by := w.inlined(t.Path).(type) {
	case *Decl:
		return Specialize(by.Manifest, by.Params, mapTypes(t.Args, w.apply))
	case *ModuleType:
		if by.Kind == Named {
			return t.MapArgs(by.Path, w.apply)
		}
		return t.MapArgs(NewIdent(ModuleTypeName, t.Path.Name, 0).Define(by), w.apply)
	default:
		return t.MapArgs(w.Path(t.Path), w.apply)
	}
}

// Declaration applies s to a declaration, which becomes that of owner.
func (s *Subst) Declaration(d Declaration, owner *Path) Declaration { return d.substitute(s, owner) }

func (v *Value) substitute(s *Subst, _ *Path) Declaration {
	return &Value{Type: s.Type(v.Type), Primitive: v.Primitive, Arity: v.Arity, CFunction: v.CFunction}
}

func (d *Decl) substitute(s *Subst, owner *Path) Declaration {
	return d.Map(owner, (&typeSubst{Subst: s}).apply)
}

func (c *Constructor) substitute(s *Subst, owner *Path) Declaration {
	return c.Map(owner, (&typeSubst{Subst: s}).apply)
}

func (m *ModuleType) substitute(s *Subst, _ *Path) Declaration { return s.ModuleType(m) }

// ModuleType applies s to a module type.
func (s *Subst) ModuleType(m *ModuleType) *ModuleType {
	switch m.Kind {
	case Structure:
		return LazyStructure(func() []*Path { return s.Items(m.Signature.Items(), nil) })
	case Functor:
		inner, param := s.Param(m.Param)
		return &ModuleType{Kind: Functor, Param: param, Result: inner.ModuleType(m.Result)}
	case Named, Alias:
		if by, ok := s.inlined(m.Path).(*ModuleType); ok {
			return by
		}
		return &ModuleType{Kind: m.Kind, Path: s.Path(m.Path)}
	default:
		return m
	}
}

// Param makes a functor's parameter anew, and returns the substitution for its result.
func (s *Subst) Param(old *Path) (*Subst, *Path) {
	if old == nil {
		return s, nil
	}
	param := old.renamed().Define(s.ModuleType(old.ModuleType()))
	return s.Extend().Bind(old, param), param
}

func (p *Path) renamed() *Path {
	return &Path{Name: p.Name, Space: p.Space, Param: p.Param, Static: p.Static, Later: p.Later, Scope: p.Scope, Note: p.Note}
}

// Items makes a signature's items anew and applies s to them. If edit is not
// nil, each new declaration passes through it, with the new item.
func (s *Subst) Items(old []*Path, edit func(item *Path, d Declaration) Declaration) []*Path {
	inner := s.Extend()
	items := make([]*Path, len(old))
	for i, from := range old {
		item := from.renamed()
		item.compute = func() Declaration {
			d := from.Declaration().substitute(inner, item)
			if edit != nil {
				d = edit(item, d)
			}
			return d
		}
		if from.Space != ValueName && from.Space != ExtensionName {
			inner.Bind(from, item)
		}
		items[i] = item
	}
	return items
}
