package parser

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// name consumes a token of that kind.
func (p *parser) name(kind lexer.Kind) ast.Name {
	n := ast.Name{Span: p.here(), Text: p.tok.Text}
	p.expect(kind)
	return n
}

// identifier consumes an identifier of either case.
func (p *parser) identifier() ast.Name {
	if p.at(lexer.Upper) {
		return p.name(lexer.Upper)
	}
	return p.name(lexer.Lower)
}

func (p *parser) moduleName() ast.Name {
	if p.at("_") {
		return p.name("_")
	}
	return p.name(lexer.Upper)
}

// atOperatorName reports whether an operator in parentheses starts here.
func (p *parser) atOperatorName() bool {
	if !p.at("(") {
		return false
	}
	switch p.peek(1) {
	case lexer.DotOp, lexer.LetOp, lexer.AndOp:
		return p.peek(1) == lexer.DotOp || p.peek(2) == ")"
	case lexer.Infix, lexer.Prefix, lexer.HashOp, "!", "%", "*", "+", "+.", "+=", "-", "-.", "<", "=", ">", ":=":
		return p.peek(2) == ")"
	default:
		return false
	}
}

// valueName consumes an identifier, or an operator in parentheses.
func (p *parser) valueName() ast.Name {
	if !p.atOperatorName() {
		return p.name(lexer.Lower)
	}
	start := p.start()
	p.next()
	text, indexing := p.tok.Text, p.at(lexer.DotOp)
	p.next()
	if indexing {
		opening, closing := p.openIndex()
		text += opening
		if p.accept(";") {
			p.expect("..")
			text += ";.."
		}
		p.expect(closing)
		if text += string(closing); p.accept("<-") {
			text += "<-"
		}
	}
	p.close(")", "(", start)
	return ast.Name{Span: p.since(start), Text: text}
}

// openIndex consumes the bracket that opens an index.
func (p *parser) openIndex() (opening string, closing lexer.Kind) {
	switch opening = p.tok.Text; p.tok.Kind {
	case "(":
		closing = ")"
	case "[":
		closing = "]"
	case "{":
		closing = "}"
	default:
		panic(p.unexpected("a field or an index"))
	}
	p.next()
	return opening, closing
}

// atSpecialConstructor reports whether true, false, (), [] or (::) starts here.
func (p *parser) atSpecialConstructor() bool {
	switch p.tok.Kind {
	case "true", "false":
		return true
	case "(":
		return p.peek(1) == ")" || p.peek(1) == "::"
	case "[":
		return p.peek(1) == "]"
	default:
		return false
	}
}

func (p *parser) constructorName() ast.Name {
	if !p.atSpecialConstructor() {
		return p.name(lexer.Upper)
	}
	start, text := p.start(), p.tok.Text
	p.next()
	switch text {
	case "[":
		text = "[]"
		p.next()
	case "(":
		if text = "()"; p.accept("::") {
			text = "::"
		}
		p.close(")", "(", start)
	}
	return ast.Name{Span: p.since(start), Text: text}
}

// qualify returns parent.name, or name alone if parent is nil.
func qualify(parent *ast.Path, name ast.Name) *ast.Path {
	if parent == nil {
		return &ast.Path{Span: name.Span, Name: name.Text}
	}
	return &ast.Path{Span: parent.Span.To(name.Span), Parent: parent, Name: name.Text}
}

func simplePath(at diag.Span, name string) *ast.Path { return &ast.Path{Span: at, Name: name} }

// modulePath parses A.B.C, and stops before a dot that no capital follows.
func (p *parser) modulePath() *ast.Path {
	defer p.restore(p.depth)
	path := qualify(nil, p.name(lexer.Upper))
	for p.at(".") && p.peek(1) == lexer.Upper {
		p.deepen()
		p.next()
		path = qualify(path, p.name(lexer.Upper))
	}
	return path
}

// extendedPath is like modulePath, but admits applications: F(A).B.
func (p *parser) extendedPath() *ast.Path {
	defer p.restore(p.depth)
	path := qualify(nil, p.name(lexer.Upper))
	for {
		p.deepen()
		switch start := p.start(); {
		case p.at(".") && p.peek(1) == lexer.Upper:
			p.next()
			path = qualify(path, p.name(lexer.Upper))
		case p.at("(") && p.peek(1) == lexer.Upper:
			p.next()
			arg := p.extendedPath()
			p.close(")", "(", start)
			path = &ast.Path{Span: p.since(path.Span.Start), Parent: path, Arg: arg}
		default:
			return path
		}
	}
}

// lowerPath parses an identifier after the modules, if any, that prefix reads.
func (p *parser) lowerPath(prefix func() *ast.Path) *ast.Path {
	var parent *ast.Path
	if p.at(lexer.Upper) {
		parent = prefix()
		p.expect(".")
	}
	return qualify(parent, p.name(lexer.Lower))
}

func (p *parser) fieldPath() *ast.Path { return p.lowerPath(p.modulePath) }

func (p *parser) typePath() *ast.Path { return p.lowerPath(p.extendedPath) }

func (p *parser) moduleTypePath() *ast.Path {
	if !p.at(lexer.Upper) {
		return qualify(nil, p.name(lexer.Lower))
	}
	path := p.extendedPath()
	if path.Arg == nil && !p.at(".") {
		return path
	}
	p.expect(".")
	return qualify(path, p.name(lexer.Lower))
}

func (p *parser) constructorPath() *ast.Path {
	if !p.at(lexer.Upper) {
		return qualify(nil, p.constructorName())
	}
	path := p.modulePath()
	if p.at(".") && p.peek(1) == "(" && p.peek(2) == "::" {
		p.next()
		return qualify(path, p.constructorName())
	}
	return path
}
