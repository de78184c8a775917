// Package eml defines εML, which the front end produces: the untyped, call-by-value
// core of ML, with de Bruijn indices (Dargaye, section 2.2).
//
//	fun n -> match 0! | O -> O | S -> field[0](0!)
//
// Modules, nested patterns and labels are gone. Functions take one argument,
// and constructors still have names. It is wider than the thesis's εML by
// primitives, exceptions, mutual recursion, and labels for shared arms and loops.
package eml

import "rules_ml/compiler/internal/ir/term"

// Check reports whether u is well-formed εML.
func Check(u *term.Unit) error {
	l := term.Language{Name: "εML", Forms: []term.Op{term.Fun, term.Construct, term.Match, term.Switch}, Unary: true}
	return l.Check(u)
}
