package analysis

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// MaxParams bounds the parameters that a rewrite gives a function.
const MaxParams = 12

// Cost estimates the instructions of a node, less those of its operands.
func Cost(t *term.Term) int {
	switch t.Op {
	case term.Apply:
		return 2 + len(t.Args)
	case term.Block:
		return 4 + len(t.Args)
	case term.Fun, term.Try:
		return 8
	case term.If, term.Jump, term.Assign:
		return 1
	case term.Switch:
		return len(t.Args)
	case term.Prim:
		switch {
		case t.Prim.InRuntime():
			return 8 + len(t.Args)
		case t.Prim.Has(prim.Allocates):
			return 4 + len(t.Args)
		case t.Prim.Has(prim.Raises | prim.Writes):
			return 3
		}
		return 1
	default:
		return 0
	}
}

// SizeAtMost returns the size of t, or any number above limit if it is larger.
func SizeAtMost(t *term.Term, limit int) int {
	size := Cost(t)
	for _, arg := range t.Args {
		if size > limit {
			break
		}
		size += SizeAtMost(arg, limit-size)
	}
	return size
}
