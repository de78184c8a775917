package ast

// Pattern is a pointer to one of the structures from AnyPattern to OpenPattern.
type Pattern interface{ Base() *Node }

// The patterns.
type (
	// AnyPattern is _.
	AnyPattern struct{ Node }
	// VarPattern binds Name.
	VarPattern struct {
		Node
		Name string
	}
	// AliasPattern is Pattern as Name.
	AliasPattern struct {
		Node
		Pattern Pattern
		Name    Name
	}
	// ConstPattern is a literal.
	ConstPattern struct {
		Node
		Literal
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
	// ConstructPattern has a nil Arg, or one, which is a TuplePattern if there are several.
	// Types are the names in C (type a b) p.
	ConstructPattern struct {
		Node
		Constructor *Path
		Types       []Name
		Arg         Pattern
	}
	// TagPattern is `Name Arg. Arg may be nil.
	TagPattern struct {
		Node
		Name string
		Arg  Pattern
	}
	// TypePattern is #Path.
	TypePattern struct {
		Node
		Path *Path
	}
	// ModulePattern is (module Name). Name may be "_".
	ModulePattern struct {
		Node
		Name Name
	}
	// RecordPattern is {Fields}, with a last "_" if Open.
	RecordPattern struct {
		Node
		Fields []FieldPattern
		Open   bool
	}
	// ArrayPattern is [| Elements |].
	ArrayPattern struct {
		Node
		Elements []Pattern
	}
	// OrPattern is Left | Right.
	OrPattern struct {
		Node
		Left, Right Pattern
	}
	// ConstraintPattern is (Pattern : Type). Type is a PolyType only on the
	// variable of a Binding.
	ConstraintPattern struct {
		Node
		Pattern Pattern
		Type    Type
	}
	// LazyPattern is lazy Pattern.
	LazyPattern struct {
		Node
		Pattern Pattern
	}
	// ExceptionPattern is exception Pattern. The parser admits it anywhere.
	ExceptionPattern struct {
		Node
		Pattern Pattern
	}
	// OpenPattern is Module.(Pattern).
	OpenPattern struct {
		Node
		Module  *Path
		Pattern Pattern
	}
)

// FieldPattern is Field = Pattern.
type FieldPattern struct {
	Field   *Path
	Pattern Pattern
}
