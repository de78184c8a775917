package ast

import "rules_ml/compiler/internal/diag"

// Item is a part of a structure or of a signature: a pointer to one of the
// structures from Eval to IncludeType, or to Classes.
type Item interface{ Base() *Node }

// The items that only a structure has.
type (
	// Eval is an expression at the top level.
	Eval struct {
		Node
		Expr Expr
	}
	// Values is a let without a body.
	Values struct {
		Node
		Rec      bool
		Bindings []Binding
	}
	// ModuleBinding is module Name = Module. Name may be "_". Parameters have
	// become Functors, and a signature a ModuleConstraint.
	ModuleBinding struct {
		Node
		Name   Name
		Module Module
	}
	// Include is include Module.
	Include struct {
		Node
		Module Module
	}
)

// The items that both have.
type (
	// ValueDecl is val Name : Type, in a signature only; or an external, whose
	// strings are Primitive.
	ValueDecl struct {
		Node
		Name      Name
		Type      Type
		Primitive []string
		// The attributes of an external: whether it has [@@noalloc], and which of [@@unboxed] and [@@untagged].
		NoAlloc bool
		Marks   []string
		// Parts has each parameter that is written in an external's type, and then the result.
		Parts []ExternalPart
	}
	// ExternalPart is a type, with which of [@unboxed] and [@untagged] it has.
	ExternalPart struct {
		Span  diag.Span
		Marks []string
	}
	// Types is type [nonrec] Decls. Subst is set for "type t := ...", in a signature.
	Types struct {
		Node
		Nonrec, Subst bool
		Decls         []*TypeDecl
	}
	// TypeExtension is type (Params) Path += [private] Constructors.
	TypeExtension struct {
		Node
		Path         *Path
		Params       []TypeParam
		Private      bool
		Constructors []*ConstructorDecl
	}
	// Exception declares an exception.
	Exception struct {
		Node
		Constructor *ConstructorDecl
	}
	// ModuleTypeDecl is module type Name = Type, with a nil Type if it is
	// abstract. Subst is set for ":=", in a signature.
	ModuleTypeDecl struct {
		Node
		Name  Name
		Type  ModuleType
		Subst bool
	}
	// RecModules is module rec. Each of Modules has a Type and, in a structure, a Module.
	RecModules struct {
		Node
		Modules []*RecModule
	}
	// Open is open Module. In a signature, that is a ModuleIdent. Bang is set for "open!".
	Open struct {
		Node
		Bang   bool
		Module Module
	}
)

// RecModule is Name : Type = Module.
type RecModule struct {
	Node
	Name   Name
	Type   ModuleType
	Module Module
}

// The items that only a signature has.
type (
	// ModuleDecl is module Name : Type. For "module Name = Path", Type is an
	// AliasModuleType. Name may be "_".
	ModuleDecl struct {
		Node
		Name Name
		Type ModuleType
	}
	// ModuleSubst is module Name := Path.
	ModuleSubst struct {
		Node
		Name Name
		Path *Path
	}
	// IncludeType is include Type.
	IncludeType struct {
		Node
		Type ModuleType
	}
)

// Module is a pointer to one of the structures from ModuleIdent to ModuleConstraint.
type Module interface{ Base() *Node }

// The module expressions.
type (
	// ModuleIdent is a module that has a name.
	ModuleIdent struct {
		Node
		Path *Path
	}
	// Structure is struct Items end.
	Structure struct {
		Node
		Items []Item
	}
	// Functor has a nil Param if it is generative.
	Functor struct {
		Node
		Inline Wish
		Param  *FunctorParam
		Body   Module
	}
	// ApplyFunctor has a nil Arg for Functor ().
	ApplyFunctor struct {
		Node
		Inline       Wish
		Functor, Arg Module
	}
	// Unpack is (val Expr).
	Unpack struct {
		Node
		Expr Expr
	}
	// ModuleConstraint is (Module : Type).
	ModuleConstraint struct {
		Node
		Module Module
		Type   ModuleType
	}
)

// FunctorParam is (Name : Type). Name may be "_".
type FunctorParam struct {
	Name Name
	Type ModuleType
}

// ModuleType is a pointer to one of the structures from NamedModuleType to AliasModuleType.
type ModuleType interface{ Base() *Node }

// The module types.
type (
	// NamedModuleType is a module type that has a name.
	NamedModuleType struct {
		Node
		Path *Path
	}
	// Signature is sig Items end.
	Signature struct {
		Node
		Items []Item
	}
	// FunctorType has a nil Param if it is generative.
	FunctorType struct {
		Node
		Param  *FunctorParam
		Result ModuleType
	}
	// With is Type with Constraints.
	With struct {
		Node
		Type        ModuleType
		Constraints []WithConstraint
	}
	// TypeOf is module type of Module, perhaps with the attribute remove_aliases.
	TypeOf struct {
		Node
		RemoveAliases bool
		Module        Module
	}
	// AliasModuleType is the type of a module that is declared equal to Path.
	AliasModuleType struct {
		Node
		Path *Path
	}
)

// WithConstraint says what the type, module or module type at Path is: exactly
// one of Type, Module and ModuleType is set. Subst is set for ":=".
type WithConstraint struct {
	Node
	Path       *Path
	Subst      bool
	Type       *TypeDecl
	Module     *Path
	ModuleType ModuleType
}
