package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// infer types an expression of which nothing is expected.
func (c *checker) infer(e ast.Expr) (typed.Expr, *types.Type) {
	if ident, ok := e.(*ast.Ident); ok {
		result := c.name(ident, false)
		return result, result.Base().Type
	}
	t := c.NewVar()
	return c.expr(e, t), t
}

func (c *checker) expr(e ast.Expr, expected *types.Type) typed.Expr {
	node := typed.Node{Span: e.Base().Span, Type: expected}
	switch e := e.(type) {
	case *ast.Ident:
		result := c.name(e, false)
		c.expect(e.Span, result.Base().Type, expected)
		return result
	case *ast.Const:
		return c.constant(e, node)
	case *ast.Let:
		return c.let(e, node)
	case *ast.LetOp:
		return c.letOp(e, node)
	case *ast.LetItem:
		return c.letItem(e, node)
	case *ast.Fun, *ast.Function:
		return c.function(e, node, nil)
	case *ast.NewType:
		return c.newType(e, expected)
	case *ast.Apply:
		return c.apply(e, node)
	case *ast.Match:
		return c.match(e.Subject, e.Cases, node)
	case *ast.Try:
		return c.try(e, node)
	case *ast.Tuple:
		return c.tuple(e, node)
	case *ast.Construct:
		return c.construct(e, node)
	case *ast.Tag:
		return c.tag(e, node)
	case *ast.ConstructorOf:
		return c.constructorOf(e, node)
	case *ast.Pack:
		return c.pack(e, node)
	case *ast.Record:
		return c.record(e, node, false)
	case *ast.GetField:
		return c.getField(e, node)
	case *ast.SetField:
		return c.setField(e, node)
	case *ast.Array:
		return c.array(e, node)
	case *ast.Constraint:
		t := c.annotation(e.Type)
		result := c.argument(e.Expr, t)
		c.expect(e.Span, t, expected)
		return result
	case *ast.Coerce:
		return c.coercion(e, expected)
	case *ast.Sequence:
		return &typed.Sequence{Node: node, First: c.statement(e.First), Second: c.expr(e.Second, expected)}
	default:
		return c.control(e, node)
	}
}

// control types the conditionals, loops and other forms that have a keyword.
func (c *checker) control(e ast.Expr, node typed.Node) typed.Expr {
	var result typed.Expr
	switch e := e.(type) {
	case *ast.If:
		cond := c.because("in the condition of an if-statement", e.Cond, types.Bool)
		if e.Else != nil {
			return &typed.If{Node: node, Cond: cond, Then: c.expr(e.Then, node.Type), Else: c.expr(e.Else, node.Type)}
		}
		result = &typed.If{Node: node, Cond: cond, Then: c.because("in the result of a conditional with no else branch", e.Then, types.Unit)}
	case *ast.While:
		cond := c.because("in the condition of a while-loop", e.Cond, types.Bool)
		result = &typed.While{Node: node, Cond: cond, Body: c.statement(e.Body)}
		// As from OCaml 5.2, a loop that cannot end has the type that its place is known to need.
		if k, is := cond.(*typed.Construct); is && k.Constructor.Index == 1 && types.Expand(node.Type).Kind != types.Var {
			return result
		}
	case *ast.For:
		result = c.forLoop(e, node)
	case *ast.Assert:
		cond := c.because("in the condition of an assertion", e.Cond, types.Bool)
		if k, ok := cond.(*typed.Construct); ok && k.Constructor.Index == 0 {
			return &typed.Assert{Node: node, Cond: cond, Absurd: true}
		}
		result = &typed.Assert{Node: node, Cond: cond}
	case *ast.Lazy:
		content := c.NewVar()
		c.expect(e.Span, c.builtin(types.Lazy, content), node.Type)
		return &typed.Lazy{Node: node, Body: c.expr(e.Body, content)}
	case *ast.Unreachable:
		return &typed.Unreachable{Node: node}
	default:
		return c.objectExpr(e, node)
	}
	c.expect(node.Span, c.builtin(types.Unit), node.Type)
	return result
}

// statement types an expression whose value is dropped.
func (c *checker) statement(e ast.Expr) typed.Expr {
	outer := c.Enter()
	result, t := c.infer(e)
	c.Leave(outer)
	c.Watch.Statement(e, t, c.Solver)
	return result
}

// because types an expression whose place calls for a predefined type.
func (c *checker) because(text string, e ast.Expr, b types.Builtin) typed.Expr {
	outer := c.reason
	c.reason = reason{types.NewCon(c.Universe.Path(b)), text}
	result := c.expr(e, c.reason.expected)
	c.reason = outer
	return result
}

func (c *checker) forLoop(e *ast.For, node typed.Node) typed.Expr {
	loop := &typed.For{Node: node, Var: newValue(e.Var.Text, c.builtin(types.Int)), Down: e.Down}
	loop.From = c.because("in a for-loop start index", e.From, types.Int)
	loop.To = c.because("in a for-loop stop index", e.To, types.Int)
	defer c.env.restore(c.env.mark())
	c.env.add(loop.Var)
	c.Watch.ForIndex(e, loop.Var)
	loop.Body = c.statement(e.Body)
	return loop
}

// ident types a name. Only some places allow one that stands for an inline record.
func (c *checker) ident(e *ast.Ident, inline bool) *typed.Ident {
	c.at = e.Span
	path := c.atRunTime(c.lookup(types.ValueName, e.Path), e.Span)
	t := c.Instance(path.Value().Type)
	if !inline && isInlineRecord(t) {
		fail(e.Span, inlineEscapes)
	}
	return &typed.Ident{Node: typed.Node{Span: e.Span, Type: t}, Path: path}
}

func isInlineRecord(t *types.Type) bool {
	t = t.Repr()
	return t.Kind == types.Con && t.Path.Parent == nil && t.Path.Decl().Inline != nil
}

func (c *checker) constant(e *ast.Const, node typed.Node) typed.Expr {
	value, t := c.literal(e.Span, e.Literal)
	if e.Kind == ast.String && types.Expand(node.Type).Is(types.Format6) {
		t = c.format(e.Span, e.Text)
	}
	c.expect(e.Span, t, node.Type)
	return &typed.Const{Node: typed.Node{Span: e.Span, Type: t}, Value: value}
}

func (c *checker) tuple(e *ast.Tuple, node typed.Node) typed.Expr {
	partTypes := c.newVars(len(e.Parts))
	c.expect(e.Span, types.NewTuple(partTypes...), node.Type)
	parts := make([]typed.Expr, len(e.Parts))
	for i, part := range e.Parts {
		parts[i] = c.expr(part, partTypes[i])
	}
	return &typed.Tuple{Node: node, Parts: parts}
}

func (c *checker) array(e *ast.Array, node typed.Node) typed.Expr {
	element := c.NewVar()
	c.expect(e.Span, c.builtin(types.Array, element), node.Type)
	elements := make([]typed.Expr, len(e.Elements))
	for i, written := range e.Elements {
		elements[i] = c.expr(written, element)
	}
	return &typed.Array{Node: node, Elements: elements}
}

func (c *checker) construct(e *ast.Construct, node typed.Node) typed.Expr {
	k := c.constructor(e.Constructor, node.Type, anExpression)
	c.usesConstructor(e.Constructor, k, types.Built)
	var written []ast.Expr
	if tuple, ok := e.Arg.(*ast.Tuple); ok && len(k.Args) > 1 {
		written = tuple.Parts
	} else if e.Arg != nil {
		written = []ast.Expr{e.Arg}
	}
	if len(written) != len(k.Args) {
		arityError(e.Span, e.Constructor, k, len(written))
	}
	result, argTypes := c.Instances(k.Result, k.Args...)
	c.expect(e.Span, result, node.Type)
	args := make([]typed.Expr, len(written))
	for i, arg := range written {
		if k.Inline != nil {
			args[i] = c.inlineRecord(e.Span, arg, argTypes[i])
		} else {
			args[i] = c.argument(arg, argTypes[i])
		}
	}
	switch {
	case k.Private && k.Extension != nil:
		fail(e.Span, "Cannot use private constructor %s to create values of type %s", k.Name, show(result))
	case k.Private:
		fail(e.Span, "Cannot create values of the private type %s", show(result))
	}
	return c.assembled(&typed.Construct{Node: node, Constructor: k, Args: args})
}

// newType types fun (type a) -> e: a is abstract inside, and a variable outside.
func (c *checker) newType(e *ast.NewType, expected *types.Type) typed.Expr {
	variable := namedVar(e.Name.Text, c.Level)
	outer, before := c.Enter(), c.env.mark()
	ident := types.NewLocal(e.Name.Text, c.Level)
	c.env.add(ident)
	c.Watch.LocalType(e, ident)
	body, t := c.infer(e.Body)
	c.env.restore(before)
	c.Leave(outer)
	abstract := ident.Decl()
	ident.Define(&types.Decl{Manifest: variable})
	outside, clash := c.Confine(t)
	if ident.Define(abstract); clash != nil {
		panic(c.clashError(e.Span, expressionClash, t, expected, clash))
	}
	c.expect(e.Span, outside, expected)
	return body
}
