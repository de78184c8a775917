package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/modtype"
	"rules_ml/compiler/internal/front/types"
)

// typeDecls checks a group of type declarations, and brings them into scope.
func (c *checker) typeDecls(group *ast.Types) []*types.Path {
	scope, recursive := c.NewScope(), !group.Nonrec && !group.Subst
	idents := make([]*types.Path, len(group.Decls))
	for i, written := range group.Decls {
		idents[i] = types.NewIdent(types.TypeName, written.Name.Text, scope)
		idents[i].Define((&types.Decl{Params: genericVars(len(written.Params))}).Seal(idents[i]))
		if recursive {
			c.env.add(idents[i])
		}
	}
	var uses []typeUse
	decls := make([]*types.Decl, len(idents))
	watched := c.Watch.Types(group, idents)
	for i, written := range group.Decls {
		decls[i] = c.typeDecl(written, &uses, nil)
		c.Watch.Members(written, decls[i])
		watched.Next()
	}
	for i, ident := range idents {
		for j, k := range decls[i].Constructors {
			checkResult(group.Decls[i].Constructors[j], k, ident)
		}
		completeKinds(decls[i], ident)
		ident.Define(decls[i].Seal(ident))
	}
	if mayRecur(idents) {
		for i, ident := range idents {
			c.checkRecursion(group.Decls[i].Span, ident, func(p *types.Path) bool { return p.Parent == nil && p.Scope == scope })
		}
	}
	c.inferVariance(group.Decls, decls)
	for _, use := range uses {
		if use.t.Path.Scope == scope || use.postponed {
			c.checkUse(use)
		}
	}
	for i, ident := range idents {
		if !c.outlining {
			c.checkReexport(group.Decls[i].Span, decls[i])
			checkLayout(group.Decls[i], decls[i])
		}
		if recursive {
			c.env.addMembers(ident)
		} else {
			c.env.add(ident)
		}
	}
	return idents
}

func genericVars(n int) []*types.Type {
	vars := make([]*types.Type, n)
	for i := range vars {
		vars[i] = types.NewVar(types.Generic)
	}
	return vars
}

// typeParams binds a declaration's parameters.
func (c *checker) typeParams(written []ast.TypeParam, vars *typeVars) []*types.Type {
	var params []*types.Type
	for _, p := range written {
		switch {
		case p.Name == "":
			params = append(params, c.NewVar())
		case vars.vars[p.Name] != nil:
			fail(p.Span, "A type parameter occurs several times")
		default:
			params = append(params, vars.get(p.Span, p.Name))
		}
	}
	return params
}

var declKinds = [...]types.DeclKind{
	ast.AbstractKind: types.Abstract, ast.VariantKind: types.Variant, ast.RecordKind: types.Record, ast.OpenKind: types.Extensible,
}

// typeDecl translates a declaration, which is left to be sealed. If it refines
// another, it inherits that one's constraints.
func (c *checker) typeDecl(written *ast.TypeDecl, uses *[]typeUse, refined *types.Decl) *types.Decl {
	c.at = written.Span
	outer := c.Enter()
	vars := c.newTypeVars()
	vars.uses = uses
	d := &types.Decl{Kind: declKinds[written.Kind], Private: written.Private, Params: c.typeParams(written.Params, vars)}
	inconsistent := phrasing{"The type constraints are not consistent. Type", "is not compatible with type"}
	if refined != nil && len(refined.Params) == len(d.Params) {
		c.unifyArgs(written.Span, inconsistent, d.Params, refined)
	}
	for _, constraint := range written.Constraints {
		c.unify(constraint.Span, inconsistent, c.typeExpr(constraint.Left, vars), c.typeExpr(constraint.Right, vars))
	}
	vars.closed = true
	seen := make(map[string]bool, len(written.Constructors))
	for _, k := range written.Constructors {
		if seen[k.Name.Text] {
			fail(written.Span, "Two constructors are named %s", k.Name.Text)
		}
		seen[k.Name.Text] = true
		d.Constructors = append(d.Constructors, c.constructorDecl(k, vars))
	}
	d.Fields = c.fieldDecls(written.Fields, vars)
	setLayout(written, d)
	if written.Manifest != nil {
		d.Manifest = c.typeExpr(written.Manifest, vars)
	}
	c.Leave(outer)
	if d.Private && d.Kind == types.Abstract && isOpenRow(written.Manifest) {
		c.closePrivateRow(written, d)
	} else {
		c.closeOver(written.Span, d.Params, d.Contents())
	}
	return d
}

// isOpenRow reports whether a type, as it is written, leaves some of its tags or methods unknown.
func isOpenRow(t ast.Type) bool {
	switch t := t.(type) {
	case *ast.AliasType:
		return isOpenRow(t.Type)
	case *ast.VariantType:
		return t.Open || t.Bounded
	case *ast.ObjectType:
		return t.Open
	case *ast.SubclassType:
		return true
	default:
		return false
	}
}

// closePrivateRow is closeOver for a private row type, whose manifest is a variable of its own.
func (c *checker) closePrivateRow(written *ast.TypeDecl, d *types.Decl) {
	row, params := d.Manifest.Repr(), types.Vars(d.Params...)
	if !row.IsVariable() || slices.Contains(params, row) {
		fail(written.Span, "This private row type declaration is invalid.\nThe type expression on the right-hand side reduces to\n  %s\n"+
			"which does not have a free row type variable.", show(row))
	}
	for _, v := range types.Vars(row) {
		if v != row && !slices.Contains(params, v) {
			fail(written.Span, "A type variable is unbound in this type declaration.\nIt occurs in %s", show(row))
		}
	}
	c.closeOver(written.Span, append([]*types.Type{row}, d.Params...), nil)
}

// closeOver generalises a declaration, whose parts may have no variables but those of its parameters.
func (c *checker) closeOver(at diag.Span, params, parts []*types.Type) {
	for _, param := range params {
		c.Generalize(param)
	}
	for _, part := range parts {
		if c.Generalizable(part) && len(types.Unknowns(part)) > 0 {
			fail(at, "A type variable is unbound in this type declaration.\nIt occurs in %s", show(part))
		}
		c.Generalize(part)
	}
}

func (c *checker) constructorDecl(written *ast.ConstructorDecl, vars *typeVars) *types.Constructor {
	if written.Result != nil {
		return c.generalizedConstructor(written, vars.uses)
	}
	return c.constructorArguments(written, vars)
}

func (c *checker) constructorArguments(written *ast.ConstructorDecl, vars *typeVars) *types.Constructor {
	k := &types.Constructor{Name: written.Name.Text}
	for _, arg := range written.Args {
		k.Args = append(k.Args, c.typeExpr(arg, vars))
		vars.forgetAliases()
	}
	if len(written.Fields) > 0 {
		k.Inline = &types.Decl{Fields: c.fieldDecls(written.Fields, vars)}
	}
	return k
}

func (c *checker) fieldDecls(written []*ast.FieldDecl, vars *typeVars) []*types.Field {
	var fields []*types.Field
	seen := make(map[string]bool, len(written))
	for _, f := range written {
		if seen[f.Name.Text] {
			fail(f.Name.Span, "Two labels are named %s", f.Name.Text)
		}
		seen[f.Name.Text] = true
		t := c.polyType(f.Type, vars)
		vars.forgetAliases()
		fields = append(fields, &types.Field{Name: f.Name.Text, Mutable: f.Mutable, Type: t})
	}
	return fields
}

// completeKinds adds Float16, which came after OCaml 4.13, to a copy of Bigarray.kind that ends before it.
func completeKinds(d *types.Decl, ident *types.Path) {
	if d.Manifest == nil || d.Kind != types.Variant || d.Manifest.Repr().Kind != types.Con {
		return
	}
	if all, n := d.Manifest.Repr().Path.Decl().Constructors, len(d.Constructors); len(all) == n+1 && external.IsFloat16(all[n]) {
		result := types.NewCon(ident, all[n].Result.Repr().Args...)
		d.Constructors = append(d.Constructors, &types.Constructor{Name: all[n].Name, Generalized: true, Result: result})
	}
}

// checkReexport checks that a definition with a manifest repeats that type's own.
func (c *checker) checkReexport(at diag.Span, d *types.Decl) {
	if d.Manifest == nil || d.Kind == types.Abstract {
		return
	}
	reason := "It is no variant or record type."
	if m := d.Manifest.Repr(); m.Kind == types.Con {
		original := m.Path.Decl()
		switch {
		case len(m.Args) != len(d.Params):
			reason = "They have different arities."
		case !c.Equal(types.NewTuple(m.Args...), types.NewTuple(d.Params...)):
			reason = "Their parameters differ."
		case original.Private && !d.Private && original.Kind != types.Abstract:
			reason = "A private type would be revealed."
		default:
			reason = modtype.SameDefinition(c.Solver, original, d)
			original.ExportMembers(d.Private)
			d.ExportMembers(false)
		}
	}
	if reason != "" {
		fail(at, "This variant or record definition does not match that of type %s\n%s", show(d.Manifest), reason)
	}
}
