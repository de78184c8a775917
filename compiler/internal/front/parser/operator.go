package parser

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// level is how tightly an infix operator binds.
type level int

const (
	noLevel level = iota
	assignLevel
	commaLevel
	orLevel
	andLevel
	compareLevel
	concatLevel
	attributeLevel
	consLevel
	addLevel
	multiplyLevel
	powerLevel
)

// right returns the level of the right operand of an operator of level l.
func (l level) right() level {
	if l == compareLevel || l == addLevel || l == multiplyLevel {
		return l + 1
	}
	return l
}

// infixLevel returns the level of the current token, as an infix operator.
func (p *parser) infixLevel() level {
	switch p.tok.Kind {
	case ":=":
		return assignLevel
	case ",":
		return commaLevel
	case "[@":
		return attributeLevel
	case "::":
		return consLevel
	case lexer.Infix, "%", "*", "+", "+.", "+=", "-", "-.", "<", "=", ">":
		return operatorLevel(p.tok.Text)
	default:
		return noLevel
	}
}

func operatorLevel(operator string) level {
	switch operator {
	case "or", "||":
		return orLevel
	case "&", "&&":
		return andLevel
	case "mod", "land", "lor", "lxor":
		return multiplyLevel
	case "lsl", "lsr", "asr":
		return powerLevel
	}
	switch operator[0] {
	case '@', '^':
		return concatLevel
	case '+', '-':
		return addLevel
	case '*', '/', '%':
		if strings.HasPrefix(operator, "**") {
			return powerLevel
		}
		return multiplyLevel
	default:
		return compareLevel
	}
}

// expr parses an expression that is no sequence.
func (p *parser) expr() ast.Expr { return p.binary(assignLevel) }

// binary parses operands, and the operators from the level lowest up between them.
func (p *parser) binary(lowest level) ast.Expr {
	depth := p.depth
	p.deepen()
	e := p.operand()
	for l := p.infixLevel(); l >= lowest; l = p.infixLevel() {
		e = p.infix(e, l)
		p.deepen()
	}
	p.restore(depth)
	return e
}

// infix parses the current operator, of level l, and what stands to its right.
func (p *parser) infix(left ast.Expr, l level) ast.Expr {
	start := left.Base().Span.Start
	switch l {
	case attributeLevel:
		attributes := p.attributes("[@")
		p.apply(attributes, start, p.end)
		p.hint(left, attributes)
		return left
	case commaLevel:
		parts := []ast.Expr{left}
		for p.accept(",") {
			parts = append(parts, p.binary(commaLevel+1))
		}
		return &ast.Tuple{Node: p.node(start), Parts: parts}
	}
	operator := p.name(p.tok.Kind)
	right := p.binary(l.right())
	if l == consLevel {
		return cons(p.since(start), operator.Span, left, right)
	}
	return call(p.since(start), qualify(nil, operator), left, right)
}

func cons(at, operator diag.Span, head, tail ast.Expr) ast.Expr {
	pair := &ast.Tuple{Node: ast.Node{Span: at}, Parts: []ast.Expr{head, tail}}
	return &ast.Construct{Node: pair.Node, Constructor: simplePath(operator, "::"), Arg: pair}
}

func ident(path *ast.Path) ast.Expr { return &ast.Ident{Node: ast.Node{Span: path.Span}, Path: path} }

// call applies the value at path to arguments without labels.
func call(at diag.Span, path *ast.Path, args ...ast.Expr) ast.Expr {
	e := &ast.Apply{Node: ast.Node{Span: at}, Func: ident(path), Args: make([]ast.Argument, len(args))}
	for i, arg := range args {
		e.Args[i].Expr = arg
	}
	return e
}

// signed parses an operand after a unary minus or plus. The sign of a number is part of it.
func (p *parser) signed() ast.Expr {
	sign := p.name(p.tok.Kind)
	e := p.binary(powerLevel + 1)
	if c, ok := e.(*ast.Const); ok && (c.Kind == ast.Float || c.Kind <= ast.Nativeint && len(sign.Text) == 1) {
		if c.Span = p.since(sign.Span.Start); sign.Text[0] == '-' {
			c.Text = negate(c.Text)
		}
		return c
	}
	return call(p.since(sign.Span.Start), simplePath(sign.Span, "~"+sign.Text), e)
}

func negate(number string) string {
	if positive, ok := strings.CutPrefix(number, "-"); ok {
		return positive
	}
	return "-" + number
}
