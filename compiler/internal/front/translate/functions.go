package translate

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// function translates e and the functions that are directly its body.
//
//	fun ?(x = d) (a, b) c -> e   ⇒   fun o -> fun p -> fun c -> let (a, b) = p in let x = (o, or else d) in e
//
// A pattern waits for the next argument only if it is inert, and a default only if
// it is a constant or a name, so that no program can tell. But as in ocamlopt, any
// default waits as long as the parameters are trivial, and is then evaluated at each call.
func (t *translator) function(e *typed.Function) *term.Term {
	defer t.enterFunction(e)()
	s, waiting := t.local(), t.local()
	// telling says that a program can tell when what is waiting is done.
	telling := false
	defer t.solver.Retract(t.solver.Assumed())
	for {
		only := e.Cases[0]
		param := &term.Var{Kind: shape.Boxed(only.Pattern.Base().Type, t.WordBits)}
		plain := len(e.Cases) == 1 && only.Guard == nil && !refutes(only)
		variable, named := only.Pattern.(*typed.VarPattern)
		if e.Default != nil {
			param.Kind = prim.Value
		} else if plain && named {
			param = t.declare(variable.Var)
		}
		s.abstract(param, e.Span)
		inert := matching.Inert(only.Pattern)
		switch {
		case e.Default != nil:
			given := term.NewIndexed(prim.Field, 0, term.NewRef(param))
			value := term.NewIf(term.NewPrim(prim.IsInt, term.NewRef(param)), t.expr(e.Default), given)
			t.destructure(waiting, only.Pattern, []*term.Var{waiting.variable(value)}, only.Pattern.Base().Span)
			telling = telling || !inert || !immediatelyKnown(e.Default)
			// The parameters after this one have their types only once it has matched.
			t.out.Casts = t.out.Casts || refines(only.Pattern)
		case !plain:
			return s.around(waiting.around(t.cases([]*term.Var{param}, e.Cases, nil, e.Span)))
		case !named:
			t.destructure(waiting, only.Pattern, []*term.Var{param}, e.Span)
		}
		if e.Default == nil && (!inert || telling && !trivial(only.Pattern)) {
			s.add(waiting.around)
			waiting, telling = t.local(), false
		}
		t.assume(only)
		inner, curried := only.Body.(*typed.Function)
		if !curried || inner.Apart && telling {
			return s.around(waiting.around(t.expr(only.Body)))
		}
		e = inner
	}
}

// trivial reports whether p is a bare variable, _, the like of (), or a tuple of such.
func trivial(p typed.Pattern) bool {
	switch p := p.(type) {
	case *typed.AnyPattern:
		return true
	case *typed.VarPattern:
		return !p.Annotated
	case *typed.ConstructPattern:
		return len(p.Args) == 0 && matching.Inert(p)
	case *typed.TuplePattern:
		return !slices.ContainsFunc(p.Parts, func(part typed.Pattern) bool { return !trivial(part) })
	default:
		return false
	}
}

// abstract makes the rest of the local scope s a function of param.
func (s *scope) abstract(param *term.Var, at diag.Span) {
	s.add(func(rest *term.Term) *term.Term { return s.t.placed(term.NewFun([]*term.Var{param}, rest), at) })
}

func curried(params []*term.Var, body *term.Term) *term.Term {
	for _, param := range slices.Backward(params) {
		body = term.NewFun([]*term.Var{param}, body)
	}
	return body
}
