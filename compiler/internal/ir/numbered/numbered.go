// Package numbered defines εML#, which is εML without type declarations
// (Dargaye, section 2.4.4). A constant constructor is an int, any other is a
// block with a tag, and a match is a switch on those.
package numbered

import "rules_ml/compiler/internal/ir/term"

// Check reports whether u is well-formed εML#.
func Check(u *term.Unit) error {
	l := term.Language{Name: "εML#", Forms: []term.Op{term.Fun, term.Switch}, Unary: true}
	return l.Check(u)
}
