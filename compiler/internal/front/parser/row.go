package parser

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// tag consumes `Name.
func (p *parser) tag() ast.Name {
	start := p.start()
	p.expect("`")
	name := p.identifier()
	return ast.Name{Span: p.since(start), Text: name.Text}
}

// variantType parses a type that begins with "[", "[>" or "[<".
func (p *parser) variantType() ast.Type {
	start, opening := p.start(), p.tok.Text
	t := &ast.VariantType{Open: p.at("[>"), Bounded: p.at("[<")}
	p.next()
	if bar := p.accept("|"); bar || !t.Open || !p.at("]") {
		t.Tags = separated(p, "|", p.tagDecl)
		if !bar && opening == "[" && len(t.Tags) == 1 && t.Tags[0].Inherit != nil {
			panic(p.unexpected("'|'"))
		}
	}
	if t.Bounded && p.accept(">") {
		for t.Present == nil || p.at("`") {
			t.Present = append(t.Present, p.tag())
		}
	}
	p.close("]", opening, start)
	t.Span = p.since(start)
	return t
}

func (p *parser) acceptAmpersand() bool { return p.tok.Text == "&" && p.accept(lexer.Infix) }

func (p *parser) tagDecl() ast.TagDecl {
	start := p.start()
	if !p.at("`") {
		inherited := p.coreType()
		return ast.TagDecl{Node: p.node(start), Inherit: inherited}
	}
	d := ast.TagDecl{Name: p.tag().Text, Bare: true}
	if p.accept("of") {
		for d.Bare = p.acceptAmpersand(); d.Args == nil || p.acceptAmpersand(); {
			d.Args = append(d.Args, p.aliasedType(p.arrowType()))
		}
	}
	d.Span = p.since(start)
	p.attributes("[@")
	return d
}

// objectType parses a type that begins with "<".
func (p *parser) objectType() ast.Type {
	start, t := p.start(), &ast.ObjectType{}
	p.next()
	for more := true; more && !p.at(">"); p.attributes("[@") {
		if t.Open = p.accept(".."); t.Open {
			break
		}
		var m ast.MethodDecl
		if p.at(lexer.Lower) && p.peek(1) == ":" {
			m.Name = p.name(lexer.Lower)
			p.next()
			m.Type = p.polyType()
		} else {
			m.Type = p.appliedType()
		}
		t.Methods, more = append(t.Methods, m), p.accept(";")
	}
	p.close(">", "<", start)
	t.Span = p.since(start)
	return t
}

// packageType parses a module type's name, with constraints on its types.
func (p *parser) packageType() ast.Type {
	written := p.moduleType()
	t := &ast.PackageType{Node: *written.Base()}
	if with, is := written.(*ast.With); is {
		written, t.Constraints = with.Type, with.Constraints
	}
	named, is := written.(*ast.NamedModuleType)
	if !is {
		panic(errorAt(written, "invalid package type: only module type identifier and 'with type' constraints are supported"))
	}
	for _, c := range t.Constraints {
		if d := c.Type; d == nil || c.Subst || len(d.Params) > 0 || len(d.Constraints) > 0 || d.Private {
			panic(errorAt(&c, "invalid package type: only 'with type t =' constraints are supported"))
		}
	}
	t.Path = named.Path
	return t
}
