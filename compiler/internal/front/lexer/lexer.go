// Package lexer cuts OCaml source text into tokens, one at a time:
//
//	f ~x:0x1_F (* note *) +. 'a'   ⇒   Lower f, Label x, Int 0x1F, "+.", Char a
//
// It also obeys line directives, by recording them in the file.
package lexer

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"rules_ml/compiler/internal/diag"
)

// rawMark begins an identifier that may be spelt like a keyword.
const rawMark = `\#`

// Lexer reads one file.
type Lexer struct {
	// Warnings grows as tokens are read.
	Warnings []*diag.Diagnostic

	file *diag.File
	text string
	pos  int
}

// New starts at the beginning of file.
func New(file *diag.File) *Lexer { return &Lexer{file: file, text: file.Text} }

// Next returns the next token, or EOF for ever. At an error it panics with a
// diagnostic, for diag.Catch.
func (l *Lexer) Next() Token {
	l.skipSpace()
	start := l.pos
	kind, text := l.scan()
	return Token{Kind: kind, Text: text, Start: int32(start), End: int32(l.pos)}
}

// at returns the byte at offset i, or 0 past the end.
func (l *Lexer) at(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

func (l *Lexer) is(i int, c class) bool { return classes[l.at(i)]&c != 0 }

// skip returns the first offset from i on whose character is not in c.
func (l *Lexer) skip(i int, c class) int {
	for l.is(i, c) {
		i++
	}
	return i
}

// take consumes the text up to end.
func (l *Lexer) take(end int) string {
	text := l.text[l.pos:end]
	l.pos = end
	return text
}

func (l *Lexer) span(start, end int) diag.Span {
	return diag.Span{File: l.file, Start: int32(start), End: int32(min(end, len(l.text)))}
}

const maxWarnings = 100

// warn is about the next bytes.
func (l *Lexer) warn(w diag.Warning, length int, message string) {
	if len(l.Warnings) < maxWarnings {
		l.Warnings = append(l.Warnings, diag.Warningf(w, l.span(l.pos, l.pos+length), "%s", message))
	}
}

func (l *Lexer) skipSpace() {
	for {
		switch c := l.at(l.pos); {
		case c == ' ', c == '\n', c == '\t', c == '\f':
			l.pos++
		case c == '(' && l.at(l.pos+1) == '*':
			if l.at(l.pos+2) == ')' {
				l.warn(diag.CommentStart, 3, "this begins a comment. The operator is written ( * ).")
			}
			l.skipComment()
		case c == '#' && (l.pos == 0 || l.text[l.pos-1] == '\n') && l.skipDirective():
		default:
			return
		}
	}
}

// skipDirective consumes a line such as `# 12 "lexer.mll"`, if this is one.
func (l *Lexer) skipDirective() bool {
	start := l.skip(l.pos+1, blank)
	end := l.skip(start, digit)
	line, _, _ := strings.Cut(l.text[l.skip(end, blank):], "\n")
	quoted, opened := strings.CutPrefix(line, `"`)
	path, _, closed := strings.Cut(quoted, `"`)
	if start == end || !opened || !closed {
		return false
	}
	number, err := strconv.ParseInt(l.text[start:end], 10, 30)
	if err != nil {
		panic(diag.Errorf(l.span(start, end), "Invalid lexer directive: line number out of range"))
	}
	l.file.Renumber(l.pos, path, int(number))
	l.pos = l.skip(end, blank) + len(line)
	return true
}

func (l *Lexer) scan() (Kind, string) {
	if l.pos == len(l.text) {
		return EOF, ""
	}
	switch c := l.text[l.pos]; {
	case l.begins(l.pos, small):
		return l.word()
	case l.begins(l.pos, capital):
		return Upper, l.takeWord()
	case l.is(l.pos, digit):
		return l.number()
	case c == '"':
		return String, l.stringLiteral()
	case c == '\'':
		return l.character()
	case c == '{':
		if text, ok := l.quotedString(); ok {
			return String, text
		}
		return l.punctuation("{<", "{%", "{")
	case c == '[':
		return l.punctuation("[|", "[<", "[>", "[@@@", "[@@", "[@", "[%%", "[%", "[")
	case c == ':':
		return l.punctuation("::", ":=", ":>", ":")
	case c == ';':
		return l.punctuation(";;", ";")
	case c == '.' && l.is(l.pos+1, afterDot):
		return DotOp, l.take(l.skip(l.pos, symbol))
	case c == '.':
		return l.punctuation("..", ".")
	case c == '|' && l.at(l.pos+1) == ']':
		return l.punctuation("|]")
	case c == '>' && l.at(l.pos+1) == '}':
		return l.punctuation(">}")
	case strings.HasPrefix(l.text[l.pos:], rawMark) && l.begins(l.pos+len(rawMark), small):
		l.pos += len(rawMark)
		return Lower, l.takeWord()
	case l.is(l.pos, symbol|hash):
		if c == '*' && l.at(l.pos+1) == ')' {
			l.warn(diag.CommentNotEnd, 2, "this ends no comment.")
		}
		return l.operator()
	default:
		return l.punctuation("(", ")", ",", "]", "}", "`")
	}
}

// punctuation consumes the first of marks that the text begins with.
func (l *Lexer) punctuation(marks ...string) (Kind, string) {
	for _, mark := range marks {
		if strings.HasPrefix(l.text[l.pos:], mark) {
			l.pos += len(mark)
			return Kind(mark), mark
		}
	}
	panic(l.illegalCharacter())
}

func (l *Lexer) illegalCharacter() *diag.Diagnostic {
	c := l.text[l.pos]
	_, size := utf8.DecodeRuneInString(l.text[l.pos:])
	err := diag.Errorf(l.span(l.pos, l.pos+size), "Illegal character (%s)", Escape(c))
	if c >= utf8.RuneSelf {
		err.Suggestion = "Only comments and string literals may hold characters that are neither ASCII nor letters of Latin-9."
	}
	return err
}

func (l *Lexer) word() (Kind, string) {
	word, end := l.wordAt(l.pos, wordPart)
	if l.is(end, afterLet) && (word == "let" || word == "and") {
		operator := l.take(l.skip(end+1, afterDot))
		if word == "let" {
			return LetOp, operator
		}
		return AndOp, operator
	}
	l.pos = end
	return wordKind(word), word
}

func (l *Lexer) operator() (Kind, string) {
	first, parts := l.text[l.pos], symbol
	if name, end := l.label(); end > 0 {
		raw := strings.HasPrefix(l.text[l.pos+1:], rawMark)
		if kind := wordKind(name); !raw && kind != Lower && kind != "_" {
			panic(diag.Errorf(l.span(l.pos, end+1), "`%s' is a keyword, it cannot be used as label name", name))
		}
		l.pos = end + 1
		if first == '?' {
			return OptLabel, name
		}
		return Label, name
	}
	if strings.IndexByte("!?~#", first) >= 0 {
		parts |= hash
	}
	text := l.take(l.skip(l.pos, parts))
	return operatorKind(text), text
}

// label reads ~name: or ?name:, and gives the offset of the colon, or else 0.
func (l *Lexer) label() (name string, colon int) {
	start := l.pos + 1
	if strings.HasPrefix(l.text[start:], rawMark) {
		start += len(rawMark)
	}
	if c := l.text[l.pos]; (c == '~' || c == '?') && l.begins(start, small) {
		if name, end := l.wordAt(start, wordPart); l.at(end) == ':' {
			return name, end
		}
	}
	return "", 0
}

// skipComment consumes a comment. Literals inside it are read as such, so that
// a "*)" in a string does not end it.
func (l *Lexer) skipComment() {
	start := l.pos
	for depth := 0; l.pos < len(l.text); {
		switch c, next := l.text[l.pos], l.at(l.pos+1); {
		case c == '(' && next == '*':
			depth++
			l.pos += 2
		case c == '*' && next == ')':
			l.pos += 2
			if depth--; depth == 0 {
				return
			}
		case c == '"':
			l.skipCommentedString(start)
		case c == '{':
			if _, ok := l.quotedString(); !ok {
				l.pos++
			}
		case c == '\'' && next == '\'':
			l.pos += 2
		case c == '\'':
			_, end := l.characterAt(l.pos)
			l.pos = max(end, l.pos+1)
		case l.begins(l.pos, small|capital):
			l.takeWord()
		default:
			l.pos++
		}
	}
	panic(diag.Errorf(l.span(start, start+2), "Comment not terminated"))
}

func (l *Lexer) skipCommentedString(comment int) {
	for i := l.pos + 1; i < len(l.text); i++ {
		switch l.text[i] {
		case '\\':
			i++
		case '"':
			l.pos = i + 1
			return
		}
	}
	panic(diag.Errorf(l.span(comment, comment+2), "This comment contains an unterminated string literal").
		WithNote(l.span(l.pos, l.pos+1), "String literal begins here"))
}
