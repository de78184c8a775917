package place

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// frugal holds the names of the functions that never allocate, each with its
// arity. While one runs the heap cannot grow, so it does not matter what is kept alive.
type frugal map[string]int

func findFrugal(p *program.Program) frugal {
	known, functions := frugal{}, p.Functions()
	for _, d := range functions {
		known[d.Name] = d.Arity()
	}
	var others []*program.Def
	for _, d := range functions {
		allocates := false
		term.Walk(d.Body.Last(), func(t *term.Term) { allocates = allocates || known.allocates(t) })
		if allocates {
			others = append(others, d)
		}
	}
	for sites := p.CallSites(); len(others) > 0; others = others[1:] {
		if d := others[0]; known[d.Name] > 0 {
			delete(known, d.Name)
			for _, s := range sites[d] {
				others = append(others, s.Caller)
			}
		}
	}
	return known
}

// allocates reports whether the node t may make a value. A later pass may box any number that it computes.
func (known frugal) allocates(t *term.Term) bool {
	switch t.Op {
	case term.Block, term.Fun, term.Init:
		return true
	case term.Apply:
		return known[t.Args[0].Sym] != len(t.Args)-1
	case term.Prim:
		return t.Prim.Has(prim.Allocates) || t.Prim.ResultKind(t.Imm()).Raw() ||
			t.Prim.Info().Result == prim.AnElement && prim.ArrayKind(t.Imm()) == prim.AnyArray
	default:
		return false
	}
}
