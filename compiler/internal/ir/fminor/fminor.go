// Package fminor defines Fminor, which is Mon with explicit roots (Dargaye,
// section 6.4): each node that may collect lists the variables that the
// collector must keep and update. Every other variable of kind Value is lost there.
//
// The thesis gives a root a slot for all its scope, and each node a count. A
// list at each node is precise: a variable that is dead there is no root.
package fminor

import (
	"fmt"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Check reports whether u is well-formed Fminor.
func Check(u *term.Unit) error {
	l := mon.Language()
	monadic := l.Node
	l.Name, l.Rooted = "Fminor", true
	l.Node = func(t *term.Term) error {
		for _, v := range t.Roots {
			if !Calls(t) && !Allocates(t) || v.Kind != prim.Value {
				return fmt.Errorf("%s has a root that no collector needs", t.Op)
			}
		}
		return monadic(t)
	}
	return l.Check(u)
}

// Calls reports whether t passes its operands to code that may collect. Its
// roots are the variables that are live after it.
func Calls(t *term.Term) bool {
	return t.Op == term.Apply || t.Op == term.Call || t.Op == term.Init ||
		t.Op == term.Prim && t.Prim.InRuntime() && t.Prim.Has(prim.Allocates)
}

// Allocates reports whether t allocates inline. It may collect before it reads
// its operands, so their variables are roots too. A LetRec allocates all its
// closures at once and holds the roots; the closures hold none.
func Allocates(t *term.Term) bool {
	return t.Op == term.Block || t.Op == term.Closure || t.Op == term.LetRec ||
		t.Op == term.Prim && !t.Prim.InRuntime() && t.Prim.Has(prim.Allocates)
}
