// Package entry makes the nML unit that starts a program.
//
//	main = try init A; init B; finish () with e -> fatal e
package entry

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Unit returns a unit whose Main initialises the named units in order.
func Unit(units []string) *term.Unit {
	body := term.NewApply(term.NewGlobal(naming.Finish), term.NewInt(0))
	for i := len(units) - 1; i >= 0; i-- {
		body = term.NewSeq(&term.Term{Op: term.Init, Sym: units[i]}, body)
	}
	exn := &term.Var{}
	main := term.NewTry(body, exn, term.NewApply(term.NewGlobal(naming.Fatal), term.NewRef(exn)))
	return &term.Unit{Name: naming.Program, Imports: []string{naming.UnitOf(naming.Finish)}, Main: term.Close(main)}
}
