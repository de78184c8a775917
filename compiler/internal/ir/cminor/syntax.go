// Package cminor is the last IR above the back end, and the language of the
// runtime: structured statements over machine words and doubles, with explicit
// memory (Dargaye, section 2.3).
//
// It differs from Fminor in that data has a layout and allocation is spelled
// out. It differs from the thesis's Cminor in having exceptions, several
// results, named labels, and a list of roots on each call.
package cminor

import "rules_ml/compiler/internal/ir/origin"

// Type is the type of a variable or an expression.
type Type uint8

// A Word is an integer or an address, as wide as the target's pointers.
const (
	Word Type = iota
	Float
)

// Var is an index into its function's Vars.
type Var int32

// Register is a word that all functions share. A target keeps it in a machine
// register if it can spare one. Any call may change it; raising does not.
type Register uint8

// The shared registers.
const (
	HeapPointer Register = iota // %hp: allocation moves it down
	HeapLimit                   // %limit
	YoungStart                  // %young_start
	YoungSize                   // %young_size: 0 if there is no nursery
	RegisterCount
)

// Chunk is the size and meaning of a memory access, in the target's byte order.
type Chunk uint8

// A Float64 may be aligned on a word only.
const (
	WordChunk Chunk = iota
	Uint8
	Uint16
	Int32 // sign-extended
	Float64
)

// Op is the form of an expression.
type Op uint8

// Expressions have no effects. Arithmetic wraps. A comparison gives 0 or 1.
const (
	InvalidOp  Op = iota
	Local         // Var
	IntConst      // Int, sign-extended from the word
	FloatConst    // Int holds the IEEE bits
	Symbol        // the address of Sym, plus Int
	StackData     // the address of the function's stack block, plus Int
	Shared        // Register
	Load          // Chunk at Args[0]

	// The runtime walks the stack with these three: see docs/backend.md.
	ReturnAddress // where this function returns to
	CallerStack   // the stack pointer as it will be on return
	HandlerStack  // the address of the newest exception handler's record

	Add
	Sub
	Mul
	MulHighUnsigned // the high word of the product
	Div             // truncates; undefined for a zero divisor, and for the least word by -1
	Mod
	DivUnsigned
	ModUnsigned
	And
	Or
	Xor
	ShiftLeft // a count that is not below the word's width gives some word
	ShiftRight
	ShiftRightSigned
	LeadingZeros // like the next, of one word; for zero it gives some word
	TrailingZeros
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	LtUnsigned
	LeUnsigned
	GtUnsigned
	GeUnsigned

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatNeg
	FloatAbs
	FloatSqrt
	FloatEq // like the next four, false if either is a nan
	FloatLt
	FloatLe
	FloatGt
	FloatGe
	FloatNe     // true if either is a nan
	FloatOfWord // signed
	WordOfFloat // truncates; out of range, as the target's instruction has it

	OpCount
)

// Promise is what the author of a Load knows of the memory that it reads. The back
// end may rely on it. It has no syntax, and changes no meaning.
type Promise uint8

// The promises.
const (
	NoPromise Promise = iota
	// Steady memory is written only before it is first read, or by the collector.
	Steady
	// SteadyScalar memory also holds no pointer, so a collection leaves a copy of it good.
	SteadyScalar
)

// Expr is an expression. The fields that its Op does not use are zero. Nodes may be shared.
type Expr struct {
	Op       Op
	Chunk    Chunk
	Promise  Promise
	Register Register
	Var      Var
	Int      int64
	Sym      string
	Args     []*Expr
}

// Stmt is a statement.
type Stmt interface{ stmt() }

type (
	// Assign sets a variable.
	Assign struct {
		Var   Var
		Value *Expr
	}

	// SetShared sets a shared register.
	SetShared struct {
		Register Register
		Value    *Expr
	}

	// Store writes to memory.
	Store struct {
		Chunk          Chunk
		Address, Value *Expr
	}

	// Call calls Target, directly if it is a Symbol. The callee may declare fewer
	// parameters than it is given, if there are at most eight in all; the caller
	// may take fewer results.
	Call struct {
		Results []Var
		Target  *Expr
		Args    []*Expr
		// Roots are the variables that hold ML values and are live after the call,
		// in a handler too. A collection during the call reads and updates them.
		// No other variable that is live there may point into the heap, unless the
		// callee never collects.
		Roots []Var
		// Rare marks a slow path, with no Results. It saves and restores what it
		// needs by itself, so the code around it pays nothing for it. It may raise.
		Rare bool
	}

	// TailCall replaces this activation with a call, at any arity. It stands in
	// no Try's body.
	TailCall struct {
		Target *Expr
		Args   []*Expr
	}

	// Return leaves the function, and any Try on the way.
	Return struct{ Values []*Expr }

	// Raise passes a word to the newest handler.
	Raise struct{ Value *Expr }

	// Try runs Body; if that raises, it sets Var and runs Handler.
	Try struct {
		Body    []Stmt
		Var     Var
		Handler []Stmt
	}

	// If runs Then if the condition is not zero. Unlikely moves Then out of line.
	If struct {
		Condition  *Expr
		Then, Else []Stmt
		Unlikely   bool
	}

	// Switch exits to the Label of the case that holds Value, a signed word, or
	// else to Default. Cases ascend and do not overlap. Default is NoLabel if
	// some case always holds.
	Switch struct {
		Value   *Expr
		Cases   []Case
		Default Label
	}

	// Block runs Body; an Exit to Label goes on after it.
	Block struct {
		Label Label
		Body  []Stmt
	}

	// Loop runs Body for ever; an Exit to Label starts it again.
	Loop struct {
		Label Label
		Body  []Stmt
	}

	// Exit goes to an enclosing Block or Loop, and leaves any Try on the way.
	Exit struct{ Label Label }
)

func (*Assign) stmt()    {}
func (*SetShared) stmt() {}
func (*Store) stmt()     {}
func (*Call) stmt()      {}
func (*TailCall) stmt()  {}
func (*Return) stmt()    {}
func (*Raise) stmt()     {}
func (*Try) stmt()       {}
func (*If) stmt()        {}
func (*Switch) stmt()    {}
func (*Block) stmt()     {}
func (*Loop) stmt()      {}
func (*Exit) stmt()      {}

// Label names a Block or Loop. The labels of a function are distinct.
type Label int32

// NoLabel names nothing.
const NoLabel Label = 0

// Case sends the values from Low to High, inclusive, to Label.
type Case struct {
	Low, High int64
	Label     Label
}

// Variable declares a local variable.
type Variable struct {
	Type Type
	// Name is debugging information, and may be empty.
	Name string
}

// Func is a function. Control never runs off the end of its Body.
type Func struct {
	Name     string
	Exported bool
	// The first Params of Vars are the parameters.
	Params  int
	Vars    []Variable
	Results []Type
	// StackBytes is the size of the stack block, which is aligned on a word.
	StackBytes int
	Body       []Stmt
	// Places is debugging information: where some of the statements come from.
	Places map[Stmt]Place
}

// Place is a line of a source file.
type Place struct {
	File string
	Line int32
	// Origin is that of the term for which the statement was made. If it has no line, Line is an earlier one or 0.
	Origin *origin.Pos
}

// Section says where data lies.
type Section uint8

// The sections.
const (
	Constant Section = iota // never written
	Mutable
	// Roots data is mutable, and holds only words that are ML values or headers
	// with an odd tag. The linker gathers it between the symbols ml_roots_start
	// and ml_roots_end, for the collector.
	Roots
)

// ItemKind is the form of an Item.
type ItemKind uint8

// The forms of an Item.
const (
	WordItem    ItemKind = iota // Int
	AddressItem                 // the address of Text, plus Int
	Int32Item                   // Int
	Int64Item                   // Int; a double is given by its bits
	BytesItem                   // Text
	ZeroItem                    // Int bytes of zeros
)

// Item is a piece of static data. Nothing pads between items.
type Item struct {
	Kind ItemKind
	Int  int64
	Text string
}

// Data is static data, aligned on a word. Header, such as a block's, lies just
// before the address that Name stands for.
type Data struct {
	Name          string
	Exported      bool
	Section       Section
	Header, Items []Item
}

// Unit is a compilation unit. A symbol's name is any string of bytes; one that
// the unit does not define belongs to another unit, or to the linker.
type Unit struct {
	Name  string
	Funcs []*Func
	Data  []*Data
}
