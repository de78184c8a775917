package ast

// Expr is a pointer to one of the structures from Ident to Unreachable, or to an Object.
type Expr interface{ Base() *Node }

// The expressions.
type (
	// Ident is a value.
	Ident struct {
		Node
		Path *Path
	}
	// Const is a literal.
	Const struct {
		Node
		Literal
	}
	// Let is let [rec] bindings in Body, which is a class if Class.
	Let struct {
		Node
		Rec, Class bool
		Bindings   []Binding
		Body       Expr
	}
	// LetOp is let* p = e and* q = f in Body.
	LetOp struct {
		Node
		Bindings []OpBinding
		Body     Expr
	}
	// LetItem is a local *ModuleBinding, *Exception or *Open.
	LetItem struct {
		Node
		Item Item
		Body Expr
	}
	// Fun has one parameter. Default is set for ?(p = default). Body is a class if Class.
	Fun struct {
		Node
		Hints   Hints
		Class   bool
		Label   Label
		Default Expr
		Param   Pattern
		Body    Expr
	}
	// Function is function cases.
	Function struct {
		Node
		Hints Hints
		Cases []Case
	}
	// NewType is fun (type Name) -> Body.
	NewType struct {
		Node
		Name Name
		Body Expr
	}
	// Apply has at least one argument.
	Apply struct {
		Node
		Hints Hints
		Func  Expr
		Args  []Argument
	}
	// Match may have cases that hold an ExceptionPattern.
	Match struct {
		Node
		Subject Expr
		Cases   []Case
	}
	// Try is try Body with Cases.
	Try struct {
		Node
		Body  Expr
		Cases []Case
	}
	// Tuple has at least two parts.
	Tuple struct {
		Node
		Parts []Expr
	}
	// Construct has a nil Arg, or one, which is a Tuple if there are several.
	Construct struct {
		Node
		Constructor *Path
		Arg         Expr
	}
	// Record is {With with Fields}. With may be nil.
	Record struct {
		Node
		With   Expr
		Fields []FieldValue
	}
	// GetField is Record.Field.
	GetField struct {
		Node
		Record Expr
		Field  *Path
	}
	// SetField is Record.Field <- Value.
	SetField struct {
		Node
		Record Expr
		Field  *Path
		Value  Expr
	}
	// Array is [| Elements |].
	Array struct {
		Node
		Elements []Expr
	}
	// If may have a nil Else.
	If struct {
		Node
		Cond, Then, Else Expr
	}
	// Sequence is First; Second.
	Sequence struct {
		Node
		First, Second Expr
	}
	// While is a loop.
	While struct {
		Node
		Cond, Body Expr
	}
	// For is a counted loop. Var may be "_".
	For struct {
		Node
		Var            Name
		From, To, Body Expr
		Down           bool
	}
	// Constraint is (Expr : Type).
	Constraint struct {
		Node
		Expr Expr
		Type Type
	}
	// Coerce is (Expr : From :> To). From may be nil.
	Coerce struct {
		Node
		Expr     Expr
		From, To Type
	}
	// Assert is assert Cond.
	Assert struct {
		Node
		Cond Expr
	}
	// Lazy is lazy Body.
	Lazy struct {
		Node
		Body Expr
	}
	// Tag is `Name Arg. Arg may be nil.
	Tag struct {
		Node
		Name string
		Arg  Expr
	}
	// ConstructorOf is [%extension_constructor Constructor].
	ConstructorOf struct {
		Node
		Constructor *Path
	}
	// Pack is (module Module).
	Pack struct {
		Node
		Module Module
	}
	// Send is Object#Method.
	Send struct {
		Node
		Object Expr
		Method Name
	}
	// New is new Class.
	New struct {
		Node
		Class *Path
	}
	// SetVariable is Name <- Value, for an instance variable.
	SetVariable struct {
		Node
		Name  Name
		Value Expr
	}
	// Override is {< Fields >}.
	Override struct {
		Node
		Fields []FieldValue
	}
	// Unreachable is ".", the body of a case that can match no value.
	Unreachable struct{ Node }
)

// Binding is Pattern = Expr. An annotation stands on both sides, but for a
// polymorphic one:
//
//	let x : t = e          ⇒   let (x : t) = (e : t)
//	let x : 'a. t = e      ⇒   let (x : 'a. t) = e
//	let x : type a. t = e  ⇒   let (x : type a. t) = fun (type a) -> (e : t)
type Binding struct {
	Node
	// Attributed says that it has attributes, with which OCaml lets its pattern bring no type.
	Attributed bool
	Pattern    Pattern
	Expr       Expr
}

// OpBinding is a binding after an operator such as "let*" or "and+".
type OpBinding struct {
	Op Name
	Binding
}

// Case is Pattern when Guard -> Body. Guard may be nil.
type Case struct {
	Pattern     Pattern
	Guard, Body Expr
}

// Argument is one argument of an application.
type Argument struct {
	Label Label
	Expr  Expr
}

// FieldValue is Field = Expr.
type FieldValue struct {
	Field *Path
	Expr  Expr
}
