package source

import (
	"fmt"
	"strings"
)

// A Require is one module that a file asks for.
type Require struct {
	From, Name string // From is empty in a plain Require
	Offset     int    // of Name
}

// Requires returns a file's Requires, in their order.
func Requires(text string) []Require {
	var requires []Require
	for _, sentence := range Sentences(text, 0, len(text)) {
		words, from := sentence.Command(), ""
		if len(words) > 2 && words[0].Text == "From" {
			words, from = words[2:], words[1].Text
		}
		if len(words) == 0 || words[0].Text != "Require" {
			continue
		}
		parentheses := 0 // They hold what to import.
		for _, word := range words[1:] {
			switch {
			case word.Text == "(":
				parentheses++
			case word.Text == ")":
				parentheses--
			case parentheses == 0 && word.IsName() && word.Text != "Import" && word.Text != "Export":
				requires = append(requires, Require{from, word.Text, word.Offset})
			}
		}
	}
	return requires
}

// String returns the whole name, if the Require left out no part of it.
func (r Require) String() string { return Qualify(r.From, r.Name) }

// Matches reports whether the Require may mean a module. One that is near, as under coqc's -R, needs no prefix.
func (r Require) Matches(module string, near bool) bool {
	if r.From == "" {
		return module == r.Name || near && strings.HasSuffix(module, "."+r.Name)
	}
	rest, ok := strings.CutPrefix(module, r.From+".")
	return ok && strings.HasSuffix("."+rest, "."+r.Name)
}

// Place returns the line with which Coq would start a message about the Require.
func (r Require) Place(file, text string) string {
	line, column := Line(text, r.Offset)
	return fmt.Sprintf("File \"%s\", line %d, characters %d-%d:", file, line, column, column+len(r.Name))
}

// Loaded returns the file that a Load reads, as it names it, with ".v".
func (s Sentence) Loaded() string {
	last := s[len(s)-1]
	name, ok := last.Unquoted()
	if !ok {
		name = last.Text
	}
	return strings.TrimSuffix(name, ".v") + ".v"
}

// Qualify joins two names, of which the first may be empty.
func Qualify(prefix, name string) string { return strings.TrimPrefix(prefix+"."+name, ".") }

// Module returns the name of the module in a file, given its path under a logical path.
func Module(logicalPath, file string) string {
	return Qualify(logicalPath, strings.ReplaceAll(strings.TrimSuffix(file, ".v"), "/", "."))
}
