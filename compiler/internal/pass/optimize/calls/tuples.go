package calls

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// SpreadArguments passes the fields of a small immutable block to a function.
//
//	f = fun p -> … field[0](p) …;  f(block(a, b))   ⇒   f = fun x, y -> let p = block(x, y) in …;  f(a, b)
//
// All its uses must be full calls, and it must only take the block apart.
func SpreadArguments(p *program.Program) {
	sites := p.CallSites()
	type change struct {
		d     *program.Def
		i     int
		shape analysis.Tuple
	}
	var changes []change
	for _, d := range p.Functions() {
		if !d.Private() || d.Arity() > analysis.MaxParams/2 {
			continue
		}
		for i := range slices.Backward(d.Body.Vars) {
			if shape, ok := passedTuple(p, d, i, sites[d]); ok {
				changes = append(changes, change{d, i, shape})
			}
		}
	}
	for _, c := range changes {
		calls := make([]*term.Term, len(sites[c.d]))
		for k, s := range sites[c.d] {
			calls[k] = s.Call
			s.Caller.Changed()
		}
		c.shape.SpreadParameter(c.d.Body, c.i, calls, 1)
		c.d.Changed()
	}
}

func passedTuple(p *program.Program, d *program.Def, i int, sites []program.Site) (shape analysis.Tuple, ok bool) {
	v := d.Body.Vars[i]
	u, passed, built, unknown := d.Census().Of(v), int32(0), false, false
	for _, s := range sites {
		arg := s.Call.Args[1+i]
		switch step := p.KnownStep(arg, s.Caller.Census()); {
		case analysis.IsRef(arg, v):
			passed++
		case step.Op != term.Block:
			unknown = true
		case !shape.Admit(step):
			return shape, false
		default:
			built = built || arg.Op == term.Ref
		}
	}
	// Other callers may load the fields only if the function would load them first thing.
	return shape, built && u.Uses == u.Reads+passed && (!unknown || readFirst(d.Body.Last(), v) >= shape.Size && readsWithin(d, v, shape.Size))
}

// readFirst returns the size that v must have for the loads with which t starts.
func readFirst(t *term.Term, v *term.Var) (size int) {
	for ; t.Op == term.Let && t.Args[0].Op == term.Prim && t.Args[0].Effects() == 0; t = t.Last() {
		if load := t.Args[0]; load.Prim == prim.Field && analysis.IsRef(load.Args[0], v) {
			size = max(size, load.Imm()+1)
		}
	}
	return size
}

// readsWithin reports whether d reads no field of v beyond size. With a cast, it may be given blocks of several sizes.
func readsWithin(d *program.Def, v *term.Var, size int) bool {
	within := true
	term.Walk(d.Body, func(t *term.Term) {
		within = within && (!t.IsPrim(prim.Field) || !analysis.IsRef(t.Args[0], v) || t.Imm() < size)
	})
	return within
}

// SpreadResults makes a function return the fields of the small immutable block that it builds.
//
//	f = fun x -> block(a, b);  let p = f(y) in e   ⇒   f = fun x -> values(a, b);  let u, v = f(y) in let p = block(u, v) in e
//
// Its callers must only take the block apart. Functions that return each other's
// results change together, so that a tail call stays one.
func SpreadResults(p *program.Program) {
	takenApart := map[*program.Def]int{}
	for _, d := range p.Code() {
		term.Walk(d.Body, func(t *term.Term) {
			if analysis.BindsOne(t) {
				if callee, u := p.ExactCallee(t.Args[0]), d.Census().Of(t.Vars[0]); callee != nil && u.Uses == u.Reads+u.Tests {
					takenApart[callee]++
				}
			}
		})
	}
	shapes := map[*program.Def]analysis.Tuple{}
	for _, group := range tailGroups(p) {
		if shape, ok := returnedTuple(p, group, takenApart); ok {
			for _, d := range group {
				shapes[d] = shape
			}
		}
	}
	for _, d := range p.Code() {
		shape, spread := shapes[d]
		if !spread && !slices.ContainsFunc(d.Mentions(), func(callee *program.Def) bool { return shapes[callee].Size > 0 }) {
			continue
		}
		if spread {
			d.Body.SetResults(shape.Size)
			d.Body.Args[0] = analysis.MapResults(d.Body.Last(), func(step *term.Term) *term.Term {
				if step.Op == term.Apply {
					return step
				}
				return analysis.Named(step, func(block *term.Term) *term.Term {
					pos := cmp.Or(step.Pos, d.Body.Pos.Own())
					return &term.Term{Op: term.Values, Args: shape.Fields(block, pos), Pos: pos}
				})
			})
		}
		d.Set(analysis.Rewrite(d.Body, func(t *term.Term) *term.Term {
			if analysis.BindsOne(t) {
				if shape, ok := shapes[p.ExactCallee(t.Args[0])]; ok {
					t.Vars, t.Args[1] = shape.Rebuild(t.Vars[0], t.Last(), t.Args[0].Pos)
				}
			}
			return t
		}))
	}
}

// tailGroups partitions the functions by the calls whose results they return.
func tailGroups(p *program.Program) (groups [][]*program.Def) {
	functions, neighbours := p.Functions(), map[*program.Def][]*program.Def{}
	for _, d := range functions {
		for _, step := range analysis.Results(d.Body.Last()) {
			if callee := p.ExactCallee(step); callee != nil {
				neighbours[d], neighbours[callee] = append(neighbours[d], callee), append(neighbours[callee], d)
			}
		}
	}
	seen := map[*program.Def]bool{}
	for _, d := range functions {
		if seen[d] {
			continue
		}
		group := []*program.Def{d}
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

func returnedTuple(p *program.Program, group []*program.Def, takenApart map[*program.Def]int) (shape analysis.Tuple, ok bool) {
	otherUses := 0
	for _, d := range group {
		otherUses += d.Uses - takenApart[d]
		for _, step := range analysis.Results(d.Body.Last()) {
			if p.ExactCallee(step) != nil {
				otherUses--
			} else if !shape.Admit(p.KnownStep(step, d.Census())) {
				return shape, false
			}
		}
	}
	return shape, otherUses == 0 && shape.Size > 1
}
