package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// rewriter makes a changed copy of a function, for the steps from Cminor to Cminor.
type rewriter struct {
	emitter
	arithmetic
	places map[cminor.Stmt]cminor.Place
	// tries counts the Trys in whose body the current statement stands.
	tries int
}

// mapFuncs returns a copy of u in which each function that has a chosen call has the body that rewrite emits.
func mapFuncs(u *cminor.Unit, m layout.Machine, chosen func(*cminor.Call) bool, rewrite func(r *rewriter, body []cminor.Stmt)) *cminor.Unit {
	out, words := *u, newArithmetic(m)
	out.Funcs = slices.Clone(u.Funcs)
	for i, f := range u.Funcs {
		s := survey{chosen: chosen}
		if s.read(f.Body); !s.found {
			continue
		}
		fn := *f
		fn.Vars, fn.Places = slices.Clip(f.Vars), nil
		r := &rewriter{emitter: emitter{fn: &fn, lastLabel: s.lastLabel}, arithmetic: words, places: f.Places}
		rewrite(r, f.Body)
		fn.Body, out.Funcs[i] = r.code, &fn
	}
	return &out
}

type survey struct {
	chosen    func(*cminor.Call) bool
	found     bool
	lastLabel cminor.Label
}

func (v *survey) read(body []cminor.Stmt) {
	for _, s := range body {
		switch s := s.(type) {
		case *cminor.Call:
			v.found = v.found || v.chosen(s)
		case *cminor.If:
			v.read(s.Then)
			v.read(s.Else)
		case *cminor.Try:
			v.read(s.Body)
			v.read(s.Handler)
		case *cminor.Block:
			v.lastLabel = max(v.lastLabel, s.Label)
			v.read(s.Body)
		case *cminor.Loop:
			v.lastLabel = max(v.lastLabel, s.Label)
			v.read(s.Body)
		}
	}
}

// at makes the place of s that of the statements to come.
func (r *rewriter) at(s cminor.Stmt) { r.place = r.places[s] }

// copyOf returns what rewrite emits for body.
func (r *rewriter) copyOf(body []cminor.Stmt, rewrite func([]cminor.Stmt)) []cminor.Stmt {
	return r.nested(func() {
		r.code = slices.Grow(r.code, len(body))
		rewrite(body)
	})
}

// replaceCalls emits body, but for each Call what replace emits.
func (r *rewriter) replaceCalls(body []cminor.Stmt, replace func(*cminor.Call)) {
	inside := func(body []cminor.Stmt) { r.replaceCalls(body, replace) }
	for _, s := range body {
		r.at(s)
		switch s := s.(type) {
		case *cminor.Call:
			replace(s)
		case *cminor.If:
			r.emit(&cminor.If{Condition: s.Condition, Then: r.copyOf(s.Then, inside), Else: r.copyOf(s.Else, inside), Unlikely: s.Unlikely})
		case *cminor.Block:
			r.emit(&cminor.Block{Label: s.Label, Body: r.copyOf(s.Body, inside)})
		case *cminor.Loop:
			r.emit(&cminor.Loop{Label: s.Label, Body: r.copyOf(s.Body, inside)})
		case *cminor.Try:
			r.tries++
			protected := r.copyOf(s.Body, inside)
			r.tries--
			r.emit(&cminor.Try{Body: protected, Var: s.Var, Handler: r.copyOf(s.Handler, inside)})
		default:
			r.emit(s)
		}
	}
}
