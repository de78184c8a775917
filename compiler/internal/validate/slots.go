package validate

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// slots checks that each closure of u has just the slots that its function reads.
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
		if t.Op == term.Closure && len(t.Args) != sizes[t.Sym] && err == nil {
			err = inFunction(t.Sym, fmt.Errorf("its closure holds %d values, and it reads %d", len(t.Args), sizes[t.Sym]))
		}
	})
	return err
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
