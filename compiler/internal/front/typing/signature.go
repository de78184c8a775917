package typing

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/types"
)

func (c *checker) moduleType(m ast.ModuleType) *types.ModuleType {
	switch m := m.(type) {
	case *ast.NamedModuleType:
		return &types.ModuleType{Kind: types.Named, Path: c.lookup(types.ModuleTypeName, m.Path)}
	case *ast.Signature:
		result, _ := c.signature(m.Items)
		return result
	case *ast.FunctorType:
		defer c.env.restore(c.env.mark())
		param := c.functorParam(m.Param)
		return &types.ModuleType{Kind: types.Functor, Param: param, Result: c.moduleType(m.Result)}
	case *ast.With:
		result := c.moduleType(m.Type)
		for _, constraint := range m.Constraints {
			result = c.with(m.Span, result, constraint)
		}
		c.checkInstance(m.Span, result)
		return result
	case *ast.TypeOf:
		return c.typeOf(m)
	case *ast.AliasModuleType:
		return &types.ModuleType{Kind: types.Alias, Path: c.lookupModule(m.Path, m.Path.Span).Canonical()}
	default:
		panic(diag.Errorf(m.Base().Span, "This kind of module type is not supported"))
	}
}

func (c *checker) typeOf(m *ast.TypeOf) *types.ModuleType {
	var result *types.ModuleType
	if ident, ok := m.Module.(*ast.ModuleIdent); ok {
		c.refuseUnready(ident.Path)
		p := c.lookupModule(ident.Path, ident.Span)
		if result = p.ModuleType(); result.Kind == types.Alias || c.throughAlias(ident.Path) {
			result = modtype.Strengthen(p.Canonical().ModuleType(), p.Canonical(), false)
		}
	} else {
		module, _ := c.module(m.Module)
		result = module.ModuleBase().Type
	}
	if len(c.weak) > 0 && ungeneralized(result) != nil {
		fail(m.Module.Base().Span, "The type of this module contains type variables that cannot be generalized")
	}
	if m.RemoveAliases {
		return modtype.WithoutAliases(result)
	}
	return result
}

// throughAlias reports whether one of the modules that qualify p is an alias.
func (c *checker) throughAlias(p *ast.Path) bool {
	for p = p.Parent; p != nil; p = p.Parent {
		if c.lookupModule(p, p.Span).ModuleType().Kind == types.Alias {
			return true
		}
	}
	return false
}

// signature also returns a way to find where the result's items are declared.
func (c *checker) signature(written []ast.Item) (*types.ModuleType, func(*types.Path) diag.Span) {
	defer c.Watch.Signature()()
	before, s := c.env.mark(), newItems()
	for _, item := range written {
		c.at = item.Base().Span
		c.signatureItem(s, item)
	}
	c.env.restore(before)
	_, m := s.finish()
	return m, s.span
}

func (c *checker) signatureItem(s *items, item ast.Item) {
	switch item := item.(type) {
	case *ast.ModuleDecl:
		scope := c.NewScope()
		if m := c.moduleType(item.Type); item.Name.Text != "_" {
			c.declare(s, item.Span, newModule(item.Name.Text, scope, m), defined)
		}
	case *ast.RecModules:
		for _, ident := range c.recSignatures(s, item) {
			ident.Param = false
		}
	case *ast.ModuleSubst:
		alias := &types.ModuleType{Kind: types.Alias, Path: c.lookupModule(item.Path, item.Path.Span).Canonical()}
		ident := newModule(item.Name.Text, c.NewScope(), alias)
		c.declare(s, item.Span, ident, hidden)
		c.Watch.Declare(item.Span, ident)
	case *ast.IncludeType:
		c.include(s, item.Span, requireSignature(item.Type.Base().Span, c.moduleType(item.Type)), included)
	case *ast.Open:
		ident, ok := item.Module.(*ast.ModuleIdent)
		if !ok {
			fail(item.Span, "A signature can only open a module that has a name")
		}
		c.open(item.Span, ident.Path, item.Bang)
	default:
		c.commonItem(s, item)
	}
}

func requireSignature(at diag.Span, m *types.ModuleType) *types.Signature {
	sig := m.Resolve().Signature
	if sig == nil {
		fail(at, "This module type is not a signature")
	}
	return sig
}
