package lexer

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"rules_ml/compiler/internal/diag"
)

func (l *Lexer) number() (Kind, string) {
	digits, start := l.radix()
	kind, end := Int, l.skip(start, digits|underscore)
	if digits == digit || digits == hexadecimal {
		if floatEnd := l.floatEnd(end, digits); floatEnd > end {
			kind, end = Float, floatEnd
		}
	}
	text := strings.ReplaceAll(l.text[l.pos:end], "_", "")
	suffixEnd := l.skip(end, wordPart)
	switch suffix := l.text[end:suffixEnd]; {
	case suffix == "":
	case suffix == "l" && kind == Int:
		kind = Int32
	case suffix == "L" && kind == Int:
		kind = Int64
	case suffix == "n" && kind == Int:
		kind = Nativeint
	default:
		panic(diag.Errorf(l.span(l.pos, suffixEnd), "Invalid literal %.40s", l.text[l.pos:suffixEnd]))
	}
	l.pos = suffixEnd
	return kind, text
}

// radix returns the digits of the number that starts here, and the first one's offset.
func (l *Lexer) radix() (class, int) {
	if i := strings.IndexByte("xXoObB", l.at(l.pos+1)); i >= 0 && l.text[l.pos] == '0' {
		if digits := [...]class{hexadecimal, octal, binary}[i/2]; l.is(l.pos+2, digits) {
			return digits, l.pos + 2
		}
	}
	return digit, l.pos
}

// floatEnd returns the offset past the fraction and the exponent, if any, at i.
func (l *Lexer) floatEnd(i int, digits class) int {
	if l.at(i) == '.' {
		i = l.skip(i+1, digits|underscore)
	}
	marks := "eE"
	if digits == hexadecimal {
		marks = "pP"
	}
	if strings.IndexByte(marks, l.at(i)) < 0 {
		return i
	}
	exponent := i + 1
	if c := l.at(exponent); c == '+' || c == '-' {
		exponent++
	}
	if !l.is(exponent, digit) {
		return i
	}
	return l.skip(exponent, digit|underscore)
}

// The escapes of one character after the backslash, and what they stand for.
const (
	escapeLetters = "\\'\"ntbr "
	escapeValues  = "\\'\"\n\t\b\r "
)

// Escape writes c as it would stand in a character literal.
func Escape(c byte) string {
	switch i := strings.IndexByte(escapeValues, c); {
	case i >= 0 && c != ' ' && c != '"':
		return `\` + escapeLetters[i:i+1]
	case c < ' ' || c > '~':
		return fmt.Sprintf(`\%03d`, c)
	default:
		return string(rune(c))
	}
}

// escapeAt reads the escape whose backslash is at i. The value may exceed a
// byte. The end is 0 if this is no escape.
func (l *Lexer) escapeAt(i int) (value, end int) {
	c := l.at(i + 1)
	if n := strings.IndexByte(escapeLetters, c); n >= 0 {
		return int(escapeValues[n]), i + 2
	}
	start, count, base := i+1, 3, 10
	switch c {
	case 'x':
		start, count, base = i+2, 2, 16
	case 'o':
		start, base = i+2, 8
	}
	if start+count > len(l.text) {
		return 0, 0
	}
	n, err := strconv.ParseUint(l.text[start:start+count], base, 16)
	if err != nil {
		return 0, 0
	}
	return int(n), start + count
}

// characterAt reads the character literal whose quote is at i. The end is 0 if there is none.
func (l *Lexer) characterAt(i int) (value, end int) {
	value, end = int(l.at(i+1)), i+2
	if value == '\\' {
		value, end = l.escapeAt(i + 1)
	}
	if end == 0 || l.at(i+1) == '\'' || l.at(end) != '\'' {
		return 0, 0
	}
	return value, end + 1
}

func (l *Lexer) character() (Kind, string) {
	value, end := l.characterAt(l.pos)
	switch {
	case value > 0xFF:
		panic(l.illegalEscape(l.pos+1, end-1, "it is outside the range of characters, 0 to 255"))
	case end > 0:
		l.pos = end
		return Char, string([]byte{byte(value)})
	case l.at(l.pos+1) == '\\' && l.at(l.pos+2) != '#':
		panic(l.illegalEscape(l.pos+1, l.pos+3, "no character is written so"))
	default:
		return l.punctuation("'")
	}
}

func (l *Lexer) illegalEscape(start, end int, reason string) *diag.Diagnostic {
	at := l.span(start, end)
	return diag.Errorf(at, "Illegal backslash escape in string or character (%.20s): %s", at.Text(), reason)
}

func (l *Lexer) stringLiteral() string {
	start := l.pos
	var b strings.Builder
	for l.pos++; ; {
		n := strings.IndexAny(l.text[l.pos:], `"\`)
		if n < 0 {
			panic(diag.Errorf(l.span(start, start+1), "String literal not terminated"))
		}
		b.WriteString(l.take(l.pos + n))
		if l.text[l.pos] == '"' {
			l.pos++
			return b.String()
		}
		l.stringEscape(&b)
	}
}

// stringEscape consumes the escape that starts here, and writes its meaning to b.
func (l *Lexer) stringEscape(b *strings.Builder) {
	value, end := l.escapeAt(l.pos)
	switch {
	case value > 0xFF:
		panic(l.illegalEscape(l.pos, end, "it is outside the range of characters, 0 to 255"))
	case end > 0:
		b.WriteByte(byte(value))
		l.pos = end
	case l.at(l.pos+1) == '\n':
		l.pos = l.skip(l.pos+2, blank)
	case strings.HasPrefix(l.text[l.pos:], `\u{`) && l.is(l.pos+3, hexadecimal) && l.at(l.skip(l.pos+3, hexadecimal)) == '}':
		end = l.skip(l.pos+3, hexadecimal)
		code, err := strconv.ParseUint(l.text[l.pos+3:end], 16, 24)
		if err != nil || end-l.pos-3 > 6 || !utf8.ValidRune(rune(code)) {
			panic(l.illegalEscape(l.pos, end+1, "it is not a Unicode scalar value of at most six digits"))
		}
		b.WriteRune(rune(code))
		l.pos = end + 1
	default:
		l.warn(diag.IllegalBackslash, 2, "illegal backslash escape in string.")
		b.WriteString(l.take(l.pos + 1))
	}
}

// quotedString consumes {id|text|id}, if one starts here.
func (l *Lexer) quotedString() (string, bool) {
	_, bar := l.wordAt(l.pos+1, small)
	if l.at(bar) != '|' {
		return "", false
	}
	closing := "|" + l.text[l.pos+1:bar] + "}"
	text, _, closed := strings.Cut(l.text[bar+1:], closing)
	if !closed {
		panic(diag.Errorf(l.span(l.pos, bar+1), "String literal not terminated"))
	}
	l.pos = bar + 1 + len(text) + len(closing)
	return text, true
}
