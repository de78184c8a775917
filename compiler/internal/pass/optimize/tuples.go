package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// This file passes small immutable blocks as their fields: to labels, to
// functions, and back from functions. The receiver builds the block again, and
// the simplifier then finds that it need not.

// maxSpread bounds the fields of such a block.
const maxSpread = 6

// tuple is the tag and size of a block. The zero tuple is any block.
type tuple struct{ tag, size int }

// admit reports whether step is a small immutable block like those seen so far.
func (u *tuple) admit(step *term.Term) bool {
	if step.Op != term.Block || step.Mutable || len(step.Args) > maxSpread {
		return false
	}
	if u.size == 0 {
		*u = tuple{step.Tag(), len(step.Args)}
	}
	return *u == tuple{step.Tag(), len(step.Args)}
}

func (u *tuple) fields(atom *term.Term) []*term.Term {
	fields := make([]*term.Term, u.size)
	for i := range fields {
		fields[i] = term.NewIndexed(prim.Field, i, atom)
	}
	return fields
}

// spreadParameter replaces variable i of a binder by its fields, and operand i of each of senders.
func (u *tuple) spreadParameter(binder *term.Term, i int, senders []*term.Term, first int) {
	vars := term.NewVars(u.size)
	last := len(binder.Args) - 1
	binder.Args[last] = term.NewLet(binder.Vars[i], term.NewBlock(u.tag, term.NewRefs(vars)...), binder.Last())
	binder.Vars = slices.Concat(binder.Vars[:i], vars, binder.Vars[i+1:])
	for _, t := range senders {
		t.Args = slices.Concat(t.Args[:first+i], u.fields(t.Args[first+i]), t.Args[first+i+1:])
	}
}

func (p *program) spreadJumps(d *def) {
	c := d.survey()
	senders, changed := map[int][]*term.Term{}, false
	rewrite(d.body, func(t *term.Term) *term.Term {
		if t.Op == term.Jump || t.Op == term.Loop {
			senders[t.Label()] = append(senders[t.Label()], t)
		}
		if t.Op != term.Join && t.Op != term.Loop {
			return t
		}
		for i, v := range slices.Backward(t.Vars) {
			if shape, ok := p.jumpedTuple(c, v, i, senders[t.Label()]); ok {
				shape.spreadParameter(t, i, senders[t.Label()], 0)
				changed = true
			}
		}
		return t
	})
	if changed {
		d.set(d.body)
	}
}

// jumpedTuple finds the block that every sender gives v. If v is used whole, each
// must be used nowhere else, so that nothing can tell the copy from the original.
func (p *program) jumpedTuple(c *census, v *term.Var, i int, senders []*term.Term) (shape tuple, ok bool) {
	u, passed, shared := c.of(v), int32(0), false
	for _, t := range senders {
		arg := t.Args[i]
		if arg.Op == term.Ref && arg.Var == v {
			passed++
			continue
		}
		if !shape.admit(p.knownStep(arg, c)) {
			return shape, false
		}
		shared = shared || arg.Op != term.Ref || c.of(arg.Var).uses > 1
	}
	return shape, shape.size > 0 && u.reads > 0 && (u.uses == u.reads+u.tests+passed || !shared && passed == 0 && u.captures == 0)
}

// spreadArguments passes the fields of a block that a function only takes apart.
func spreadArguments(p *program) {
	sites := p.callSites()
	type change struct {
		d     *def
		i     int
		shape tuple
	}
	var changes []change
	for _, d := range p.functions {
		if !d.private() || d.arity() > maxParams/2 {
			continue
		}
		for i := range slices.Backward(d.body.Vars) {
			if shape, ok := p.passedTuple(d, i, sites[d]); ok {
				changes = append(changes, change{d, i, shape})
			}
		}
	}
	for _, c := range changes {
		calls := make([]*term.Term, len(sites[c.d]))
		for k, s := range sites[c.d] {
			calls[k], s.caller.census = s.call, nil
		}
		c.shape.spreadParameter(c.d.body, c.i, calls, 1)
		c.d.set(c.d.body)
	}
}

func (p *program) passedTuple(d *def, i int, sites []site) (shape tuple, ok bool) {
	v := d.body.Vars[i]
	u, passed, built, unknown := d.survey().of(v), int32(0), false, false
	for _, s := range sites {
		switch arg := s.call.Args[1+i]; {
		case s.caller == d && arg.Op == term.Ref && arg.Var == v:
			passed++
		case p.knownStep(arg, s.caller.survey()).Op != term.Block:
			unknown = true
		case !shape.admit(p.knownStep(arg, s.caller.survey())):
			return shape, false
		default:
			built = built || arg.Op == term.Ref
		}
	}
	// Other callers may load the fields only if the function would load them first thing.
	return shape, built && u.uses == u.reads+passed && (!unknown || readFirst(d.body.Last(), v) >= shape.size)
}

// readFirst returns the size that v must have for the loads with which t starts.
func readFirst(t *term.Term, v *term.Var) (size int) {
	for ; t.Op == term.Let && t.Args[0].Op == term.Prim && t.Args[0].Effects() == 0; t = t.Last() {
		if load := t.Args[0]; load.Prim == prim.Field && load.Args[0].Var == v {
			size = max(size, load.Imm()+1)
		}
	}
	return size
}

// spreadResults makes a function return the fields of the block that it builds,
// if its callers only take that apart. Functions that tail-call each other change together.
func spreadResults(p *program) {
	groups := p.tailGroups()
	takenApart := map[*def]int{}
	for _, d := range p.code() {
		term.Walk(d.body, func(t *term.Term) {
			if t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable {
				if callee, u := p.exactCallee(t.Args[0]), d.survey().of(t.Vars[0]); callee != nil && u.uses == u.reads+u.tests {
					takenApart[callee]++
				}
			}
		})
	}
	shapes := map[*def]tuple{}
	for _, group := range groups {
		if shape, ok := p.returnedTuple(group, takenApart); ok {
			for _, d := range group {
				shapes[d] = shape
			}
		}
	}
	if len(shapes) == 0 {
		return
	}
	for _, d := range p.code() {
		if shape, ok := shapes[d]; ok {
			d.body.SetResults(shape.size)
			d.body.Args[0] = mapResults(d.body.Last(), func(step *term.Term) *term.Term {
				if step.Op == term.Apply {
					return step
				}
				return named(step, func(block *term.Term) *term.Term { return &term.Term{Op: term.Values, Args: shape.fields(block)} })
			})
		}
		d.set(rewrite(d.body, func(t *term.Term) *term.Term {
			if t.Op == term.Let && len(t.Vars) == 1 {
				if shape, ok := shapes[p.exactCallee(t.Args[0])]; ok {
					vars := term.NewVars(shape.size)
					t.Args[1] = term.NewLet(t.Vars[0], term.NewBlock(shape.tag, term.NewRefs(vars)...), t.Last())
					t.Vars = vars
				}
			}
			return t
		}))
	}
}

// exactCallee returns the function that t gives just its arguments, or nil.
func (p *program) exactCallee(t *term.Term) *def {
	if d := p.callee(t); d != nil && len(t.Args) == 1+d.arity() {
		return d
	}
	return nil
}

// tailGroups partitions the functions by the calls whose results they return.
func (p *program) tailGroups() [][]*def {
	neighbours := map[*def][]*def{}
	for _, d := range p.functions {
		for _, step := range results(d.body.Last()) {
			if callee := p.exactCallee(step); callee != nil {
				neighbours[d], neighbours[callee] = append(neighbours[d], callee), append(neighbours[callee], d)
			}
		}
	}
	var groups [][]*def
	seen := map[*def]bool{}
	for _, d := range p.functions {
		if seen[d] {
			continue
		}
		group := []*def{d}
		seen[d] = true
		for i := 0; i < len(group); i++ {
			for _, next := range neighbours[group[i]] {
				if !seen[next] {
					seen[next], group = true, append(group, next)
				}
			}
		}
		groups = append(groups, group)
	}
	return groups
}

func (p *program) returnedTuple(group []*def, takenApart map[*def]int) (shape tuple, ok bool) {
	otherUses := 0
	for _, d := range group {
		otherUses += d.uses - takenApart[d]
		for _, step := range results(d.body.Last()) {
			if p.exactCallee(step) != nil {
				otherUses--
			} else if !shape.admit(p.knownStep(step, d.survey())) {
				return shape, false
			}
		}
	}
	return shape, otherUses == 0 && shape.size > 1
}
