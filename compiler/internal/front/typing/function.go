package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// function types a Fun or a Function. If it is the body of others, outer is the first of them.
func (c *checker) function(e ast.Expr, node typed.Node, outer *typed.Node) typed.Expr {
	result := &typed.Function{Node: node}
	var cases []ast.Case
	var fallback ast.Expr
	switch e := e.(type) {
	case *ast.Fun:
		result.Label, fallback, cases = types.Label(e.Label), e.Default, []ast.Case{{Pattern: e.Param, Body: e.Body}}
		result.Hints, result.Apart = e.Hints, e.Class
	case *ast.Function:
		result.Hints, cases = e.Hints, e.Cases
	}
	param, body := c.splitArrow(node, result.Label, outer)
	if fallback != nil {
		param = types.Expand(param).Args[0]
	}
	if outer == nil {
		outer = &result.Node
	}
	arms := c.casePatterns(cases, param, false)
	if f, is := e.(*ast.Fun); is && f.Class && arms[0].existential {
		fail(f.Param.Base().Span, "Existential types are not allowed in class arguments")
	}
	if fallback != nil {
		result.Default = c.expr(fallback, param)
	}
	if len(cases) > 1 {
		outer = nil
	}
	result.Cases, _ = c.caseBodies(cases, arms, body, outer)
	c.Watch.Function(result, body)
	return result
}

// splitArrow returns the types of a function's parameter and body.
func (c *checker) splitArrow(node typed.Node, label types.Label, outer *typed.Node) (param, body *types.Type) {
	t := types.Expand(node.Type)
	switch {
	case t.Kind == types.Var:
		t = types.NewArrow(label, c.parameterType(label), c.NewVar())
		c.expect(node.Span, t, node.Type)
	case t.Kind == types.Arrow && t.Label() != label:
		fail(node.Span, "This function should have type %s\nbut its first argument is %s, and not %s", show(node.Type), describe(label), describe(t.Label()))
	case t.Kind == types.Arrow:
	case outer != nil:
		fail(outer.Span, "This function expects too many arguments, it should have type\n%s", show(outer.Type))
	default:
		fail(node.Span, "This expression should not be a function, the expected type is\n%s", show(node.Type))
	}
	if label.Optional {
		c.expect(node.Span, c.parameterType(label), t.Args[0])
	}
	return t.Args[0], t.Args[1]
}

// parameterType is the most general type of a parameter with that label.
func (c *checker) parameterType(label types.Label) *types.Type {
	if label.Optional {
		return c.builtin(types.Option, c.NewVar())
	}
	return c.NewVar()
}
