// Package entry makes the nML unit that starts a program.
//
//	main = try init A; init B; finish () with e -> fatal e
//
// In a program with C, main returns to whoever called caml_startup:
//
//	main = share (); init A; init B
package entry

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Unit returns a unit whose Main initialises the named units in order.
func Unit(units []string) *term.Unit {
	body := initialise(units, term.NewApply(term.NewGlobal(naming.Finish), term.NewInt(0)))
	exn := &term.Var{}
	main := term.NewTry(body, exn, term.NewApply(term.NewGlobal(naming.Fatal), term.NewRef(exn)))
	return withMain(main)
}

// For is Unit, for a program that may have C.
func For(withC bool, units []string) *term.Unit {
	if !withC {
		return Unit(units)
	}
	return withMain(term.NewSeq(term.NewApply(term.NewGlobal(naming.Share), term.NewInt(0)), initialise(units, term.NewInt(0))))
}

func initialise(units []string, rest *term.Term) *term.Term {
	for i := len(units) - 1; i >= 0; i-- {
		rest = term.NewSeq(&term.Term{Op: term.Init, Sym: units[i]}, rest)
	}
	return rest
}

func withMain(main *term.Term) *term.Unit {
	return &term.Unit{Name: naming.Program, Imports: []string{naming.UnitOf(naming.Finish)}, Main: term.Close(main)}
}
