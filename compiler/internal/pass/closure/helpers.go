package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Helpers returns the Fml unit that every program links: the code that entry
// tables name for a closure that is given too few or too many arguments.
func Helpers() *term.Unit {
	u := &term.Unit{Name: naming.Apply}
	for arity := 1; arity <= layout.MaxApply; arity++ {
		for given := 1; given <= layout.MaxApply; given++ {
			name := layout.ApplySymbol(arity, given)
			switch {
			case given < arity:
				u.Funcs = append(u.Funcs, tooFew(name, given), resume(naming.Member(name, "rest"), arity, given))
			case given > arity:
				u.Funcs = append(u.Funcs, tooMany(name, arity, given))
			}
		}
	}
	return u
}

func helper(name string, arity int) *term.Func {
	return &term.Func{Name: name, Params: term.NewVars(arity + 1), HasClosure: true, Results: []prim.Kind{prim.Value}}
}

// tooFew keeps the arguments and the closure in a new closure.
func tooFew(name string, given int) *term.Func {
	f := helper(name, given)
	f.Exported, f.Body = true, &term.Term{Op: term.Closure, Sym: naming.Member(name, "rest"), Args: term.NewRefs(f.Params)}
	return f
}

// resume is the code of that closure: it makes the full call.
func resume(name string, arity, given int) *term.Func {
	f := helper(name, arity-given)
	captured := make([]*term.Term, given+1)
	for i := range captured {
		captured[i] = term.NewIndexed(prim.Captured, i, term.NewRef(f.Params[f.Arity()]))
	}
	f.Body = term.NewApply(captured[given], slices.Concat(captured[:given], term.NewRefs(f.Params[:f.Arity()]))...)
	return f
}

// tooMany passes the arguments that are left over to the result.
func tooMany(name string, arity, given int) *term.Func {
	f := helper(name, given)
	args := term.NewRefs(f.Params)
	f.Exported, f.Body = true, term.NewApply(term.NewApply(args[given], args[:arity]...), args[arity:given]...)
	return f
}
