// Package typed is the tree that the type checker makes of a program. Every
// name is resolved, every expression and pattern has its type, arguments stand
// in the order of the function's parameters, and what matters only to typing is
// gone:
//
//	let open M in (f ~y:2 ~x:1 : int)   ⇒   Apply{Ident M.f, [1, 2]}
//
// A variable is a *types.Path with no Parent, and is bound exactly once; the
// branches of an or-pattern bind the same ones. Paths are canonical: they go
// through no module alias, and hold no functor application.
package typed

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// Node is what every expression and pattern has.
type Node struct {
	Span diag.Span
	Type *types.Type
}

// Base returns n.
func (n *Node) Base() *Node { return n }

// Expr is a pointer to one of the structures from Ident to LetItem.
type Expr interface{ Base() *Node }

// The expressions.
type (
	// Ident is a value. It is an external if Path.Value().Primitive is set.
	Ident struct {
		Node
		Path *types.Path
	}
	// Const is a literal. A character is an int, and a format is a string.
	Const struct {
		Node
		Value prim.Const
	}
	// Let binds patterns. If Rec, each is a VarPattern or an AnyPattern; whether
	// the right-hand sides are allowed there has not been checked.
	Let struct {
		Node
		Rec      bool
		Bindings []Binding
		Body     Expr
		// Apart is set if a local open or a class type stood around it. In a class, it is then evaluated for each object.
		Apart bool
	}
	// Function takes one argument. Default is set for ?(p = default): there is
	// then one case, whose pattern matches the option's content or else Default.
	Function struct {
		Node
		Hints   ast.Hints
		Label   types.Label
		Default Expr
		Cases   []Case
		// Apart is set if a local open or module, which left no item, stood around the
		// function, and in a class. The defaults of the parameters before it do not wait for this one.
		Apart bool
	}
	// Apply has its Args in the order of the function's parameters. An optional
	// one is already an option. A nil is a parameter that was skipped, and that
	// the resulting function still takes; the last is never nil.
	Apply struct {
		Node
		Hints ast.Hints
		Func  Expr
		Args  []Expr
	}
	// Match sends the subject's value to Cases, and an exception that it raises
	// to Handlers. A case such as `A | exception E -> e` is in both, with the
	// same Body and no Guard.
	Match struct {
		Node
		Subject         Expr
		Cases, Handlers []Case
	}
	// Try handles the exceptions of Body.
	Try struct {
		Node
		Body     Expr
		Handlers []Case
	}
	// Tuple has at least two parts.
	Tuple struct {
		Node
		Parts []Expr
	}
	// Construct has one of Args for each of Constructor.Args. For an inline
	// record, that is a Record or an Ident.
	Construct struct {
		Node
		Constructor *types.Constructor
		Args        []Expr
	}
	// Record has one of Fields for each of Decl.Fields: nil for one that is
	// taken from With.
	Record struct {
		Node
		Decl   *types.Decl
		Fields []Expr
		With   Expr
	}
	// GetField reads a field.
	GetField struct {
		Node
		Record Expr
		Field  *types.Field
	}
	// SetField changes a field.
	SetField struct {
		Node
		Record Expr
		Field  *types.Field
		Value  Expr
	}
	// Array is an array literal.
	Array struct {
		Node
		Elements []Expr
	}
	// If may have a nil Else.
	If struct {
		Node
		Cond, Then, Else Expr
	}
	// Sequence evaluates First for its effects.
	Sequence struct {
		Node
		First, Second Expr
	}
	// While is a loop.
	While struct {
		Node
		Cond, Body Expr
	}
	// For is a counted loop.
	For struct {
		Node
		Var            *types.Path
		From, To, Body Expr
		Down           bool
	}
	// Assert has any type if it is Absurd, with the constructor false for its Cond.
	Assert struct {
		Node
		Cond   Expr
		Absurd bool
	}
	// Lazy suspends Body.
	Lazy struct {
		Node
		Body Expr
	}
	// Tag is a polymorphic variant. Arg may be nil.
	Tag struct {
		Node
		Name string
		Arg  Expr
	}
	// Pack makes a value of a module, which already has the layout of the package's type.
	Pack struct {
		Node
		Module Module
	}
	// Unreachable is the body "." of a case that can match no value.
	Unreachable struct{ Node }
	// LetItem is a local module, exception or open.
	LetItem struct {
		Node
		Item Item
		Body Expr
	}
)

// Arms lists the Cases, and those of the Handlers that are not among them.
func (m *Match) Arms() []Case {
	arms := slices.Clone(m.Cases)
	for _, c := range m.Handlers {
		if !c.Shared {
			arms = append(arms, c)
		}
	}
	return arms
}

// Binding is pattern = expression.
type Binding struct {
	Span    diag.Span
	Pattern Pattern
	Expr    Expr
}

// Case is one case of a match. Guard may be nil.
type Case struct {
	Pattern     Pattern
	Guard, Body Expr
	// Shared is set if the case is among both the Cases and the Handlers of a Match.
	Shared bool
	// Equations are what the pattern proves of types. They hold in Guard and Body.
	Equations []*types.Equation
}

// Pattern is a pointer to one of the structures from AnyPattern to LazyPattern.
type Pattern interface{ Base() *Node }

// The patterns.
type (
	// AnyPattern is _.
	AnyPattern struct{ Node }
	// VarPattern binds Var, which may be a module. It is Annotated if it is written (x : t).
	VarPattern struct {
		Node
		Var       *types.Path
		Annotated bool
	}
	// AliasPattern is Pattern as Var.
	AliasPattern struct {
		Node
		Pattern Pattern
		Var     *types.Path
	}
	// ConstPattern is a literal. A character is an int: its Type tells.
	ConstPattern struct {
		Node
		Value prim.Const
	}
	// RangePattern matches the characters from Low to High, which is no less.
	RangePattern struct {
		Node
		Low, High byte
	}
	// TuplePattern has at least two parts.
	TuplePattern struct {
		Node
		Parts []Pattern
	}
	// ConstructPattern has one of Args for each of Constructor.Args. For an
	// inline record, that pattern matches the constructor's own block.
	ConstructPattern struct {
		Node
		Constructor *types.Constructor
		Args        []Pattern
	}
	// TagPattern matches a polymorphic variant. Arg may be nil.
	TagPattern struct {
		Node
		Name string
		Arg  Pattern
	}
	// RecordPattern has one of Fields for each of Decl.Fields: an AnyPattern for
	// one that is not written.
	RecordPattern struct {
		Node
		Decl   *types.Decl
		Fields []Pattern
	}
	// ArrayPattern matches arrays of one length.
	ArrayPattern struct {
		Node
		Elements []Pattern
	}
	// OrPattern tries Left and then Right.
	OrPattern struct {
		Node
		Left, Right Pattern
	}
	// LazyPattern forces the value.
	LazyPattern struct {
		Node
		Pattern Pattern
	}
)
