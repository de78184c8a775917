// Package calls holds the rewrites that change how functions are called. Each
// changes a function together with all its calls, or leaves a wrapper in its
// place. All but SplitDefaults take the simplifier's output.
package calls

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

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
	case q.varies || constant != nil && q.constant != nil && analysis.SameAtom(constant, q.constant):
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

// TrimArguments drops the parameters that a function does not need, such as
// Coq's erased proofs, and those that are the same constant at every call.
//
//	f = fun proof, n -> … f(proof, m) …;  f(p, 3)   ⇒   f = fun n -> … f(m) …;  f(3)
//
// One that may not be inlined keeps them all. All its uses must be full calls. A parameter that is not needed is passed only
// to others that are not, so every use of it goes too: no value has to stand in for it.
func TrimArguments(p *program.Program) {
	sites, params := p.CallSites(), map[*program.Def][]*parameter{}
	functions := slices.DeleteFunc(p.Functions(), func(d *program.Def) bool { return !d.Private() || d.Body.Inlining == term.InlineNever })
	byVar := map[*term.Var]*parameter{}
	for _, d := range functions {
		for _, v := range d.Body.Vars {
			byVar[v] = &parameter{}
			params[d] = append(params[d], byVar[v])
		}
	}
	eachArgument := func(visit func(arg *term.Term, from, to *parameter)) {
		for _, d := range functions {
			for _, s := range sites[d] {
				for i, to := range params[d] {
					visit(s.Call.Args[1+i], byVar[s.Call.Args[1+i].Var], to)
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
		for i, v := range d.Body.Vars {
			if d.Census().Of(v).Uses > params[d][i].passed {
				params[d][i].need()
			}
		}
	}
	for _, d := range functions {
		trim(d, params[d], sites[d])
	}
}

func trim(d *program.Def, params []*parameter, sites []program.Site) {
	drop := make([]bool, len(params))
	for i, q := range params {
		drop[i] = !q.needed || q.constant != nil
	}
	unit := term.NewInt(0)
	takesUnit := len(params) == 1 && !params[0].needed && params[0].passed == 0 && len(params[0].from) == 0 &&
		params[0].constant != nil && analysis.SameAtom(params[0].constant, unit)
	if takesUnit || !slices.Contains(drop, true) {
		return
	}
	fun := d.Body
	for i, q := range params {
		if q.needed && q.constant != nil {
			fun.Args[0] = term.NewLet(fun.Vars[i], q.constant, fun.Last())
		}
	}
	// A function keeps one parameter at least. It is a new one, of no number's type.
	var filler []*term.Term
	if fun.Vars = analysis.Without(fun.Vars, drop); len(fun.Vars) == 0 {
		fun.Vars, filler = term.NewVars(1), []*term.Term{unit}
	}
	d.Changed()
	for _, s := range sites {
		s.Call.Args = slices.Concat(s.Call.Args[:1], filler, analysis.Without(s.Call.Args[1:], drop))
		s.Caller.Changed()
	}
}
