package parser

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// patternOperators lists the operators of patterns, the loosest first.
var patternOperators = [...]lexer.Kind{"as", "|", ",", "[@", "::"}

func (p *parser) pattern() ast.Pattern { return p.binaryPattern(0) }

// binaryPattern parses a pattern whose operators are those from index lowest on.
func (p *parser) binaryPattern(lowest int) ast.Pattern {
	defer p.restore(p.depth)
	p.deepen()
	left := p.appliedPattern()
	for start := left.Base().Span.Start; ; p.deepen() {
		switch l := slices.Index(patternOperators[:], p.tok.Kind); {
		case l < lowest:
			return left
		case p.accept("as"):
			name := p.valueName()
			left = &ast.AliasPattern{Node: p.node(start), Pattern: left, Name: name}
		case p.accept("|"):
			right := p.binaryPattern(l + 1)
			left = &ast.OrPattern{Node: p.node(start), Left: left, Right: right}
		case p.accept(","):
			rest := separated(p, ",", func() ast.Pattern { return p.binaryPattern(l + 1) })
			left = &ast.TuplePattern{Node: p.node(start), Parts: append([]ast.Pattern{left}, rest...)}
		case p.at("::"):
			operator := p.name("::")
			right := p.binaryPattern(l)
			left = consPattern(p.since(start), operator.Span, left, right)
		default:
			p.trailing(start)
		}
	}
}

func consPattern(at, operator diag.Span, head, tail ast.Pattern) ast.Pattern {
	pair := &ast.TuplePattern{Node: ast.Node{Span: at}, Parts: []ast.Pattern{head, tail}}
	return &ast.ConstructPattern{Node: pair.Node, Constructor: simplePath(operator, "::"), Arg: pair}
}

func variable(name ast.Name) ast.Pattern {
	return &ast.VarPattern{Node: ast.Node{Span: name.Span}, Name: name.Text}
}

func constrain(pattern ast.Pattern, t ast.Type) ast.Pattern {
	return &ast.ConstraintPattern{Node: ast.Node{Span: pattern.Base().Span.To(t.Base().Span)}, Pattern: pattern, Type: t}
}

// appliedPattern parses a pattern that has no infix operator.
func (p *parser) appliedPattern() ast.Pattern {
	start := p.start()
	switch p.tok.Kind {
	case "lazy":
		p.keyword()
		inner := p.simplePattern()
		return &ast.LazyPattern{Node: p.node(start), Pattern: inner}
	case "exception":
		p.keyword()
		inner := p.binaryPattern(len(patternOperators))
		return &ast.ExceptionPattern{Node: p.node(start), Pattern: inner}
	}
	pattern := p.simplePattern()
	if !p.atSimplePattern() && !p.at("lazy") && !p.at("exception") {
		return pattern
	}
	if t, ok := pattern.(*ast.TagPattern); ok && t.Arg == nil && p.bare(t.Node) {
		t.Arg = p.binaryPattern(len(patternOperators))
		t.Span.End = p.end
	}
	if c, ok := pattern.(*ast.ConstructPattern); ok && c.Arg == nil && c.Span == c.Constructor.Span {
		if open := p.start(); p.at("(") && p.peek(1) == "type" {
			p.next()
			c.Types = p.newTypes()
			p.close(")", "(", open)
		}
		c.Arg = p.binaryPattern(len(patternOperators))
		c.Span.End = p.end
	}
	return pattern
}

func (p *parser) atSimplePattern() bool {
	switch p.tok.Kind {
	case lexer.Lower, lexer.Upper, "_", "(", "[", "[|", "{", "true", "false", "-", "+", "`", "#":
		return true
	default:
		_, ok := p.literalKind()
		return ok
	}
}

func (p *parser) simplePattern() ast.Pattern {
	start := p.start()
	switch {
	case p.at(lexer.Lower) || p.atOperatorName():
		return variable(p.valueName())
	case p.at(lexer.Upper) || p.atSpecialConstructor():
		return p.qualifiedPattern()
	case p.accept("_"):
		return &ast.AnyPattern{Node: p.node(start)}
	case p.accept("("):
		return p.parenthesizedPattern(start)
	case p.accept("["):
		return p.listPattern(start)
	case p.accept("[|"):
		items := elements(p, "|]", p.pattern)
		p.close("|]", "[|", start)
		return &ast.ArrayPattern{Node: p.node(start), Elements: items}
	case p.accept("{"):
		return p.recordPattern(start)
	case p.accept("#"):
		path := p.typePath()
		return &ast.TypePattern{Node: p.node(start), Path: path}
	case p.at("`"):
		name := p.tag()
		return &ast.TagPattern{Node: p.node(start), Name: name.Text}
	default:
		return p.constantPattern()
	}
}

// qualifiedPattern parses a constructor or a local open.
func (p *parser) qualifiedPattern() ast.Pattern {
	start, isModule := p.start(), p.at(lexer.Upper)
	path := p.constructorPath()
	if !isModule || path.Name == "::" || !p.accept(".") {
		return &ast.ConstructPattern{Node: p.node(start), Constructor: path}
	}
	if !p.at("(") && !p.at("[") && !p.at("[|") && !p.at("{") {
		panic(p.unexpected("a constructor"))
	}
	inner := p.simplePattern()
	return &ast.OpenPattern{Node: p.node(start), Module: path, Pattern: inner}
}

func (p *parser) parenthesizedPattern(start int32) ast.Pattern {
	var pattern ast.Pattern
	if p.at("module") {
		p.keyword()
		name := p.moduleName()
		if pattern = (&ast.ModulePattern{Node: p.node(start), Name: name}); p.accept(":") {
			pattern = constrain(pattern, p.packageType())
		}
	} else if pattern = p.pattern(); p.accept(":") {
		pattern = constrain(pattern, p.coreType())
	}
	p.close(")", "(", start)
	p.enclose(pattern.Base(), start)
	return pattern
}

func (p *parser) listPattern(start int32) ast.Pattern {
	defer p.restore(p.depth)
	items := elements(p, "]", func() ast.Pattern { p.deepen(); return p.pattern() })
	end := p.here()
	p.close("]", "[", start)
	var list ast.Pattern = &ast.ConstructPattern{Node: ast.Node{Span: end}, Constructor: simplePath(end, "[]")}
	for _, item := range slices.Backward(items) {
		at := item.Base().Span.To(end)
		list = consPattern(at, at, item, list)
	}
	list.Base().Span.Start = start
	return list
}

func (p *parser) recordPattern(start int32) ast.Pattern {
	record := &ast.RecordPattern{Fields: []ast.FieldPattern{p.fieldPattern()}}
	for p.accept(";") && !p.at("}") {
		if record.Open = p.accept("_"); record.Open {
			p.accept(";")
			break
		}
		record.Fields = append(record.Fields, p.fieldPattern())
	}
	p.close("}", "{", start)
	record.Span = p.since(start)
	return record
}

func (p *parser) fieldPattern() ast.FieldPattern {
	f := ast.FieldPattern{Field: p.fieldPath()}
	var t ast.Type
	if p.accept(":") {
		t = p.coreType()
	}
	if p.accept("=") {
		f.Pattern = p.pattern()
	} else {
		f.Pattern = variable(ast.Name{Span: f.Field.Span, Text: f.Field.Name})
	}
	if t != nil {
		f.Pattern = &ast.ConstraintPattern{Node: p.node(f.Field.Span.Start), Pattern: f.Pattern, Type: t}
	}
	return f
}

// constantPattern parses a literal or a range.
func (p *parser) constantPattern() ast.Pattern {
	start, low := p.start(), p.signedLiteral()
	if !p.accept("..") {
		return &ast.ConstPattern{Node: p.node(start), Literal: low}
	}
	high := p.signedLiteral()
	if low.Kind != ast.Char || high.Kind != ast.Char {
		panic(diag.Errorf(p.since(start), "Only character intervals are supported in patterns."))
	}
	return &ast.RangePattern{Node: p.node(start), Low: min(low.Text[0], high.Text[0]), High: max(low.Text[0], high.Text[0])}
}

func (p *parser) signedLiteral() ast.Literal {
	negative := p.accept("-")
	signed := negative || p.accept("+")
	kind, ok := p.literalKind()
	if !ok || signed && (kind == ast.Char || kind == ast.String) {
		panic(p.unexpected("a pattern"))
	}
	text := p.name(p.tok.Kind).Text
	if negative {
		text = negate(text)
	}
	return ast.Literal{Kind: kind, Text: text}
}
