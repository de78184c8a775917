package types

import "slices"

// Value declares a value.
type Value struct {
	Type *Type
	// Primitive is the name in an external declaration, and else empty. Arity
	// counts the arrows written in its type.
	Primitive string
	Arity     int
	// CFunction describes the external as package cfunc does, if it is a function of C.
	CFunction string
}

// DeclKind tells how a type is defined.
type DeclKind uint8

// The ways to define a type. Each may come with a Manifest.
const (
	Abstract DeclKind = iota
	Variant
	Record
	Extensible
)

// Variance says how a type depends on one of its parameters.
type Variance uint8

// The parts of a variance.
const (
	// Positive and Negative say that the parameter may occur so.
	Positive Variance = 1 << iota
	Negative
	// Weak says that it may occur to the left of an arrow or in a mutable
	// place, where the value restriction forbids generalising.
	Weak
	// Injective says that the type determines the parameter.
	Injective

	// Invariant is the variance about which nothing is known.
	Invariant = Positive | Negative | Weak
)

// Decl declares a type. It also declares a class or a class type, whose type is the Manifest.
type Decl struct {
	Kind DeclKind
	// Params are generic: variables, unless the definition has constraints.
	Params   []*Type
	Variance []Variance
	// Manifest is the type to which this one is equal, if any. For a private
	// type of the kind Abstract it is only a supertype, or a flexible row that bounds it.
	Manifest     *Type
	Private      bool
	Constructors []*Constructor
	Fields       []*Field
	// Float marks a record laid out as an array of unboxed floats.
	Float bool
	// Unboxed marks a type with one constructor or field, whose value is that of its content.
	Unboxed   bool
	Immediate Immediacy
	// Virtual marks a class, or a class type, that has no instances.
	Virtual bool
	// Inline is set if this is the record of a constructor's arguments.
	Inline *Constructor
	// Self is the declared type, applied to Params.
	Self *Type

	names      map[string]int
	structural *bool
	expanding  int
}

// Immediacy is what a declaration promises of its values being no pointers.
type Immediacy uint8

// The promises, from the weakest.
const (
	Never Immediacy = iota
	On64Bits
	Always
)

// Constructor describes a constructor of a variant or of an extensible type.
type Constructor struct {
	Name string
	// Args share their generic variables with Result. With an inline record
	// there is one, the record's type.
	Args   []*Type
	Result *Type
	// Generalized marks a constructor that states its own Result, and has variables of its own.
	Generalized bool
	// Inline declares the inline record, if any. The record is the
	// constructor's own block: after the constructor, for an extension.
	Inline  *Decl
	Private bool
	// Owner is the variant, and Index this constructor's place among all of
	// Owner.Constructors. Owner is nil for an extension.
	Owner *Decl
	Index int
	// Extension is the path that holds an extension's constructor at run time.
	// That of a predefined exception has the Builtin Exception, and its name.
	Extension *Path
	// Note may be nil. That of an extension is its path's.
	Note *Note
}

// OfFormat reports whether c is Format, which stands for a conversion to or from a format's text.
func (c *Constructor) OfFormat() bool { return c.Result.Repr().Is(Format6) }

// Field describes a record's field.
type Field struct {
	Name    string
	Mutable bool
	// Type shares its generic variables with Owner.Self. It may be a Poly.
	Type *Type
	// Index is the field's place in Owner.Fields.
	Owner *Decl
	Index int
	Note  *Note
}

// Abbreviates reports whether the type is equal to its Manifest.
func (d *Decl) Abbreviates() bool { return d.Manifest != nil && (!d.Private || d.Kind != Abstract) }

// Structural reports whether the type abbreviates one with a row, and so may be recursive.
func (d *Decl) Structural() bool {
	if d.structural == nil {
		d.structural = new(false)
		if d.Abbreviates() {
			Walk(func(t *Type) { *d.structural = *d.structural || t.IsRow() }, d.Manifest)
		}
	}
	return *d.structural
}

// PrivateRow reports whether the type is abstract, but for the bounds that its Manifest gives.
func (d *Decl) PrivateRow() bool {
	return d.Private && d.Kind == Abstract && d.Manifest != nil && d.Manifest.Repr().IsRow() && d.Manifest.Repr().IsVariable()
}

// Generalized reports whether one of the constructors is.
func (d *Decl) Generalized() bool {
	return slices.ContainsFunc(d.Constructors, func(c *Constructor) bool { return c.Generalized })
}

// Constrained reports whether the type can be applied to some arguments only.
// An abbreviation among the parameters counts, even if it expands to a variable.
func (d *Decl) Constrained() bool {
	return slices.ContainsFunc(d.Params, func(t *Type) bool { return t.Repr().Kind != Var }) || !DistinctVars(d.Params)
}

// VarianceOf returns the variance of parameter i.
func (d *Decl) VarianceOf(i int) Variance {
	if i < len(d.Variance) {
		return d.Variance[i]
	}
	return Invariant
}

// Seal completes d as the declaration of p: it sets Self, and what the
// constructors and fields say of their owner.
func (d *Decl) Seal(p *Path) *Decl {
	d.Self = NewCon(p, d.Params...)
	if d.PrivateRow() {
		d.Manifest = d.Manifest.Repr().naming(d.Self)
	}
	for i, c := range d.Constructors {
		if c.Owner, c.Index, c.Private = d, i, d.Private; !c.Generalized {
			c.Result = d.Self
		}
		c.Seal(p)
	}
	for i, f := range d.Fields {
		f.Owner, f.Index = d, i
	}
	return d
}

// Seal gives c's inline record, if any, a type of its own beside p, which is
// the path of c's type or, for an extension, of c.
func (c *Constructor) Seal(p *Path) *Constructor {
	if p.Space == ExtensionName {
		c.Extension, c.Name = p, p.Name
	}
	if record := c.Inline; record != nil {
		name := c.Name
		if c.Extension == nil {
			name = p.Name + "." + name
		}
		record.Kind, record.Inline, record.Private, record.Params = Record, c, c.Private, Vars(record.Parts()...)
		record.Unboxed = c.Owner != nil && c.Owner.Unboxed
		NewIdent(TypeName, name, p.Scope).defineSealed(record)
		c.Args = []*Type{record.Self}
	}
	return c
}

func (p *Path) defineSealed(d *Decl) { p.Define(d.Seal(p)) }

// Parts lists the types written in c's arguments.
func (c *Constructor) Parts() []*Type {
	if c.Inline != nil {
		return c.Inline.Parts()
	}
	return c.Args
}

// Parts lists the types written in d's constructors or fields.
func (d *Decl) Parts() []*Type {
	var parts []*Type
	for _, c := range d.Constructors {
		parts = append(parts, c.Parts()...)
	}
	for _, f := range d.Fields {
		parts = append(parts, f.Type)
	}
	return parts
}

// Contents lists d's Parts and its Manifest.
func (d *Decl) Contents() []*Type {
	if d.Manifest == nil {
		return d.Parts()
	}
	return append(d.Parts(), d.Manifest)
}

// index returns the place of the constructor or field with that name, or -1.
func (d *Decl) index(name string) int {
	if d.names == nil {
		d.names = make(map[string]int, len(d.Constructors)+len(d.Fields))
		for i, c := range d.Constructors {
			d.names[c.Name] = i + 1
		}
		for i, f := range d.Fields {
			d.names[f.Name] = i + 1
		}
	}
	return d.names[name] - 1
}

// Constructor returns d's constructor with that name, or nil.
func (d *Decl) Constructor(name string) *Constructor {
	if i := d.index(name); i >= 0 && d.Kind == Variant {
		return d.Constructors[i]
	}
	return nil
}

// Field returns d's field with that name, or nil.
func (d *Decl) Field(name string) *Field {
	if i := d.index(name); i >= 0 && d.Kind == Record {
		return d.Fields[i]
	}
	return nil
}

// Map returns a copy of d, declared at p, with f applied to each of its types.
func (d *Decl) Map(p *Path, f func(*Type) *Type) *Decl {
	c := &Decl{
		Kind: d.Kind, Params: mapTypes(d.Params, f), Variance: d.Variance, Private: d.Private,
		Fields: mapFields(d.Fields, f), Float: d.Float, Unboxed: d.Unboxed, Immediate: d.Immediate, Virtual: d.Virtual, names: d.names,
	}
	if d.Manifest != nil {
		c.Manifest = f(d.Manifest)
	}
	for _, constructor := range d.Constructors {
		c.Constructors = append(c.Constructors, constructor.mapArguments(f))
	}
	return c.Seal(p)
}

// Map returns a copy of the extension c, declared at p, with f applied to each of its types.
func (c *Constructor) Map(p *Path, f func(*Type) *Type) *Constructor {
	mapped := c.mapArguments(f)
	mapped.Result = f(c.Result)
	return mapped.Seal(p)
}

func (c *Constructor) mapArguments(f func(*Type) *Type) *Constructor {
	mapped := &Constructor{Name: c.Name, Private: c.Private, Generalized: c.Generalized, Note: c.Note}
	if c.Generalized {
		mapped.Result = f(c.Result)
	}
	if c.Inline != nil {
		mapped.Inline = &Decl{Fields: mapFields(c.Inline.Fields, f)}
	} else {
		mapped.Args = mapTypes(c.Args, f)
	}
	return mapped
}

func mapTypes(ts []*Type, f func(*Type) *Type) []*Type {
	if len(ts) == 0 {
		return nil
	}
	mapped := make([]*Type, len(ts))
	for i, t := range ts {
		mapped[i] = f(t)
	}
	return mapped
}

func mapFields(fields []*Field, f func(*Type) *Type) []*Field {
	var mapped []*Field
	for _, field := range fields {
		mapped = append(mapped, &Field{Name: field.Name, Mutable: field.Mutable, Type: f(field.Type), Note: field.Note})
	}
	return mapped
}
