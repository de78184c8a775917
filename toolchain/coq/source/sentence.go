// Package source reads what a build must know of a .v file before Coq runs: its sentences, and the modules that it requires.
//
//	From stdpp Require Import list (* gmap *) sets.   ⇒   {From: stdpp, Name: list}, {From: stdpp, Name: sets}
//
// rules/private/coq/requires.bzl does the same while Bazel loads a workspace.
package source

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Word is a qualified name, a number, a string with its quotes, two dots, or one other character.
type Word struct {
	Text   string
	Offset int // in bytes
}

// A Sentence is the words up to a full stop, without it and without comments.
type Sentence []Word

// ByteOrderMark may start a file. Coq skips it.
const ByteOrderMark = "\ufeff"

// Sentences splits the part of a text between two offsets. Any text will do: what is malformed is left for Coq to refuse.
func Sentences(text string, start, end int) []Sentence {
	var sentences []Sentence
	var current Sentence
	for at := start; at < end; {
		rest := text[at:end]
		first, size := utf8.DecodeRuneInString(rest)
		switch {
		case strings.HasPrefix(rest, "(*"):
			size = commentSize(rest)
		case unicode.IsSpace(first) || strings.HasPrefix(rest, ByteOrderMark):
		case strings.HasPrefix(rest, "..") && !strings.HasPrefix(rest, "..."): // Two dots end no sentence, though three do.
			size, current = 2, append(current, Word{"..", at})
		case strings.HasPrefix(rest, "..."):
			size = 2
		case first == '.' && (len(rest) == 1 || strings.IndexByte(" \t\r\n", rest[1]) >= 0):
			if len(current) > 0 {
				sentences, current = append(sentences, current), nil
			}
		default:
			if first == '"' {
				size = stringSize(rest)
			} else if inName(first) {
				size = nameSize(rest)
			}
			current = append(current, Word{rest[:size], at})
		}
		at += size
	}
	if len(current) > 0 {
		sentences = append(sentences, current)
	}
	return sentences
}

func inName(r rune) bool {
	return r == '_' || r == '\'' || unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r)
}

func nameSize(text string) int {
	for i, r := range text {
		if next, _ := utf8.DecodeRuneInString(text[min(i+1, len(text)):]); !inName(r) && (r != '.' || !inName(next)) {
			return i
		}
	}
	return len(text)
}

// stringSize measures a string, in which two quotes stand for one.
func stringSize(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i
			}
		}
	}
	return len(text)
}

// commentSize measures a comment, which may hold comments and strings.
func commentSize(text string) int {
	depth := 0
	for i := 0; i < len(text); {
		switch rest := text[i:]; {
		case strings.HasPrefix(rest, "(*"):
			depth, i = depth+1, i+2
		case strings.HasPrefix(rest, "*)"):
			if depth, i = depth-1, i+2; depth == 0 {
				return i
			}
		case rest[0] == '"':
			i += stringSize(rest)
		default:
			i++
		}
	}
	return len(text)
}

// IsName tells a name from a number, a string and a symbol.
func (w Word) IsName() bool {
	first, _ := utf8.DecodeRuneInString(w.Text)
	return first == '_' || unicode.IsLetter(first)
}

// Unquoted returns the text that a string stands for, and whether the word is one.
func (w Word) Unquoted() (string, bool) {
	if len(w.Text) < 2 || w.Text[0] != '"' {
		return "", false
	}
	return strings.ReplaceAll(w.Text[1:len(w.Text)-1], `""`, `"`), true
}

var modifiers = strings.Fields(`Time Timeout Redirect Instructions Profile Fail Succeed
	Local Global Export Program Polymorphic Monomorphic Cumulative NonCumulative Private`)

// Command drops the bullets, attributes and modifiers before a command's first word.
//
//	} Time #[local] Lemma l : P   ⇒   Lemma l : P
func (s Sentence) Command() Sentence {
	brackets := 0
	for i, word := range s {
		switch {
		case word.Text == "[":
			brackets++
		case word.Text == "]":
			brackets--
		case brackets <= 0 && word.IsName() && !slices.Contains(modifiers, word.Text):
			return s[i:]
		}
	}
	return nil
}

// Is reports whether the sentence's command starts with some words.
func (s Sentence) Is(words ...string) bool {
	command := s.Command()
	return len(command) >= len(words) && slices.EqualFunc(command[:len(words)], words, func(w Word, text string) bool { return w.Text == text })
}

// Modified reports whether a word comes before the command, as a modifier or in an attribute.
func (s Sentence) Modified(by string) bool {
	return slices.ContainsFunc(s[:len(s)-len(s.Command())], func(w Word) bool { return w.Text == by })
}

// Line returns the number of the line that holds an offset, and the offset in that line.
func Line(text string, offset int) (line, column int) {
	before := text[:offset]
	return 1 + strings.Count(before, "\n"), offset - strings.LastIndexByte(before, '\n') - 1
}
