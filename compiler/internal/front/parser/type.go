package parser

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// coreType parses a type and its attributes.
func (p *parser) coreType() ast.Type {
	t := p.aliasedType(p.arrowType())
	p.attributes("[@")
	return t
}

// aliasedType parses the aliases, if any, after t.
func (p *parser) aliasedType(t ast.Type) ast.Type {
	defer p.restore(p.depth)
	for ; p.accept("as"); p.deepen() {
		name := p.typeVariable()
		t = &ast.AliasType{Node: p.node(t.Base().Span.Start), Type: t, Name: name.Text}
	}
	return t
}

func (p *parser) typeVariable() ast.Name {
	start := p.start()
	p.expect("'")
	name := p.identifier()
	return ast.Name{Span: p.since(start), Text: name.Text}
}

// polyType parses a type, which quantifiers may precede.
func (p *parser) polyType() ast.Type {
	if !p.at("'") || p.peek(2) != "'" && p.peek(2) != "." {
		return p.coreType()
	}
	start, t := p.start(), &ast.PolyType{}
	for p.at("'") {
		t.Vars = append(t.Vars, p.typeVariable())
	}
	p.expect(".")
	t.Body = p.coreType()
	t.Span = p.since(start)
	return t
}

func (p *parser) arrowType() ast.Type {
	defer p.restore(p.depth)
	p.deepen()
	start := p.start()
	var label ast.Label
	if p.at(lexer.OptLabel) {
		label = p.label()
	} else if p.at("?") || p.at(lexer.Lower) && p.peek(1) == ":" {
		label.Optional = p.accept("?")
		label.Name = p.name(lexer.Lower).Text
		p.expect(":")
	}
	param := p.tupleType()
	if label.Name == "" && !p.at("->") {
		return param
	}
	p.expect("->")
	result := p.arrowType()
	return &ast.ArrowType{Node: p.node(start), Label: label, Param: param, Result: result}
}

func (p *parser) tupleType() ast.Type {
	start, first := p.start(), p.appliedType()
	if !p.accept("*") {
		return first
	}
	parts := append([]ast.Type{first}, separated(p, "*", p.appliedType)...)
	return &ast.TupleType{Node: p.node(start), Parts: parts}
}

func (p *parser) atTypePath() bool { return p.at(lexer.Lower) || p.at(lexer.Upper) }

// appliedType parses an atomic type and the constructors applied to it.
func (p *parser) appliedType() ast.Type {
	defer p.restore(p.depth)
	start, args := p.start(), p.typeArguments()
	for ; len(args) != 1 || p.atTypePath(); p.deepen() {
		path := p.typePath()
		args = []ast.Type{&ast.NamedType{Node: p.node(start), Path: path, Args: args}}
	}
	if p.at("#") {
		panic(p.refuse(objects))
	}
	return args[0]
}

// typeArguments parses what stands before the first type constructor, if any.
func (p *parser) typeArguments() []ast.Type {
	switch start := p.start(); {
	case p.atTypePath():
		return nil
	case p.at("'"):
		name := p.typeVariable()
		return []ast.Type{&ast.VarType{Node: p.node(start), Name: name.Text}}
	case p.accept("_"):
		return []ast.Type{&ast.AnyType{Node: p.node(start)}}
	case p.accept("("):
		if p.at("module") {
			panic(p.refuse(firstClassModules))
		}
		args := separated(p, ",", p.coreType)
		p.close(")", "(", start)
		return args
	case p.at("["):
		panic(p.refuse(variants))
	case p.at("<") || p.at("#") || p.at(lexer.Infix) && p.tok.Text[0] == '<':
		panic(p.refuse(objects))
	default:
		panic(p.unexpected("a type"))
	}
}
