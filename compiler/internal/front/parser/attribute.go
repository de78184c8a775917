package parser

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
)

// attribute is [@name payload]. Of the payload, only a leading string and the first token are kept.
type attribute struct{ name, text, word string }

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
	a := attribute{name: strings.TrimPrefix(strings.Join(separated(p, ".", p.attributeWord), "."), "ocaml.")}
	if a.word = p.tok.Text; p.at(lexer.String) {
		a.text = p.tok.Text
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
	return slices.ContainsFunc(attributes, func(a attribute) bool { return a.name == name })
}

// apply records what attributes say of the warnings from start to end.
func (p *parser) apply(attributes []attribute, start, end int32) {
	for _, a := range attributes {
		if a.name != "warning" {
			continue
		}
		at := diag.Span{File: p.file.Source, Start: start, End: end}
		for _, setting := range warningSetting.FindAllStringSubmatch(a.text, -1) {
			sign, subject := setting[1], setting[2]
			off := sign == "-" || sign == "" && subject == strings.ToLower(subject)
			for _, w := range diag.Warnings() {
				if selects(subject, w) {
					p.file.Silenced = append(p.file.Silenced, ast.Silence{Span: at, Warning: w, Off: off})
				}
			}
		}
	}
}

// warningSetting matches one part of a setting such as "-a+8-10..12".
var warningSetting = regexp.MustCompile(`([-+@]?)(\d+(?:\.\.\d+)?|[a-z]{3,}-[a-z]{3,}|[a-zA-Z])`)

// selects reports whether a number, a range, a letter or a name covers w.
func selects(subject string, w diag.Warning) bool {
	switch strings.ToLower(subject) {
	case "a", w.Name():
		return true
	case "p":
		subject = "8"
	case "u":
		subject = "11..12"
	case "x":
		subject = "14..25"
	}
	first, last, isRange := strings.Cut(subject, "..")
	if !isRange {
		last = first
	}
	low, _ := strconv.Atoi(first) // what is no number selects no warning
	high, _ := strconv.Atoi(last)
	return low <= int(w) && int(w) <= high
}
