package validate

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// slots checks that each closure of u has just the slots that its function reads, and
// fills them from variables. So making one does nothing else, and gives the same at any time.
func slots(u *term.Unit) error {
	sizes := make(map[string]int, len(u.Funcs))
	for _, f := range u.Funcs {
		size, err := slotsRead(f)
		if err != nil {
			return inFunction(f.Name, err)
		}
		sizes[f.Name] = size
	}
	var err error
	u.Walk(func(t *term.Term) {
		switch {
		case t.Op != term.Closure || err != nil:
		case len(t.Args) != sizes[t.Sym]:
			err = inFunction(t.Sym, fmt.Errorf("its closure holds %d values, and it reads %d", len(t.Args), sizes[t.Sym]))
		case slices.ContainsFunc(t.Args, computed):
			err = inFunction(t.Sym, errors.New("its closure holds something other than a variable"))
		}
	})
	return err
}

func computed(t *term.Term) bool {
	return !t.IsPrim(prim.Captured) && (t.Op != term.Ref || t.Var.Mutable)
}

// slotsRead returns how many slots f reads, which must be the first ones of its own closure.
func slotsRead(f *term.Func) (n int, err error) {
	var read []int
	term.Walk(f.Body, func(t *term.Term) {
		if t.IsPrim(prim.Captured) {
			if read = append(read, t.Imm()); !f.HasClosure || t.Args[0].Var != f.Params[f.Arity()] {
				err = errors.New("it reads a closure that is not its own")
			}
		}
	})
	slices.Sort(read)
	read = slices.Compact(read)
	for i, slot := range read {
		if slot != i {
			return 0, fmt.Errorf("it reads slot %d of its closure, and never slot %d", slot, i)
		}
	}
	return len(read), err
}
