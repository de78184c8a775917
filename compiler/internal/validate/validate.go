// Package validate judges one run of a pass from its result, and shares no
// logic with the pass. Its inputs have passed their IRs' checkers, which see to
// scope and arity.
//
//	Closures     each closure holds exactly its function's free variables
//	Roots        Fminor's roots are exactly the pointers that are live
//	CminorRoots  the same, once allocation is spelled out
//
// An error names the function at fault.
package validate

import (
	"fmt"

	"rules_ml/compiler/internal/ir/term"
)

func inFunction(name string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("in %s: %w", name, err)
}

// describe names a variable, as far as debugging information allows.
func describe(name string) string {
	if name == "" {
		return "a variable"
	}
	return "the variable " + name
}

func sameLength(a, b *term.Term) bool {
	return len(a.Args) == len(b.Args) && len(a.Vars) == len(b.Vars)
}
