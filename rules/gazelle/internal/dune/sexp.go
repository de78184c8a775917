package dune

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// node is a word or, if isList, a list in parentheses.
type node struct {
	file   string
	line   int
	text   string
	isList bool
	items  []*node
}

// Problem is something that could not be translated.
type Problem struct {
	File    string
	Line    int
	Message string
}

func (p *Problem) Error() string { return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Message) }

func (n *node) problem(format string, args ...any) *Problem {
	return &Problem{n.file, n.line, fmt.Sprintf(format, args...)}
}

// head is the word with which a list begins, or "".
func (n *node) head() string {
	if n == nil || len(n.items) == 0 {
		return ""
	}
	return n.items[0].text
}

// rest is what follows the head. The node may be nil.
func (n *node) rest() []*node {
	if n == nil || len(n.items) == 0 {
		return nil
	}
	return n.items[1:]
}

// field finds (name ...) in a stanza, or gives nil.
func (n *node) field(name string) *node {
	for _, item := range n.rest() {
		if item.head() == name {
			return item
		}
	}
	return nil
}

// value is the word in (name word), or "".
func (n *node) value(name string) string {
	if words := n.field(name).rest(); len(words) == 1 {
		return words[0].text
	}
	return ""
}

// literalMark follows the % of an escaped "%{", which begins no variable.
const literalMark = "\x00"

// maxDepth bounds the nesting of lists, on which their readers recurse.
const maxDepth = 200

var (
	bareWord = regexp.MustCompile(`^[^\s()";]+`)
	escape   = regexp.MustCompile(`^\\(?:[0-9]{3}|x[0-9a-fA-F]{2}|\n[ \t]*|%\{|[nrbt\\"])`)
	// lineString is a line of a string that has no closing quote. With "|" it has escapes.
	lineString = regexp.MustCompile(`^"\\([|>]) ?(.*)\n?`)
)

type reader struct {
	file, text string
	line       int
}

// parse reads the S-expressions of a file.
func parse(file, text string) ([]*node, *Problem) {
	r := &reader{file, text, 1}
	if strings.HasPrefix(text, "(* -*- tuareg -*- *)") {
		return nil, r.here().problem("a dune file that is an OCaml script cannot be read")
	}
	open := []*node{r.here()}
	for {
		r.skipSpace()
		n, list := r.here(), open[len(open)-1]
		switch {
		case r.text == "" && len(open) == 1:
			return list.items, nil
		case r.text == "":
			return nil, list.problem("this parenthesis is never closed")
		case r.text[0] == ')' && len(open) == 1:
			return nil, n.problem("this parenthesis closes nothing")
		case r.text[0] == ')':
			r.take(1)
			open = open[:len(open)-1]
			continue
		case r.text[0] == '(' && len(open) > maxDepth:
			return nil, n.problem("the lists are nested more than %d deep", maxDepth)
		case r.text[0] == '(':
			r.take(1)
			n.isList, open = true, append(open, n)
		case r.text[0] == '"':
			if fault := r.quoted(n); fault != nil {
				return nil, fault
			}
		default:
			n.text = r.take(max(1, len(bareWord.FindString(r.text))))
		}
		list.items = append(list.items, n)
	}
}

func (r *reader) here() *node { return &node{file: r.file, line: r.line} }

func (r *reader) take(n int) (taken string) {
	taken, r.text = r.text[:n], r.text[n:]
	r.line += strings.Count(taken, "\n")
	return taken
}

func (r *reader) skip(set string) { r.take(len(r.text) - len(strings.TrimLeft(r.text, set))) }

func (r *reader) skipSpace() {
	for r.skip(" \t\n\f"); strings.HasPrefix(r.text, ";"); r.skip(" \t\n\f") {
		comment, _, _ := strings.Cut(r.text, "\n")
		r.take(len(comment))
	}
}

// quoted reads a string into n.
func (r *reader) quoted(n *node) *Problem {
	if !lineString.MatchString(r.text) {
		r.take(1)
		return r.characters(n, `"`)
	}
	for line := lineString.FindStringSubmatch(r.text); line != nil; line = lineString.FindStringSubmatch(r.text) {
		if line[1] == ">" {
			n.text += strings.ReplaceAll(line[2], "%{", "%"+literalMark+"{")
		} else if fault := (&reader{r.file, line[2] + "\n", r.line}).characters(n, "\n"); fault != nil {
			return fault
		}
		n.text += "\n"
		r.take(len(line[0]))
		r.skip(" \t")
	}
	return nil
}

// characters adds to n's text up to the end mark, which it passes.
func (r *reader) characters(n *node, end string) *Problem {
	for {
		i := strings.IndexAny(r.text, `\`+end)
		if i < 0 {
			return n.problem("this string is never closed")
		}
		if n.text += r.take(i); r.text[0] != '\\' {
			r.take(1)
			return nil
		}
		switch e := r.take(len(escape.FindString(r.text))); {
		case e == "":
			return r.here().problem("this backslash begins no escape")
		case e[1] == '\n':
		case e[1] == '%':
			n.text += "%" + literalMark + "{"
		case '0' <= e[1] && e[1] <= '9':
			code, _ := strconv.Atoi(e[1:]) // They are digits.
			n.text += string([]byte{byte(code)})
		default:
			text, _ := strconv.Unquote(`"` + e + `"`) // Go has these escapes too.
			n.text += text
		}
	}
}
