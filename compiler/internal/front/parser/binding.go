package parser

import (
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// let parses an expression that begins with "let".
func (p *parser) let() ast.Expr {
	if p.atLocalItem() {
		return p.localItem()
	}
	return p.letBody(p.values())
}

func (p *parser) atLocalItem() bool {
	kind := p.peek(1)
	return kind == "module" || kind == "open" || kind == "exception"
}

func (p *parser) localItem() ast.Expr {
	start, e := p.start(), &ast.LetItem{}
	p.next()
	before := len(p.file.Attributes)
	switch p.tok.Kind {
	case "module":
		e.Item = p.moduleBinding()
	case "open":
		e.Item = p.open(p.module)
	default:
		e.Item = p.exception(false)
	}
	// Those after the keyword are for the body too.
	leading := slices.DeleteFunc(slices.Clone(p.file.Attributes[before:]), func(a attribute) bool {
		return a.On.Start != e.Item.Base().Span.Start || a.Span.End >= e.Item.Base().Span.End
	})
	p.expect("in")
	e.Body = p.sequence()
	e.Span = p.since(start)
	p.apply(leading, start, p.end)
	return e
}

// values parses "let" and its bindings.
func (p *parser) values() *ast.Values {
	item := &ast.Values{}
	item.Span = p.here()
	for first := true; first || p.at("and"); first = false {
		start, attributes := p.start(), p.keyword()
		if first {
			item.Rec = p.accept("rec")
		}
		b := p.binding(start)
		attributes = p.endItem(start, attributes)
		b.Attributed = len(attributes) > 0
		p.hint(b.Expr, attributes)
		item.Bindings = append(item.Bindings, b)
	}
	item.Span.End = p.end
	return item
}

func (p *parser) letBody(item *ast.Values) ast.Expr {
	p.expect("in")
	body := p.sequence()
	return &ast.Let{Node: p.node(item.Span.Start), Rec: item.Rec, Bindings: item.Bindings, Body: body}
}

func (p *parser) letOperator() ast.Expr {
	start, e := p.start(), &ast.LetOp{}
	for len(e.Bindings) == 0 || p.at(lexer.AndOp) {
		p.deepen()
		b := ast.OpBinding{Op: p.name(p.tok.Kind)}
		if p.at(lexer.Lower) && (p.peek(1) == "in" || p.peek(1) == lexer.AndOp) {
			name := p.name(lexer.Lower)
			b.Binding = ast.Binding{Node: p.node(b.Op.Span.Start), Pattern: variable(name), Expr: ident(qualify(nil, name))}
		} else {
			b.Binding = p.binding(b.Op.Span.Start)
		}
		e.Bindings = append(e.Bindings, b)
	}
	p.expect("in")
	e.Body = p.sequence()
	e.Span = p.since(start)
	return e
}

// binding parses what follows the "let" or "and" at start.
func (p *parser) binding(start int32) ast.Binding {
	named := p.at(lexer.Lower) || p.atOperatorName()
	b := ast.Binding{Pattern: p.pattern()}
	if _, isVariable := b.Pattern.(*ast.VarPattern); named && isVariable {
		p.namedBinding(&b)
	} else {
		if p.accept(":") {
			b.Pattern = constrain(b.Pattern, p.coreType())
		}
		b.Expr = p.definition()
	}
	b.Span = p.since(start)
	return b
}

func (p *parser) definition() ast.Expr {
	p.expect("=")
	return p.sequence()
}

// namedBinding parses the rest of the binding of a variable.
func (p *parser) namedBinding(b *ast.Binding) {
	defer p.restore(p.depth)
	switch params := p.parameters(); {
	case len(params) > 0:
		b.Expr = p.abstract(params, p.annotation().on(p.definition()))
	case p.at(":") && p.peek(1) == "type":
		p.next()
		names := p.newTypes()
		p.expect(".")
		t := p.coreType()
		b.Pattern = constrain(b.Pattern, &ast.PolyType{Node: *t.Base(), Vars: names, Abstract: true, Body: t})
		b.Expr = p.abstract(typeParameters(names), annotation{from: t}.on(p.definition()))
	case p.accept(":"):
		a := annotation{from: p.polyType()}
		if _, polymorphic := a.from.(*ast.PolyType); polymorphic {
			b.Pattern, b.Expr = constrain(b.Pattern, a.from), p.definition()
		} else if p.accept(":>") {
			a.to = p.coreType()
			b.Pattern, b.Expr = constrain(b.Pattern, a.to), a.on(p.definition())
		} else {
			b.Pattern, b.Expr = constrain(b.Pattern, a.from), a.on(p.definition())
		}
	default:
		b.Expr = p.annotation().on(p.definition())
	}
}

// fun parses what follows the keyword.
func (p *parser) fun() ast.Expr {
	params := p.parameters()
	if len(params) == 0 {
		panic(p.unexpected("a parameter"))
	}
	var result annotation
	if p.accept(":") {
		result.from = p.appliedType()
	}
	p.expect("->")
	return p.abstract(params, result.on(p.sequence()))
}

// parameters parses any number of them, each as a Fun or NewType with no body.
func (p *parser) parameters() []ast.Expr {
	var params []ast.Expr
	for ; ; p.deepen() {
		switch start := p.start(); {
		case p.at("(") && p.peek(1) == "type":
			p.next()
			params = append(params, typeParameters(p.newTypes())...)
			p.close(")", "(", start)
		case p.at("~") || p.at("?") || p.at(lexer.Label) || p.at(lexer.OptLabel):
			params = append(params, p.labelledParameter())
		case p.atSimplePattern():
			param := p.simplePattern()
			params = append(params, &ast.Fun{Node: p.node(start), Param: param})
		default:
			return params
		}
	}
}

// newTypes parses "type a b".
func (p *parser) newTypes() []ast.Name {
	p.expect("type")
	names := []ast.Name{p.name(lexer.Lower)}
	for p.at(lexer.Lower) {
		p.deepen()
		names = append(names, p.name(lexer.Lower))
	}
	return names
}

func typeParameters(names []ast.Name) []ast.Expr {
	params := make([]ast.Expr, len(names))
	for i, name := range names {
		params[i] = &ast.NewType{Node: ast.Node{Span: name.Span}, Name: name}
	}
	return params
}

func (p *parser) labelledParameter() ast.Expr {
	f := &ast.Fun{Node: ast.Node{Span: p.here()}}
	punned := p.at("~") || p.at("?")
	f.Label = ast.Label{Name: p.tok.Text, Optional: p.at("?") || p.at(lexer.OptLabel)}
	p.next()
	start := p.start()
	if !punned && (!f.Label.Optional || !p.at("(")) {
		f.Param = p.simplePattern()
		return f
	}
	enclosed := p.accept("(")
	if punned {
		name := p.name(lexer.Lower)
		f.Label.Name, f.Param = name.Text, variable(name)
	} else {
		f.Param = p.pattern()
	}
	if enclosed {
		if p.accept(":") {
			f.Param = constrain(f.Param, p.coreType())
		}
		if f.Label.Optional && p.accept("=") {
			f.Default = p.sequence()
		}
		p.close(")", "(", start)
	}
	return f
}

// abstract gives each of params the next one as its body, and the last one body.
func (p *parser) abstract(params []ast.Expr, body ast.Expr) ast.Expr {
	for _, param := range slices.Backward(params) {
		switch f := param.(type) {
		case *ast.Fun:
			f.Body = body
		case *ast.NewType:
			f.Body = body
		}
		param.Base().Span.End = p.end
		body = param
	}
	return body
}
