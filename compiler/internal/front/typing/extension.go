package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// exception declares an exception, which the caller brings into scope.
func (c *checker) exception(e *ast.Exception) *typed.Extension {
	return c.extension(e.Constructor, c.Universe.Path(types.Exn), &ast.TypeExtension{Node: e.Node})
}

// typeExtension declares constructors, which the caller brings into scope.
func (c *checker) typeExtension(e *ast.TypeExtension) []*typed.Extension {
	path := c.lookup(types.TypeName, e.Path)
	switch d := path.Decl(); {
	case d.Kind != types.Extensible:
		fail(e.Span, "Type definition %s is not extensible", e.Path)
	case len(d.Params) != len(e.Params):
		fail(e.Span, "This extension does not match the definition of type %s\nThey have different arities.", e.Path)
	}
	for i, p := range e.Params {
		if path.Decl().VarianceOf(i)&signs&^declaredVariance(p) != 0 {
			fail(e.Span, "This extension does not match the definition of type %s\nTheir variances do not agree.", e.Path)
		}
	}
	var extensions []*typed.Extension
	for _, written := range e.Constructors {
		extensions = append(extensions, c.extension(written, path, e))
	}
	return extensions
}

func (c *checker) extension(written *ast.ConstructorDecl, extended *types.Path, e *ast.TypeExtension) *typed.Extension {
	item := &typed.Extension{Span: written.Span, Var: types.NewIdent(types.ExtensionName, written.Name.Text, c.NewScope())}
	outer := c.Enter()
	vars := c.newTypeVars()
	params := c.typeParams(e.Params, vars)
	result := types.NewCon(extended, params...)
	c.unifyArgs(e.Span, typeClash, params, extended.Decl())
	vars.closed = true
	var k *types.Constructor
	if written.Rebind == nil {
		if k = c.constructorDecl(written, vars); !k.Generalized {
			k.Result = result
		}
		checkResult(written, k, extended)
	} else {
		original := c.rebound(written.Rebind, result, e.Private)
		item.Rebind, k = original.Extension, original.Map(item.Var, func(t *types.Type) *types.Type { return t })
	}
	c.Leave(outer)
	if written.Rebind == nil {
		c.closeOver(written.Span, []*types.Type{result}, k.Parts())
	}
	k.Private = e.Private
	item.Var.Define(k.Seal(item.Var))
	checkExtensionVariance(written, extended.Decl(), k)
	if k.Generalized && !c.outlining {
		c.checkIndices(written.Span, k)
	}
	return item
}

func (c *checker) rebound(p *ast.Path, result *types.Type, private bool) *types.Constructor {
	original := c.constructor(p, c.NewVar(), anExpression)
	c.usesConstructor(p, original, types.Exported)
	c.unify(p.Span, phrasing{"The constructor " + p.String() + " has type", "but was expected to be of type"}, c.Instance(original.Result), result)
	switch {
	case original.Extension == nil:
		fail(p.Span, "The constructor %s is not an extension", p)
	case original.Private && !private:
		fail(p.Span, "The constructor %s is private", p)
	}
	return original
}

func checkExtensionVariance(written *ast.ConstructorDecl, d *types.Decl, k *types.Constructor) {
	o := occurrences{}
	o.addConstructor(k)
	for i, param := range k.Result.Repr().Args {
		if k.Generalized && !standsAlone(k.Result.Repr().Args, i) {
			o[param.Repr()] = types.Invariant
		}
		if got, want := o[param.Repr()]&signs, d.VarianceOf(i)&signs; got&^want != 0 {
			failVariance(written.Span, i, varianceNames[want], varianceNames[got])
		}
	}
}

// refusePrivateExtension keeps a structure from adding to a type that only its owner may extend.
func (c *checker) refusePrivateExtension(e *ast.TypeExtension) {
	if d := c.lookup(types.TypeName, e.Path).Decl(); d.Private && d.Kind == types.Extensible {
		for _, k := range e.Constructors {
			if k.Rebind == nil {
				fail(k.Span, "Cannot extend private type definition %s", e.Path)
			}
		}
	}
}

// constructorOf gives an extension itself, as it would be if it had no arguments.
func (c *checker) constructorOf(e *ast.ConstructorOf, node typed.Node) typed.Expr {
	k := c.constructor(e.Constructor, c.NewVar(), anExpression)
	c.usesConstructor(e.Constructor, k, types.Built)
	if k.Extension == nil {
		fail(e.Constructor.Span, "This constructor is not an extension constructor.")
	}
	c.expect(e.Span, c.builtin(types.ExtensionConstructor), node.Type)
	return &typed.Construct{Node: node, Constructor: &types.Constructor{Name: k.Name, Extension: k.Extension}}
}
