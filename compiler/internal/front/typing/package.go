package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

func (c *checker) packageType(t *ast.PackageType, vars *typeVars) *types.Type {
	path := c.lookup(types.ModuleTypeName, t.Path)
	var constraints []types.Entry
	for _, written := range t.Constraints {
		name := written.Path.String()
		if slices.ContainsFunc(constraints, func(e types.Entry) bool { return e.Name == name }) {
			fail(t.Span, "Multiple constraints for type %s", name)
		}
		c.checkConstrainable(t.Span, path, name)
		constraints = append(constraints, types.Entry{Name: name, Types: []*types.Type{c.typeExpr(written.Type.Manifest, vars)}})
	}
	return types.NewPackage(path, constraints)
}

// checkConstrainable checks that the module type p has a type of that name, which may be any.
func (c *checker) checkConstrainable(at diag.Span, p *types.Path, name string) {
	module := newModule("", c.Level, &types.ModuleType{Kind: types.Named, Path: p})
	requireSignature(at, module.ModuleType())
	found := modtype.FindType(module, name)
	if found == nil {
		fail(at, "The signature constrained by `with' has no component named %s", name)
	}
	found.Noted().Add(types.Mentioned)
	if d := found.Decl(); len(d.Params) > 0 || d.Kind != types.Abstract || d.Manifest != nil || d.Immediate != types.Never {
		fail(at, "In this `with' constraint, the new definition of %s\ndoes not match its original definition in the constrained signature:\n  %s", name, types.Item(found))
	}
}

func (c *checker) pack(e *ast.Pack, node typed.Node) typed.Expr {
	want := types.Expand(node.Type)
	if want.Kind == types.Var {
		fail(e.Span, "The signature for this packaged module couldn't be inferred.")
	} else if want.Kind != types.Package {
		fail(e.Span, "This expression is packed module, but the expected type is\n%s", show(node.Type))
	}
	outer, applicative := c.Enter(), c.applicative
	c.applicative = false
	module, _ := c.module(e.Module)
	c.applicative = applicative
	self := newModule("M", c.NewScope(), module.ModuleBase().Type)
	if named, is := module.(*typed.ModuleIdent); is {
		self = named.Path
	}
	constraints := want.Entries()
	for i, constraint := range constraints {
		if found := modtype.FindType(self, constraint.Name); found != nil && len(found.Decl().Params) == 0 {
			constraints[i].Types = []*types.Type{types.NewCon(found)}
		}
	}
	got := types.NewPackage(want.Path, constraints)
	signature := modtype.Unpack(got)
	coercion, bad := modtype.IncludePath(c.Solver, self, signature)
	if bad != nil {
		fail(e.Module.Base().Span, "Signature mismatch:\n%s", bad)
	}
	c.Leave(outer)
	confined, clash := c.Confine(got)
	if clash != nil {
		fail(e.Module.Base().Span, "The type %s in this module cannot be exported.\nIts type contains local dependencies.", types.PathName(clash.Path))
	}
	c.expect(e.Span, confined, node.Type)
	return &typed.Pack{Node: node, Module: coerce(module, e.Span, signature, coercion)}
}

func (c *checker) unpack(m *ast.Unpack, node typed.ModuleNode) typed.Module {
	e, t := c.infer(m.Expr)
	if node.Type = contentsOf(m.Expr.Base().Span, t); c.applicative && makesTypes(node.Type) {
		fail(m.Span, "This expression creates fresh types.\nIt is not allowed inside applicative functors.")
	}
	return &typed.Unpack{ModuleNode: node, Expr: e}
}

// contentsOf returns the type of the module in a package of type t.
func contentsOf(at diag.Span, t *types.Type) *types.ModuleType {
	switch shown := types.Expand(t); {
	case shown.Kind == types.Var:
		fail(at, "The signature for this packaged module couldn't be inferred.")
	case shown.Kind != types.Package:
		fail(at, "This expression is not a packed module. It has type\n%s", show(t))
	case len(types.Vars(shown)) > 0:
		fail(at, "The type of this packed module contains variables:\n%s", show(t))
	}
	return modtype.Unpack(types.Expand(t))
}
