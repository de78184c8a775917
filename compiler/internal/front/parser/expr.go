package parser

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// sequence parses expressions with semicolons between them, and perhaps one after.
func (p *parser) sequence() ast.Expr {
	first := p.expr()
	if !p.accept(";") {
		return first
	}
	if p.at("%") {
		panic(p.refuse(extensions))
	}
	if !p.atExpr() {
		return first
	}
	p.deepen()
	second := p.sequence()
	p.depth--
	return &ast.Sequence{Node: ast.Node{Span: first.Base().Span.To(second.Base().Span)}, First: first, Second: second}
}

func (p *parser) atExpr() bool {
	switch p.tok.Kind {
	case "let", lexer.LetOp, "fun", "function", "match", "try", "if", "while", "for", "assert", "lazy", "-", "-.", "+", "+.":
		return true
	default:
		return p.atSimple()
	}
}

// operand parses what may stand between two infix operators. Those forms that
// begin with a keyword and have no closing one reach as far as they can.
func (p *parser) operand() ast.Expr {
	switch p.tok.Kind {
	case "let":
		return p.let()
	case lexer.LetOp:
		return p.letOperator()
	case "fun", "function", "match", "try", "if", "while", "for", "assert", "lazy":
		return p.keywordExpr()
	case "-", "-.", "+", "+.":
		return p.signed()
	default:
		return p.application()
	}
}

func (p *parser) keywordExpr() ast.Expr {
	start, kind := p.start(), p.tok.Kind
	attributes := p.keyword()
	var e ast.Expr
	switch kind {
	case "fun":
		e = p.fun()
	case "function":
		e = &ast.Function{Cases: p.cases()}
	case "match":
		e = &ast.Match{Subject: p.sequenceUntil("with"), Cases: p.cases()}
	case "try":
		e = &ast.Try{Body: p.sequenceUntil("with"), Cases: p.cases()}
	case "if":
		e = p.conditional()
	case "while":
		e = &ast.While{Cond: p.sequence(), Body: p.loopBody()}
	case "for":
		e = p.forLoop()
	case "assert":
		e = &ast.Assert{Cond: p.simple(false)}
	default:
		e = &ast.Lazy{Body: p.simple(false)}
	}
	e.Base().Span = p.since(start)
	p.apply(attributes, start, p.end)
	p.hint(e, attributes)
	return e
}

func (p *parser) sequenceUntil(kind lexer.Kind) ast.Expr {
	e := p.sequence()
	p.expect(kind)
	return e
}

func (p *parser) conditional() ast.Expr {
	e := &ast.If{Cond: p.sequenceUntil("then"), Then: p.expr()}
	if p.accept("else") {
		e.Else = p.expr()
	}
	return e
}

func (p *parser) forLoop() ast.Expr {
	e := &ast.For{}
	switch v := p.pattern().(type) {
	case *ast.VarPattern:
		e.Var = ast.Name{Span: v.Span, Text: v.Name}
	case *ast.AnyPattern:
		e.Var = ast.Name{Span: v.Span, Text: "_"}
	default:
		panic(errorAt(v, "Invalid for-loop index: only variables and _ are allowed."))
	}
	p.expect("=")
	e.From = p.sequence()
	if e.Down = p.accept("downto"); !e.Down {
		p.expect("to")
	}
	e.To, e.Body = p.sequence(), p.loopBody()
	return e
}

func (p *parser) loopBody() ast.Expr {
	start := p.start()
	p.expect("do")
	body := p.sequence()
	p.close("done", "do", start)
	return body
}

func (p *parser) cases() []ast.Case {
	p.accept("|")
	return separated(p, "|", p.matchCase)
}

func (p *parser) matchCase() ast.Case {
	if p.at(lexer.Lower) && p.tok.Text == "effect" && (p.peek(1) == lexer.Upper || p.peek(1) == "(" || p.peek(1) == "_" || p.peek(1) == lexer.Lower) {
		panic(p.refuse("Effect handlers"))
	}
	c := ast.Case{Pattern: p.pattern()}
	if p.accept("when") {
		c.Guard = p.sequence()
	}
	p.expect("->")
	if start := p.start(); c.Guard == nil && p.accept(".") {
		c.Body = &ast.Unreachable{Node: p.node(start)}
	} else {
		c.Body = p.sequence()
	}
	return c
}

// application parses a simple expression and its arguments, or an assignment to it.
func (p *parser) application() ast.Expr {
	head := p.simple(true)
	if c, ok := head.(*ast.Construct); ok && c.Arg == nil && c.Span == c.Constructor.Span && p.atSimple() {
		c.Arg = p.simple(false)
		c.Span.End = p.end
		return c
	}
	if t, ok := head.(*ast.Tag); ok && t.Arg == nil && p.bare(t.Node) && p.atSimple() {
		t.Arg = p.simple(false)
		t.Span.End = p.end
		return t
	}
	if v, ok := head.(*ast.Ident); ok && v.Path.Parent == nil && v.Span == v.Path.Span && p.accept("<-") {
		value := p.expr()
		return &ast.SetVariable{Node: p.node(v.Span.Start), Name: ast.Name{Span: v.Span, Text: v.Path.Name}, Value: value}
	}
	return p.arguments(head)
}

// bare reports whether a tag stands in no brackets.
func (p *parser) bare(tag ast.Node) bool { return p.file.Source.Text[tag.Span.Start] == '`' }

// arguments parses those, if any, that head is applied to.
func (p *parser) arguments(head ast.Expr) ast.Expr {
	if !p.atArgument() {
		return head
	}
	e := &ast.Apply{Func: head, Hints: p.calls[head]}
	for p.atArgument() {
		e.Args = append(e.Args, p.argument())
	}
	e.Span = p.since(head.Base().Span.Start)
	return e
}

func (p *parser) atArgument() bool {
	switch p.tok.Kind {
	case lexer.Label, lexer.OptLabel, "~", "?":
		return true
	default:
		return p.atSimple()
	}
}

func (p *parser) argument() ast.Argument {
	switch p.tok.Kind {
	case lexer.Label, lexer.OptLabel:
		return ast.Argument{Label: p.label(), Expr: p.simple(false)}
	case "~", "?":
		optional := p.at("?")
		p.next()
		start, annotated := p.start(), !optional && p.accept("(")
		name := p.name(lexer.Lower)
		e := ident(qualify(nil, name))
		if annotated {
			e = p.annotation().on(e)
			p.close(")", "(", start)
		}
		return ast.Argument{Label: ast.Label{Name: name.Text, Optional: optional}, Expr: e}
	default:
		return ast.Argument{Expr: p.simple(false)}
	}
}

// label consumes ~name: or ?name:.
func (p *parser) label() ast.Label {
	l := ast.Label{Name: p.tok.Text, Optional: p.at(lexer.OptLabel)}
	p.next()
	return l
}

// annotation is ": from :> to", of which either part may be nil.
type annotation struct{ from, to ast.Type }

func (p *parser) annotation() annotation {
	var a annotation
	if p.accept(":") {
		a.from = p.coreType()
	}
	if p.accept(":>") {
		a.to = p.coreType()
	}
	return a
}

// on returns e with the annotation, if there is one.
func (a annotation) on(e ast.Expr) ast.Expr {
	switch {
	case a.to != nil:
		return &ast.Coerce{Node: *e.Base(), Expr: e, From: a.from, To: a.to}
	case a.from != nil:
		return &ast.Constraint{Node: *e.Base(), Expr: e, Type: a.from}
	default:
		return e
	}
}
