package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

func (c *checker) pattern(b *binder, p ast.Pattern, expected *types.Type) typed.Pattern {
	node := typed.Node{Span: p.Base().Span, Type: expected}
	matches := func(t *types.Type) { c.unify(node.Span, patternClash, t, expected) }
	switch p := p.(type) {
	case *ast.AnyPattern:
		return &typed.AnyPattern{Node: node}
	case *ast.VarPattern:
		return &typed.VarPattern{Node: node, Var: b.bind(p.Span, types.ValueName, p.Name, expected)}
	case *ast.AliasPattern:
		inner := c.pattern(b, p.Pattern, expected)
		return &typed.AliasPattern{Node: node, Pattern: inner, Var: b.bind(p.Span, types.ValueName, p.Name.Text, c.aliasType(b, inner))}
	case *ast.ConstPattern:
		value, t := c.literal(p.Span, p.Literal)
		matches(t)
		return &typed.ConstPattern{Node: typed.Node{Span: p.Span, Type: t}, Value: value}
	case *ast.RangePattern:
		matches(c.builtin(types.Char))
		return &typed.RangePattern{Node: typed.Node{Span: p.Span, Type: c.builtin(types.Char)}, Low: p.Low, High: p.High}
	case *ast.TuplePattern:
		parts := c.newVars(len(p.Parts))
		matches(types.NewTuple(parts...))
		return &typed.TuplePattern{Node: node, Parts: c.patterns(b, p.Parts, parts)}
	case *ast.ConstructPattern:
		return c.constructPattern(b, p, node)
	case *ast.TagPattern:
		return c.tagPattern(b, p, node)
	case *ast.TypePattern:
		return c.typePattern(b, p, node)
	case *ast.ModulePattern:
		if p.Name.Text == "_" {
			return &typed.AnyPattern{Node: node}
		}
		return &typed.VarPattern{Node: node, Var: b.bind(p.Name.Span, types.ModuleName, p.Name.Text, expected)}
	case *ast.RecordPattern:
		return c.recordPattern(b, p, node)
	case *ast.ArrayPattern:
		element := []*types.Type{c.NewVar()}
		matches(c.builtin(types.Array, element...))
		return &typed.ArrayPattern{Node: node, Elements: c.patterns(b, p.Elements, slices.Repeat(element, len(p.Elements)))}
	case *ast.OrPattern:
		left, right := c.alternatives(b, p.Span, p.Left, expected, p.Right, expected)
		return &typed.OrPattern{Node: node, Left: left, Right: right}
	case *ast.ConstraintPattern:
		t := c.annotation(p.Type)
		matches(t)
		return b.annotate(c.pattern(b, p.Pattern, t), t)
	case *ast.LazyPattern:
		content := c.NewVar()
		matches(c.builtin(types.Lazy, content))
		return &typed.LazyPattern{Node: node, Pattern: c.pattern(b, p.Pattern, content)}
	case *ast.OpenPattern:
		defer c.env.restore(c.env.mark())
		c.open(p.Module.Span, p.Module, false)
		return c.pattern(b, p.Pattern, expected)
	default:
		panic(diag.Errorf(node.Span, "Exception patterns are not allowed in this position."))
	}
}

func (c *checker) patterns(b *binder, ps []ast.Pattern, expected []*types.Type) []typed.Pattern {
	result := make([]typed.Pattern, len(ps))
	for i, p := range ps {
		result[i] = c.pattern(b, p, expected[i])
	}
	return result
}

func (c *checker) newVars(n int) []*types.Type {
	vars := make([]*types.Type, n)
	for i := range vars {
		vars[i] = c.NewVar()
	}
	return vars
}

var literalTypes = [...]types.Builtin{
	ast.Int: types.Int, ast.Int32: types.Int32, ast.Int64: types.Int64, ast.Nativeint: types.Nativeint,
	ast.Char: types.Char, ast.Float: types.Float, ast.String: types.String,
}

func (c *checker) literal(at diag.Span, l ast.Literal) (prim.Const, *types.Type) {
	value, err := l.Value(at, c.WordBits)
	if err != nil {
		panic(err)
	}
	return value, c.builtin(literalTypes[l.Kind])
}

// alternatives types two patterns that must bind the same variables.
func (c *checker) alternatives(b *binder, at diag.Span, p ast.Pattern, pType *types.Type, q ast.Pattern, qType *types.Type) (left, right typed.Pattern) {
	// What one side proves of types does not hold beyond it.
	start, named, assumed := len(b.vars), len(b.types), c.Assumed()
	left = c.pattern(b, p, pType)
	c.Retract(assumed)
	other := &binder{left: &binder{}, scope: b.scope}
	for _, v := range b.vars[start:] {
		other.left.append(v)
	}
	right = c.pattern(other, q, qType)
	c.Retract(assumed)
	b.types, b.tags, b.generalized = b.types[:named], append(b.tags, other.tags...), b.generalized || other.generalized
	for _, v := range slices.Concat(other.left.vars, other.vars) {
		name := v.ident.Name
		l, r := other.left.find(name), other.find(name)
		if l == nil || r == nil {
			fail(at, "Variable %s must occur on both sides of this | pattern", name)
		}
		words := phrasing{"The variable " + name + " on the left-hand side of this or-pattern has type", "but on the right-hand side it has type"}
		c.unify(at, words, l.t, r.t)
	}
	for p, t := range other.annotated {
		b.annotate(p, t)
	}
	return left, right
}

func arityError(at diag.Span, p *ast.Path, k *types.Constructor, given int) {
	fail(at, "The constructor %s expects %d argument(s),\nbut is applied here to %d argument(s)", p, len(k.Args), given)
}

const inlineEscapes = "This form is not allowed as the type of the inlined record could escape."

func (c *checker) constructPattern(b *binder, p *ast.ConstructPattern, node typed.Node) typed.Pattern {
	k := c.constructor(p.Constructor, node.Type, aPattern)
	c.usesConstructor(p.Constructor, k, types.Read)
	c.Watch.ConstructPattern(p, k)
	var args []ast.Pattern
	written := p.Arg
	annotated, _ := written.(*ast.ConstraintPattern)
	if annotated != nil && len(k.Args) > 1 {
		written = annotated.Pattern // C (x, y : t * u)
	}
	switch arg := written.(type) {
	case nil:
	case *ast.AnyPattern:
		args = slices.Repeat([]ast.Pattern{arg}, len(k.Args))
	case *ast.TuplePattern:
		if args = arg.Parts; len(k.Args) <= 1 {
			args = []ast.Pattern{arg}
		}
	default:
		args = []ast.Pattern{arg}
	}
	if len(args) != len(k.Args) {
		arityError(p.Span, p.Constructor, k, len(args))
	}
	argTypes, existentials := c.instantiate(b, p, k, node.Type)
	if p.Types != nil {
		c.nameTypes(b, p, argTypes, existentials)
	} else if written != p.Arg {
		c.unify(annotated.Span, patternClash, c.annotation(annotated.Type), types.NewTuple(argTypes...))
	}
	if k.Inline != nil {
		refuseAnnotation(args[0])
	}
	return &typed.ConstructPattern{Node: node, Constructor: k, Args: c.patterns(b, args, argTypes)}
}

// refuseAnnotation keeps the type of an inline record from getting a name.
func refuseAnnotation(p ast.Pattern) {
	switch p := p.(type) {
	case *ast.OrPattern:
		refuseAnnotation(p.Left)
		refuseAnnotation(p.Right)
	case *ast.AliasPattern:
		refuseAnnotation(p.Pattern)
	case *ast.ConstraintPattern:
		fail(p.Span, inlineEscapes)
	}
}

func (c *checker) recordPattern(b *binder, p *ast.RecordPattern, node typed.Node) typed.Pattern {
	choice := fieldChoice{expected: node.Type, in: "record pattern"}
	for _, f := range p.Fields {
		choice.written = append(choice.written, f.Field)
	}
	d, places := c.arrange(p.Span, choice, types.Read)
	c.Watch.RecordPattern(p, d, places)
	record := c.Instance(d.Self)
	c.unify(p.Span, patternClash, record, node.Type)
	fields := make([]typed.Pattern, len(d.Fields))
	for i, f := range d.Fields {
		t := c.Open(fieldType(f, record))
		if places[i] == 0 {
			fields[i] = &typed.AnyPattern{Node: typed.Node{Span: p.Span, Type: t}}
		} else {
			fields[i] = c.pattern(b, p.Fields[places[i]-1].Pattern, t)
		}
	}
	return &typed.RecordPattern{Node: node, Decl: d, Fields: fields}
}

// aliasType is the most general type of the values that p matches. In
// `Error _ as e`, the variable does not depend on the argument of Ok.
func (c *checker) aliasType(b *binder, p typed.Pattern) *types.Type {
	own := p.Base().Type
	if written := b.annotated[p]; written != nil {
		return written
	}
	agree := func(part typed.Pattern, t *types.Type) {
		c.unify(part.Base().Span, patternClash, c.aliasType(b, part), t)
	}
	switch p := p.(type) {
	case *typed.AliasPattern:
		return c.aliasType(b, p.Pattern)
	case *typed.TuplePattern:
		parts := make([]*types.Type, len(p.Parts))
		for i, part := range p.Parts {
			parts[i] = c.aliasType(b, part)
		}
		return types.NewTuple(parts...)
	case *typed.OrPattern:
		t := c.aliasType(b, p.Left)
		agree(p.Right, t)
		return t
	case *typed.ConstructPattern:
		if p.Constructor.Private || p.Constructor.Generalized && hasExistentials(p.Constructor) {
			return own
		}
		result, args := c.Instances(p.Constructor.Result, p.Constructor.Args...)
		for i, arg := range p.Args {
			agree(arg, args[i])
		}
		return result
	case *typed.TagPattern:
		if p.Arg == nil {
			return c.openTag(p.Name, 0, nil)
		}
		return c.openTag(p.Name, 0, c.aliasType(b, p.Arg))
	case *typed.RecordPattern:
		if p.Decl.Private {
			return own
		}
		record, original := c.Instance(p.Decl.Self), c.Instance(p.Decl.Self)
		c.unify(p.Span, patternClash, original, own)
		for i, f := range p.Decl.Fields {
			if f.Mutable || f.Type.Repr().Kind == types.Poly {
				c.unify(p.Span, patternClash, fieldType(f, record), fieldType(f, original))
			} else {
				agree(p.Fields[i], fieldType(f, record))
			}
		}
		return record
	default:
		return own
	}
}

// contains reports whether p, or a pattern inside it, passes the test.
func contains(p ast.Pattern, test func(ast.Pattern) bool) bool {
	inside := func(part ast.Pattern) bool { return contains(part, test) }
	if test(p) {
		return true
	}
	switch p := p.(type) {
	case *ast.ConstructPattern:
		return inside(p.Arg)
	case *ast.TagPattern:
		return inside(p.Arg)
	case *ast.AliasPattern:
		return inside(p.Pattern)
	case *ast.ConstraintPattern:
		return inside(p.Pattern)
	case *ast.LazyPattern:
		return inside(p.Pattern)
	case *ast.OpenPattern:
		return inside(p.Pattern)
	case *ast.OrPattern:
		return inside(p.Left) || inside(p.Right)
	case *ast.TuplePattern:
		return slices.ContainsFunc(p.Parts, inside)
	case *ast.ArrayPattern:
		return slices.ContainsFunc(p.Elements, inside)
	case *ast.RecordPattern:
		return slices.ContainsFunc(p.Fields, func(f ast.FieldPattern) bool { return inside(f.Pattern) })
	default:
		return false
	}
}
