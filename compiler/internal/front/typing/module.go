package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// module types a module expression. If types can name it, it also returns its path.
func (c *checker) module(m ast.Module) (typed.Module, *types.Path) {
	node, anchor := typed.ModuleNode{Span: m.Base().Span}, c.anchor
	c.anchor = nil
	switch m := m.(type) {
	case *ast.ModuleIdent:
		p := c.atRunTime(c.lookupModule(m.Path, m.Span).Canonical(), m.Span)
		node.Type = modtype.Of(p)
		return &typed.ModuleIdent{ModuleNode: node, Path: p}, p
	case *ast.Structure:
		result, _ := c.structure(m.Span, m.Items, anchor)
		return result, nil
	case *ast.Functor:
		before, applicative := c.env.mark(), c.applicative
		param := c.functorParam(m.Param)
		c.applicative = param != nil
		body, _ := c.module(m.Body)
		c.env.restore(before)
		c.applicative = applicative
		node.Type = &types.ModuleType{Kind: types.Functor, Param: param, Result: body.ModuleBase().Type}
		return &typed.Functor{ModuleNode: node, Inline: m.Inline, Param: param, Body: body}, nil
	case *ast.ApplyFunctor:
		result, p := c.applyFunctor(m, node)
		c.checkInstance(m.Span, result.ModuleBase().Type)
		return result, p
	case *ast.Unpack:
		return c.unpack(m, node), nil
	case *ast.ModuleConstraint:
		c.anchor = anchor
		inner, p := c.module(m.Module)
		result := c.constrain(inner, m.Module.Base().Span, c.moduleType(m.Type))
		result.Type, result.Coercion = modtype.Provided(result.Type, result.Coercion)
		return result, p
	default:
		panic(diag.Errorf(node.Span, "This kind of module is not supported"))
	}
}

// functorParam brings a parameter, which may be nil, into scope.
func (c *checker) functorParam(written *ast.FunctorParam) *types.Path {
	if written == nil {
		return nil
	}
	m := c.moduleType(written.Type)
	param := newModule(written.Name.Text, c.NewScope(), m)
	param.Param = true
	c.env.add(param)
	c.Watch.Parameter(written.Name.Span, param)
	return param
}

// constrain gives m the type want.
func (c *checker) constrain(m typed.Module, at diag.Span, want *types.ModuleType) *typed.Coerce {
	var coercion *typed.Coercion
	var bad *modtype.Mismatch
	c.at = at
	if ident, ok := m.(*typed.ModuleIdent); ok {
		coercion, bad = modtype.IncludePath(c.Solver, ident.Path, want)
	} else {
		coercion, bad = modtype.Include(c.Solver, m.ModuleBase().Type, want)
	}
	if bad != nil {
		fail(at, "Signature mismatch:\n%s", bad)
	}
	return coerce(m, at, want, coercion)
}

func coerce(m typed.Module, at diag.Span, want *types.ModuleType, coercion *typed.Coercion) *typed.Coerce {
	return &typed.Coerce{ModuleNode: typed.ModuleNode{Span: at, Type: want}, Module: m, Coercion: coercion}
}

func (c *checker) applyFunctor(m *ast.ApplyFunctor, node typed.ModuleNode) (typed.Module, *types.Path) {
	written := m.Arg
	if written == nil {
		written = &ast.Structure{Node: m.Node}
	}
	arg, argPath := c.module(written)
	functor, functorPath := c.module(m.Functor)
	f := functor.ModuleBase().Type.Resolve()
	switch {
	case f.Kind != types.Functor:
		fail(m.Functor.Base().Span, "This module is not a functor; it has type\n%s", functor.ModuleBase().Type)
	case f.Param == nil:
		c.checkGenerative(m, written, f)
		node.Type = f.Result
		return &typed.ApplyFunctor{ModuleNode: node, Inline: m.Inline, Functor: functor}, nil
	}
	result := &typed.ApplyFunctor{ModuleNode: node, Inline: m.Inline, Functor: functor, Arg: c.constrain(arg, m.Span, f.Param.ModuleType())}
	if argPath == nil {
		result.Type = c.applyToAnonymous(m.Span, f, arg.ModuleBase().Type)
		return result, nil
	}
	result.Type = types.NewSubst().Bind(f.Param, argPath).ModuleType(f.Result)
	if functorPath == nil {
		return result, nil
	}
	return result, functorPath.Apply(argPath)
}

// applyToAnonymous returns the type of the functor's result for an argument that has no name.
func (c *checker) applyToAnonymous(at diag.Span, functor, arg *types.ModuleType) *types.ModuleType {
	ident := newModule(functor.Param.Name, c.Level, arg)
	result := types.NewSubst().Bind(functor.Param, ident).ModuleType(functor.Result)
	result, stuck := modtype.Eliminate(result, func(p *types.Path) bool { return p == ident })
	if stuck != nil {
		panic(diag.Errorf(at, "The parameter cannot be eliminated in the result type, which mentions %s.", types.PathName(stuck.Path)).
			WithHint("Bind the argument to a module identifier."))
	}
	return result
}

func (c *checker) checkGenerative(m *ast.ApplyFunctor, arg ast.Module, functor *types.ModuleType) {
	if s, ok := arg.(*ast.Structure); !ok || len(s.Items) > 0 {
		fail(m.Functor.Base().Span, "This is a generative functor. It can only be applied to ()")
	}
	if c.applicative && makesTypes(functor) {
		fail(m.Span, "This expression creates fresh types.\nIt is not allowed inside applicative functors.")
	}
}

// makesTypes reports whether a module of type m may have types that are equal to no others.
func makesTypes(m *types.ModuleType) bool {
	switch m = m.Unfold(); m.Kind {
	case types.Alias:
		return false
	case types.Functor:
		return makesTypes(m.Result)
	case types.Structure:
		return slices.ContainsFunc(m.Signature.Items(), func(item *types.Path) bool {
			if item.Space == types.TypeName {
				return !item.Decl().Abbreviates()
			}
			if item.Space == types.ExtensionName {
				return item.Extension().Inline != nil
			}
			return item.Space == types.ModuleTypeName || item.Space == types.ModuleName && makesTypes(item.ModuleType())
		})
	default:
		return true
	}
}
