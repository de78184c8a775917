package cminor

// The tree of Cminor text as it is written, before names are resolved, inline
// functions expanded, and loops and conditions turned into blocks.

// floatBitsName is the built-in function that spells a float by its bits.
const floatBitsName = "float_bits"

type exprForm uint8

const (
	atomForm   exprForm = iota // the token says it all
	prefixForm                 // token operands[0]
	infixForm                  // operands[0] token operands[1]
	accessForm                 // token[operands[0]]
	callForm                   // operands[0](operands[1:]) roots(roots) rare
)

type surfaceExpr struct {
	token
	form     exprForm
	operands []*surfaceExpr
	roots    []*surfaceExpr
	rare     bool
}

// surfaceStmt is a statement. Its token is its keyword or its assignment
// operator, or ";" for a call alone.
type surfaceStmt struct {
	token
	label        token
	vars         []binder
	targets      []*surfaceExpr
	values       []*surfaceExpr
	body, orElse []*surfaceStmt
	unlikely     bool
	cases        []surfaceCase
}

// surfaceCase is a case of a switch; the default has no bounds.
type surfaceCase struct {
	low, high *surfaceExpr
	label     token
}

type binder struct {
	token
	typ Type
}

type surfaceItem struct {
	kind  ItemKind
	value *surfaceExpr
}

// declaration is what a file is made of. Its token is its name.
type declaration struct {
	token
	keyword  string // const, extern, var, root, data, func or inline
	exported bool
	// value is a constant's value, a variable's first value, or the body of an
	// inline function that is one expression.
	value *surfaceExpr

	section       Section
	header, items []surfaceItem

	params  []binder
	results []Type
	stack   *surfaceExpr
	body    []*surfaceStmt
	// mentions and assigned tell how the body uses each name.
	mentions map[string]int
	assigned map[string]bool
}
