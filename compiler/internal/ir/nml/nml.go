// Package nml defines nML, which is εML# with functions and applications of
// several arguments (Dargaye, section 3.1).
//
// Unlike the thesis's nML it keeps the curried meaning: a function that gets
// too few arguments waits for the rest, and one that gets too many passes them
// to its result. For the optimiser it also has mutable variables and several
// results; and one unit of a program has a Main, which initialises the others.
package nml

import "rules_ml/compiler/internal/ir/term"

// Check reports whether u is well-formed nML.
func Check(u *term.Unit) error {
	l := term.Language{Name: "nML", Forms: []term.Op{term.Fun, term.Switch, term.Assign, term.Values, term.Init}}
	return l.Check(u)
}
