package lexer

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// accented gives, for each combining mark, the small letters that take it and what they then are.
var accented = map[rune]struct{ plain, marked string }{
	'\u0300': {"aeiou", "àèìòù"}, '\u0301': {"aeiouy", "áéíóúý"}, '\u0302': {"aeiou", "âêîôû"}, '\u0303': {"ano", "ãñõ"},
	'\u0308': {"aeiouy", "äëïöüÿ"}, '\u030a': {"a", "å"}, '\u0327': {"c", "ç"}, '\u030c': {"sz", "šž"},
}

// Letter reads the letter of Latin-9 with which text begins, and gives the size 0 if there is none. It
// may be in UTF-8, whole or with a combining mark, as in OCaml 5.3; or one byte of Latin-1, as in 4.13.
func Letter(text string) (letter rune, size int) {
	if letter, size = utf8.DecodeRuneInString(text); size == 1 {
		letter = rune(text[0])
	}
	if !unicode.IsLetter(letter) || letter >= utf8.RuneSelf && letter < 'À' || letter > 'ÿ' && !strings.ContainsRune("ŠšŽžŒœŸẞ", letter) {
		return 0, 0
	}
	mark, length := utf8.DecodeRuneInString(text[size:])
	i := strings.IndexRune(accented[mark].plain, unicode.ToLower(letter))
	if i < 0 {
		return letter, size
	}
	whole := []rune(accented[mark].marked)[i]
	if unicode.IsUpper(letter) {
		whole = unicode.ToUpper(whole)
	}
	return whole, size + length
}

// begins reports whether a word of the class small or capital begins at the offset i.
func (l *Lexer) begins(i int, c class) bool {
	if l.at(i) < utf8.RuneSelf {
		return l.is(i, c)
	}
	letter, size := Letter(l.text[i:])
	return size > 0 && (c&capital != 0 && unicode.IsUpper(letter) || c&small != 0 && !unicode.IsUpper(letter))
}

// wordAt returns the run of letters and of the characters in c at start, with each letter whole and in UTF-8, and its end.
func (l *Lexer) wordAt(start int, c class) (word string, end int) {
	if end = l.skip(start, c); l.at(end) < utf8.RuneSelf {
		return l.text[start:end], end
	}
	var b strings.Builder
	for end = start; l.is(end, c) || l.begins(end, c); {
		letter, size := Letter(l.text[end:])
		if size == 0 {
			letter, size = rune(l.text[end]), 1
		}
		b.WriteRune(letter)
		end += size
	}
	return b.String(), end
}

// takeWord consumes an identifier.
func (l *Lexer) takeWord() (word string) {
	word, l.pos = l.wordAt(l.pos, wordPart)
	return word
}
