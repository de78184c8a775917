package typing

import (
	"strconv"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// wideLiteral keeps the value of a literal that a 64-bit Coq wrote, where an int is too narrow for it.
//
//	Uint63.of_int (4611686018427387903)   ⇒   Uint63.of_int64 4611686018427387903L
//
// It gives nil for any other call.
func (c *checker) wideLiteral(function typed.Expr, args []ast.Argument) (typed.Expr, []ast.Argument) {
	const coqWordBits = 64
	f, named := function.(*typed.Ident)
	if !named || f.Path.Name != "of_int" || len(args) != 1 || !unlabelled(args[0]) {
		return nil, nil
	}
	unit := f.Path.Parent
	literal, constant := args[0].Expr.(*ast.Const)
	if unit == nil || !unit.Unit || unit.Name != "Uint63" || !constant || literal.Kind != ast.Int {
		return nil, nil
	}
	wide, tooWide := literal.Value(literal.Span, coqWordBits)
	narrow, _ := literal.Value(literal.Span, c.WordBits)
	other := unit.Find(types.ValueName, "of_int64")
	if tooWide != nil || narrow == wide || other == nil {
		return nil, nil
	}
	widened := &ast.Const{Node: literal.Node, Literal: ast.Literal{Kind: ast.Int64, Text: strconv.FormatInt(wide.Bits, 10)}}
	return &typed.Ident{Node: typed.Node{Span: f.Span, Type: c.Instance(other.Value().Type)}, Path: other}, []ast.Argument{{Expr: widened}}
}
