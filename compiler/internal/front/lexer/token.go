package lexer

import "strings"

// Kind is the sort of a token. That of a keyword or a punctuation mark is its
// own text, such as "let" or "->"; so is that of an operator that also has
// another role in the grammar, such as "*" or "=".
type Kind string

// The kinds whose tokens differ in their Text.
const (
	EOF   Kind = "end of file"
	Lower Kind = "an identifier"
	Upper Kind = "a capitalised identifier"
	// Label is ~name: and OptLabel is ?name:. Their Text is the name.
	Label    Kind = "a label"
	OptLabel Kind = "an optional label"

	// The Text of a literal is as in ast.Literal.
	Int       Kind = "an int"
	Int32     Kind = "an int32"
	Int64     Kind = "an int64"
	Nativeint Kind = "a nativeint"
	Float     Kind = "a float"
	Char      Kind = "a character"
	String    Kind = "a string"

	// Infix includes the words mod, land, lor, lxor, lsl, lsr, asr and or.
	Infix  Kind = "an infix operator"
	Prefix Kind = "a prefix operator"
	HashOp Kind = "a # operator"
	// DotOp begins an indexing operator, such as the ".%" of a.%(i).
	DotOp Kind = "an indexing operator"
	LetOp Kind = "a let operator"
	AndOp Kind = "an and operator"
)

// Token is a word of the source, from the offset Start up to End.
type Token struct {
	Kind       Kind
	Text       string
	Start, End int32
}

// wordKind returns the kind of a word that begins with a small letter or "_".
func wordKind(word string) Kind {
	switch word {
	case "_", "and", "as", "assert", "begin", "class", "constraint", "do", "done", "downto", "else", "end",
		"exception", "external", "false", "for", "fun", "function", "functor", "if", "in", "include", "inherit",
		"initializer", "lazy", "let", "match", "method", "module", "mutable", "new", "nonrec", "object", "of",
		"open", "private", "rec", "sig", "struct", "then", "to", "true", "try", "type", "val", "virtual", "when",
		"while", "with":
		return Kind(word)
	case "mod", "land", "lor", "lxor", "lsl", "lsr", "asr", "or":
		return Infix
	default:
		return Lower
	}
}

// operatorKind returns the kind of a run of operator characters.
func operatorKind(symbol string) Kind {
	switch symbol {
	case "!", "#", "%", "*", "+", "+.", "+=", "-", "-.", "->", "<", "<-", "=", ">", "?", "|", "~":
		return Kind(symbol)
	case "!=":
		return Infix
	}
	switch symbol[0] {
	case '!', '?', '~':
		return Prefix
	case '#':
		return HashOp
	default:
		return Infix
	}
}

// class is a set of sorts of character.
type class uint16

const (
	small class = 1 << iota // with "_"
	capital
	digit
	apostrophe
	hexadecimal
	octal
	binary
	underscore
	blank
	symbol
	hash
	// afterDot may follow the dot of an indexing operator, and afterLet the word
	// of a binding operator.
	afterDot
	afterLet

	wordPart = small | capital | digit | apostrophe
)

var classes = func() (table [256]class) {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	for c, members := range map[class]string{
		small: letters + "_", capital: strings.ToUpper(letters), digit: "0123456789", apostrophe: "'",
		hexadecimal: "0123456789abcdefABCDEF", octal: "01234567", binary: "01", underscore: "_", blank: " \t",
		symbol: "!$%&*+-./:<=>?@^|~", hash: "#", afterDot: "!$%&*+-/:=>?@^|", afterLet: "$&*+-/<=>@^|",
	} {
		for i := range len(members) {
			table[members[i]] |= c
		}
	}
	return table
}()
