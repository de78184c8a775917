// Package fml defines Fml, which differs from nML in that variables have names
// and all functions are global and closed (Dargaye, section 5.1).
//
// A Closure pairs a function with the values of its free variables, which it
// reads with prim.Captured. A Call goes straight to a known function; an Apply
// goes through a closure, with at most layout.MaxApply arguments. Defs are
// static data, or cells that the unit's initialisation function fills.
package fml

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Language returns Fml's rules, which Mon and Fminor tighten.
func Language() term.Language {
	return term.Language{
		Name:   "Fml",
		Forms:  []term.Op{term.Switch, term.Assign, term.Values, term.Init, term.Closure, term.Call, term.SetGlobal},
		Closed: true,
		Node:   CheckNode,
	}
}

// Check reports whether u is well-formed Fml.
func Check(u *term.Unit) error {
	l := Language()
	return l.Check(u)
}

// IsProgram reports whether u is a whole program: it starts one, and needs no other unit.
func IsProgram(u *term.Unit) bool {
	return len(u.Imports) == 0 && slices.ContainsFunc(u.Funcs, func(f *term.Func) bool { return f.Name == layout.MainSymbol })
}

// CheckNode makes Fml's demands on one node.
func CheckNode(t *term.Term) error {
	if t.Op == term.Apply && len(t.Args)-1 > layout.MaxApply {
		return fmt.Errorf("a closure is applied to %d arguments at once", len(t.Args)-1)
	}
	return nil
}
