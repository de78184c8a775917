// Package cam translates εML to the code of the Categorical Abstract Machine
// (Boutin, section 2; Strecker, second part), which camvm.Run runs.
//
//	(fun x -> x) 3   ⇒   push; cur(snd; return); swap; quote 3; cons; app
//
// The machine has a term, code and a stack. An expression's code starts with the
// environment as the term, ends with the value, and leaves the stack as it was.
// An environment is a pair of the one outside and the newest variable.
//
// This route shares no pass with the native one, so each can judge the other.
package cam

import "rules_ml/compiler/internal/ir/prim"

// Op is the operation of an instruction.
type Op uint8

// The papers' instructions. In each rule, "t | s" is a term and a stack.
const (
	Fst    Op = iota // (a, b) | s  ⇒  a | s, N times
	Snd              // (a, b) | s  ⇒  b | s
	Quote            // t | s  ⇒  Const | s
	Push             // t | s  ⇒  t | t s
	Swap             // t | u s  ⇒  u | t s
	Cons             // t | u s  ⇒  (u, t) | s
	Cur              // t | s  ⇒  the closure of Bodies[0] and t | s
	App              // (the closure of c and e, a) | s  ⇒  (e, a) | next s, and c runs
	Return           // t | next s  ⇒  t | s, and next runs
	Branch           // b | e s  ⇒  e | next s, and Bodies[0] runs if b is true, else Bodies[1]
	Rplac            // (a, b) | u s  ⇒  (a, u) | s, by changing the pair itself
	Apply            // operands | s  ⇒  the result of Prim[N] | s

	// The rest of εML needs these too. Several operands, fields or arguments
	// travel as pairs nested to the left: ((a, b), c).
	Pop    // t | u s  ⇒  u | s
	Pack   // Count fields | s  ⇒  their block, of the constructor N | s
	Select // v | e s  ⇒  e | next s, and the body for v's key runs
	Global // t | s  ⇒  the value of the Def called Name | s
	Try    // e | s  ⇒  e | trap next s, and Bodies[0] runs; an exception x starts Bodies[1] with (e, x)
	Untrap // t | trap s  ⇒  t | s
	Join   // e | label next s; Bodies[0] runs, and a Jump with t starts Bodies[1] with (e, t)
	Loop   // (e, a) | label next s; Bodies[0] runs, and a Jump with t starts it again with (e, t)
	Jump   // unwinds the stack to the label N
)

// Instruction is an Op with the fields that it uses.
type Instruction struct {
	Op    Op
	Prim  prim.Prim
	N     int
	Count int
	Const prim.Const
	// Name is a Global's Def, or for people the constructor of a Quote or a Pack.
	Name string
	// Bodies each end with a Return.
	Bodies []Code
	// Keys has one for each body of a Select, but for a last body that takes the rest.
	Keys []Key
}

// Code is a sequence of instructions.
type Code []Instruction

// Key stands for the immediate N, or for the blocks of the constructor N.
type Key struct {
	Block bool
	N     int64
	// Name is for people, and may be empty.
	Name string
}

// Unit is the code of a module.
type Unit struct {
	Name string
	// Defs run in order, each from the empty environment, but the Early ones first.
	Defs []Def
}

// Def is a top-level value, named as in εML.
type Def struct {
	Name, Label string
	Code        Code
	// Early is set for a function or a block of literals, which Defs before it may use.
	Early bool
}
