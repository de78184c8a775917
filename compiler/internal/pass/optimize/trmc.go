package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// trmcSize bounds a function that is copied to build its result in place.
const trmcSize = 600

// buildInPlace removes recursion modulo constructors. A function that returns a
// block around its own result makes the block first, with a hole, and goes on in
// a twin that fills the hole. Functions that call each other change together.
//
//	f(l) = … let r = f(rest) in block(x, r)
//	  ⇒   f(l)               = … let first = block(x, _) in f'(rest, first, first)
//	      f'(l, last, first) = … let next = block(x, _) in last.1 <- next; f'(rest, next, first)
func buildInPlace(p *program) {
	for _, group := range p.recursiveGroups() {
		b := newHoleFiller(p, group)
		for _, d := range group {
			d.set(rewrite(d.body, b.buildInBranches))
		}
		if b.suitable(group) {
			for _, d := range group {
				b.transform(d)
			}
		}
	}
}

type holeFiller struct {
	*program
	twins  map[*def]string
	census *census
	// hole is the field that the recursive call fills, the same in every block.
	hole int
	// admits, if set, makes a further demand on a recursion.
	admits func(*recursion) bool
}

func newHoleFiller(p *program, group []*def) *holeFiller {
	b := &holeFiller{program: p, twins: map[*def]string{}, hole: -1}
	for _, d := range group {
		b.twins[d] = p.newName(d.name)
	}
	return b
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

func (b *holeFiller) recurs(t *term.Term) bool { return b.twins[b.exactCallee(t)] != "" }

// buildInBranches moves a block around the result of branches into each of them, if one recurs.
//
//	let r = if c then f(x) else 0 in block(r)   ⇒   if c then (let r = f(x) in block(r)) else block(0)
func (b *holeFiller) buildInBranches(t *term.Term) *term.Term {
	const maxBranches = 4
	if t.Op != term.Let || len(t.Vars) != 1 || t.Vars[0].Mutable || !branches(t.Args[0]) || t.Args[0].Op == term.Try {
		return t
	}
	block := t.Last()
	if block.Op != term.Block || len(block.Args) > maxSpread || len(results(t.Args[0])) > maxBranches {
		return t
	}
	recurs := false
	term.Walk(t.Args[0], func(t *term.Term) { recurs = recurs || b.recurs(t) })
	if !recurs {
		return t
	}
	return mapResults(t.Args[0], func(step *term.Term) *term.Term {
		return named(step, func(atom *term.Term) *term.Term { return substitute(block.Shallow(), t.Vars[0], atom) })
	})
}

// match recognises t as a recursion.
func (b *holeFiller) match(t *term.Term) *recursion {
	if t.Op != term.Let || len(t.Vars) != 1 || !b.recurs(t.Args[0]) || b.census.of(t.Vars[0]).uses != 1 {
		return nil
	}
	r, carrier := &recursion{call: t.Args[0]}, t.Vars[0]
	for t = t.Last(); ; t = t.Last() {
		step := t
		if t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable {
			step, r.steps = t.Args[0], append(r.steps, t)
		}
		at := slices.IndexFunc(step.Args, func(arg *term.Term) bool { return arg.Var == carrier })
		switch {
		case step.Op == term.Block && at >= 0 && r.inner == nil:
			r.inner, r.field = step, at
		case step.Op == term.Block, step.Op == term.Prim && step.Effects() == 0 && at < 0:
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
			if carrier = t.Vars[0]; b.census.of(carrier).uses != 1 {
				return nil
			}
		}
	}
}

// tails replaces the recursions in tail position of t, and the other steps there.
func (b *holeFiller) tails(t *term.Term, recur func(*recursion) *term.Term, other func(*term.Term) *term.Term) *term.Term {
	if r := b.match(t); r != nil && (b.hole < 0 || r.field == b.hole) && (b.admits == nil || b.admits(r)) {
		return recur(r)
	}
	first, compound := firstTail(t)
	if !compound || t.Op == term.Try {
		return other(t)
	}
	t = t.Shallow()
	for i := first; i < len(t.Args); i++ {
		t.Args[i] = b.tails(t.Args[i], recur, other)
	}
	return t
}

// suitable picks the hole. In a twin a tail call of another function would
// need a frame, which is sound since the original needed one for the block.
func (b *holeFiller) suitable(group []*def) bool {
	others := 0
	for _, d := range group {
		if b.census = d.survey(); d.body.Results() > 0 || b.census.size > trmcSize {
			return false
		}
		term.Walk(d.body, func(t *term.Term) {
			if b.twins[b.function(t)] != "" {
				others++
			}
		})
		b.tails(d.body.Last(), func(r *recursion) *term.Term {
			b.hole = r.field
			others--
			return r.outer
		}, func(step *term.Term) *term.Term {
			if b.recurs(step) {
				others--
			}
			return step
		})
	}
	// Where other recursive calls remain, as over a tree, little is saved.
	return b.hole >= 0 && others == 0
}

// open makes the blocks of r with the hole empty, and passes the outermost and the innermost to rest.
func (b *holeFiller) open(r *recursion, rest func(outer, inner *term.Term) *term.Term) *term.Term {
	outer := &term.Var{}
	steps := append(slices.Clone(r.steps), term.NewLet(outer, r.outer, nil))
	holder := slices.IndexFunc(steps, func(let *term.Term) bool { return let.Args[0] == r.inner })
	t := rest(term.NewRef(outer), term.NewRef(steps[holder].Vars[0]))
	for i, let := range slices.Backward(steps) {
		bound := let.Args[0]
		if i == holder {
			bound = bound.Shallow()
			bound.Mutable, bound.Args[r.field] = true, term.NewInt(0)
		}
		t = term.NewLet(let.Vars[0], bound, t)
	}
	return t
}

// twinCall makes call again, of the callee's twin.
func (b *holeFiller) twinCall(call *term.Term, more ...*term.Term) *term.Term {
	again := term.NewApply(term.NewGlobal(b.twins[b.exactCallee(call)]), slices.Concat(call.Args[1:], more)...)
	again.Pos = call.Pos
	return again
}

// addTwin gives twin nodes and variables of its own, where it shares those of d.
func (b *holeFiller) addTwin(d *def, twin *term.Term) {
	b.add(&def{name: b.twins[d], label: d.label, body: term.Open(term.Close(twin))})
}

func (b *holeFiller) transform(d *def) {
	b.census = d.survey()
	first, last := &term.Var{Name: "first"}, &term.Var{Name: "last"}
	fill := func(value, then *term.Term) *term.Term {
		return term.NewSeq(term.NewIndexed(prim.SetYoungField, b.hole, term.NewRef(last), value), then)
	}
	twin := d.body.Shallow()
	twin.Vars = append(slices.Clone(twin.Vars), last, first)
	twin.Args[0] = b.tails(d.body.Last(), func(r *recursion) *term.Term {
		return b.open(r, func(outer, inner *term.Term) *term.Term {
			return fill(outer, b.twinCall(r.call, inner, term.NewRef(first)))
		})
	}, func(step *term.Term) *term.Term {
		switch {
		case diverges(step):
			return step
		case b.recurs(step):
			return b.twinCall(step, term.NewRef(last), term.NewRef(first))
		}
		return named(step, func(value *term.Term) *term.Term { return fill(value, term.NewRef(first)) })
	})
	b.addTwin(d, twin)
	d.body.Args[0] = b.tails(d.body.Last(), func(r *recursion) *term.Term {
		return b.open(r, func(outer, inner *term.Term) *term.Term { return b.twinCall(r.call, inner, outer) })
	}, func(step *term.Term) *term.Term { return step })
	d.set(d.body)
}
