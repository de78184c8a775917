// Package entry makes the nML unit that starts a program.
//
//	main = try init A; init B; finish () with e -> fatal e
package entry

import "rules_ml/compiler/internal/ir/term"

// Name is the name of the unit. No module can have it.
const Name = "#Program"

// The standard library's unit that ends a program, and its two functions.
const (
	exitUnit = "Stdlib__Program"
	finish   = exitUnit + ".finish"
	fatal    = exitUnit + ".fatal"
)

// Unit returns a unit whose Main initialises the named units in order.
func Unit(units []string) *term.Unit {
	body := term.NewApply(term.NewGlobal(finish), term.NewInt(0))
	for i := len(units) - 1; i >= 0; i-- {
		body = term.NewSeq(&term.Term{Op: term.Init, Sym: units[i]}, body)
	}
	exn := &term.Var{}
	main := term.NewTry(body, exn, term.NewApply(term.NewGlobal(fatal), term.NewRef(exn)))
	return &term.Unit{Name: Name, Imports: []string{exitUnit}, Main: term.Close(main)}
}
