// Package closure makes every function global and closed, from nML to Fml. A
// closure is flat and minimal: it holds the free variables of its function and
// nothing else (Dargaye, chapter 5).
//
//	fun x -> add(x, y)   ⇒   closure f(y)      func f (x) with c = add(x, captured[0](c))
//
// A full call of a known function becomes direct. Whatever is the same on every
// run, such as a list of literals or a function with no free variable, becomes
// static data, which no closure needs to hold.
package closure

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// maxStaticMutable bounds a mutable block in static data, so that its header
// cannot pass for a pointer into the heap.
const maxStaticMutable = 32

type converter struct {
	out     *term.Unit
	free    map[*term.Term][]*term.Var
	vars    map[*term.Var]fact
	globals map[string]fact
	// owner is the Def being converted, after which its functions and data are named.
	owner   string
	symbols map[string]int
	current *function
}

// fact is what is known of a variable or a global.
type fact struct {
	// static is a Const, or the Global of some static data, with the same value.
	static   *term.Term
	function *function
}

// Run converts the closures of u.
func Run(u *term.Unit) *term.Unit {
	u = u.MapDefs(term.Open)
	c := &converter{
		out:     &term.Unit{Name: u.Name, Imports: u.Imports, Source: u.Source, Files: u.Files},
		free:    map[*term.Term][]*term.Var{},
		vars:    map[*term.Var]fact{},
		globals: map[string]fact{},
		symbols: map[string]int{},
		current: &function{},
	}
	used := map[string]bool{}
	u.Walk(func(t *term.Term) {
		if t.Op == term.Global {
			used[t.Sym] = true
		}
	})
	for _, d := range u.Defs {
		term.FreeVars(d.Body, c.free)
		if d.Body.Op == term.Fun {
			c.globals[d.Name] = fact{static: term.NewGlobal(d.Name), function: newFunction(d.Name, d.Label, d.Body)}
		}
	}
	// Values go first, so that functions know which of them are static.
	c.initialiser(u, used)
	for _, d := range u.Defs {
		if d.Body.Op == term.Fun {
			c.owner = d.Name
			c.define(c.globals[d.Name], d.Exported)
		}
	}
	if u.Main != nil {
		c.owner = naming.Init(u.Name)
		term.FreeVars(u.Main, c.free)
		c.procedure(layout.MainSymbol, c.value(u.Main))
	}
	return sweep(c.out)
}

// initialiser converts the Defs that are not functions.
func (c *converter) initialiser(u *term.Unit, used map[string]bool) {
	var steps []*term.Term
	for _, d := range u.Defs {
		if d.Body.Op == term.Fun {
			continue
		}
		c.owner = d.Name
		def := &term.Def{Name: d.Name, Exported: d.Exported, Label: d.Label}
		callee := c.narrow(d.Body)
		body, static := c.topLevel(d.Body)
		switch {
		case static && (body.Op == term.Global || body.Op == term.Const):
			def.Body = body
			c.globals[d.Name] = fact{static: body, function: callee}
		case static:
			def.Body = body
			c.globals[d.Name] = fact{static: term.NewGlobal(d.Name)}
		case d.Exported || used[d.Name]:
			steps = append(steps, &term.Term{Op: term.SetGlobal, Sym: d.Name, Args: []*term.Term{body}})
		default:
			steps = append(steps, body)
		}
		c.out.Defs = append(c.out.Defs, def)
	}
	body := term.NewInt(0)
	for i := len(steps) - 1; i >= 0; i-- {
		body = term.NewSeq(steps[i], body)
	}
	c.procedure(naming.Init(u.Name), body)
}

// topLevel converts a term that is evaluated once, so that even a mutable block can be static.
func (c *converter) topLevel(t *term.Term) (*term.Term, bool) {
	if t.Op == term.Block && t.Mutable && len(t.Args) <= maxStaticMutable {
		return c.block(t, true)
	}
	if t.IsFloatTable() {
		return t, true
	}
	return c.convert(t)
}

// procedure adds an exported function with no parameters, and numbers its labels afresh.
func (c *converter) procedure(name string, body *term.Term) {
	relabel(body)
	c.out.Funcs = append(c.out.Funcs, &term.Func{Name: name, Exported: true, Results: []prim.Kind{prim.Value}, Body: body})
}

// relabel makes labels distinct in a term whose parts come from several Defs.
// Within each part they are distinct already.
func relabel(body *term.Term) {
	labels, last := map[int]int{}, 0
	term.Walk(body, func(t *term.Term) {
		switch t.Op {
		case term.Join, term.Loop:
			last++
			labels[t.Label()] = last
			t.SetLabel(last)
		case term.Jump:
			t.SetLabel(labels[t.Label()])
		}
	})
}

func (c *converter) symbol() string {
	c.symbols[c.owner]++
	return naming.Lifted(c.owner, c.symbols[c.owner])
}

// value converts t, and gives any static data that it is a name.
func (c *converter) value(t *term.Term) *term.Term {
	t, static := c.convert(t)
	if static {
		return c.name(t)
	}
	return t
}

func (c *converter) name(static *term.Term) *term.Term {
	if static.Op == term.Const || static.Op == term.Global {
		return static
	}
	def := &term.Def{Name: c.symbol(), Body: static}
	c.out.Defs = append(c.out.Defs, def)
	return term.NewGlobal(def.Name)
}

// convert converts t in place, and reports whether the result is static data.
func (c *converter) convert(t *term.Term) (*term.Term, bool) {
	switch t.Op {
	case term.Const:
		return t, true
	case term.Ref, term.Global:
		if f := c.known(t); f != nil && f.wide() {
			return c.wrapper(t, f)
		}
		if static := c.fact(t).static; static != nil {
			return static.Shallow(), true
		}
		if t.Op == term.Ref {
			return c.variable(t.Var), false
		}
		return t, false
	case term.Block:
		return c.block(t, !t.Mutable)
	case term.Fun:
		v := &term.Var{}
		return c.functions([]*term.Var{v}, []*term.Term{t}, term.NewRef(v))
	case term.LetRec:
		return c.functions(t.Vars, t.Args[:len(t.Vars)], t.Last())
	case term.Let:
		return c.let(t)
	case term.Apply:
		return c.apply(t), false
	default:
		return t.Update(c.value), false
	}
}

func (c *converter) fact(t *term.Term) fact {
	switch t.Op {
	case term.Ref:
		return c.vars[t.Var]
	case term.Global:
		return c.globals[t.Sym]
	default:
		return fact{}
	}
}

func (c *converter) known(t *term.Term) *function { return c.fact(t).function }

// narrow returns the function that t names, unless a wrapper stands for it as a value.
func (c *converter) narrow(t *term.Term) *function {
	if f := c.known(t); f != nil && !f.wide() {
		return f
	}
	return nil
}

func (c *converter) block(t *term.Term, mayBeStatic bool) (*term.Term, bool) {
	var statics []int
	for i, field := range t.Args {
		var static bool
		if t.Args[i], static = c.convert(field); static {
			statics = append(statics, i)
		}
	}
	if mayBeStatic && len(statics) == len(t.Args) {
		return t, true
	}
	for _, i := range statics {
		t.Args[i] = c.name(t.Args[i])
	}
	return t, false
}

func (c *converter) let(t *term.Term) (*term.Term, bool) {
	bound := t.Args[0]
	single := len(t.Vars) == 1 && !t.Vars[0].Mutable
	if single && bound.Op == term.Fun {
		return c.functions(t.Vars, t.Args[:1], t.Last())
	}
	callee := c.narrow(bound)
	bound, static := c.convert(bound)
	if static {
		bound = c.name(bound)
	}
	switch {
	case single && static:
		c.vars[t.Vars[0]] = fact{static: bound, function: callee}
		return c.convert(t.Last())
	case single && callee != nil:
		c.vars[t.Vars[0]] = fact{function: callee}
	}
	t.Args[0], t.Args[1] = bound, c.value(t.Last())
	return t, false
}
