package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// rounder runs the simplifier once over the program. It simplifies a function
// when it first meets a call, so callees come before their callers.
type rounder struct {
	*program
}

// roundState is what a round knows of a def.
type roundState struct {
	started, finished bool
	// callsItself is set if the def is on a cycle of calls that inlining must not unroll.
	callsItself bool
	selfCalls   int32
	// cycle is the same for functions that call each other, and else 0.
	cycle int
	// looped is set if its calls of itself have become jumps.
	looped bool
}

func simplify(p *program) {
	r := &rounder{program: p}
	for _, d := range p.code() {
		d.round = roundState{}
	}
	for i, group := range p.recursiveGroups() {
		for _, d := range group {
			if len(group) > 1 {
				d.round.cycle = i + 1
			}
		}
	}
	values := p.values
	p.values = nil
	for _, d := range values {
		r.simplifyDef(d)
		if p.on(switchFunctors) && d.uses > 0 {
			r.spread(d)
		}
		p.add(d)
	}
	// What remains is the functions that are only passed around.
	work, seen := slices.Clone(p.values), map[*def]bool{}
	for i := 0; i < len(work); i++ {
		if work[i].isFunction() {
			r.demand(work[i])
		}
		term.Walk(work[i].body, func(t *term.Term) {
			if t.Op != term.Global {
				return
			}
			if d := p.byName[t.Sym]; d != nil && !seen[d] {
				seen[d], work = true, append(work, d)
			}
		})
	}
}

func (r *rounder) demand(d *def) {
	switch {
	case !d.round.started:
		r.simplifyDef(d)
	case !d.round.finished:
		d.round.callsItself = true
	}
}

// simplifyDef tidies up after the passes that look at one def, so that its callers see it at its best.
func (r *rounder) simplifyDef(d *def) {
	const maxTurns = 3
	d.round.started = true
	d.round.callsItself = d.isFunction() && countSelfCalls(d) > 0
	r.copyDef(d)
	for turn := 0; turn < maxTurns && r.improve(d); turn++ {
		r.copyDef(d)
	}
	if d.isFunction() {
		d.round.selfCalls = countSelfCalls(d)
		d.round.callsItself = d.round.selfCalls > 0 || d.round.callsItself && !d.round.looped
	}
	d.round.finished = true
}

func (r *rounder) copyDef(d *def) {
	s := &simplifier{
		rounder: r, def: d, known: map[*term.Var]*term.Term{}, recursive: map[*term.Var]bool{},
		facts:   facts{shapes: map[*term.Var]shape{}, available: map[operation]*term.Var{}},
		context: context{once: true, hot: d.round.callsItself || d.round.cycle != 0},
		room:    maxGrown - d.survey().size,
	}
	// Callers go on reading the old body until the new one is whole.
	d.set(clean(s.scoped(d.body, newEnv(d.survey()))))
}

// improve runs the passes that look at one def, and reports whether any changed it.
func (r *rounder) improve(d *def) bool {
	before := d.survey()
	if r.on(switchLoops) {
		r.makeLoops(d)
	}
	if r.on(switchRaises) {
		r.shortenRaises(d)
	}
	if r.on(switchRefs) {
		unboxRefs(d)
	}
	if r.on(switchCases) {
		r.fuseCases(d)
	}
	if r.on(switchTuples) {
		r.spreadJumps(d)
	}
	return d.census != before
}

func countSelfCalls(d *def) (n int32) {
	term.Walk(d.body, func(t *term.Term) {
		if d.namedBy(t) {
			n++
		}
	})
	return n
}

// spread makes a global of each binding of a value that holds functions, such as
// an applied functor. Its functions are then closed, and known to all callers.
func (r *rounder) spread(d *def) {
	var binders []*term.Term
	result, hasFunction := d.body, false
	for ; result.Op == term.Let || result.Op == term.LetRec; result = result.Last() {
		if result.Op == term.Let && (len(result.Vars) > 1 || len(result.Vars) == 1 && result.Vars[0].Mutable) {
			return
		}
		binders = append(binders, result)
		hasFunction = hasFunction || result.Args[0].Op == term.Fun || result.Args[0].IsPrim(prim.NewException)
	}
	final := d.survey().bound(result)
	if final.Op == term.Block {
		hasFunction = hasFunction || slices.ContainsFunc(final.Args, func(field *term.Term) bool { return r.function(field) != nil })
	}
	if len(binders) == 0 || final.Op != term.Fun && (final.Op != term.Block || !hasFunction) {
		return
	}
	names := map[*term.Var]string{}
	globalise := func(t *term.Term) *term.Term {
		return rewrite(t, func(t *term.Term) *term.Term {
			if name, ok := names[t.Var]; ok {
				return term.NewGlobal(name)
			}
			return t
		})
	}
	for _, binder := range binders {
		for _, v := range binder.Vars {
			names[v] = r.newName(d.name)
		}
		for i, bound := range binder.Args[:len(binder.Args)-1] {
			part := &def{name: r.newName(d.name), body: globalise(bound)}
			if len(binder.Vars) > 0 {
				part.name, part.label = names[binder.Vars[i]], binder.Vars[i].Name
			}
			// A function is simplified again on demand, now that more is known.
			part.round.finished = !part.isFunction()
			r.add(part)
		}
	}
	d.set(globalise(result))
}
