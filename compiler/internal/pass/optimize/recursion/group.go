// Package recursion holds the rewrites of recursive functions. Each takes the simplifier's output.
package recursion

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// group is some functions that call each other, each of which may get a twin
// that goes on where it would have waited for a call under a constructor.
type group struct {
	*program.Program
	members []*program.Def
	twins   map[*program.Def]string
	// hole is the field that the recursive call fills, the same in every block.
	hole int
	// admits makes a further demand on a recursion.
	admits func(*recursion) bool
}

func newGroup(p *program.Program, members []*program.Def, admits func(*recursion) bool) *group {
	g := &group{Program: p, members: members, twins: map[*program.Def]string{}, hole: -1, admits: admits}
	for _, d := range members {
		g.twins[d] = d.NewName()
	}
	return g
}

// recursion is a call whose result goes, through pure steps alone, into the block that is returned.
type recursion struct {
	call *term.Term
	// steps are the Lets after the call; inner is the block that holds its result.
	steps        []*term.Term
	inner, outer *term.Term
	// field is the result's place in inner, and depth the number of blocks around it.
	field, depth int
}

func (g *group) recurs(t *term.Term) bool { return g.twins[g.ExactCallee(t)] != "" }

// match recognises t as a recursion. Its steps will run before the call, which
// may never return. So none may read memory if a cast could make that a fault.
func (g *group) match(t *term.Term, c *analysis.Census) *recursion {
	if !analysis.BindsOne(t) || !g.recurs(t.Args[0]) || c.Of(t.Vars[0]).Uses != 1 {
		return nil
	}
	r, carrier := &recursion{call: t.Args[0]}, t.Vars[0]
	for t = t.Last(); ; t = t.Last() {
		step := t
		if analysis.BindsOne(t) {
			step, r.steps = t.Args[0], append(r.steps, t)
		}
		at := slices.IndexFunc(step.Args, func(arg *term.Term) bool { return analysis.IsRef(arg, carrier) })
		switch {
		case step.Op == term.Block && at >= 0 && r.inner == nil:
			r.inner, r.field = step, at
		case step.Op == term.Block, step.Op == term.Prim && step.Effects() == 0 && at < 0 && (step.Prim.Total() || !g.Casts):
		default:
			return nil
		}
		if at >= 0 {
			r.depth++
		}
		if step == t {
			if r.outer = step; at < 0 {
				return nil
			}
			return r
		}
		if at >= 0 {
			// Nothing may look into a block while its hole is open.
			if carrier = t.Vars[0]; c.Of(carrier).Uses != 1 {
				return nil
			}
		}
	}
}

// tails returns a copy of a member's body, with the recursions in its tail
// position replaced, and the other steps there. A Try is one step. The copy shares the rest with the body.
func (g *group) tails(d *program.Def, recur func(*recursion) *term.Term, other func(*term.Term) *term.Term) *term.Term {
	var walk func(t *term.Term) *term.Term
	walk = func(t *term.Term) *term.Term {
		if r := g.match(t, d.Census()); r != nil && (g.hole < 0 || r.field == g.hole) && g.admits(r) {
			return recur(r)
		}
		first, compound := analysis.FirstTail(t)
		if !compound || t.Op == term.Try {
			return other(t)
		}
		t = t.Shallow()
		for i := first; i < len(t.Args); i++ {
			t.Args[i] = walk(t.Args[i])
		}
		return t
	}
	return walk(d.Body.Last())
}

// suitable picks the hole, and reports whether every use of the group in itself is a recursion or a tail call.
func (g *group) suitable() bool {
	others := 0
	for _, d := range g.members {
		if d.Body.Results() > 0 {
			return false
		}
		for _, callee := range d.Mentions() {
			if g.twins[callee] != "" {
				others++
			}
		}
		g.tails(d, func(r *recursion) *term.Term {
			g.hole = r.field
			others--
			return r.outer
		}, func(step *term.Term) *term.Term {
			if g.recurs(step) {
				others--
			}
			return step
		})
	}
	// Where other recursive calls remain, as over a tree, little is saved.
	return g.hole >= 0 && others == 0
}

// twinCall makes call again, of the callee's twin.
func (g *group) twinCall(call *term.Term, more ...*term.Term) *term.Term {
	again := term.NewApply(term.NewGlobal(g.twins[g.ExactCallee(call)]), slices.Concat(call.Args[1:], more)...)
	again.Pos = call.Pos
	return again
}

// twin returns d with the further parameters state. It passes them on in a tail
// call within the group, and hands any other result to finish. A tail call of
// another function then needs a frame, so a twin may be entered only from a
// recursion, where the original needed one too.
func (g *group) twin(d *program.Def, state []*term.Var, recur func(*recursion) *term.Term, finish func(atom *term.Term) *term.Term) *term.Term {
	twin := d.Body.Shallow()
	twin.Vars = slices.Concat(twin.Vars, state)
	twin.Args[0] = g.tails(d, recur, func(step *term.Term) *term.Term {
		switch {
		case analysis.Diverges(step):
			return step
		case g.recurs(step):
			return g.twinCall(step, term.NewRefs(state)...)
		}
		return analysis.Named(step, finish)
	})
	return twin
}

// install gives d a new body, and its twin nodes and variables of its own.
func (g *group) install(d *program.Def, body, twin *term.Term) {
	d.Add(&program.Def{Name: g.twins[d], Label: d.Label, Body: analysis.Copy(twin)})
	d.Body.Args[0] = body
	d.Changed()
}

func unchanged(step *term.Term) *term.Term { return step }
