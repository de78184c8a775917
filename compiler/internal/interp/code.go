package interp

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// function is the code of a Fun or a Func. Its frame holds its closure in slot
// 0, then its arguments, then variables and intermediate results as a stack.
// A callee's frame starts at the top of that stack, and leaves its results there.
type function struct {
	name  string
	arity int
	unit  *term.Unit
	// source is what remains to be translated.
	source    *term.Func
	code      []instruction
	constants []value
	slots     int
}

// An operand is a slot of the frame, or the complement of an index into the constants.
type operand = int32

type opcode uint8

const (
	opMove      opcode = iota // dst = a
	opMoveMany                // n slots from dst = those from a
	opGlobal                  // dst = cell
	opSetGlobal               // cell = a
	opCaptured                // dst = captured value n of this frame's closure
	opField                   // dst = field n of a
	opPrim                    // dst = prim[n](args)
	opBlock                   // dst = constructor n of args
	opClosure                 // dst = callee with room for n values
	opCapture                 // the values of the closure dst = args
	opGoto                    // go to n
	opRepeat                  // go back to n
	opUnless                  // go to n if a is false
	opSwitch                  // go to the arm for a
	opApply                   // apply the closure at a to the n slots after it, for dst results
	opCall                    // enter callee with its frame at a, for dst results
	opTailApply               // as opApply, in place of this frame
	opTailCall                // as opCall, in place of this frame
	opReturn                  // give n results, from a
	opPushTry                 // until the matching opPopTry, an exception goes to dst and control to n
	opPopTry                  // drop n handlers
	opCheck                   // a holds a value of the kind n
	opCollect                 // every variable of scope but args is lost; n is 1 at an allocation, and 0 at a call
	opStuck                   // n results stand where a are needed
)

type instruction struct {
	op     opcode
	prim   prim.Prim
	dst, a operand
	n      int
	args   []operand
	*links
}

// links holds what few instructions need.
type links struct {
	cell   *cell
	callee *function
	arms   *arms
	scope  *scope
	name   string
}

// arms says where a Switch or a Match goes. targets has one more entry than
// there are keys if there is a default.
type arms struct {
	ints, tags []int64
	targets    []int
	// A subject outside these ranges is stuck, default or not, since compiled code assumes them.
	intRange, tagRange int
}

// scope lists the slots of the variables of kind Value, innermost first.
type scope struct {
	slot  operand
	outer *scope
}
