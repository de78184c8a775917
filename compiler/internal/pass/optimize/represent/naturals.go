package represent

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// greatestNatural bounds a natural where ints could go on for centuries. Its
// successors would take 64 GB as blocks.
const greatestNatural = 1 << 32

// IsSuccessor reports whether t is the block S of a natural.
func (r *representer) IsSuccessor(t *term.Term) bool {
	return t.Op == term.Block && r.natural(r.Subject(t))
}

// Sum adds two naturals. A sum that would not have fitted in memory as blocks
// raises Out_of_memory, so that a program which counts without end still stops.
func (r *representer) Sum(a, b *term.Term) *term.Term {
	return analysis.Named(term.NewPrim(prim.Add, a, b), func(sum *term.Term) *term.Term {
		tooLarge := term.NewPrim(prim.Lt, sum, term.NewInt(0))
		if r.Machine.WordBits() > 32 {
			tooLarge = term.NewPrim(prim.Gt, sum, term.NewInt(greatestNatural))
		}
		full := term.NewPrim(prim.Raise, term.NewConst(prim.Const{Kind: prim.ExceptionConst, Text: "Out_of_memory"}))
		return term.NewSeq(term.NewIf(tooLarge, full, term.NewInt(0)), sum)
	})
}

// Lower replaces, in place, each successor in t by its Sum.
func (r *representer) Lower(t *term.Term) *term.Term { return analysis.Rewrite(t, r.successor) }

func (r *representer) successor(t *term.Term) *term.Term {
	if r.IsSuccessor(t) {
		return r.Sum(t.Args[0], term.NewInt(1)).AllAt(t.Pos)
	}
	return t
}
