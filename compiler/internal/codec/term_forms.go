package codec

import (
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/wire"
)

// part says what a field of a form's message holds of a term.
type part uint8

const (
	operand    part = iota // the next of Args
	operands               // the rest of Args
	allButLast             // the rest of Args but one
	otherwise              // the last of Args, if it is left
	intArms                // Cases.Ints, each with the next of Args
	tagArms                // Cases.Tags, likewise
	intRange
	tagRange
	binder  // the one of Vars
	binders // all of Vars
	symbol
	dataType
	mutable
	label
	tag
	position
	results
	inlining
	primitive
	// These stand for a oneof, which takes the message's remaining fields.
	target
	literal
	immediate
)

// forms follows term.proto. It gives each form's field in Node, and the fields of its message from 1 on.
var forms = [...]struct {
	field wire.Field
	parts []part
}{
	term.Ref:       {2, []part{target}},
	term.Const:     {3, []part{literal}},
	term.Global:    {4, []part{symbol}},
	term.Fun:       {5, []part{binders, operand, results, inlining}},
	term.Apply:     {6, []part{operand, operands, inlining}},
	term.Let:       {7, []part{binders, operand, operand}},
	term.LetRec:    {8, []part{binders, allButLast, operand}},
	term.If:        {9, []part{operand, operand, operand}},
	term.Prim:      {10, []part{primitive, operands, immediate}},
	term.Block:     {11, []part{tag, mutable, operands}},
	term.Switch:    {12, []part{operand, intRange, tagRange, intArms, tagArms, otherwise}},
	term.Join:      {13, []part{label, binders, operand, operand}},
	term.Jump:      {14, []part{label, operands}},
	term.Call:      {15, []part{symbol, operands}},
	term.Loop:      {16, []part{label, binders, allButLast, operand}},
	term.Try:       {17, []part{binder, operand, operand}},
	term.Construct: {18, []part{dataType, position, mutable, operands}},
	term.Match:     {19, []part{dataType, operand, tagArms, otherwise}},
	term.Assign:    {20, []part{operand, target}},
	term.Values:    {21, []part{operands}},
	term.Init:      {22, []part{symbol}},
	term.Closure:   {23, []part{symbol, operands}},
	term.SetGlobal: {24, []part{symbol, operand}},
}

// formAt gives the form in each field of Node.
var formAt = func() []term.Op {
	ops := make([]term.Op, len(forms)+1)
	for op, form := range forms {
		ops[form.field] = term.Op(op)
	}
	return ops
}()

// The fields of Unit.
const (
	unitName wire.Field = stringsField + 1 + iota
	unitImports
	unitCasts
	unitTypes
	unitVariables
	unitDefs
	unitMain
	unitFunctions
	unitNodes
	unitDebug
	unitEquations
)

// cFunctionField is the number of Operation.c_function.
const cFunctionField = 9

// nodeRoots is the number of Node.roots.
const nodeRoots = 1

// The fields of Literal.
const (
	intLiteral wire.Field = 1 + iota
	floatLiteral
	int32Literal
	int64Literal
	stringLiteral
	exceptionLiteral
)
