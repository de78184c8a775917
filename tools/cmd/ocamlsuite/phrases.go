package main

import (
	"regexp"
	"strings"
)

// landmark matches what phrases must look at: the start of a comment, its end, a string, a
// character, the start of a quoted string, the end of a phrase, and the start of an expected answer.
var landmark = regexp.MustCompile(`(?s)\(\*|\*\)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\[^']*|\\')'|\{[a-z_]*\||;;|\[%%expect`)

var directive = regexp.MustCompile(`(?m)^\s*#\s*(?:[a-z_]+\b[^|>\n]*|\d+ .*)\z`)

// phrases cuts a test into what its author gave the toplevel one at a time, without comments and directives.
func phrases(text string) (all []string) {
	var current strings.Builder
	end := func() {
		if phrase := strings.TrimSpace(current.String()); phrase != "" && (phrase[0] != '#' || !directive.MatchString(phrase)) {
			all = append(all, phrase)
		}
		current.Reset()
	}
	for comments, expected := 0, false; text != ""; {
		before, mark, rest := nextLandmark(text)
		if closing := strings.IndexByte(before, ']'); expected && closing >= 0 {
			before, expected = before[closing+1:], false
		}
		shown := comments == 0 && !expected
		if text = rest; shown {
			current.WriteString(before)
		}
		switch {
		case mark == "(*":
			comments++
		case mark == "*)" && comments > 0:
			comments--
		case !shown:
		case mark == ";;" || mark == "[%%expect":
			expected = mark != ";;"
			end()
		default:
			current.WriteString(mark)
		}
	}
	end()
	return all
}

func nextLandmark(text string) (before, mark, rest string) {
	at := landmark.FindStringIndex(text)
	if at == nil {
		return text, "", ""
	}
	if opening := text[at[0]:at[1]]; opening[0] == '{' {
		closing := "|" + opening[1:len(opening)-1] + "}"
		if length := strings.Index(text[at[1]:], closing); length >= 0 {
			at[1] += length + len(closing)
		}
	}
	return text[:at[0]], text[at[0]:at[1]], text[at[1]:]
}
