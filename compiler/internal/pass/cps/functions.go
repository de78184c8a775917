package cps

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
)

// function is one that has a name, and several arguments or results. Its worker
// takes all the arguments at once. The source's name stays with its value, which is curried.
type function struct {
	source, worker *term.Term
	// escapes is set once the value of a local one is needed.
	escapes bool
}

func needsWorker(t *term.Term) bool { return t.Op == term.Fun && (len(t.Vars) > 1 || t.Results() > 0) }

func bindsFunctions(t *term.Term) bool {
	return t.Op == term.LetRec || t.Op == term.Let && len(t.Vars) == 1 && t.Args[0].Op == term.Fun
}

// known returns the function that t names, if that has a worker.
func (c *converter) known(t *term.Term) *function {
	switch t.Op {
	case term.Ref:
		return c.locals[t.Var]
	case term.Global:
		return c.globals[t.Sym]
	default:
		return nil
	}
}

func (c *converter) workerOf(f *function) *term.Term {
	worker := c.abstract(f.source.Vars, max(f.source.Results(), 1), f.source.Last())
	worker.Pos = f.source.Pos
	return worker
}

// value gathers the arguments for the worker.
func (f *function) value() *term.Term {
	params, k := term.CopyVars(f.source.Vars), &term.Var{Name: "k"}
	return curried(f.source.Pos, params, func(last []*term.Var) *term.Term {
		return term.NewFun(append(last, k), term.NewApply(f.worker, term.NewRefs(append(params, k))...))
	})
}

// curried makes a function that takes params one at a time. innermost makes the part that takes the last.
func curried(pos *origin.Pos, params []*term.Var, innermost func(last []*term.Var) *term.Term) *term.Term {
	n := len(params) - 1
	t := innermost([]*term.Var{params[n]})
	t.Pos = pos
	for _, v := range slices.Backward(params[:n]) {
		k := &term.Var{Name: "k"}
		t = term.NewFun([]*term.Var{v, k}, term.NewApply(term.NewRef(k), t))
		t.Pos = pos
	}
	return t
}

// defs gives each Def that has a worker its curried value too. If nothing needs that, closure sweeps it away.
func (c *converter) defs(defs []*term.Def) (converted []*term.Def) {
	for _, d := range defs {
		if needsWorker(d.Body) {
			c.globals[d.Name] = &function{source: d.Body, worker: term.NewGlobal(naming.Worker(d.Name))}
		}
	}
	for _, d := range defs {
		if f := c.globals[d.Name]; f != nil {
			converted = append(converted, &term.Def{Name: f.worker.Sym, Label: d.Label, Body: c.workerOf(f)})
			d.Body = f.value()
		} else {
			d.Body = c.topLevel(d.Body)
		}
		converted = append(converted, d)
	}
	return converted
}

// functions converts a binding of functions, whose converted body is what body gives.
func (c *converter) functions(t *term.Term, body func() *term.Term) *term.Term {
	for i, v := range t.Vars {
		if needsWorker(t.Args[i]) {
			c.locals[v] = &function{source: t.Args[i], worker: term.NewRef(&term.Var{Name: v.Name})}
		}
	}
	group := &term.Term{Op: t.Op, Pos: t.Pos}
	add := func(v *term.Var, fun *term.Term) {
		group.Vars, group.Args = append(group.Vars, v), append(group.Args, fun)
	}
	for i, v := range t.Vars {
		if f := c.locals[v]; f != nil {
			group.Op = term.LetRec
			add(f.worker.Var, c.workerOf(f))
		} else {
			add(v, c.direct(t.Args[i]))
		}
	}
	rest := body()
	for _, v := range t.Vars {
		if f := c.locals[v]; f != nil && f.escapes {
			add(v, f.value())
		}
	}
	group.Args = append(group.Args, rest)
	return group
}

func (c *converter) apply(t *term.Term, k *continuation) *term.Term {
	arity, results := 1, 1
	operands := t.Args
	if f := c.known(t.Args[0]); f != nil && len(t.Args) > len(f.source.Vars) {
		arity, results = len(f.source.Vars), max(f.source.Results(), 1)
		t.Args[0], operands = f.worker, t.Args[1:]
	}
	if results > 1 && k.results == 0 {
		dropping := k
		k = c.then(term.NewVars(results), func() *term.Term { return c.pass(dropping, term.NewInt(0)) })
	}
	var call func(f *term.Term, args []*term.Term, arity int) *term.Term
	call = func(f *term.Term, args []*term.Term, arity int) *term.Term {
		next := k
		if len(args) > arity {
			g := &term.Var{}
			next = c.then([]*term.Var{g}, func() *term.Term { return call(term.NewRef(g), args[arity:], 1) })
		}
		applied := term.NewApply(f, append(args[:arity:arity], next.reify())...)
		applied.Pos = t.Pos
		return applied
	}
	whole := func() *term.Term { return call(t.Args[0], t.Args[1:], arity) }
	if c.naive {
		return c.sequence(operands, func(int) bool { return true }, whole)
	}
	return c.operands(operands, len(t.Args)-1 > arity, whole)
}
