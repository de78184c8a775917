package types

// Space is a namespace.
type Space uint8

// The namespaces of a signature.
const (
	ValueName Space = iota
	TypeName
	// ExtensionName holds exceptions and other constructors of extensible types.
	ExtensionName
	ModuleName
	ModuleTypeName
	ClassName
	ClassTypeName
)

// Path names a value, type, extension, module or module type, and knows its
// declaration. It is one of:
//
//	an identifier, bound in a program or a signature   Parent == nil
//	a compilation unit                                 Parent == nil, Unit
//	a component Parent.Name                            Parent != nil, Arg == nil
//	an application Parent(Arg), found only in types    Arg != nil
//
// Its identity is its address, once aliases are resolved by Canonical.
type Path struct {
	Name        string
	Parent, Arg *Path
	Space       Space
	Unit        bool
	// Param marks a functor's parameter.
	Param bool
	// Static marks an identifier with no value at run time: a type, a module
	// type, an external, or an alias of a module whose path begins with a unit.
	Static bool
	// Later marks an item that the standard library gained after OCaml 4.13, and the copies
	// of it. Opened or included, it hides no other of its name.
	Later bool
	// Local marks a type that is abstract only here, and may be any other: one that
	// (type a) binds, or that a pattern brings out.
	Local bool
	// Builtin is set for what is predefined.
	Builtin Builtin
	// Scope is the level at which the path comes into being. No variable of a
	// lower level may stand for a type that mentions it.
	Scope Level
	// Note is an identifier's, and may be nil. Noted finds that of any path.
	Note *Note

	decl      Declaration
	compute   func() Declaration
	canonical *Path
	// synonym is, for a type with no parameters, one that it is known to expand to.
	synonym *Type
	parts   *components
	// equation is the one in force about this type, if any.
	equation *Equation
}

// components holds what has been derived from a module's path.
type components struct {
	children map[key]*Path
	applied  map[*Path]*Path
	// passedTo lists the applications that have the module as their argument.
	passedTo []*Path
	prefix   *Subst
}

type key struct {
	space Space
	name  string
}

// Declaration is a *Value, a *Decl, a *Constructor (for an extension) or a
// *ModuleType (for a module and for a module type), as the path's Space says.
type Declaration interface {
	substitute(s *Subst, owner *Path) Declaration
}

// NewIdent makes an identifier, which Define or DefineLazily must complete.
func NewIdent(space Space, name string, scope Level) *Path {
	return &Path{Space: space, Name: name, Scope: scope, Static: space == TypeName || space == ModuleTypeName || space == ClassTypeName}
}

// Define sets an identifier's declaration.
func (p *Path) Define(d Declaration) *Path {
	p.decl, p.compute, p.canonical, p.synonym, p.parts = d, nil, nil, nil, nil
	return p
}

// Redefine is like Define, but the paths made from p stay the same, and follow the new declaration.
func (p *Path) Redefine(d Declaration) {
	p.forget()
	p.decl = d
}

func (p *Path) forget() {
	p.decl, p.canonical, p.synonym = nil, nil, nil
	if p.parts == nil {
		return
	}
	p.parts.prefix = nil
	for _, child := range p.parts.children {
		child.forget()
	}
	for _, applied := range p.parts.applied {
		applied.forget()
	}
	for _, application := range p.parts.passedTo {
		application.forget()
	}
}

// DefineLazily has an identifier's declaration computed when it is first needed.
func (p *Path) DefineLazily(compute func() Declaration) *Path {
	p.Define(nil).compute = compute
	return p
}

// Declaration returns what p names.
func (p *Path) Declaration() Declaration {
	if p.decl != nil {
		return p.decl
	}
	if compute := p.compute; compute != nil {
		p.compute = nil
		p.decl = compute()
	} else if p.Parent != nil {
		p.decl = Unknown(p.Space) // ends the cycles of a corrupt interface
		p.decl = p.derive()
	}
	if p.decl == nil {
		return Unknown(p.Space)
	}
	return p.decl
}

// Unknown returns a declaration that says nothing, for a path into an interface
// that is missing or out of date.
func Unknown(space Space) Declaration {
	switch space {
	case ValueName:
		return &Value{Type: NewTuple()}
	case TypeName:
		return &Decl{}
	case ClassName, ClassTypeName:
		return &Decl{Manifest: NewBody(NewRow(Object, 0, Bounds{}, nil), nil)}
	case ExtensionName:
		return &Constructor{Result: NewTuple()}
	default:
		return &ModuleType{}
	}
}

// Value returns the declaration of a value.
func (p *Path) Value() *Value { return p.Declaration().(*Value) }

// Decl returns the declaration of a type, a class or a class type.
func (p *Path) Decl() *Decl { return p.Declaration().(*Decl) }

// Extension returns the declaration of an extension.
func (p *Path) Extension() *Constructor { return p.Declaration().(*Constructor) }

// ModuleType returns a module's type, or a module type's definition.
func (p *Path) ModuleType() *ModuleType { return p.Declaration().(*ModuleType) }

func (p *Path) components() *components {
	if p.parts == nil {
		p.parts = &components{children: map[key]*Path{}}
	}
	return p.parts
}

// Child returns the path p.name, without asking whether there is such a component.
func (p *Path) Child(space Space, name string) *Path {
	children := p.components().children
	child := children[key{space, name}]
	if child == nil {
		child = &Path{Parent: p, Space: space, Name: name, Scope: p.Scope}
		children[key{space, name}] = child
	}
	return child
}

// Apply returns the path p(arg).
func (p *Path) Apply(arg *Path) *Path {
	parts := p.components()
	if parts.applied[arg] == nil {
		if parts.applied == nil {
			parts.applied = map[*Path]*Path{}
		}
		parts.applied[arg] = &Path{Parent: p, Arg: arg, Space: ModuleName, Scope: max(p.Scope, arg.Scope)}
		arg.components().passedTo = append(arg.components().passedTo, parts.applied[arg])
	}
	return parts.applied[arg]
}

// Signature returns the signature of the module p, or nil if it is no structure.
func (p *Path) Signature() *Signature { return p.Canonical().ModuleType().Resolve().Signature }

// Find returns the component p.name, or nil if there is none.
func (p *Path) Find(space Space, name string) *Path {
	p = p.Canonical()
	if sig := p.Signature(); sig == nil || sig.Find(space, name) == nil {
		return nil
	}
	return p.Child(space, name)
}

// Item returns the identifier that declares the component p in its parent's
// signature, or nil.
func (p *Path) Item() *Path {
	if sig := p.Parent.Signature(); sig != nil {
		return sig.Find(p.Space, p.Name)
	}
	return nil
}

// derive computes the declaration of a component or an application.
func (p *Path) derive() Declaration {
	if direct := p.withCanonicalParts(); direct != p {
		return direct.Declaration()
	}
	if p.Arg != nil {
		functor := p.Parent.ModuleType().Resolve()
		if functor.Param == nil {
			return nil
		}
		return NewSubst().Bind(functor.Param, p.Arg).ModuleType(functor.Result)
	}
	item := p.Item()
	if item == nil {
		return nil
	}
	parts := p.Parent.components()
	if parts.prefix == nil {
		parts.prefix = &Subst{prefix: p.Parent, prefixed: p.Parent.Signature()}
	}
	return item.Declaration().substitute(parts.prefix, p)
}

func (p *Path) withCanonicalParts() *Path {
	switch {
	case p.Parent == nil:
		return p
	case p.Arg != nil:
		return p.Parent.Canonical().Apply(p.Arg.Canonical())
	default:
		return p.Parent.Canonical().Child(p.Space, p.Name)
	}
}

// Canonical returns p with every module alias replaced by what it stands for.
func (p *Path) Canonical() *Path {
	if p.canonical == nil {
		p.canonical = p
		if direct := p.withCanonicalParts(); direct != p {
			p.canonical = direct.Canonical()
		} else if p.Space == ModuleName && !p.Unit && p.ModuleType().Kind == Alias {
			p.canonical = p.ModuleType().Path.Canonical()
		}
	}
	return p.canonical
}

// Root returns the identifier or unit with which p begins.
func (p *Path) Root() *Path {
	for p.Parent != nil {
		p = p.Parent
	}
	return p
}

// Mentions reports whether p is, or is built from, a path that passes the test.
func (p *Path) Mentions(test func(*Path) bool) bool {
	return p != nil && (test(p) || p.Parent.Mentions(test) || p.Arg.Mentions(test))
}

// Aliasable reports whether a module's type may be an alias of p.
func (p *Path) Aliasable() bool {
	return !p.Mentions(func(q *Path) bool { return q.Param || q.Arg != nil })
}

func (p *Path) String() string {
	switch {
	case p.Parent == nil:
		return p.Name
	case p.Arg != nil:
		return p.Parent.String() + "(" + p.Arg.String() + ")"
	default:
		return p.Parent.String() + "." + p.Name
	}
}
