package parser

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// typeItem parses an item that begins with "type".
func (p *parser) typeItem(inSignature bool) ast.Item {
	start, attributes := p.start(), p.keyword()
	item := &ast.Types{Nonrec: p.accept("nonrec")}
	params, path := p.typeParams(), p.typePath()
	if !item.Nonrec && (path.Parent != nil || p.at("+=")) {
		return p.typeExtension(start, attributes, params, path, inSignature)
	}
	item.Subst = inSignature && p.at(":=")
	for declStart := start; ; {
		if path.Parent != nil {
			panic(diag.Errorf(path.Span, "Syntax error: %s expected", lexer.Lower))
		}
		d := &ast.TypeDecl{Name: ast.Name{Span: path.Span, Text: path.Name}, Params: params}
		p.typeDefinition(d, item.Subst)
		d.Span = p.since(declStart)
		layout(d, p.endItem(declStart, attributes))
		if item.Subst && (d.Kind != ast.AbstractKind && d.Manifest == nil || d.Private || item.Nonrec) {
			panic(errorAt(d, "Only type synonyms are allowed on the right of :="))
		}
		if item.Decls = append(item.Decls, d); !p.at("and") {
			item.Span = p.since(start)
			return item
		}
		declStart = p.start()
		attributes = p.keyword()
		params, path = p.typeParams(), p.typePath()
	}
}

func (p *parser) typeParams() []ast.TypeParam {
	switch start := p.start(); {
	case p.atTypePath():
		return nil
	case p.accept("("):
		params := separated(p, ",", p.typeParam)
		p.close(")", "(", start)
		return params
	default:
		return []ast.TypeParam{p.typeParam()}
	}
}

func (p *parser) typeParam() ast.TypeParam {
	start, signs := p.start(), ""
	for slices.Contains([]lexer.Kind{"+", "-", "!", lexer.Infix, lexer.Prefix}, p.tok.Kind) {
		if signs += p.tok.Text; !slices.Contains([]string{"+", "-", "!", "+!", "-!", "!+", "!-"}, signs) {
			panic(p.unexpected("a type parameter"))
		}
		p.next()
	}
	param := ast.TypeParam{Injective: strings.Contains(signs, "!")}
	if strings.Contains(signs, "+") {
		param.Variance = ast.Covariant
	} else if strings.Contains(signs, "-") {
		param.Variance = ast.Contravariant
	}
	if p.at("'") {
		param.Name = p.typeVariable().Text
	} else if !p.accept("_") {
		panic(p.unexpected("the name of a type"))
	}
	param.Span = p.since(start)
	return param
}

// typeDefinition parses what follows the name of d.
func (p *parser) typeDefinition(d *ast.TypeDecl, subst bool) {
	if subst {
		p.expect(":=")
	}
	if subst || p.accept("=") {
		if d.Private = p.accept("private"); p.atRepresentation() {
			p.representation(d)
		} else if d.Manifest = p.coreType(); !d.Private && p.accept("=") {
			d.Private = p.accept("private")
			p.representation(d)
		}
	}
	d.Constraints = p.typeConstraints()
}

func (p *parser) typeConstraints() []ast.TypeConstraint {
	var constraints []ast.TypeConstraint
	for p.accept("constraint") {
		start, left := p.start(), p.coreType()
		p.expect("=")
		right := p.coreType()
		constraints = append(constraints, ast.TypeConstraint{Node: p.node(start), Left: left, Right: right})
	}
	return constraints
}

func (p *parser) atRepresentation() bool {
	if p.at(lexer.Upper) {
		return p.peek(1) != "." && p.peek(1) != "("
	}
	return p.at("|") || p.at("{") || p.at("..") || p.atSpecialConstructor()
}

func (p *parser) representation(d *ast.TypeDecl) {
	switch {
	case p.accept(".."):
		d.Kind = ast.OpenKind
	case p.at("{"):
		d.Kind, d.Fields = ast.RecordKind, p.fieldDecls()
	default:
		d.Kind = ast.VariantKind
		if empty := p.accept("|") && !p.at(lexer.Upper) && !p.atSpecialConstructor(); !empty {
			d.Constructors = separated(p, "|", func() *ast.ConstructorDecl { return p.constructorDecl(false) })
		}
	}
}

// constructorDecl parses a constructor. If rebindable, it may be declared equal to another.
func (p *parser) constructorDecl(rebindable bool) *ast.ConstructorDecl {
	start, c := p.start(), &ast.ConstructorDecl{Name: p.constructorName()}
	switch {
	case p.accept(":"):
		p.generalizedConstructor(c)
	case rebindable && p.accept("="):
		c.Rebind = p.constructorPath()
	case !p.accept("of"):
	case p.at("{"):
		c.Fields = p.fieldDecls()
	default:
		c.Args = separated(p, "*", p.appliedType)
	}
	c.Span = p.since(start)
	p.trailing(start)
	return c
}

// generalizedConstructor parses what follows "Name :".
func (p *parser) generalizedConstructor(c *ast.ConstructorDecl) {
	if c.Vars = p.quantifiers(); p.at("{") {
		c.Fields = p.fieldDecls()
	} else if c.Args = separated(p, "*", p.appliedType); len(c.Args) == 1 && !p.at("->") {
		c.Args, c.Result = nil, c.Args[0]
		return
	}
	p.expect("->")
	c.Result = p.appliedType()
}

// layout notes the attributes that say how the values of d are held.
func layout(d *ast.TypeDecl, attributes []attribute) {
	d.Unboxed, d.Immediate, d.Immediate64 = has(attributes, "unboxed"), has(attributes, "immediate"), has(attributes, "immediate64")
	if d.Unboxed && has(attributes, "boxed") {
		panic(errorAt(d, "A type cannot be boxed and unboxed at the same time."))
	}
}

func (p *parser) fieldDecls() []*ast.FieldDecl {
	start := p.start()
	p.next()
	if p.at("}") {
		panic(p.unexpected("a field"))
	}
	var fields []*ast.FieldDecl
	for more := true; more && !p.at("}"); {
		fieldStart := p.start()
		f := &ast.FieldDecl{Mutable: p.accept("mutable"), Name: p.name(lexer.Lower)}
		p.expect(":")
		f.Type = p.polyType()
		f.Span = p.since(fieldStart)
		p.widen(f.Type.Base().Span, fieldStart)
		fields, more = append(fields, f), p.accept(";")
		p.trailing(fieldStart)
	}
	p.close("}", "{", start)
	return fields
}

func (p *parser) typeExtension(start int32, attributes []attribute, params []ast.TypeParam, path *ast.Path, inSignature bool) ast.Item {
	p.expect("+=")
	item := &ast.TypeExtension{Path: path, Params: params, Private: p.accept("private")}
	p.accept("|")
	item.Constructors = separated(p, "|", func() *ast.ConstructorDecl { return p.constructorDecl(!inSignature) })
	item.Span = p.since(start)
	p.endItem(start, attributes)
	return item
}

func (p *parser) exception(rebindable bool) ast.Item {
	start := p.start()
	attributes, c := p.keyword(), p.constructorDecl(rebindable)
	item := &ast.Exception{Node: p.node(start), Constructor: c}
	p.endItem(start, attributes)
	return item
}
