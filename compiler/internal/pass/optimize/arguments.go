package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// site is a full call of a global function.
type site struct {
	call   *term.Term
	caller *def
}

// callSites lists the calls of each function.
func (p *program) callSites() map[*def][]site {
	sites := map[*def][]site{}
	for _, d := range p.code() {
		term.Walk(d.body, func(t *term.Term) {
			if callee := p.callee(t); callee != nil {
				sites[callee] = append(sites[callee], site{t, d})
			}
		})
	}
	return sites
}

// parameter is what all the calls of a function say of one of its parameters.
type parameter struct {
	// constant is the one literal or global that it is given, unless it varies.
	constant *term.Term
	varies   bool
	// needed is set if it is used other than by being passed on to a parameter that is not.
	needed   bool
	passed   int32
	from, to []*parameter
}

func (q *parameter) receive(constant *term.Term) {
	switch {
	case q.varies || constant != nil && q.constant != nil && sameAtom(constant, q.constant):
		return
	case constant == nil || q.constant != nil:
		q.constant, q.varies = nil, true
	default:
		q.constant = constant
	}
	for _, next := range q.to {
		next.receive(q.constant)
	}
}

func (q *parameter) need() {
	if !q.needed {
		q.needed = true
		for _, previous := range q.from {
			previous.need()
		}
	}
}

// trimArguments drops the parameters that a function does not need, such as
// Coq's erased proofs, and those that are the same constant at every call.
func trimArguments(p *program) {
	sites, params := p.callSites(), map[*def][]*parameter{}
	functions := slices.DeleteFunc(slices.Clone(p.functions), func(d *def) bool { return !d.private() })
	for _, d := range functions {
		for range d.body.Vars {
			params[d] = append(params[d], &parameter{})
		}
	}
	eachArgument := func(visit func(arg *term.Term, from, to *parameter)) {
		for _, d := range functions {
			for _, s := range sites[d] {
				for i, to := range params[d] {
					var from *parameter
					if k := slices.Index(s.caller.body.Vars, s.call.Args[1+i].Var); k >= 0 && params[s.caller] != nil {
						from = params[s.caller][k]
					}
					visit(s.call.Args[1+i], from, to)
				}
			}
		}
	}
	eachArgument(func(_ *term.Term, from, to *parameter) {
		if from != nil {
			from.to, to.from, from.passed = append(from.to, to), append(to.from, from), from.passed+1
		}
	})
	eachArgument(func(arg *term.Term, from, to *parameter) {
		if arg.Op == term.Const || arg.Op == term.Global {
			to.receive(arg)
		} else if from == nil {
			to.receive(nil)
		}
	})
	for _, d := range functions {
		for i, v := range d.body.Vars {
			if d.survey().of(v).uses > params[d][i].passed {
				params[d][i].need()
			}
		}
	}
	for _, d := range functions {
		trim(d, params[d], sites[d])
	}
}

func trim(d *def, params []*parameter, sites []site) {
	drop := make([]bool, len(params))
	for i, q := range params {
		drop[i] = !q.needed || q.constant != nil
	}
	// A function keeps one parameter at least.
	if drop[0] = drop[0] && slices.Contains(drop, false); !slices.Contains(drop, true) && params[0].constant == nil {
		return
	}
	fun := d.body
	vars := slices.Clone(fun.Vars)
	for i, q := range params {
		switch {
		case q.constant != nil && q.needed:
			fun.Args[0], vars[i] = term.NewLet(vars[i], q.constant, fun.Last()), &term.Var{}
		case drop[i]:
			fun.Args[0] = term.NewLet(vars[i], term.NewInt(0), fun.Last())
		}
	}
	fun.Vars = without(vars, drop)
	d.set(fun)
	for _, s := range sites {
		s.call.Args = append(s.call.Args[:1], without(s.call.Args[1:], drop)...)
		s.caller.census = nil
	}
}

// raiseArities gives a function the further arguments that all its callers
// apply its result to, so that it need not build a closure for them.
//
//	f = fun x -> if x then g else h;  f(a, b)   ⇒   f = fun x, y -> if x then g(y) else h(y)
func raiseArities(p *program) {
	sites := p.callSites()
	for _, d := range p.functions {
		if !d.private() || d.body.Results() > 0 {
			continue
		}
		inTail, guarded := map[*term.Term]bool{}, false
		mapTails(d.body.Last(), func(step *term.Term, isGuarded bool) *term.Term {
			inTail[step], guarded = true, guarded || isGuarded
			return step
		})
		extra, outside := maxParams-d.arity(), false
		for _, s := range sites[d] {
			if !inTail[s.call] {
				extra, outside = min(extra, len(s.call.Args)-1-d.arity()), true
			}
		}
		if extra <= 0 || guarded || !outside {
			continue
		}
		more := term.NewVars(extra)
		d.body.Vars = slices.Concat(d.body.Vars, more)
		d.body.Args[0] = mapResults(d.body.Last(), func(step *term.Term) *term.Term {
			if step.Op == term.Apply {
				step.Args = slices.Concat(step.Args, term.NewRefs(more))
				return step
			}
			return named(step, func(f *term.Term) *term.Term { return term.NewApply(f, term.NewRefs(more)...) })
		})
		d.set(d.body)
	}
}
