package parser

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// coreType parses a type and its attributes.
func (p *parser) coreType() ast.Type {
	start, t := p.start(), p.aliasedType(p.arrowType())
	p.markType(t, p.trailing(start))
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
	start, vars, body := p.start(), p.quantifiers(), p.coreType()
	if vars == nil {
		return body
	}
	p.widen(body.Base().Span, start)
	return &ast.PolyType{Node: p.node(start), Vars: vars, Body: body}
}

// quantifiers parses "'a 'b.", if that is there.
func (p *parser) quantifiers() (vars []ast.Name) {
	if !p.at("'") || p.peek(2) != "'" && p.peek(2) != "." {
		return nil
	}
	for p.at("'") {
		vars = append(vars, p.typeVariable())
	}
	p.expect(".")
	return vars
}

func (p *parser) arrowType() ast.Type {
	defer p.restore(p.depth)
	p.deepen()
	start, label, param := p.start(), p.typeLabel(), p.tupleType()
	if label.Name == "" && !p.at("->") {
		return param
	}
	p.expect("->")
	result := p.arrowType()
	return &ast.ArrowType{Node: p.node(start), Label: label, Param: param, Result: result}
}

// typeLabel parses the label, if any, before the type of a parameter.
func (p *parser) typeLabel() (label ast.Label) {
	if p.at(lexer.OptLabel) {
		return p.label()
	}
	if p.at("?") || p.at(lexer.Lower) && p.peek(1) == ":" {
		label.Optional = p.accept("?")
		label.Name = p.name(lexer.Lower).Text
		p.expect(":")
	}
	return label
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
	for ; len(args) != 1 || p.atTypePath() || p.at("#"); p.deepen() {
		args = []ast.Type{p.typeConstructor(start, args)}
	}
	return args[0]
}

// typeConstructor parses what is applied to args. With none, it may be a local open.
func (p *parser) typeConstructor(start int32, args []ast.Type) ast.Type {
	if p.accept("#") {
		path := p.typePath()
		return &ast.SubclassType{Node: p.node(start), Path: path, Args: args}
	}
	var module *ast.Path
	if p.at(lexer.Upper) {
		module = p.extendedPath()
		p.expect(".")
		if args == nil && (p.at("(") || p.at("[") || p.at("[<") || p.at("[>") || p.at("<")) {
			if inner := p.typeArguments(); len(inner) == 1 {
				return &ast.OpenType{Node: p.node(start), Module: module, Type: inner[0]}
			}
		}
	}
	path := qualify(module, p.name(lexer.Lower))
	return &ast.NamedType{Node: p.node(start), Path: path, Args: args}
}

// typeArguments parses what stands before the first type constructor, if any.
func (p *parser) typeArguments() []ast.Type {
	switch start := p.start(); {
	case p.atTypePath() || p.at("#"):
		return nil
	case p.at("'"):
		name := p.typeVariable()
		return []ast.Type{&ast.VarType{Node: p.node(start), Name: name.Text}}
	case p.accept("_"):
		return []ast.Type{&ast.AnyType{Node: p.node(start)}}
	case p.accept("("):
		if p.at("module") {
			p.keyword()
			t := p.packageType()
			p.close(")", "(", start)
			t.Base().Span = p.since(start)
			return []ast.Type{t}
		}
		args := separated(p, ",", p.coreType)
		p.close(")", "(", start)
		return args
	case p.at("[") || p.at("[<") || p.at("[>"):
		return []ast.Type{p.variantType()}
	case p.at("<"):
		return []ast.Type{p.objectType()}
	default:
		panic(p.unexpected("a type"))
	}
}
