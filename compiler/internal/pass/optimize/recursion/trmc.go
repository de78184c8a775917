package recursion

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// BuildInPlace removes recursion modulo constructors. A function that returns a
// block around its own result makes the block first, with a hole, and goes on in
// a twin that fills the hole. Functions that call each other change together.
//
//	f(l) = … let r = f(rest) in block(x, r)
//	  ⇒   f(l)               = … let first = block(x, 0) in f'(rest, first, first)
//	      f'(l, last, first) = … let next = block(x, first) in last.1 <- next; f'(rest, next, first)
//
// Only the twin holds the blocks until the last hole is filled, so nothing can see one open.
// An open hole holds the first block. That keeps them all alive even if the result is never
// used or never comes, so a recursion without end fills the heap and stops.
func BuildInPlace(p *program.Program) {
	for _, members := range p.RecursiveGroups() {
		g := newGroup(p, members, func(*recursion) bool { return true })
		for _, d := range members {
			g.buildInBranches(d)
		}
		if g.suitable() {
			for _, d := range members {
				g.fillHoles(d)
			}
		}
	}
}

// buildInBranches moves a block around the result of branches into each of them, if one recurs.
//
//	let r = if c then f(x) else 0 in block(r)   ⇒   if c then (let r = f(x) in block(r)) else block(0)
func (g *group) buildInBranches(d *program.Def) {
	const maxBranches, maxSize = 4, 600
	recursions, changed := 0, false
	var walk func(t *term.Term) *term.Term
	walk = func(t *term.Term) *term.Term {
		before := recursions
		if g.recurs(t.Update(walk)) {
			recursions++
		}
		if recursions == before || !analysis.BindsOne(t) || !analysis.Branches(t.Args[0]) || t.Args[0].Op == term.Try {
			return t
		}
		block := t.Last()
		if block.Op != term.Block || len(block.Args) > analysis.MaxSpread || analysis.SizeAtMost(t, maxSize) > maxSize || len(analysis.Results(t.Args[0])) > maxBranches {
			return t
		}
		changed = true
		return analysis.MapResults(t.Args[0], func(step *term.Term) *term.Term {
			return analysis.Named(step, func(atom *term.Term) *term.Term {
				return block.Map(func(field *term.Term) *term.Term {
					if analysis.IsRef(field, t.Vars[0]) {
						return atom
					}
					return field
				})
			})
		})
	}
	if walk(d.Body); changed {
		d.Changed()
	}
}

// open makes the blocks of r with filler in the hole, and passes the outermost and the innermost to rest.
func (r *recursion) open(filler *term.Term, rest func(outer, inner *term.Term) *term.Term) *term.Term {
	outer := &term.Var{}
	steps := append(slices.Clone(r.steps), term.NewLet(outer, r.outer, nil))
	holder := slices.IndexFunc(steps, func(let *term.Term) bool { return let.Args[0] == r.inner })
	t := rest(term.NewRef(outer), term.NewRef(steps[holder].Vars[0]))
	for i, let := range slices.Backward(steps) {
		bound := let.Args[0]
		if i == holder {
			bound = bound.Shallow()
			bound.Mutable, bound.Args[r.field] = true, filler
		}
		t = term.NewLet(let.Vars[0], bound, t)
	}
	return t
}

func (g *group) fillHoles(d *program.Def) {
	first, last := &term.Var{Name: "first"}, &term.Var{Name: "last"}
	fill := func(value, then *term.Term) *term.Term {
		return term.NewSeq(term.NewIndexed(prim.SetYoungField, g.hole, term.NewRef(last), value).At(d.Body.Pos.Own()), then)
	}
	twin := g.twin(d, []*term.Var{last, first}, func(r *recursion) *term.Term {
		return r.open(term.NewRef(first), func(outer, inner *term.Term) *term.Term {
			return fill(outer, g.twinCall(r.call, inner, term.NewRef(first)))
		})
	}, func(value *term.Term) *term.Term { return fill(value, term.NewRef(first)) })
	g.install(d, g.tails(d, func(r *recursion) *term.Term {
		return r.open(term.NewInt(0), func(outer, inner *term.Term) *term.Term { return g.twinCall(r.call, inner, outer) })
	}, unchanged), twin)
}
