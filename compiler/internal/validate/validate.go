// Package validate judges one run of a pass from its input and its result, and
// shares no logic with the pass. Both have passed their IRs' checkers, which see
// to scope and arity.
//
//	Closures  Fml is the nML, and each closure holds exactly its function's free variables
//	Roots     Fminor is the Mon, and its roots are exactly the pointers that are live
//	Lowering  Cminor has Fminor's functions, its calls that may collect, and their roots
//
// An error names the function at fault. docs/trust.md says what each leaves unchecked.
package validate

import (
	"errors"
	"fmt"
	"slices"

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

// sameHeading compares what two units say of themselves. One with no imports may be taken for a whole program.
func sameHeading(before, after *term.Unit) error {
	if before.Name != after.Name || !slices.Equal(before.Imports, after.Imports) {
		return errors.New("the unit has another name, or other imports")
	}
	return nil
}

// sameNode compares two nodes without their operands, variables, labels and roots.
func sameNode(a, b *term.Term) bool {
	return a.Op == b.Op && a.Prim == b.Prim && a.Imm() == b.Imm() && a.Tag() == b.Tag() && a.Mutable == b.Mutable &&
		a.Const == b.Const && a.Sym == b.Sym && len(a.Args) == len(b.Args) && len(a.Vars) == len(b.Vars) &&
		(a.Op != term.Switch || sameCases(a.Cases, b.Cases))
}

func sameCases(a, b *term.Cases) bool {
	return a.IntRange == b.IntRange && a.TagRange == b.TagRange && slices.Equal(a.Ints, b.Ints) && slices.Equal(a.Tags, b.Tags)
}

func sameVar(a, b *term.Var) bool { return a.Kind == b.Kind && a.Mutable == b.Mutable }
