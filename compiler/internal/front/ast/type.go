package ast

// Type is a pointer to one of the structures from AnyType to PolyType.
type Type interface{ Base() *Node }

// The type expressions.
type (
	// AnyType is _.
	AnyType struct{ Node }
	// VarType is 'Name.
	VarType struct {
		Node
		Name string
	}
	// ArrowType is Label:Param -> Result. An optional Param is as written, with
	// no option around it.
	ArrowType struct {
		Node
		Label         Label
		Param, Result Type
	}
	// TupleType has at least two parts.
	TupleType struct {
		Node
		Parts []Type
	}
	// NamedType is (Args) Path.
	NamedType struct {
		Node
		Path *Path
		Args []Type
	}
	// AliasType is Type as 'Name.
	AliasType struct {
		Node
		Type Type
		Name string
	}
	// VariantType is [ Tags ], [> Tags ] if Open, or [< Tags > Present ] if Bounded.
	VariantType struct {
		Node
		Open, Bounded bool
		Tags          []TagDecl
		Present       []Name
	}
	// ObjectType is < Methods >, with a last ".." if Open.
	ObjectType struct {
		Node
		Open    bool
		Methods []MethodDecl
	}
	// SubclassType is (Args) #Path.
	SubclassType struct {
		Node
		Path *Path
		Args []Type
	}
	// PackageType is (module Path with Constraints), each of the form type t = u.
	PackageType struct {
		Node
		Path        *Path
		Constraints []WithConstraint
	}
	// OpenType is Module.(Type).
	OpenType struct {
		Node
		Module *Path
		Type   Type
	}
	// PolyType is 'Vars. Body, with at least one variable. It is only ever the whole
	// type of a field, a method or a value. If Abstract it is type Vars. Body, where
	// Body names the variables as types.
	PolyType struct {
		Node
		Vars     []Name
		Abstract bool
		Body     Type
	}
)

// TagDecl is `Name of Args, which are joined by "&"; or the tags of the type Inherit.
// It is Bare if it has no Args, or "&" before the first.
type TagDecl struct {
	Node
	Name    string
	Bare    bool
	Args    []Type
	Inherit Type
}

// MethodDecl is Name : Type or, with no Name, the methods of Type.
type MethodDecl struct {
	Name Name
	Type Type
}

// TypeKind tells what a declaration says of a type's values.
type TypeKind uint8

// The kinds of declaration. Any of them may also have a Manifest.
const (
	AbstractKind TypeKind = iota
	VariantKind           // which may have no constructor
	RecordKind
	OpenKind // = ..
)

// TypeDecl is (Params) Name = Manifest = private Constructors or Fields.
type TypeDecl struct {
	Node
	Name         Name
	Params       []TypeParam
	Manifest     Type // or nil
	Private      bool
	Kind         TypeKind
	Constructors []*ConstructorDecl
	Fields       []*FieldDecl
	Constraints  []TypeConstraint
	// These say that the attribute of that name follows.
	Unboxed, Immediate, Immediate64 bool
}

// Variance is the sign before a type parameter.
type Variance uint8

// The signs.
const (
	NoVariance Variance = iota
	Covariant
	Contravariant
)

// TypeParam is 'Name, or "_" if Name is empty.
type TypeParam struct {
	Node
	Name      string
	Variance  Variance
	Injective bool
}

// TypeConstraint is constraint Left = Right.
type TypeConstraint struct {
	Node
	Left, Right Type
}

// ConstructorDecl is Name of Args, or Name of {Fields}. An exception or another
// extension may instead be Name = Rebind. With a Result, it is Name : Vars. Args -> Result.
type ConstructorDecl struct {
	Node
	Name   Name
	Args   []Type
	Fields []*FieldDecl
	Rebind *Path
	Result Type
	Vars   []Name
}

// FieldDecl is [mutable] Name : Type.
type FieldDecl struct {
	Node
	Name    Name
	Mutable bool
	Type    Type
}
