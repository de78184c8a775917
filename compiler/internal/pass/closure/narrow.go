package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Narrow leaves no Apply with more than layout.MaxApply arguments, and lets only
// Calls name a Fun that takes more. A longer application is staged. A wide function
// that is needed as a value becomes a worker, to which its Calls go, and its name
// goes to a wrapper that gathers the arguments.
//
//	let f = fun a, …, g -> e   ⇒   letrec w = fun a, …, g -> e and f = fun a, …, f -> fun g -> call(w, a, …, g)
//
// A function that is given too few arguments only waits, so the wrapper means what
// it did. There is one wrapper a function, so all uses of the name are the same value.
func Narrow(u *term.Unit) *term.Unit { return usual.narrow(u) }

func (m mode) narrow(u *term.Unit) *term.Unit {
	n := &narrower{mode: m, escapes: m.wideValues(u), workers: map[name]name{}}
	symbols := newSymbols(u)
	for _, d := range u.Defs {
		if global := (name{global: d.Name}); n.escapes[global] > 0 {
			worker := symbols.fresh(d.Name)
			if m == provable {
				worker = naming.Hidden(worker)
			}
			n.workers[global] = name{global: worker}
		}
	}
	out := *u
	out.Defs = make([]*term.Def, 0, len(u.Defs))
	for _, d := range u.Defs {
		def := *d
		def.Body = n.bound(d.Body)
		if worker, wrapped := n.workers[name{global: d.Name}]; wrapped {
			out.Defs = append(out.Defs, &term.Def{Name: worker.global, Label: d.Label, Body: def.Body})
			def.Body = wrapper(worker, d.Body)
		}
		out.Defs = append(out.Defs, &def)
	}
	if u.Main != nil {
		out.Main = n.term(u.Main)
	}
	return &out
}

type narrower struct {
	mode    mode
	escapes map[name]int
	workers map[name]name
}

func isWide(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) > layout.MaxApply }

// wideValues counts, for each name of a wide function, the uses that are not Calls.
// Provable keeps the closure of any Def whose name is not private, so that is a use too.
func (m mode) wideValues(u *term.Unit) map[name]int {
	uses := map[name]int{}
	count := func(t *term.Term, n int) {
		if before, wide := uses[nameOf(t)]; wide {
			uses[nameOf(t)] = before + n
		}
	}
	for _, d := range u.Defs {
		if isWide(d.Body) && (d.Exported || m == provable && !naming.IsPrivate(d.Name)) {
			uses[name{global: d.Name}] = 1
		} else if isWide(d.Body) {
			uses[name{global: d.Name}] = 0
		}
	}
	u.Walk(func(t *term.Term) {
		switch {
		case t.Op == term.Ref || t.Op == term.Global:
			count(t, 1)
		case t.Op == term.Call:
			count(t.Args[0], -1)
		case bindsFunctions(t):
			for i, v := range t.Vars {
				if isWide(t.Args[i]) {
					uses[name{variable: v}] = 0
				}
			}
		}
	})
	return uses
}

// bound rewrites a term that has a name, and so may stay wide.
func (n *narrower) bound(t *term.Term) *term.Term {
	if t.Op == term.Fun {
		return t.Rewrite(n.term)
	}
	return n.term(t)
}

func (n *narrower) term(t *term.Term) *term.Term {
	if bindsFunctions(t) {
		return n.functions(t)
	}
	out := t.Rewrite(n.term)
	switch {
	case isWide(t):
		worker := &term.Var{}
		return term.NewLet(worker, out, wrapper(name{variable: worker}, t))
	case t.Op == term.Apply && len(t.Args)-1 > layout.MaxApply:
		return n.mode.stage(out, term.Apply, layout.MaxApply)
	case t.Op == term.Call:
		if worker, wrapped := n.workers[nameOf(t.Args[0])]; wrapped {
			return t.With(out, 0, worker.use())
		}
	}
	return out
}

func (n *narrower) functions(t *term.Term) *term.Term {
	var wrapped []int
	for i, v := range t.Vars {
		if n.escapes[name{variable: v}] > 0 {
			n.workers[name{variable: v}] = name{variable: &term.Var{Name: v.Name}}
			wrapped = append(wrapped, i)
		}
	}
	out := t
	for i := range t.Vars {
		out = t.With(out, i, n.bound(t.Args[i]))
	}
	body := n.term(t.Last())
	if len(wrapped) == 0 {
		return t.With(out, len(t.Vars), body)
	}
	group := &term.Term{Op: term.LetRec, Vars: slices.Clone(t.Vars), Args: slices.Clone(out.Args[:len(t.Vars)]), Pos: t.Pos}
	for _, i := range wrapped {
		worker := n.workers[name{variable: t.Vars[i]}]
		group.Vars[i] = worker.variable
		group.Vars, group.Args = append(group.Vars, t.Vars[i]), append(group.Args, wrapper(worker, t.Args[i]))
	}
	group.Args = append(group.Args, body)
	return group
}

// wrapper takes the arguments of fun a few at a time, and then calls its worker.
func wrapper(worker name, fun *term.Term) *term.Term {
	params := term.NewVars(len(fun.Vars))
	t := term.NewApply(worker.use(), term.NewRefs(params)...).At(fun.Pos.Own())
	t.Op = term.Call
	return curried(fun, params, t)
}
