package typed

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// Unit is a compilation unit's implementation.
type Unit struct {
	Name string
	// Module is a Structure, or a Coerce of one. Its Fields are those of Signature.
	Module Module
	// Signature is what other units see.
	Signature *types.Signature
	// Solver is the one that inferred the types.
	Solver *types.Solver
	// TailModCons finds the functions with that attribute, by the names that let gives them.
	TailModCons map[*types.Path]*Function
	Externals   []External
}

// External is the declaration of one, which leaves no item.
type External struct {
	Span diag.Span
	*types.Value
}

// Item is a pointer to one of the structures from Eval to Include. Types, module
// types, externals, static module aliases and opens of a path leave no item.
type Item interface{ isItem() }

// The items of a structure.
type (
	// Eval evaluates an expression for its effects.
	Eval struct{ Expr Expr }
	// Values is a let without a body.
	Values struct {
		Rec      bool
		Bindings []Binding
	}
	// Extension binds Var to a new constructor of an extensible type, such as an
	// exception, or to the constructor Rebind if that is not nil.
	Extension struct {
		Span        diag.Span
		Var, Rebind *types.Path
	}
	// BindModule binds Var, which is nil for `module _`.
	BindModule struct {
		Var    *types.Path
		Module Module
	}
	// RecModules binds modules that see each other.
	RecModules struct{ Modules []*RecModule }
	// Include binds one of Vars to each of the module's fields. It also stands
	// for the opening of a module that is not a path.
	Include struct {
		Module Module
		Vars   []*types.Path
	}
)

// RecModule binds Var to Module, which needs the modules at the places Uses of its group.
type RecModule struct {
	Var    *types.Path
	Module Module
	Uses   []int
}

func (*RecModules) isItem() {}
func (*Eval) isItem()       {}
func (*Values) isItem()     {}
func (*Extension) isItem()  {}
func (*BindModule) isItem() {}
func (*Include) isItem()    {}

// ModuleNode is what every module expression has. A structure's layout is
// Type.Resolve().Signature.Fields().
type ModuleNode struct {
	Span diag.Span
	Type *types.ModuleType
}

// ModuleBase returns n.
func (n *ModuleNode) ModuleBase() *ModuleNode { return n }

// Module is a pointer to one of the structures from ModuleIdent to Coerce.
type Module interface{ ModuleBase() *ModuleNode }

// The module expressions.
type (
	// ModuleIdent is a module that has a name.
	ModuleIdent struct {
		ModuleNode
		Path *types.Path
	}
	// Structure evaluates Items, and is made of the variables in Fields.
	Structure struct {
		ModuleNode
		Items  []Item
		Fields []*types.Path
	}
	// Functor has a nil Param if it is generative.
	Functor struct {
		ModuleNode
		Inline ast.Wish
		Param  *types.Path
		Body   Module
	}
	// ApplyFunctor has a nil Arg for a generative functor. Otherwise Arg already
	// has the layout of the parameter.
	ApplyFunctor struct {
		ModuleNode
		Inline       ast.Wish
		Functor, Arg Module
	}
	// Unpack is the module that Expr holds.
	Unpack struct {
		ModuleNode
		Expr Expr
	}
	// Coerce gives Module the layout of Type.
	Coerce struct {
		ModuleNode
		Module   Module
		Coercion *Coercion
	}
)

// IsFunctor reports whether m is written as a functor, with or without a signature.
func IsFunctor(m Module) bool {
	if coerced, is := m.(*Coerce); is {
		return IsFunctor(coerced.Module)
	}
	_, is := m.(*Functor)
	return is
}

// Coercion turns a module of one type into one of a supertype. The nil Coercion
// changes nothing: both types have the same layout, names included.
type Coercion struct {
	// Functor tells whether this is fun x -> Result (f (Arg x)), or else makes a
	// structure of Fields.
	Functor     bool
	Arg, Result *Coercion
	Fields      []FieldCoercion
}

// FieldCoercion tells where a field of the new structure comes from.
type FieldCoercion struct {
	Space types.Space
	Name  string
	// From is the place of the field with that name in the old structure, unless
	// it has none: for an external, Primitive is set instead, and for a static
	// module alias, Alias, which begins with a unit.
	From      int
	Primitive *types.Value
	Alias     *types.Path
	// Absent is set instead to an item of the new type that the module lacks, and may; see types.Path.Later.
	Absent *types.Path
	// Coercion is then applied to a module.
	Coercion *Coercion
}
