package typing

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// arm is a case whose patterns have been typed. Either may be nil.
type arm struct {
	binder
	value, exception typed.Pattern
	equations        []*types.Equation
}

// casePatterns types all the patterns of some cases, before any body. The subject's
// type may be generic, and so may the variables' types then be. The types and equations
// that a pattern brings have the next level for their scope, so the result cannot mention them.
func (c *checker) casePatterns(cases []ast.Case, subject *types.Type, exceptions bool) []arm {
	outer := c.Enter()
	scope, instance := c.Level, c.Instance(subject)
	c.Enter()
	loose := instance
	if slices.ContainsFunc(cases, func(k ast.Case) bool { return hasTag(k.Pattern) }) {
		loose = c.Loosen(instance)
	}
	refining := slices.ContainsFunc(cases, func(k ast.Case) bool { return c.hasGeneralized(k.Pattern) })
	if refining {
		defer c.EnterCase(scope)()
	}
	arms := make([]arm, len(cases))
	for i, written := range cases {
		arms[i].scope = scope
		c.armPatterns(&arms[i], written, loose, exceptions)
		if !refining {
			continue
		}
		if clash := types.Outlives(loose, scope); clash != nil {
			panic(c.clashError(written.Pattern.Base().Span, patternClash, loose, subject, clash))
		}
	}
	c.closeArms(arms)
	c.unify(cases[0].Pattern.Base().Span, patternClash, loose, instance)
	c.Leave(outer)
	for i := range arms {
		c.generalizeVars(&arms[i].binder)
	}
	return arms
}

func (c *checker) closeArms(arms []arm) {
	var tags []*typed.TagPattern
	for i := range arms {
		tags = append(tags, arms[i].tags...)
	}
	if tags == nil {
		return
	}
	var values, handlers []typed.Pattern
	for i := range arms {
		if a := &arms[i]; a.value != nil {
			values = append(values, a.value)
		}
		if a := &arms[i]; a.exception != nil {
			handlers = append(handlers, a.exception)
		}
	}
	matching.CloseRows(handlers)
	c.closeRows(values, tags)
}

func (c *checker) armPatterns(a *arm, written ast.Case, subject *types.Type, exceptions bool) {
	value, before, assumed := written.Pattern, c.env.mark(), c.Assumed()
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
	c.env.restore(before)
	a.equations = c.Retract(assumed)
}

func (c *checker) caseBodies(cases []ast.Case, arms []arm, expected *types.Type, outer *typed.Node) (values, exceptions []typed.Case) {
	for i, written := range cases {
		result := c.caseBody(written, &arms[i], expected, outer)
		if result.Pattern = arms[i].value; result.Pattern != nil {
			values = append(values, result)
		}
		if result.Pattern = arms[i].exception; result.Pattern != nil {
			exceptions = append(exceptions, result)
		}
	}
	c.Watch.Cases(values)
	c.Watch.Cases(exceptions)
	return values, exceptions
}

func (c *checker) caseBody(written ast.Case, a *arm, expected *types.Type, outer *typed.Node) typed.Case {
	level, before, assumed := c.Level, c.env.mark(), c.Restore(a.equations)
	if a.generalized {
		c.Level = a.scope
		defer c.EnterCase(types.Generic)()
	}
	c.addVars(&a.binder)
	c.Watch.Bind(cmp.Or(a.value, a.exception))
	result := typed.Case{Shared: a.value != nil && a.exception != nil, Equations: a.equations}
	if written.Guard != nil {
		result.Guard = c.because("in a when-guard", written.Guard, types.Bool)
	}
	switch written.Body.(type) {
	case *ast.Fun, *ast.Function:
		result.Body = c.function(written.Body, typed.Node{Span: written.Body.Base().Span, Type: expected}, outer)
	default:
		result.Body = c.expr(written.Body, expected)
	}
	c.Retract(assumed)
	c.env.restore(before)
	c.Leave(level)
	return result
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
	case *ast.ConstraintPattern:
		if value, exception = splitExceptions(p.Pattern); exception != nil {
			if value != nil {
				value = &ast.ConstraintPattern{Node: p.Node, Pattern: value, Type: p.Type}
			}
			return value, exception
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
	c.Watch.Exhaustive(node.Span, result.Cases)
	return result
}

func (c *checker) try(e *ast.Try, node typed.Node) typed.Expr {
	result := &typed.Try{Node: node, Body: c.expr(e.Body, node.Type)}
	result.Handlers, _ = c.caseBodies(e.Cases, c.casePatterns(e.Cases, c.builtin(types.Exn), false), node.Type, nil)
	return result
}
