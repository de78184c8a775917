// Package term is the one tree behind the six functional IRs: εML, εML#, nML,
// Fml, Mon and Fminor. Each IR's own package says which forms it admits.
//
// Operands are evaluated from left to right. A tree is either named, where a
// use points to its binder's Var, or nameless, where it holds a de Bruijn index;
// Open and Close convert. The first three IRs are nameless, the others named.
// No node may stand in two places.
package term

import (
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
)

// Op is the form of a term.
type Op uint8

// The forms, each with the fields that it uses. Args stand in brackets, and
// Vars are bound in those after the bar.
const (
	Invalid Op = iota
	// Ref is a variable: Var if named, else Index binders out. In a node with
	// several Vars, the last is the innermost.
	Ref
	// Const is the literal Const.
	Const
	// Global is the value of the Def called Sym, in this unit or another.
	Global
	// Fun [| body] is a function of Vars. Before nML it has exactly one. If Results
	// is not 0 it gives that many Values, and is only ever applied by name and in full.
	Fun
	// Apply [function, arguments...] has exactly one argument before nML. With
	// several, it evaluates them all and then applies the function to each in turn.
	Apply
	// Let [bound | body] binds one variable, or none to make a sequence.
	Let
	// LetRec [| functions..., body] binds Vars to Funs; from Fml on, to Closures.
	LetRec
	// If [condition, then, else] tests a boolean.
	If
	// Prim [operands...] applies Prim, with the immediate Imm. That of prim.CCall has Sym too.
	Prim
	// Construct [arguments...] applies the Constructor of Types[Type]. εML only.
	Construct
	// Match [subject, arms...] picks arm i for constructor Cases.Tags[i] of
	// Types[Type]; a further arm, if any, takes the rest. Arms reach the
	// arguments with prim.Field. εML only.
	Match
	// Block [fields...] makes a block with the tag Tag: a tuple, a record, a
	// structure or a numbered constructor. It has at least one field. Like
	// Construct it is Mutable if a field can change or its identity matters.
	Block
	// Switch [subject, arms...] has an arm for each of Cases.Ints, then for each
	// of Cases.Tags; a further arm, if any, takes the rest.
	Switch
	// Join [body | handler] runs the body, from which a Jump to its Label goes
	// to the handler, with Vars bound to its arguments.
	Join
	// Loop [initial values... | body] binds Vars and runs the body, from which a
	// Jump to its Label starts it again with new values.
	Loop
	// Jump [arguments...] goes to the enclosing Join or Loop with its Label. It
	// may stand anywhere inside, and may leave a Try, but not a Fun. The labels of
	// a Def or Func are distinct.
	Jump
	// Try [body | handler] binds an exception that escapes the body.
	Try
	// Assign [value] changes a variable, given as for Ref, that is Mutable. No
	// function captures such a variable. From nML on.
	Assign
	// Init evaluates the Defs of the unit called Sym. From nML on.
	Init
	// Closure [captured...] pairs the Func called Sym with values. From Fml on.
	Closure
	// Call [arguments...] calls the Func called Sym. From Fml on.
	Call
	// SetGlobal [value] fills the Def called Sym. From Fml on.
	SetGlobal
	// Values [results...] gives several results at once, to a Let with as many
	// Vars or to the caller. From nML on.
	Values

	opCount
)

// Term is a node of the tree. The fields that its Op does not use are zero.
type Term struct {
	Op      Op
	Prim    prim.Prim
	Mutable bool
	// Inlining is that of a Fun, or of an Apply, where it overrides the function's.
	Inlining Inlining
	Type     int32
	// n is the form's one number, which number.go names for each form.
	n     int
	Var   *Var
	Vars  []*Var
	Args  []*Term
	Const prim.Const
	Sym   string
	Cases *Cases
	// Roots lists, in Fminor, the variables that must survive a collection at this node.
	Roots []*Var
	// Pos is debugging information: it may not change the code that is generated. A pass
	// gives each operation that it makes the Pos of the one that it stands for. A literal has
	// one if it is all that a definition came to.
	Pos *origin.Pos
}

// Inlining is what the source asks of the optimiser. It changes no meaning.
type Inlining uint8

// The requests.
const (
	InlineFreely Inlining = iota
	InlineAlways
	InlineNever
)

// Var is a bound variable. Its identity is its address.
type Var struct {
	// Kind is, from Mon on, how the variable is held. Before, a raw kind only
	// says what the variable's type makes of its boxed value; see Unit.Casts.
	Kind    prim.Kind
	Mutable bool
	// Name is debugging information, and may be empty.
	Name string
}

// Cases holds the keys of a Match or a Switch. A Switch's keys ascend.
type Cases struct {
	Ints []int64
	Tags []int
	// IntRange says that a Switch's subject, if immediate, is from 0 to
	// IntRange-1; or is Unbounded. TagRange says the same of a block's tag. So a
	// zero rules out immediates, or blocks.
	IntRange, TagRange int
}

// Unbounded is the IntRange of a Switch on an int.
const Unbounded = -1

// Unit is a compilation unit: a module, or a whole program.
type Unit struct {
	// Name is the module's name, such as "Queens" or "Stdlib__List".
	Name string
	// Imports lists, sorted, the other units whose globals this one uses.
	Imports []string
	// Casts is set, up to nML, if the source may give a value a type that is not
	// its own. The Kinds of a program's Vars hold only if none of its units does.
	Casts bool
	// Equations is set, up to nML, if a value may have its type only because a match on a GADT
	// has succeeded. Kinds still hold, but no read may move above a test or a call.
	Equations bool
	// Types declares the variants that Construct and Match name. εML only.
	Types []*DataType
	// Defs are evaluated in order. Inside a function, a Global may name a later
	// Def, as long as it has its value by the time of the call; a Def that is a
	// Fun, or a small Block of Consts, has its value from the start.
	Defs []*Def
	// Main is set in the unit that starts the program, until Fml makes a Func of it.
	Main *Term
	// Funcs are the global functions. From Fml on.
	Funcs []*Func
	// Source is debugging information: the path of the unit's file.
	Source string
	// Files is only for the codec, to write a unit again as an earlier mlc stored it. It ascends by Base.
	Files []File
	// Replaced is debugging information that the optimiser gives if asked, and that no file holds.
	Replaced map[origin.Replacement]bool
}

// File is one of the sources of a whole program, whose line n is stored as Base+n.
type File struct {
	Path string
	Base int32
}

// DataType is a variant type.
type DataType struct {
	Name         string
	Constructors []Constructor
}

// Constructor is one case of a DataType.
type Constructor struct {
	Name  string
	Arity int
}

// Def is a top-level value.
type Def struct {
	// Name comes from package naming, and begins with that of the unit that first had the Def.
	Name     string
	Exported bool
	// Body is closed. From Fml on it is static data, that is a Const or a Global,
	// a Block or Closure of those, or a table of floats; or nil, for a cell that SetGlobal fills.
	Body *Term
	// Label is debugging information: the name in the source.
	Label string
}

// Func is a closed, global function.
type Func struct {
	Name     string
	Exported bool
	// Params ends with the closure itself if HasClosure is set.
	Params     []*Var
	HasClosure bool
	// Results gives the kind of each result.
	Results []prim.Kind
	Body    *Term
	// Label and Pos are debugging information: the name in the source, and the origin of the Fun.
	Label string
	Pos   *origin.Pos
}

// ScopeStart returns the index of the first of t.Args in which t.Vars are bound.
func (t *Term) ScopeStart() int {
	switch t.Op {
	case Fun, LetRec:
		return 0
	case Let, Join, Try, Loop:
		return len(t.Args) - 1
	default:
		return len(t.Args)
	}
}

// Last returns the last of t.Args: the body of a binder.
func (t *Term) Last() *Term { return t.Args[len(t.Args)-1] }

// Default returns the arm of a Match or Switch that has no key, or nil.
func (t *Term) Default() *Term {
	if len(t.Args) > 1+len(t.Cases.Ints)+len(t.Cases.Tags) {
		return t.Last()
	}
	return nil
}

var opNames = [opCount]string{
	"invalid", "ref", "const", "global", "fun", "apply", "let", "letrec", "if", "prim", "construct", "match",
	"block", "switch", "join", "loop", "jump", "try", "assign", "init", "closure", "call", "set_global", "values",
}

func (op Op) String() string { return opNames[op] }

// Valid reports whether op is one of the forms.
func (op Op) Valid() bool { return op > Invalid && op < opCount }
