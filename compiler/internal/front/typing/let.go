package typing

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

func (c *checker) let(e *ast.Let, node typed.Node) typed.Expr {
	if first := e.Bindings[0]; !e.Rec && !e.Class && len(e.Bindings) == 1 && hasConstructor(first.Pattern) {
		// As in OCaml, the expression then guides the choice of constructors.
		if _, exception := splitExceptions(first.Pattern); exception == nil && (!first.Attributed || !c.hasGeneralized(first.Pattern)) {
			if first.Attributed {
				node.Span = first.Pattern.Base().Span
				c.Watch.MatchedLet(first)
			}
			return c.match(first.Expr, []ast.Case{{Pattern: first.Pattern, Body: e.Body}}, node)
		}
	}
	level, before := c.Level, c.env.mark()
	bindings, _ := c.bindings(e.Rec, e.Bindings, !e.Class, false)
	body := c.expr(e.Body, node.Type)
	c.env.restore(before)
	c.Leave(level)
	return &typed.Let{Node: node, Rec: e.Rec, Bindings: bindings, Body: body}
}

func hasConstructor(p ast.Pattern) bool {
	return contains(p, func(p ast.Pattern) bool { _, is := p.(*ast.ConstructPattern); return is })
}

// bindings types the bindings of a let, and brings their variables into scope. Only a local one may bind modules.
// It is an item if it has no body.
func (c *checker) bindings(rec bool, written []ast.Binding, local, item bool) ([]typed.Binding, *binder) {
	outer, b := c.Enter(), &binder{}
	bindings := make([]typed.Binding, len(written))
	polys, instances := make([]*types.Type, len(written)), make([]*types.Type, len(written))
	for i, w := range written {
		bindings[i].Span = w.Span
		bindings[i].Pattern, polys[i] = c.bindingPattern(b, w.Pattern)
		c.closeRows([]typed.Pattern{bindings[i].Pattern}, b.tags)
		b.tags = nil
	}
	if !local {
		b.refuseModules()
	}
	if rec {
		for i, w := range written {
			c.unify(w.Pattern.Base().Span, patternClash, c.Instance(bindings[i].Pattern.Base().Type), c.approximate(w.Expr))
		}
		c.addVars(b)
	}
	c.defining = append(c.defining, b)
	group := c.Watch.Let(written, bindings, rec, item)
	named := make([][]*types.Type, len(written))
	for i, w := range written {
		if polys[i] != nil {
			named[i], instances[i] = c.OpenNamed(polys[i], c.unnamedRows[polys[i]])
			bindings[i].Expr = c.expr(w.Expr, instances[i])
		} else {
			bindings[i].Expr = c.expr(w.Expr, bindings[i].Pattern.Base().Type)
		}
		group.Next()
	}
	c.defining = c.defining[:len(c.defining)-1]
	c.Leave(outer)
	for i, binding := range bindings {
		c.restrictValue(binding.Expr, cmp.Or(instances[i], binding.Pattern.Base().Type))
	}
	c.generalizeVars(b)
	for i, instance := range instances {
		if instance != nil && (rec || !c.narrows(bindings[i].Pattern, instance, named[i], polys[i])) {
			c.requireGeneral("definition", written[i].Expr, instance, polys[i])
		}
	}
	if rec {
		requireVariables(bindings)
		for _, v := range b.vars {
			c.Level = max(c.Level, v.ident.Scope)
		}
	} else {
		c.addVars(b)
	}
	for _, binding := range bindings {
		v, named := binding.Pattern.(*typed.VarPattern)
		if f, is := binding.Expr.(*typed.Function); is && named && f.Hints.TailModCons {
			c.tailModCons[v.Var] = f
		}
	}
	return bindings, b
}

// narrows lets a definition say more of the rows that its annotation leaves unnamed, if the named
// variables stay general. Its variable then has the type that was found.
func (c *checker) narrows(p typed.Pattern, instance *types.Type, named []*types.Type, poly *types.Type) bool {
	v, is := p.(*typed.VarPattern)
	if !is || c.unnamedRows[poly] == 0 {
		return false
	}
	c.Generalize(instance)
	if !types.DistinctVars(named) || slices.ContainsFunc(named, func(t *types.Type) bool { return !t.IsGeneric() }) {
		return false
	}
	// A tag that may be absent could need its argument to be two of those variables at once.
	if slices.ContainsFunc(types.Vars(instance), (*types.Type).HasMaybe) {
		return false
	}
	v.Var.Value().Type = instance
	c.weak = append(c.weak, types.Unknowns(instance)...)
	return true
}

// bindingPattern also returns the binding's type, if that is declared polymorphic.
func (c *checker) bindingPattern(b *binder, p ast.Pattern) (typed.Pattern, *types.Type) {
	if annotated, ok := p.(*ast.ConstraintPattern); ok {
		if _, poly := annotated.Type.(*ast.PolyType); poly {
			t := c.annotation(annotated.Type)
			return c.pattern(b, annotated.Pattern, types.Scheme(t)), t
		}
	}
	return c.pattern(b, p, c.NewVar()), nil
}

func requireVariables(bindings []typed.Binding) {
	for i, binding := range bindings {
		if alias, ok := binding.Pattern.(*typed.AliasPattern); ok {
			if _, wild := alias.Pattern.(*typed.AnyPattern); wild {
				bindings[i].Pattern = &typed.VarPattern{Node: alias.Node, Var: alias.Var}
			}
		}
		if _, ok := bindings[i].Pattern.(*typed.VarPattern); !ok {
			fail(binding.Pattern.Base().Span, "Only variables are allowed as left-hand side of `let rec'")
		}
	}
}

// approximate is what the form of e tells of its type. It lets the calls inside a
// recursive function know the function's labels and annotated result.
func (c *checker) approximate(e ast.Expr) *types.Type {
	switch e := e.(type) {
	case *ast.Fun:
		return types.NewArrow(types.Label(e.Label), c.parameterType(types.Label(e.Label)), c.approximate(e.Body))
	case *ast.Function:
		return types.NewArrow(types.Label{}, c.NewVar(), c.approximate(e.Cases[0].Body))
	case *ast.Let:
		return c.approximate(e.Body)
	case *ast.Match:
		return c.approximate(e.Cases[0].Body)
	case *ast.Try:
		return c.approximate(e.Body)
	case *ast.If:
		return c.approximate(e.Then)
	case *ast.Sequence:
		return c.approximate(e.Second)
	case *ast.Tuple:
		parts := make([]*types.Type, len(e.Parts))
		for i, part := range e.Parts {
			parts[i] = c.approximate(part)
		}
		return types.NewTuple(parts...)
	case *ast.Constraint:
		t := c.approximateType(e.Type)
		c.expect(e.Span, c.approximate(e.Expr), t)
		return t
	case *ast.Coerce:
		return c.approximateType(e.To)
	default:
		return c.NewVar()
	}
}

func (c *checker) approximateType(t ast.Type) *types.Type {
	all := func(ts []ast.Type) []*types.Type {
		var result []*types.Type
		for _, t := range ts {
			result = append(result, c.approximateType(t))
		}
		return result
	}
	switch t := t.(type) {
	case *ast.ArrowType:
		return types.NewArrow(types.Label(t.Label), c.parameterType(types.Label(t.Label)), c.approximateType(t.Result))
	case *ast.TupleType:
		return types.NewTuple(all(t.Parts)...)
	case *ast.NamedType:
		if p := c.lookup(types.TypeName, t.Path); len(p.Decl().Params) == len(t.Args) && !p.Decl().Constrained() && c.pending[p] == nil {
			return types.NewCon(p, all(t.Args)...)
		}
	}
	return c.NewVar()
}

// letItem types a local module, exception or open. The types that it defines are
// of a higher level than the expected type, so they cannot escape.
func (c *checker) letItem(e *ast.LetItem, node typed.Node) typed.Expr {
	outer, before, applicative := c.Enter(), c.env.mark(), c.applicative
	c.applicative = false
	s := newItems()
	c.structureItem(s, e.Item)
	c.applicative = applicative
	body := c.expr(e.Body, node.Type)
	c.env.restore(before)
	c.Leave(outer)
	if len(s.code) == 0 {
		return setApart(body)
	}
	return &typed.LetItem{Node: node, Item: s.code[0], Body: body}
}

// setApart notes that something which leaves no node stood around e.
func setApart(e typed.Expr) typed.Expr {
	switch e := e.(type) {
	case *typed.Function:
		e.Apart = true
	case *typed.Let:
		e.Apart = true
	}
	return e
}

// letOp types let* p = e and* q = f in body, and spells it out:
//
//	(let*) (let v = e in (and*) v f) (fun (p, q) -> body)
func (c *checker) letOp(e *ast.LetOp, node typed.Node) typed.Expr {
	pattern, param := e.Bindings[0].Pattern, c.NewVar()
	for _, and := range e.Bindings[1:] {
		span := pattern.Base().Span.To(and.Pattern.Base().Span)
		pattern = &ast.TuplePattern{Node: ast.Node{Span: span}, Parts: []ast.Pattern{pattern, and.Pattern}}
		param = types.NewTuple(param, c.NewVar())
	}
	bound, body, result := c.NewVar(), c.NewVar(), c.NewVar()
	continuation := &typed.Function{Node: typed.Node{Span: e.Span, Type: types.NewArrow(types.Label{}, param, body)}}
	op := c.operator(e.Bindings[0].Op, bound, continuation.Type, result)
	first := c.andOps(e.Bindings, bound)
	cases := []ast.Case{{Pattern: pattern, Body: e.Body}}
	continuation.Cases, _ = c.caseBodies(cases, c.casePatterns(cases, param, false), body, nil)
	c.expect(e.Span, result, node.Type)
	return &typed.Apply{Node: node, Func: op, Args: []typed.Expr{first, continuation}}
}

func (c *checker) andOps(bindings []ast.OpBinding, expected *types.Type) typed.Expr {
	last := bindings[len(bindings)-1]
	if len(bindings) == 1 {
		return c.expr(last.Expr, expected)
	}
	left, right, result := c.NewVar(), c.NewVar(), c.NewVar()
	op := c.operator(last.Op, left, right, result)
	first, second := c.andOps(bindings[:len(bindings)-1], left), c.expr(last.Expr, right)
	c.unify(bindings[0].Span.To(last.Span), phrasing{"These bindings have type", "but bindings were expected of type"}, result, expected)
	return letIn(first, left, func(v typed.Expr) typed.Expr {
		return &typed.Apply{Node: typed.Node{Span: last.Span, Type: result}, Func: op, Args: []typed.Expr{v, second}}
	})
}

func (c *checker) operator(name ast.Name, left, right, result *types.Type) typed.Expr {
	op := c.ident(&ast.Ident{Node: ast.Node{Span: name.Span}, Path: &ast.Path{Span: name.Span, Name: name.Text}}, false)
	want := types.NewArrow(types.Label{}, left, types.NewArrow(types.Label{}, right, result))
	c.unify(name.Span, phrasing{"The operator " + name.Text + " has type", "but it was expected to have type"}, op.Type, want)
	return op
}
