package ast

// A class expression is an Expr: a Fun, an Apply, a Let or a local open around the forms
// here. A class type is a Type: an ArrowType or an OpenType around them.
type (
	// Classes defines classes or, if Types, class types. In a signature it declares them.
	Classes struct {
		Node
		Types bool
		Decls []*ClassDecl
	}
	// ClassName is [Args] Path, as an expression or as a type.
	ClassName struct {
		Node
		Path *Path
		Args []Type
	}
	// ClassConstraint is (Class : Type).
	ClassConstraint struct {
		Node
		Class Expr
		Type  Type
	}
	// Object is object (Self) Members end. It is a class's body if Class, and else an
	// expression. Self may be nil.
	Object struct {
		Node
		Class   bool
		Self    Pattern
		Members []*Member
	}
	// ClassSignature is object (Self) Members end, as a class type. Self may be nil.
	ClassSignature struct {
		Node
		Self    Type
		Members []*Member
	}
)

// ClassDecl is [virtual] [Params] Name, with either a definition or a type.
type ClassDecl struct {
	Node
	Name    Name
	Virtual bool
	Params  []TypeParam
	Expr    Expr
	Type    Type
}

// MemberKind tells the parts of a class apart.
type MemberKind uint8

// The kinds of Member, each with the fields that it uses.
const (
	// Inherit has the class in Expr or the class type in Type, and perhaps a Name after "as".
	Inherit MemberKind = iota
	// Variable and Method have an Expr unless they are Virtual or in a signature. Type may be nil.
	Variable
	Method
	// Equality is constraint Type = Other.
	Equality
	// Initializer has an Expr.
	Initializer
)

// Member is a part of an Object or of a ClassSignature.
type Member struct {
	Node
	Kind                                MemberKind
	Name                                Name
	Mutable, Private, Virtual, Override bool
	Expr                                Expr
	Type, Other                         Type
}
