package parser

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// classes parses an item that begins with "class".
func (p *parser) classes(inSignature bool) ast.Item {
	first, item := p.start(), &ast.Classes{Types: p.peek(1) == "type"}
	for start := first; len(item.Decls) == 0 || p.at("and"); start = p.start() {
		if item.Types && len(item.Decls) == 0 {
			p.next()
		}
		attributes, d := p.keyword(), &ast.ClassDecl{Virtual: p.accept("virtual")}
		if bracket := p.start(); p.accept("[") {
			d.Params = separated(p, ",", p.typeParam)
			p.close("]", "[", bracket)
		}
		switch d.Name = p.name(lexer.Lower); {
		case item.Types:
			p.expect("=")
			d.Type = p.classSignature()
		case inSignature:
			p.expect(":")
			d.Type = p.classType()
		default:
			d.Expr = p.classDefinition()
		}
		d.Span, item.Decls = p.since(start), append(item.Decls, d)
		p.endItem(start, attributes)
	}
	item.Span = p.since(first)
	return item
}

func (p *parser) classParameters() []ast.Expr {
	params := p.parameters()
	for _, param := range params {
		f, is := param.(*ast.Fun)
		if !is {
			panic(errorAt(param, "Syntax error: a class has no locally abstract types"))
		}
		f.Class = true
	}
	return params
}

func (p *parser) classDefinition() ast.Expr {
	defer p.restore(p.depth)
	params, start := p.classParameters(), p.start()
	var t ast.Type
	if p.accept(":") {
		t = p.classType()
	}
	p.expect("=")
	body := p.classExpr()
	if t != nil {
		body = &ast.ClassConstraint{Node: p.node(start), Class: body, Type: t}
	}
	return p.abstract(params, body)
}

func (p *parser) classExpr() ast.Expr {
	defer p.restore(p.depth)
	p.deepen()
	switch start := p.start(); {
	case p.at("fun"):
		p.keyword()
		params := p.classParameters()
		if params == nil {
			panic(p.unexpected("a parameter"))
		}
		p.expect("->")
		return p.abstract(params, p.classExpr())
	case p.at("let") && p.peek(1) == "open":
		open := p.localOpen()
		body := p.classExpr()
		return &ast.LetItem{Node: p.node(start), Item: open, Body: body}
	case p.at("let"):
		item := p.values()
		p.expect("in")
		body := p.classExpr()
		return &ast.Let{Node: p.node(start), Rec: item.Rec, Bindings: item.Bindings, Body: body, Class: true}
	default:
		class := p.arguments(p.simpleClass())
		p.trailing(start)
		return class
	}
}

// localOpen parses "let open M in".
func (p *parser) localOpen() *ast.Open {
	p.next()
	open := p.open(p.moduleIdent)
	p.expect("in")
	return open
}

func (p *parser) simpleClass() ast.Expr {
	start := p.start()
	if p.at("object") {
		return p.object(true)
	}
	if !p.accept("(") {
		return p.className(p.fieldPath)
	}
	class := p.classExpr()
	if p.accept(":") {
		class = &ast.ClassConstraint{Class: class, Type: p.classType()}
	}
	p.close(")", "(", start)
	class.Base().Span = p.since(start)
	return class
}

func (p *parser) className(path func() *ast.Path) *ast.ClassName {
	start, name := p.start(), &ast.ClassName{}
	if p.accept("[") {
		name.Args = separated(p, ",", p.coreType)
		p.close("]", "[", start)
	}
	name.Path = path()
	name.Span = p.since(start)
	return name
}

func (p *parser) object(class bool) ast.Expr {
	start, attributes, e := p.start(), p.keyword(), &ast.Object{Class: class}
	if open := p.start(); p.accept("(") {
		e.Self = p.parenthesizedPattern(open)
	}
	e.Members = p.members(false)
	p.close("end", "object", start)
	e.Span = p.since(start)
	p.apply(attributes, start, p.end)
	return e
}

func (p *parser) members(inSignature bool) []*ast.Member {
	var members []*ast.Member
	var floating []attribute
	defer func() { p.float(floating) }()
	for {
		start, kind := p.start(), p.tok.Kind
		switch kind {
		case "[@@@":
			floating = append(floating, p.attribute())
			continue
		case "inherit", "val", "method", "constraint", "initializer":
		default:
			return members
		}
		if inSignature && kind == "initializer" {
			return members
		}
		m := &ast.Member{Override: !inSignature && p.peek(1) == "!" && kind != "initializer"}
		if m.Override {
			p.next()
		}
		attributes := p.keyword()
		p.member(m, kind, inSignature)
		m.Span, members = p.since(start), append(members, m)
		p.endItem(start, attributes)
	}
}

func (p *parser) member(m *ast.Member, kind lexer.Kind, inSignature bool) {
	switch {
	case kind == "inherit" && inSignature:
		m.Type = p.classSignature()
	case kind == "inherit":
		if m.Expr = p.classExpr(); p.accept("as") {
			m.Name = p.name(lexer.Lower)
		}
	case kind == "constraint":
		m.Kind, m.Type = ast.Equality, p.coreType()
		p.expect("=")
		m.Other = p.coreType()
	case kind == "initializer":
		m.Kind, m.Expr = ast.Initializer, p.sequence()
	case kind == "val":
		m.Kind = ast.Variable
		m.Mutable, m.Virtual = p.modifiers("mutable")
		if m.Name = p.name(lexer.Lower); m.Virtual || inSignature {
			p.expect(":")
			m.Type = p.coreType()
		} else {
			m.Expr = p.annotation().on(p.definition())
		}
	default:
		m.Kind = ast.Method
		m.Private, m.Virtual = p.modifiers("private")
		p.method(m, inSignature)
	}
}

// modifiers consumes a keyword and "virtual", in either order, if they are there.
func (p *parser) modifiers(keyword lexer.Kind) (present, virtual bool) {
	virtual = p.accept("virtual")
	present = p.accept(keyword)
	return present, virtual || p.accept("virtual")
}

func (p *parser) method(m *ast.Member, inSignature bool) {
	if m.Name = p.name(lexer.Lower); m.Virtual || inSignature {
		p.expect(":")
		m.Type = p.polyType()
		return
	}
	b := ast.Binding{Pattern: variable(m.Name)}
	p.namedBinding(&b)
	if annotated, is := b.Pattern.(*ast.ConstraintPattern); is {
		m.Type = annotated.Type
	}
	if m.Expr = b.Expr; m.Type != nil {
		// The method's type is translated once.
		if twice, is := b.Expr.(*ast.Constraint); is && twice.Type == m.Type {
			m.Expr = twice.Expr
		}
	}
}

func (p *parser) classType() ast.Type {
	defer p.restore(p.depth)
	p.deepen()
	if p.at("object") || p.at("let") || p.at("[") && p.peek(1) != "`" && p.peek(1) != "|" {
		return p.classSignature()
	}
	start, label, param := p.start(), p.typeLabel(), p.tupleType()
	if named, is := param.(*ast.NamedType); is && label.Name == "" && len(named.Args) == 0 && !p.at("->") {
		p.attributes("[@")
		return &ast.ClassName{Node: named.Node, Path: named.Path}
	}
	p.expect("->")
	result := p.classType()
	return &ast.ArrowType{Node: p.node(start), Label: label, Param: param, Result: result}
}

func (p *parser) classSignature() ast.Type {
	defer p.restore(p.depth)
	p.deepen()
	start := p.start()
	if p.at("let") && p.peek(1) == "open" {
		open := p.localOpen()
		body := p.classSignature()
		return &ast.OpenType{Node: p.node(start), Module: open.Module.(*ast.ModuleIdent).Path, Type: body}
	}
	if !p.at("object") {
		name := p.className(p.typePath)
		p.attributes("[@")
		return name
	}
	p.keyword()
	t := &ast.ClassSignature{}
	if open := p.start(); p.accept("(") {
		t.Self = p.coreType()
		p.close(")", "(", open)
	}
	t.Members = p.members(true)
	p.close("end", "object", start)
	t.Span = p.since(start)
	p.attributes("[@")
	return t
}

// override parses {< x = e; y >}.
func (p *parser) override() ast.Expr {
	start := p.start()
	p.next()
	fields := elements(p, ">}", func() ast.FieldValue {
		name := qualify(nil, p.name(lexer.Lower))
		if p.accept("=") {
			return ast.FieldValue{Field: name, Expr: p.expr()}
		}
		return ast.FieldValue{Field: name, Expr: ident(name)}
	})
	p.close(">}", "{<", start)
	return &ast.Override{Node: p.node(start), Fields: fields}
}
