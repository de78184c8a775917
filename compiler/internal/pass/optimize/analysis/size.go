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

// LeastCalls estimates how many calls, with those of the runtime, t makes on its cheapest way to a result.
func LeastCalls(t *term.Term) int {
	const never = 100
	switch {
	case t.Op == term.Let:
		return LeastCalls(t.Args[0]) + LeastCalls(t.Last())
	case t.Op == term.LetRec || t.Op == term.Loop:
		return LeastCalls(t.Last())
	case t.Op == term.Join || t.Op == term.Try:
		return LeastCalls(t.Args[0])
	case t.Op == term.If || t.Op == term.Switch:
		least := never
		for _, arm := range t.Args[1:] {
			least = min(least, LeastCalls(arm))
		}
		return least
	case t.IsPrim(prim.Raise):
		return never
	case t.Op == term.Apply || t.Op == term.Prim && t.Prim.InRuntime():
		return 1
	default:
		return 0
	}
}
