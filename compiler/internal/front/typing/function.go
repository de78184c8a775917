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
	case *ast.Function:
		cases = e.Cases
	}
	param, body := c.splitArrow(node, result.Label, outer)
	if fallback != nil {
		param = types.Expand(param).Args[0]
	}
	if outer == nil {
		outer = &result.Node
	}
	arms := c.casePatterns(cases, param, false)
	if fallback != nil {
		result.Default = c.expr(fallback, param)
	}
	if len(cases) > 1 {
		outer = nil
	}
	result.Cases, _ = c.caseBodies(cases, arms, body, outer)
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

// arm is a case whose patterns have been typed. Either may be nil.
type arm struct {
	binder
	value, exception typed.Pattern
}

// casePatterns types all the patterns of some cases, before any body. The subject's
// type may be generic, and so may the variables' types then be.
func (c *checker) casePatterns(cases []ast.Case, subject *types.Type, exceptions bool) []arm {
	outer := c.Enter()
	subject = c.Instance(subject)
	arms := make([]arm, len(cases))
	for i, written := range cases {
		a, value := &arms[i], written.Pattern
		var exception ast.Pattern
		if exceptions {
			value, exception = splitExceptions(value)
		}
		switch {
		case exception == nil:
			a.value = c.pattern(&a.binder, value, subject)
		case value == nil:
			a.exception = c.pattern(&a.binder, exception, c.builtin(types.Exn))
		case written.Guard != nil:
			fail(written.Pattern.Base().Span, "Mixing value and exception patterns under when-guards is not supported.")
		default:
			a.value, a.exception = c.alternatives(&a.binder, written.Pattern.Base().Span, value, subject, exception, c.builtin(types.Exn))
		}
	}
	c.Leave(outer)
	for i := range arms {
		c.generalizeVars(&arms[i].binder)
	}
	return arms
}

// splitExceptions parts the alternatives of p that match values from those that match exceptions.
func splitExceptions(p ast.Pattern) (value, exception ast.Pattern) {
	switch p := p.(type) {
	case *ast.ExceptionPattern:
		return nil, p.Pattern
	case *ast.OrPattern:
		leftValue, leftException := splitExceptions(p.Left)
		rightValue, rightException := splitExceptions(p.Right)
		if leftException != nil || rightException != nil {
			return either(p.Node, leftValue, rightValue), either(p.Node, leftException, rightException)
		}
	case *ast.OpenPattern:
		if value, exception = splitExceptions(p.Pattern); exception != nil {
			if value != nil {
				value = &ast.OpenPattern{Node: p.Node, Module: p.Module, Pattern: value}
			}
			return value, &ast.OpenPattern{Node: p.Node, Module: p.Module, Pattern: exception}
		}
	}
	return p, nil
}

func either(node ast.Node, left, right ast.Pattern) ast.Pattern {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	default:
		return &ast.OrPattern{Node: node, Left: left, Right: right}
	}
}

func (c *checker) caseBodies(cases []ast.Case, arms []arm, expected *types.Type, outer *typed.Node) (values, exceptions []typed.Case) {
	for i, written := range cases {
		before := c.env.mark()
		c.addVars(&arms[i].binder)
		result := typed.Case{Shared: arms[i].value != nil && arms[i].exception != nil}
		if written.Guard != nil {
			result.Guard = c.because("in a when-guard", written.Guard, types.Bool)
		}
		switch written.Body.(type) {
		case *ast.Fun, *ast.Function:
			result.Body = c.function(written.Body, typed.Node{Span: written.Body.Base().Span, Type: expected}, outer)
		default:
			result.Body = c.expr(written.Body, expected)
		}
		c.env.restore(before)
		if result.Pattern = arms[i].value; result.Pattern != nil {
			values = append(values, result)
		}
		if result.Pattern = arms[i].exception; result.Pattern != nil {
			exceptions = append(exceptions, result)
		}
	}
	return values, exceptions
}

func (c *checker) match(subject ast.Expr, cases []ast.Case, node typed.Node) typed.Expr {
	result := &typed.Match{Node: node}
	outer := c.Enter()
	var t *types.Type
	result.Subject, t = c.infer(subject)
	c.Leave(outer)
	c.generalizeValue(result.Subject, t)
	result.Cases, result.Handlers = c.caseBodies(cases, c.casePatterns(cases, t, true), node.Type, nil)
	if len(result.Cases) == 0 {
		fail(node.Span, "None of the patterns in this 'match' expression match values.")
	}
	return result
}

func (c *checker) try(e *ast.Try, node typed.Node) typed.Expr {
	result := &typed.Try{Node: node, Body: c.expr(e.Body, node.Type)}
	result.Handlers, _ = c.caseBodies(e.Cases, c.casePatterns(e.Cases, c.builtin(types.Exn), false), node.Type, nil)
	return result
}
