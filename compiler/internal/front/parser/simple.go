package parser

import (
	"slices"
	"strconv"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

func errorAt(at interface{ Base() *ast.Node }, message string) *diag.Diagnostic {
	return diag.Errorf(at.Base().Span, "%s", message)
}

// literalKind returns the sort of literal that the current token is, if it is one.
func (p *parser) literalKind() (ast.LiteralKind, bool) {
	switch p.tok.Kind {
	case lexer.Int:
		return ast.Int, true
	case lexer.Int32:
		return ast.Int32, true
	case lexer.Int64:
		return ast.Int64, true
	case lexer.Nativeint:
		return ast.Nativeint, true
	case lexer.Char:
		return ast.Char, true
	case lexer.Float:
		return ast.Float, true
	default:
		return ast.String, p.at(lexer.String)
	}
}

func (p *parser) atSimple() bool {
	switch p.tok.Kind {
	case lexer.Lower, lexer.Upper, lexer.Prefix, "!", "(", "[", "[|", "{", "begin", "true", "false",
		"`", "new", "object", "{<", "[%", "{%":
		return true
	default:
		_, ok := p.literalKind()
		return ok
	}
}

// simple parses what may be a function's argument. If assignable, and it ends
// with a field or an index, "<- value" may follow.
func (p *parser) simple(assignable bool) ast.Expr {
	depth := p.depth
	p.deepen()
	e := p.atom()
	if p.at(".") || p.at(lexer.DotOp) || p.at(lexer.HashOp) || p.at("#") {
		e = p.suffixes(e, assignable)
	}
	p.restore(depth)
	return e
}

func (p *parser) suffixes(e ast.Expr, assignable bool) ast.Expr {
	for e = p.projections(e, assignable); p.at(lexer.HashOp) || p.at("#"); p.deepen() {
		if p.accept("#") {
			method := p.name(lexer.Lower)
			e = p.projections(&ast.Send{Node: p.node(e.Base().Span.Start), Object: e, Method: method}, assignable)
			continue
		}
		operator := p.name(lexer.HashOp)
		right := p.projections(p.atom(), false)
		e = call(p.since(e.Base().Span.Start), qualify(nil, operator), e, right)
	}
	return e
}

// projections parses the fields and indices after e.
func (p *parser) projections(e ast.Expr, assignable bool) ast.Expr {
	for ; p.at(".") || p.at(lexer.DotOp); p.deepen() {
		var module *ast.Path
		if p.at(".") && p.peek(1) == lexer.Upper {
			p.next()
			module = p.modulePath()
		}
		switch {
		case p.at(lexer.DotOp):
			e = p.userIndex(e, module, assignable)
		case module == nil && p.peek(1) != lexer.Lower:
			e = p.builtinIndex(e, assignable)
		default:
			p.expect(".")
			e = p.field(e, qualify(module, p.name(lexer.Lower)), assignable)
		}
	}
	return e
}

func (p *parser) field(record ast.Expr, field *ast.Path, assignable bool) ast.Expr {
	start := record.Base().Span.Start
	if assignable && p.accept("<-") {
		value := p.expr()
		return &ast.SetField{Node: p.node(start), Record: record, Field: field, Value: value}
	}
	return &ast.GetField{Node: p.node(start), Record: record, Field: field}
}

// builtinIndex parses .(i), .[i] or .{i}.
func (p *parser) builtinIndex(e ast.Expr, assignable bool) ast.Expr {
	p.next()
	start := p.start()
	opening, closing := p.openIndex()
	args := []ast.Expr{e, p.sequence()}
	p.close(closing, opening, start)
	module, function := "Array", "get"
	switch opening {
	case "[":
		module = "String"
	case "{":
		module, args = bigarrayIndex(e, args[1])
	}
	if assignable && p.accept("<-") {
		args, function = append(args, p.expr()), "set"
	}
	at := p.since(e.Base().Span.Start)
	parent := simplePath(at, module)
	if opening == "{" {
		parent.Parent = simplePath(at, "Bigarray")
	}
	return call(at, &ast.Path{Span: at, Parent: parent, Name: function}, args...)
}

// bigarrayIndex gives the submodule of Bigarray that serves e.{index}, and its arguments.
func bigarrayIndex(e, index ast.Expr) (module string, args []ast.Expr) {
	tuple, several := index.(*ast.Tuple)
	switch {
	case !several:
		return "Array1", []ast.Expr{e, index}
	case len(tuple.Parts) <= 3:
		return "Array" + strconv.Itoa(len(tuple.Parts)), append([]ast.Expr{e}, tuple.Parts...)
	default:
		return "Genarray", []ast.Expr{e, &ast.Array{Node: tuple.Node, Elements: tuple.Parts}}
	}
}

// userIndex parses the use of an indexing operator, such as .%(i) or .%{i; j}.
func (p *parser) userIndex(e ast.Expr, module *ast.Path, assignable bool) ast.Expr {
	name := p.name(lexer.DotOp)
	start := p.start()
	opening, closing := p.openIndex()
	if p.at(closing) {
		panic(p.unexpected("an index"))
	}
	indices := elements(p, closing, p.expr)
	p.close(closing, opening, start)
	args := []ast.Expr{e, indices[0]}
	if name.Text += opening; len(indices) > 1 {
		name.Text += ";.."
		args[1] = &ast.Array{Node: p.node(start), Elements: indices}
	}
	if name.Text += string(closing); assignable && p.accept("<-") {
		name.Text += "<-"
		args = append(args, p.expr())
	}
	return call(p.since(e.Base().Span.Start), qualify(module, name), args...)
}

// atom parses a simple expression without its fields and indices.
func (p *parser) atom() ast.Expr {
	if p.at("(") && !p.atOperatorName() && !p.atSpecialConstructor() {
		return p.parenthesized()
	}
	return p.bareAtom()
}

func (p *parser) parenthesized() ast.Expr {
	start := p.start()
	p.next()
	var e ast.Expr
	if p.at("module") {
		e = p.pack(start)
	} else if e = p.sequence(); !p.at(")") {
		e = p.annotation().on(e)
	}
	p.close(")", "(", start)
	p.enclose(e.Base(), start)
	return e
}

// pack parses "module M" or "module M : S", after the parenthesis at start.
func (p *parser) pack(start int32) ast.Expr {
	p.keyword()
	e := &ast.Pack{Module: p.module()}
	e.Span = p.since(start)
	return p.packageAnnotation().on(e)
}

func (p *parser) packageAnnotation() annotation {
	if p.accept(":") {
		return annotation{from: p.packageType()}
	}
	return annotation{}
}

func (p *parser) bareAtom() ast.Expr {
	start := p.start()
	if kind, ok := p.literalKind(); ok {
		text := p.name(p.tok.Kind).Text
		return &ast.Const{Node: p.node(start), Literal: ast.Literal{Kind: kind, Text: text}}
	}
	if p.at(lexer.Upper) || p.atSpecialConstructor() {
		return p.qualified()
	}
	switch p.tok.Kind {
	case lexer.Lower, "(":
		return ident(qualify(nil, p.valueName()))
	case lexer.Prefix, "!":
		operator := p.name(p.tok.Kind)
		p.deepen()
		operand := p.atom()
		return call(p.since(start), qualify(nil, operator), operand)
	case "begin":
		return p.block()
	case "[":
		return p.list()
	case "[|":
		p.next()
		e := &ast.Array{Elements: elements(p, "|]", p.expr)}
		p.close("|]", "[|", start)
		e.Span = p.since(start)
		return e
	case "{":
		return p.record()
	case "`":
		name := p.tag()
		return &ast.Tag{Node: p.node(start), Name: name.Text}
	case "new":
		p.keyword()
		class := p.fieldPath()
		return &ast.New{Node: p.node(start), Class: class}
	case "object":
		return p.object(false)
	case "[%":
		return p.constructorOf()
	case "{<":
		return p.override()
	default:
		panic(p.unexpected("an expression"))
	}
}

// constructorOf parses the one extension node that needs no preprocessor.
func (p *parser) constructorOf() ast.Expr {
	start, other := p.start(), p.refuse(extensions)
	if p.next(); p.tok.Text == "ocaml" && p.peek(1) == "." {
		p.next()
		p.next()
	}
	if p.tok.Text != "extension_constructor" || !p.accept(lexer.Lower) {
		panic(other)
	}
	constructor := p.constructorPath()
	p.close("]", "[%", start)
	return &ast.ConstructorOf{Node: p.node(start), Constructor: constructor}
}

// qualified parses a constructor, a value in a module, or a local open.
func (p *parser) qualified() ast.Expr {
	start, isModule := p.start(), p.at(lexer.Upper)
	path := p.constructorPath()
	if !isModule || path.Name == "::" || !p.accept(".") {
		return &ast.Construct{Node: p.node(start), Constructor: path}
	}
	switch {
	case p.at(lexer.Lower) || p.atOperatorName():
		return ident(qualify(path, p.valueName()))
	case p.at("(") || p.at("[") || p.at("[|") || p.at("{") || p.at("{<"):
		open := &ast.Open{Node: ast.Node{Span: path.Span}, Module: &ast.ModuleIdent{Node: ast.Node{Span: path.Span}, Path: path}}
		body := p.atom()
		return &ast.LetItem{Node: p.node(start), Item: open, Body: body}
	default:
		panic(p.unexpected(string(lexer.Lower)))
	}
}

func (p *parser) block() ast.Expr {
	start := p.start()
	attributes := p.keyword()
	if p.accept("end") {
		return &ast.Construct{Node: p.node(start), Constructor: simplePath(p.since(start), "()")}
	}
	e := p.sequence()
	p.close("end", "begin", start)
	p.enclose(e.Base(), start)
	p.apply(attributes, start, p.end)
	return e
}

func (p *parser) list() ast.Expr {
	start := p.start()
	p.next()
	items := elements(p, "]", func() ast.Expr { p.deepen(); return p.expr() })
	end := p.here()
	p.close("]", "[", start)
	var e ast.Expr = &ast.Construct{Node: ast.Node{Span: end}, Constructor: simplePath(end, "[]")}
	for _, item := range slices.Backward(items) {
		at := item.Base().Span.To(end)
		e = cons(at, at, item, e)
	}
	e.Base().Span.Start = start
	return e
}

func (p *parser) record() ast.Expr {
	start, e := p.start(), &ast.Record{}
	p.next()
	if !p.atFieldValue() {
		e.With = p.simple(false)
		p.expect("with")
	}
	if p.at("}") {
		panic(p.unexpected("a field"))
	}
	e.Fields = elements(p, "}", p.fieldValue)
	p.close("}", "{", start)
	e.Span = p.since(start)
	return e
}

// maxQualifiers bounds the look-ahead past the modules before a field.
const maxQualifiers = 100

// atFieldValue tells the first field of a record from the expression before "with".
func (p *parser) atFieldValue() bool {
	kind, n := p.tok.Kind, 0
	for kind == lexer.Upper && p.peek(n+1) == "." && n < 2*maxQualifiers {
		n += 2
		kind = p.peek(n)
	}
	return kind == lexer.Lower && slices.Contains([]lexer.Kind{"=", ";", "}", ":", ":>"}, p.peek(n+1))
}

func (p *parser) fieldValue() ast.FieldValue {
	field, a := p.fieldPath(), p.annotation()
	if p.accept("=") {
		return ast.FieldValue{Field: field, Expr: a.on(p.expr())}
	}
	return ast.FieldValue{Field: field, Expr: a.on(ident(simplePath(field.Span, field.Name)))}
}
