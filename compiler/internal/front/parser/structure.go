package parser

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// items parses a structure or a signature, up to a token at which item returns
// nil. It tells item whether it is at the start or just after ";;".
func (p *parser) items(item func(fresh bool) ast.Item) []ast.Item {
	var list []ast.Item
	var floating []attribute
	for fresh := true; ; {
		if p.accept(";;") {
			fresh = true
		} else if p.at("[@@@") {
			floating = append(floating, p.attribute())
		} else if next := item(fresh); next != nil {
			list, fresh = append(list, next), false
		} else {
			break
		}
	}
	p.float(floating)
	return list
}

func (p *parser) structure() []ast.Item { return p.items(p.structureItem) }

// structureItem parses an item, if one starts here. Only a fresh one may be an expression.
func (p *parser) structureItem(fresh bool) ast.Item {
	switch start := p.start(); {
	case p.at("let") && (!fresh || !p.atLocalItem()):
		item := p.values()
		if fresh && p.at("in") {
			return p.eval(p.letBody(item))
		}
		return item
	case fresh && p.atExpr():
		return p.eval(p.sequence())
	case p.at("external"):
		return p.valueDecl()
	case p.at("type"):
		return p.typeItem(false)
	case p.at("exception"):
		return p.exception(true)
	case p.at("module") && p.peek(1) == "type":
		return p.moduleTypeDecl(false)
	case p.at("module") && p.atRecModules():
		return p.recModules(false)
	case p.at("class"):
		return p.classes(false)
	case p.at("module"):
		return p.moduleBinding()
	case p.at("open"):
		return p.open(p.module)
	case p.at("include"):
		attributes, module := p.keyword(), p.module()
		item := &ast.Include{Node: p.node(start), Module: module}
		p.endItem(start, attributes)
		return item
	default:
		return nil
	}
}

func (p *parser) eval(e ast.Expr) ast.Item {
	p.endItem(e.Base().Span.Start, nil)
	return &ast.Eval{Node: *e.Base(), Expr: e}
}

// valueDecl parses an item that begins with "val" or "external".
func (p *parser) valueDecl() ast.Item {
	start, external := p.start(), p.at("external")
	attributes := p.keyword()
	item := &ast.ValueDecl{Name: p.valueName()}
	if external {
		p.marked = map[ast.Type][]string{}
	}
	p.expect(":")
	if item.Type = p.polyType(); external {
		p.expect("=")
		for item.Primitive == nil || p.at(lexer.String) {
			item.Primitive = append(item.Primitive, p.name(lexer.String).Text)
		}
	}
	item.Span = p.since(start)
	if attributes = p.endItem(start, attributes); external {
		p.markExternal(item, attributes)
	}
	p.marked = nil
	return item
}

// open parses "open", and what module reads.
func (p *parser) open(module func() ast.Module) *ast.Open {
	start, bang := p.start(), p.peek(1) == "!"
	if bang {
		p.next()
	}
	attributes, opened := p.keyword(), module()
	item := &ast.Open{Node: p.node(start), Bang: bang, Module: opened}
	p.endItem(start, attributes)
	return item
}

// moduleHead parses "module M".
func (p *parser) moduleHead() (ast.Name, []attribute) {
	attributes := p.keyword()
	return p.moduleName(), attributes
}

// atRecModules reports whether "rec" follows the current keyword and its attributes.
func (p *parser) atRecModules() bool {
	n := 1
	for depth := 0; p.peek(n) != lexer.EOF && (depth > 0 || p.peek(n) == "[@"); n++ {
		if kind := p.peek(n); kind == "]" {
			depth--
		} else if kind[0] == '[' && kind != "[|" {
			depth++
		}
	}
	return p.peek(n) == "rec"
}

func (p *parser) recModules(inSignature bool) ast.Item {
	first, item := p.start(), &ast.RecModules{}
	for start := first; item.Modules == nil || p.at("and"); start = p.start() {
		attributes := p.keyword()
		if item.Modules == nil {
			p.expect("rec")
		}
		m := &ast.RecModule{Name: p.moduleName()}
		if p.accept(":") {
			m.Type = p.moduleType()
		} else if inSignature {
			p.expect(":")
		}
		if !inSignature {
			p.recModuleBody(m)
		}
		m.Span, item.Modules = p.since(start), append(item.Modules, m)
		p.endItem(start, attributes)
	}
	item.Span = p.since(first)
	return item
}

func (p *parser) recModuleBody(m *ast.RecModule) {
	if m.Type != nil || !p.at("(") {
		p.expect("=")
		m.Module = p.module()
	}
	if m.Type != nil {
		return
	}
	constrained, is := m.Module.(*ast.ModuleConstraint)
	if !is {
		panic(diag.Errorf(m.Name.Span, "Recursive modules require an explicit module type."))
	}
	m.Module, m.Type = constrained.Module, constrained.Type
}

// unpack parses "val e", with its annotations.
func (p *parser) unpack(start int32) ast.Module {
	p.keyword()
	e, a := p.expr(), p.packageAnnotation()
	if p.accept(":>") {
		a.to = p.packageType()
	}
	p.close(")", "(", start)
	return &ast.Unpack{Node: p.node(start), Expr: a.on(e)}
}

func (p *parser) moduleIdent() ast.Module {
	path := p.extendedPath()
	return &ast.ModuleIdent{Node: ast.Node{Span: path.Span}, Path: path}
}

func (p *parser) moduleBinding() ast.Item {
	defer p.restore(p.depth)
	start := p.start()
	name, attributes := p.moduleHead()
	params, bodyStart := p.functorParams(), p.start()
	var t ast.ModuleType
	if p.accept(":") {
		t = p.moduleType()
	}
	p.expect("=")
	body := p.module()
	if t != nil {
		body = &ast.ModuleConstraint{Node: p.node(bodyStart), Module: body, Type: t}
	}
	item := &ast.ModuleBinding{Node: p.node(start), Name: name, Module: p.functor(params, body)}
	p.hint(item.Module, p.endItem(start, attributes))
	return item
}

// functorParam is a parameter, which is nil for (), and where it starts.
type functorParam struct {
	start int32
	param *ast.FunctorParam
}

func (p *parser) functorParams() []functorParam {
	var params []functorParam
	for ; p.at("("); p.deepen() {
		f := functorParam{start: p.start()}
		if p.next(); !p.at(")") {
			name := p.moduleName()
			p.expect(":")
			f.param = &ast.FunctorParam{Name: name, Type: p.moduleType()}
		}
		p.close(")", "(", f.start)
		params = append(params, f)
	}
	return params
}

// functorHead parses the "(X : S) ... ->" after "functor".
func (p *parser) functorHead() []functorParam {
	if !p.at("(") {
		panic(p.unexpected("a parameter"))
	}
	params := p.functorParams()
	p.expect("->")
	return params
}

func (p *parser) functor(params []functorParam, body ast.Module) ast.Module {
	for _, f := range slices.Backward(params) {
		body = &ast.Functor{Node: p.node(f.start), Param: f.param, Body: body}
	}
	return body
}

func (p *parser) module() ast.Module {
	defer p.restore(p.depth)
	p.deepen()
	if p.at("functor") {
		attributes := p.keyword()
		functor := p.functor(p.functorHead(), p.module())
		p.hint(functor, attributes)
		return functor
	}
	start, m := p.start(), p.atomicModule()
	for ; ; p.deepen() {
		switch {
		case p.at("[@"):
			attributes := p.attributes("[@")
			p.hint(m, attributes)
			if p.apply(attributes, start, p.end); has(attributes, "remove_aliases") {
				p.removesAliases = p.end
			}
		case p.at("(") && p.peek(1) == ")":
			p.next()
			p.next()
			m = &ast.ApplyFunctor{Node: p.node(start), Inline: p.calls[m].Inline, Functor: m}
		case p.at("("):
			arg := p.atomicModule()
			m = &ast.ApplyFunctor{Node: p.node(start), Inline: p.calls[m].Inline, Functor: m, Arg: arg}
		default:
			return m
		}
	}
}

func (p *parser) atomicModule() ast.Module {
	switch start := p.start(); {
	case p.at(lexer.Upper):
		path := p.modulePath()
		return &ast.ModuleIdent{Node: p.node(start), Path: path}
	case p.at("struct"):
		attributes, items := p.keyword(), p.structure()
		p.close("end", "struct", start)
		p.apply(attributes, start, p.end)
		return &ast.Structure{Node: p.node(start), Items: items}
	case p.accept("("):
		if p.at("val") {
			return p.unpack(start)
		}
		m := p.module()
		if !p.accept(":") {
			p.close(")", "(", start)
			return m
		}
		t := p.moduleType()
		p.close(")", "(", start)
		return &ast.ModuleConstraint{Node: p.node(start), Module: m, Type: t}
	default:
		panic(p.unexpected("a module"))
	}
}
