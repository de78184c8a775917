package typing

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// structure also returns a way to find where the result's items are defined. In the body of
// a recursive module, anchor is the path by which the structure is known, and else nil.
func (c *checker) structure(at diag.Span, written []ast.Item, anchor *types.Path) (*typed.Structure, func(*types.Path) diag.Span) {
	before, named, s := c.env.mark(), c.named, newItems()
	s.anchor = anchor
	for _, item := range written {
		// A variable named in an annotation is generalised with the item, and no sooner.
		c.named, c.at = &typeVars{level: c.Level + 1}, item.Base().Span
		c.structureItem(s, item)
	}
	c.env.restore(before)
	c.named = named
	visible, m := s.finish()
	fields := types.NewStructure(visible).Signature.Fields()
	return &typed.Structure{ModuleNode: typed.ModuleNode{Span: at, Type: m}, Items: s.code, Fields: fields}, s.span
}

func (c *checker) structureItem(s *items, item ast.Item) {
	switch item := item.(type) {
	case *ast.Eval:
		outer := c.Enter()
		e, _ := c.infer(item.Expr)
		c.Leave(outer)
		s.code = append(s.code, &typed.Eval{Expr: e})
	case *ast.Values:
		bindings, b := c.bindings(item.Rec, item.Bindings, false, true)
		for _, v := range b.vars {
			s.add(v.at, v.ident, defined)
			c.weak = append(c.weak, types.Unknowns(v.t)...)
		}
		s.code = append(s.code, &typed.Values{Rec: item.Rec, Bindings: bindings})
	case *ast.ModuleBinding:
		c.moduleBinding(s, item)
	case *ast.RecModules:
		c.recModules(s, item)
	case *ast.Include:
		c.includeModule(s, item.Span, item.Module, included)
	case *ast.Open:
		if ident, ok := item.Module.(*ast.ModuleIdent); ok {
			c.open(item.Span, ident.Path, item.Bang)
		} else {
			c.includeModule(s, item.Span, item.Module, hidden)
		}
	case *ast.TypeExtension:
		c.refusePrivateExtension(item)
		c.commonItem(s, item)
	default:
		c.commonItem(s, item)
	}
}

func (c *checker) moduleBinding(s *items, item *ast.ModuleBinding) {
	outer, weak := c.Level, len(c.weak)
	scope := c.NewScope()
	var ident *types.Path
	if alias := c.alias(item.Module); alias != nil {
		ident = newModule(item.Name.Text, scope, alias)
	}
	if ident == nil || !ident.Static {
		if s.anchor != nil {
			c.anchor = s.anchor.Find(types.ModuleName, item.Name.Text)
		}
		m, _ := c.module(item.Module)
		if ident == nil {
			ident = newModule(item.Name.Text, scope, m.ModuleBase().Type)
		}
		binding := &typed.BindModule{Module: m}
		if s.code = append(s.code, binding); ident.Name != "_" {
			binding.Var = ident
		}
	}
	// What is still unknown in the module cannot come to mention the module.
	for _, t := range c.weak[weak:] {
		c.Lower(t, outer)
	}
	if ident.Name != "_" {
		c.declare(s, item.Span, ident, defined)
	}
}

// alias returns the type of a module that is only another's name, or nil.
func (c *checker) alias(m ast.Module) *types.ModuleType {
	if ident, ok := m.(*ast.ModuleIdent); ok {
		if p := c.lookupModule(ident.Path, ident.Span).Canonical(); p.Aliasable() {
			return &types.ModuleType{Kind: types.Alias, Path: p}
		}
	}
	return nil
}

func (c *checker) includeModule(s *items, at diag.Span, written ast.Module, from origin) {
	outer, weak := c.Level, len(c.weak)
	m, _ := c.module(written)
	sig := m.ModuleBase().Type.Resolve().Signature
	if sig == nil {
		fail(written.Base().Span, "This module is not a structure; it has type\n%s", m.ModuleBase().Type)
	}
	for _, t := range c.weak[weak:] {
		c.Lower(t, outer)
	}
	s.code = append(s.code, &typed.Include{Module: m, Vars: c.include(s, at, sig, from)})
}

// requireGeneralized refuses a module type with a variable that is not generic.
func (c *checker) requireGeneralized(m *types.ModuleType, span func(*types.Path) diag.Span) {
	if len(types.Unknowns(types.NewTuple(c.weak...))) == 0 {
		return
	}
	for _, item := range m.Signature.Items() {
		if v := ungeneralized(types.NewStructure([]*types.Path{item})); v != nil {
			what := "this expression"
			if v != item {
				what = "the value " + v.Name + " in this module"
			}
			printer := types.Printer{Weak: true}
			panic(diag.Errorf(span(item), "The type of %s, %s,\ncontains type variables that cannot be generalized", what, printer.Type(v.Value().Type)).
				WithHint("Give the value a type annotation, or leave it out of an .mli file."))
		}
	}
}

// ungeneralized returns a value of m whose type is not fully known, or nil.
func ungeneralized(m *types.ModuleType) (found *types.Path) {
	modtype.EachValue(m, func(v *types.Path) {
		if found == nil && len(types.Unknowns(v.Value().Type)) > 0 {
			found = v
		}
	})
	return found
}
