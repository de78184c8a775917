package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// function keeps curried functions together where it can: a default, or a pattern
// that cannot fail, waits until the last argument has come.
func (t *translator) function(e *typed.Function) *term.Term {
	s := t.local()
	var funs []*term.Term
	var body *term.Term
	for body == nil {
		only := e.Cases[0]
		param := &term.Var{Kind: shape.Boxed(only.Pattern.Base().Type, t.WordBits)}
		plain := len(e.Cases) == 1 && only.Guard == nil
		variable, named := only.Pattern.(*typed.VarPattern)
		switch {
		case e.Default != nil:
			param.Kind = prim.Value
			given := term.NewIndexed(prim.Field, 0, term.NewRef(param))
			value := term.NewIf(term.NewPrim(prim.IsInt, term.NewRef(param)), t.expr(e.Default), given)
			t.destructure(s, only.Pattern, []*term.Var{s.variable(value)})
		case plain && named:
			param = t.declare(variable.Var)
		case plain && matching.Inert(only.Pattern) && !refutes(only):
			t.destructure(s, only.Pattern, []*term.Var{param})
		default:
			body = t.cases([]*term.Var{param}, e.Cases, nil, e.Span)
		}
		funs = append(funs, placed(term.NewFun([]*term.Var{param}, nil), e.Span))
		if inner, curried := only.Body.(*typed.Function); curried {
			e = inner
		} else if body == nil {
			body = t.expr(only.Body)
		}
	}
	body = s.around(body)
	for _, fun := range slices.Backward(funs) {
		fun.Args[0], body = body, fun
	}
	return body
}

func (t *translator) apply(function typed.Expr, args []typed.Expr, at diag.Span) *term.Term {
	if slices.Contains(args, nil) {
		return t.applySome(function, args, at)
	}
	// As in ocamlopt, (f a) b is f a b.
	if inner, nested := function.(*typed.Apply); nested && !slices.Contains(inner.Args, nil) {
		return t.apply(inner.Func, slices.Concat(inner.Args, args), at)
	}
	x, is := externalOf(function)
	if !is || len(args) < x.Arity {
		s, code, operands := t.local(), t.expr(function), t.exprs(args)
		// ocamlopt evaluates a function last if it sees that the call is partial, or more than full.
		if n := visibleArity(function); n > 0 && n != len(args) && t.effectsOf(code) != 0 {
			t.early(s, operands)
		}
		return s.around(t.call(code, operands, at))
	}
	rest := args[x.Arity:]
	switch {
	case x.Primitive == "%identity" && x.Arity == 1 && len(rest) > 0:
		if _, named := args[0].(*typed.Ident); named {
			return t.call(t.expr(args[0]), t.exprs(rest), at)
		}
	case x.Primitive == "%apply" && x.Arity == 2:
		return t.apply(args[0], args[1:], at)
	case x.Primitive == "%revapply" && x.Arity == 2:
		return t.apply(args[1], slices.Concat(args[:1], rest), at)
	}
	x.at = at
	result := t.primitive(x, t.exprs(args[:x.Arity]))
	if len(rest) == 0 {
		return result
	}
	return t.call(result, t.exprs(rest), at)
}

// visibleArity counts the parameters of the function with which e ends, if it ends with one.
func visibleArity(e typed.Expr) int {
	switch e := e.(type) {
	case *typed.Let:
		return visibleArity(e.Body)
	case *typed.Sequence:
		return visibleArity(e.Second)
	case *typed.Function:
		if inner, curried := e.Cases[0].Body.(*typed.Function); curried && len(e.Cases) == 1 {
			return 1 + visibleArity(inner)
		}
		return 1
	default:
		return 0
	}
}

// applySome translates a call that skips parameters. Its arguments are evaluated
// at once, and the function is given those before the first gap, unless all are optional.
func (t *translator) applySome(function typed.Expr, args []typed.Expr, at diag.Span) *term.Term {
	gap, required := slices.Index(args, nil), false
	arrow := types.Expand(function.Base().Type)
	for i := 0; i < gap && arrow.Kind == types.Arrow; i++ {
		required, arrow = required || !arrow.Optional, types.Expand(arrow.Args[1])
	}
	s := t.local()
	var result *term.Term
	if required {
		result, args = s.hold(t.apply(function, args[:gap], at)).term(), args[gap:]
	} else {
		result = s.hold(t.expr(function)).term()
	}
	var params []*term.Var
	for _, arg := range args {
		if arg == nil {
			params = append(params, &term.Var{})
			result = term.NewApply(result, term.NewRef(params[len(params)-1]))
		} else {
			result = term.NewApply(result, s.hold(t.expr(arg)).term())
		}
	}
	return s.around(curried(params, placed(result, at)))
}

func curried(params []*term.Var, body *term.Term) *term.Term {
	for _, param := range slices.Backward(params) {
		body = term.NewFun([]*term.Var{param}, body)
	}
	return body
}
