package parser

import (
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// signatureItem parses an item, if one starts here.
func (p *parser) signatureItem(bool) ast.Item {
	switch start := p.start(); p.tok.Kind {
	case "val", "external":
		return p.valueDecl()
	case "type":
		return p.typeItem(true)
	case "exception":
		return p.exception(false)
	case "module":
		if p.peek(1) == "type" {
			return p.moduleTypeDecl(true)
		}
		if p.atRecModules() {
			return p.recModules(true)
		}
		return p.moduleDecl()
	case "class":
		return p.classes(true)
	case "open":
		return p.open(p.moduleIdent)
	case "include":
		attributes, t := p.keyword(), p.moduleType()
		item := &ast.IncludeType{Node: p.node(start), Type: t}
		p.endItem(start, attributes)
		return item
	default:
		return nil
	}
}

func (p *parser) moduleDecl() ast.Item {
	defer p.restore(p.depth)
	start := p.start()
	name, attributes := p.moduleHead()
	var item ast.Item
	switch {
	case p.accept(":="):
		item = &ast.ModuleSubst{Name: name, Path: p.extendedPath()}
	case p.accept("="):
		path := p.modulePath()
		item = &ast.ModuleDecl{Name: name, Type: &ast.AliasModuleType{Node: ast.Node{Span: path.Span}, Path: path}}
	default:
		params := p.functorParams()
		p.expect(":")
		item = &ast.ModuleDecl{Name: name, Type: p.functorType(params, p.moduleType())}
	}
	item.Base().Span = p.since(start)
	p.endItem(start, attributes)
	return item
}

func (p *parser) moduleTypeDecl(inSignature bool) ast.Item {
	start := p.start()
	p.next()
	attributes := p.keyword()
	item := &ast.ModuleTypeDecl{Name: p.identifier(), Subst: inSignature && p.accept(":=")}
	if item.Subst || p.accept("=") {
		item.Type = p.moduleType()
	}
	item.Span = p.since(start)
	p.endItem(start, attributes)
	return item
}

func (p *parser) functorType(params []functorParam, result ast.ModuleType) ast.ModuleType {
	for _, f := range slices.Backward(params) {
		result = &ast.FunctorType{Node: p.node(f.start), Param: f.param, Result: result}
	}
	return result
}

func (p *parser) moduleType() ast.ModuleType {
	defer p.restore(p.depth)
	p.deepen()
	if p.at("functor") {
		p.keyword()
		return p.functorType(p.functorHead(), p.moduleType())
	}
	if p.at("(") && (p.peek(1) == ")" || (p.peek(1) == lexer.Upper || p.peek(1) == "_") && p.peek(2) == ":") {
		params := p.functorParams()
		p.expect("->")
		return p.functorType(params, p.moduleType())
	}
	start, t := p.start(), p.atomicModuleType()
	for ; ; p.deepen() {
		switch {
		case p.at("[@"):
			p.trailing(start)
		case p.accept("with"):
			constraints := separated(p, "and", p.withConstraint)
			t = &ast.With{Node: p.node(start), Type: t, Constraints: constraints}
		case p.accept("->"):
			param := &ast.FunctorParam{Name: ast.Name{Span: t.Base().Span, Text: "_"}, Type: t}
			return p.functorType([]functorParam{{start, param}}, p.moduleType())
		default:
			return t
		}
	}
}

func (p *parser) atomicModuleType() ast.ModuleType {
	switch start := p.start(); {
	case p.at(lexer.Upper) || p.at(lexer.Lower):
		path := p.moduleTypePath()
		return &ast.NamedModuleType{Node: p.node(start), Path: path}
	case p.at("sig"):
		attributes, items := p.keyword(), p.items(p.signatureItem)
		p.close("end", "sig", start)
		p.apply(attributes, start, p.end)
		return &ast.Signature{Node: p.node(start), Items: items}
	case p.accept("module"):
		p.expect("type")
		p.expect("of")
		attributes, m := p.attributes("[@"), p.module()
		return &ast.TypeOf{Node: p.node(start), Module: m, RemoveAliases: has(attributes, "remove_aliases") || p.removesAliases == p.end}
	case p.accept("("):
		t := p.moduleType()
		p.close(")", "(", start)
		return t
	default:
		panic(p.unexpected("a module type"))
	}
}

func (p *parser) withConstraint() ast.WithConstraint {
	start := p.start()
	var c ast.WithConstraint
	switch {
	case p.accept("type"):
		d := &ast.TypeDecl{Params: p.typeParams()}
		c.Type, c.Path, c.Subst = d, p.fieldPath(), p.equalOrSubst()
		d.Name = ast.Name{Span: c.Path.Span, Text: c.Path.Name}
		d.Private = !c.Subst && p.accept("private")
		if d.Manifest = p.aliasedType(p.arrowType()); !c.Subst {
			d.Constraints = p.typeConstraints()
		}
		d.Span = p.since(start)
	case !p.accept("module"):
		panic(p.unexpected("'type' or 'module'"))
	case p.accept("type"):
		c.Path, c.Subst, c.ModuleType = p.moduleTypePath(), p.equalOrSubst(), p.moduleType()
	default:
		c.Path, c.Subst, c.Module = p.modulePath(), p.equalOrSubst(), p.extendedPath()
	}
	c.Span = p.since(start)
	return c
}

// equalOrSubst consumes "=" or ":=", and reports whether it was the second.
func (p *parser) equalOrSubst() bool {
	if p.accept(":=") {
		return true
	}
	p.expect("=")
	return false
}
