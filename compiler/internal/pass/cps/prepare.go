package cps

import (
	"math"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// boxVariables replaces each mutable variable by a block, which a continuation may capture.
//
//	let mutable x = 0 in x := add(x, 1)   ⇒   let x0 = 0 in let x = block(x0) in x.0 <- add(x.0, 1)
func boxVariables(t *term.Term) *term.Term {
	boxes := map[*term.Var]bool{}
	var rewrite func(t *term.Term) *term.Term
	rewrite = func(t *term.Term) *term.Term {
		for _, v := range t.Vars {
			if v.Mutable {
				boxes[v] = true
			}
		}
		t.Update(rewrite)
		for i, v := range t.Vars {
			if v.Mutable {
				t.Vars[i] = &term.Var{Name: v.Name, Kind: v.Kind}
				*v = term.Var{Name: v.Name}
				box := &term.Term{Op: term.Block, Mutable: true, Args: term.NewRefs(t.Vars[i : i+1])}
				t.Args[len(t.Args)-1] = term.NewLet(v, box, t.Last())
			}
		}
		switch {
		case t.Op == term.Assign:
			return term.NewIndexed(prim.SetField, 0, term.NewRef(t.Var), t.Args[0])
		case boxes[t.Var]:
			return term.NewIndexed(prim.MutableField, 0, t)
		default:
			return t
		}
	}
	return rewrite(t)
}

// classify finds the serious terms in t. For Plotkin these are all but atoms and
// blocks of atoms. In one pass they are those that make a call, or jump out of themselves.
func (c *converter) classify(t *term.Term) {
	const (
		everywhere = -1
		nowhere    = math.MaxInt
	)
	depths := map[int]int{}
	// reach returns the depth of the outermost node to which t may pass control.
	var reach func(t *term.Term, depth int) int
	reach = func(t *term.Term, depth int) int {
		if t.Op == term.Join || t.Op == term.Loop {
			depths[t.Label()] = depth
		}
		outermost := nowhere
		for _, arg := range t.Args {
			outermost = min(outermost, reach(arg, depth+1))
		}
		switch {
		case isAtom(t):
			outermost = nowhere
		case t.Op == term.Apply, c.naive && t.Op != term.Block:
			outermost = everywhere
		case t.Op == term.Jump:
			outermost = min(outermost, depths[t.Label()])
		}
		if outermost < depth {
			c.serious[t] = true
		}
		return outermost
	}
	reach(t, 0)
}
