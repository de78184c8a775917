package cminor

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Source is a file of Cminor text.
type Source struct {
	Name, Text string
}

// Error is a fault in Cminor text.
type Error struct {
	File         string
	Line, Column int
	Message      string
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// place is a position in a source.
type place struct {
	source *Source
	offset int
}

// fail abandons the parse. Parse recovers the Error.
func (p place) fail(format string, args ...any) {
	before := p.source.Text[:p.offset]
	panic(&Error{
		File: p.source.Name, Line: 1 + strings.Count(before, "\n"), Column: p.offset - strings.LastIndexByte(before, '\n'),
		Message: fmt.Sprintf(format, args...),
	})
}

type tokenKind uint8

const (
	endToken      tokenKind = iota
	nameToken               // also a keyword
	signToken               // an operator or punctuation
	registerToken           // %name
	symbolToken             // @name or @"name"
	stringToken
	intToken
	floatToken
)

type token struct {
	place
	kind  tokenKind
	text  string
	value int64 // an integer, or a float's bits
}

// signs lists the operators and the punctuation, each before its prefixes.
var signs = strings.Fields(`>>s <=u >=u ==. <=. >=. !=. <<= >>= /u %u <u >u +. -. *. /. <. >. << >> == != <= >= && ||
	+= -= *= &= |= ^= + - * / % & | ^ < > = ! ~ ( ) [ ] { } , ; :`)

func isDigit(c byte) bool      { return '0' <= c && c <= '9' }
func isLetter(c byte) bool     { return c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z' }
func isNamePart(c byte) bool   { return isLetter(c) || isDigit(c) }
func isSymbolPart(c byte) bool { return isNamePart(c) || c == '.' || c == '$' }

// span returns the length of the longest prefix of s whose bytes satisfy in.
func span(s string, in func(byte) bool) int {
	n := 0
	for n < len(s) && in(s[n]) {
		n++
	}
	return n
}

type lexer struct{ place }

func (l *lexer) rest() string { return l.source.Text[l.offset:] }

func (l *lexer) take(n int) string {
	l.offset += n
	return l.source.Text[l.offset-n : l.offset]
}

func (l *lexer) skipBlanks() {
	for {
		l.take(span(l.rest(), func(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }))
		if !strings.HasPrefix(l.rest(), "//") {
			return
		}
		l.take(span(l.rest(), func(c byte) bool { return c != '\n' }))
	}
}

func (l *lexer) next() token {
	l.skipBlanks()
	t, rest := token{place: l.place}, l.rest()
	switch {
	case rest == "":
	case isLetter(rest[0]):
		t.kind, t.text = nameToken, l.take(span(rest, func(c byte) bool { return isNamePart(c) || c == '\'' }))
	case isDigit(rest[0]):
		t.kind, t.value = l.number()
	case rest[0] == '"':
		t.kind, t.text = stringToken, l.quoted()
	case rest[0] == '\'':
		t.kind, t.value = intToken, int64([]rune(l.quoted())[0])
	case rest[0] == '@':
		t.kind, t.text = symbolToken, l.symbol()
	case rest[0] == '%' && span(rest[1:], isLetter) > 1:
		t.kind, t.text = registerToken, l.take(1+span(rest[1:], isLetter))
	default:
		t.kind, t.text = signToken, l.sign()
	}
	return t
}

func (l *lexer) symbol() string {
	l.take(1)
	if n := span(l.rest(), isSymbolPart); n > 0 {
		return l.take(n)
	}
	return l.quoted()
}

func (l *lexer) quoted() string {
	literal, err := strconv.QuotedPrefix(l.rest())
	text, _ := strconv.Unquote(literal)
	if err != nil || literal == "''" {
		l.fail("malformed string or character")
	}
	l.take(len(literal))
	return text
}

func (l *lexer) number() (tokenKind, int64) {
	start, rest := l.place, l.rest()
	n := span(rest, isSymbolPart)
	hex := strings.HasPrefix(rest, "0x")
	if !hex && rest[n-1] == 'e' && n < len(rest) {
		n += 1 + span(rest[n+1:], isDigit) // the exponent's sign and digits
	}
	text := l.take(n)
	if value, err := strconv.ParseUint(text, 0, 64); err == nil {
		return intToken, int64(value)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || hex || !strings.ContainsAny(text, ".e") {
		start.fail("malformed number %s", text)
	}
	return floatToken, int64(math.Float64bits(value))
}

func (l *lexer) sign() string {
	rest := l.rest()
	for _, sign := range signs {
		n := len(sign)
		if !strings.HasPrefix(rest, sign) {
			continue
		}
		// In "a <used" the letter belongs to the name.
		if !isLetter(sign[n-1]) || span(rest[n:], isNamePart) == 0 {
			return l.take(n)
		}
	}
	l.fail("unexpected character %q", rest[0])
	return ""
}
