package parser

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

type attribute = ast.Attribute

// attributes consumes the attributes that begin with opening.
func (p *parser) attributes(opening lexer.Kind) []attribute {
	var list []attribute
	for p.at(opening) {
		list = append(list, p.attribute())
	}
	return list
}

func (p *parser) attribute() attribute {
	start, opening := p.start(), p.tok.Text
	p.next()
	a := attribute{Name: strings.TrimPrefix(strings.Join(separated(p, ".", p.attributeWord), "."), "ocaml.")}
	if p.at(lexer.Lower) || p.at("false") || p.at("true") {
		a.Word = p.tok.Text
		p.next()
	}
	if a.HasText = p.at(lexer.String); a.HasText {
		a.Text = p.tok.Text
	}
	for depth := 1; depth > 0; p.next() {
		switch p.tok.Kind {
		case "[", "[<", "[>", "[@", "[@@", "[@@@", "[%", "[%%":
			depth++
		case "]":
			depth--
		case lexer.EOF:
			panic(p.unclosed("]", opening, start))
		}
	}
	a.Span = p.since(start)
	return a
}

// attributeWord consumes an identifier or a keyword.
func (p *parser) attributeWord() string {
	word := p.tok.Text
	if p.at(lexer.Kind(word)) && 'a' <= word[0] && word[0] <= 'z' {
		p.next()
		return word
	}
	return p.identifier().Text
}

// keyword consumes the current token, and the attributes that may follow a keyword.
func (p *parser) keyword() []attribute {
	p.next()
	if p.at("%") {
		panic(p.refuse(extensions))
	}
	return p.attributes("[@")
}

// endItem consumes the attributes after an item that began at start, with the
// leading ones. It applies and returns them all.
func (p *parser) endItem(start int32, leading []attribute) []attribute {
	all := append(leading, p.attributes("[@@")...)
	p.apply(all, start, p.end)
	return all
}

func has(attributes []attribute, name string) bool {
	return slices.ContainsFunc(attributes, func(a attribute) bool { return a.Name == name })
}

// apply records that attributes are on the phrase from start to end.
func (p *parser) apply(attributes []attribute, start, end int32) {
	for _, a := range attributes {
		a.On = diag.Span{File: p.file.Source, Start: start, End: end}
		p.file.Attributes = append(p.file.Attributes, a)
	}
}

// trailing consumes the attributes after a phrase that began at start.
func (p *parser) trailing(start int32) []attribute {
	attributes := p.attributes("[@")
	p.apply(attributes, start, p.end)
	return attributes
}

// float records the floating attributes of a structure or a class that has just ended.
func (p *parser) float(attributes []attribute) {
	for _, a := range attributes {
		a.Floating = true
		p.apply([]attribute{a}, a.Span.Start, p.end)
	}
}

// widen moves the attributes of a part to the phrase around it, which began at start and has just ended.
func (p *parser) widen(part diag.Span, start int32) {
	for i := len(p.file.Attributes) - 1; i >= 0 && p.file.Attributes[i].On.End >= part.End; i-- {
		if a := &p.file.Attributes[i]; a.On.Start == part.Start {
			a.On = p.since(start)
		}
	}
}

// enclose takes the brackets that have just closed into the span of a node.
func (p *parser) enclose(n *ast.Node, start int32) {
	p.widen(n.Span, start)
	n.Span = p.since(start)
}
