package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// generalizedConstructor translates Name : args -> result, whose variables are its own.
func (c *checker) generalizedConstructor(written *ast.ConstructorDecl, uses *[]typeUse) *types.Constructor {
	outer := c.Enter()
	vars := c.newTypeVars()
	vars.uses = uses
	for _, v := range written.Vars {
		vars.get(v.Span, v.Text)
	}
	vars.quantified = written.Vars != nil
	k := c.constructorArguments(written, vars)
	k.Generalized, k.Result = true, c.typeExpr(written.Result, vars)
	c.Leave(outer)
	for _, t := range append([]*types.Type{k.Result}, k.Parts()...) {
		c.Generalize(t)
	}
	return k
}

// checkResult checks that a constructor makes values of the type p.
func checkResult(written *ast.ConstructorDecl, k *types.Constructor, p *types.Path) {
	if k.Generalized && (k.Result.Repr().Kind != types.Con || k.Result.Repr().Path.Canonical() != p.Canonical()) {
		fail(written.Result.Base().Span, "Constraints are not satisfied in this type.\nType %s should be an instance of %s", show(k.Result), show(p.Decl().Self))
	}
}

// addIndices adds how the parameters of a type vary in one of its generalized constructors.
func (o occurrences) addIndices(k *types.Constructor, params []*types.Type) {
	own := occurrences{}
	own.addConstructor(k)
	for i, arg := range k.Result.Repr().Args {
		if standsAlone(k.Result.Repr().Args, i) {
			o.add(params[i], own[arg.Repr()])
		} else {
			o.add(params[i], types.Invariant)
		}
	}
}

// checkIndices checks that a constructor's result determines the variables of its arguments that it has.
func (c *checker) checkIndices(at diag.Span, k *types.Constructor) {
	indices := k.Result.Repr().Args
	used := occurrences{}
	used.addConstructor(k)
	c.deduce(at, indices, slices.Repeat([]types.Variance{types.Invariant}, len(indices)), used, k.Parts())
}

// instantiate unifies the type of a constructor's pattern with the expected one, and returns
// those of its arguments. A generalized constructor may bring new types and equations.
func (c *checker) instantiate(b *binder, p *ast.ConstructPattern, k *types.Constructor, expected *types.Type) (args []*types.Type, existentials []*types.Path) {
	if !k.Generalized {
		result, args := c.Instances(k.Result, k.Args...)
		c.unify(p.Span, patternClash, result, expected)
		return args, nil
	}
	result, args, existentials := c.Unpack(k, max(b.scope, 1))
	if b.scope == 0 {
		if existentials != nil {
			fail(p.Span, "Existential types are not allowed in this binding,\nbut the constructor %s introduces existential types.", k.Name)
		}
		c.unify(p.Span, patternClash, result, expected)
		return args, nil
	}
	// Only the indices may differ: the value must be known to have this type's layout.
	c.unify(p.Span, patternClash, types.NewCon(result.Repr().Path, c.newVars(len(result.Repr().Args))...), expected)
	b.generalized, b.existential, c.at = true, b.existential || existentials != nil, p.Span
	vars := types.Vars(args...)
	if clash := c.Assume(result, expected, b.scope); clash != nil {
		panic(c.clashError(p.Span, patternClash, result, expected, clash))
	}
	// As in OCaml 5.3, a pattern may also name the types that its equations have brought out.
	for _, v := range vars {
		if t := v.Repr(); t.Kind == types.Con && t.Path.Local && t.Path.Scope == b.scope && t.Path.Name[0] == '$' && !slices.Contains(existentials, t.Path) {
			existentials = append(existentials, t.Path)
		}
	}
	return args, existentials
}

// nameTypes binds the names of C (type a b) (p : t), whose annotation says which types they are.
func (c *checker) nameTypes(b *binder, p *ast.ConstructPattern, args []*types.Type, existentials []*types.Path) {
	annotated, _ := p.Arg.(*ast.ConstraintPattern)
	if annotated == nil {
		fail(p.Span, "Existential types introduced in a constructor pattern\nmust be bound by a type constraint on the argument.")
	}
	idents := make([]*types.Path, len(p.Types))
	for i, name := range p.Types {
		idents[i] = types.NewIdent(types.TypeName, name.Text, b.scope)
		c.env.add(idents[i].Define((&types.Decl{Manifest: c.NewVar()}).Seal(idents[i])))
	}
	want := types.NewTuple(args...)
	if len(args) == 1 {
		want = args[0]
	}
	c.unify(annotated.Span, patternClash, c.annotation(annotated.Type), want)
	for _, ident := range idents {
		t := ident.Decl().Manifest.Repr()
		i := slices.Index(existentials, t.Path)
		if i < 0 {
			fail(annotated.Type.Base().Span, "This type does not bind all existentials in the constructor:\n%s is %s", ident.Name, show(t))
		}
		existentials[i].Name = ident.Name
		b.types, existentials = append(b.types, existentials[i]), slices.Delete(existentials, i, i+1)
	}
}

// hasGeneralized reports whether p names such a constructor, as far as the names in scope tell.
func (c *checker) hasGeneralized(p ast.Pattern) bool {
	return contains(p, func(p ast.Pattern) bool {
		written, is := p.(*ast.ConstructPattern)
		if !is || written.Constructor.Parent != nil {
			return false
		}
		for item := range c.env.declaring(written.Constructor.Name) {
			return item.Space == types.TypeName && item.Decl().Constructor(written.Constructor.Name).Generalized
		}
		return false
	})
}

// hasExistentials reports whether the arguments of k have a variable that its result lacks.
func hasExistentials(k *types.Constructor) bool {
	return len(types.Vars(append([]*types.Type{k.Result}, k.Args...)...)) > len(types.Vars(k.Result))
}
