package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Convert is the thesis's translation, from what Narrow gives to Fml. The two sides
// have the same nodes, except that:
//
//   - A Fun is a Func, and a Closure of its free variables in order of first use. In
//     the Func, a free variable is a slot of the closure, and its own name the closure.
//   - A Call names its callee's Func, and passes the closure last unless the callee is
//     a Def. The name of a function never changes, so it can be read after the arguments.
//   - A Def that is a function or static data stays a Def. Any other is a cell, which
//     the unit's initialisation fills in its turn if anything can read it.
func Convert(u *term.Unit) *term.Unit { return usual.convert(u) }

func (m mode) convert(u *term.Unit) *term.Unit {
	c := &converter{
		mode:    m,
		out:     &term.Unit{Name: u.Name, Imports: u.Imports, Source: u.Source, Files: u.Files},
		symbols: newSymbols(u), boundIn: map[*term.Var]*frame{}, funcs: map[*term.Var]string{},
	}
	read := map[string]bool{}
	u.Walk(func(t *term.Term) {
		if t.Op == term.Global {
			read[t.Sym] = true
		}
	})
	statics, start := functionsOf(u), c.procedure(naming.Init(u.Name))
	var steps []*term.Term
	for _, d := range u.Defs {
		c.owner = d.Name
		def := *d
		switch {
		case d.Body.Op == term.Fun:
			c.function(d.Name, d.Label, d.Body, &frame{})
			def.Body = &term.Term{Op: term.Closure, Sym: d.Name, Pos: d.Body.Pos}
		case statics.admit(d, m.mutableData(u)):
		case d.Exported || read[d.Name] || m == provable && !naming.IsPrivate(d.Name):
			def.Body, steps = nil, append(steps, &term.Term{Op: term.SetGlobal, Sym: d.Name, Args: []*term.Term{c.topLevel(d.Body)}, Pos: d.Body.Pos.Outermost().WithoutLine()})
		default:
			steps = append(steps, c.topLevel(d.Body))
			continue
		}
		c.out.Defs = append(c.out.Defs, &def)
	}
	start.Body = term.NewInt(0)
	for _, step := range slices.Backward(steps) {
		start.Body = term.NewSeq(step, start.Body)
	}
	if u.Main != nil {
		c.owner = naming.Init(u.Name)
		main := c.procedure(layout.MainSymbol)
		main.Body = c.topLevel(u.Main)
	}
	return c.out
}

type converter struct {
	mode    mode
	out     *term.Unit
	symbols symbols
	// owner is the Def being converted, after which its functions are named.
	owner   string
	current *frame
	boundIn map[*term.Var]*frame
	// funcs gives the Func of each variable that is bound to a Fun.
	funcs map[*term.Var]string
	// lastLabel is the greatest label so far in the code outside all functions.
	lastLabel int
}

// frame is a Fun that is being converted, or a top-level term.
type frame struct {
	// self is the variable that names the function, if any, and closure its last
	// parameter, which a Def lacks.
	self, closure *term.Var
	captured      []*term.Var
	slots         map[*term.Var]int
	// labels is set in a top-level term. Those share one Func, so their labels are numbered afresh.
	labels map[int]int
}

// procedure adds an exported function with no parameters.
func (c *converter) procedure(symbol string) *term.Func {
	f := &term.Func{Name: symbol, Exported: true, Results: []prim.Kind{prim.Value}}
	c.out.Funcs = append(c.out.Funcs, f)
	return f
}

func (c *converter) topLevel(t *term.Term) *term.Term {
	c.current = &frame{labels: map[int]int{}}
	return c.term(t)
}

func (c *converter) bind(vars []*term.Var) {
	for _, v := range vars {
		c.boundIn[v] = c.current
	}
}

func (c *converter) term(t *term.Term) *term.Term {
	switch {
	case t.Op == term.Ref && c.boundIn[t.Var] != c.current:
		return c.variable(t.Var)
	case t.Op == term.Fun:
		return c.function(c.symbols.fresh(c.owner), "", t, &frame{closure: &term.Var{}})
	case t.Op == term.Call:
		return c.call(t)
	case bindsFunctions(t):
		return c.functions(t)
	case c.current.labels != nil && (t.Op == term.Join || t.Op == term.Loop || t.Op == term.Jump):
		if t.Op != term.Jump {
			c.lastLabel++
			c.current.labels[t.Label()] = c.lastLabel
		}
		t = t.Shallow()
		t.SetLabel(c.current.labels[t.Label()])
	}
	c.bind(t.Vars)
	return t.Rewrite(c.term)
}

// variable reaches v from the current frame, and gives it a slot at its first use there.
func (c *converter) variable(v *term.Var) *term.Term {
	f := c.current
	switch {
	case c.boundIn[v] == f:
		return term.NewRef(v)
	case v == f.self:
		return term.NewRef(f.closure)
	}
	slot, held := f.slots[v]
	if !held {
		if f.slots == nil {
			f.slots = map[*term.Var]int{}
		}
		slot = len(f.captured)
		f.slots[v], f.captured = slot, append(f.captured, v)
	}
	return term.NewIndexed(prim.Captured, slot, term.NewRef(f.closure))
}

// function adds the Func of fun, and returns the term that builds its closure.
func (c *converter) function(symbol, label string, fun *term.Term, f *frame) *term.Term {
	out := &term.Func{Name: symbol, Label: label, Pos: fun.Pos, Params: fun.Vars, Results: make([]prim.Kind, max(fun.Results(), 1))}
	if f.closure != nil {
		out.Params, out.HasClosure = append(slices.Clip(out.Params), f.closure), true
	}
	c.out.Funcs = append(c.out.Funcs, out)
	outer := c.current
	c.current = f
	c.bind(fun.Vars)
	out.Body = c.term(fun.Last())
	c.current = outer
	closure := &term.Term{Op: term.Closure, Sym: symbol, Pos: fun.Pos}
	for _, v := range f.captured {
		closure.Args = append(closure.Args, c.variable(v))
	}
	// boundIn keeps the frame.
	f.slots, f.captured = nil, nil
	return closure
}

// functions converts a group of functions, which may name each other, and the body in their scope.
func (c *converter) functions(t *term.Term) *term.Term {
	c.bind(t.Vars)
	for _, v := range t.Vars {
		c.funcs[v] = c.symbols.fresh(c.owner)
	}
	out := &term.Term{Op: term.LetRec, Vars: t.Vars}
	for i, v := range t.Vars {
		out.Args = append(out.Args, c.function(c.funcs[v], v.Name, t.Args[i], &frame{self: v, closure: &term.Var{Name: v.Name}}))
	}
	out.Args = append(out.Args, c.term(t.Last()))
	if t.Op == term.Let || len(t.Vars) == 1 && c.mode == usual {
		// No closure holds itself.
		out.Op = term.Let
	}
	return out
}

func (c *converter) call(t *term.Term) *term.Term {
	callee := t.Args[0]
	out := &term.Term{Op: term.Call, Sym: callee.Sym, Args: make([]*term.Term, 0, len(t.Args)), Pos: t.Pos}
	for _, arg := range t.Args[1:] {
		out.Args = append(out.Args, c.term(arg))
	}
	if callee.Op == term.Ref {
		out.Sym, out.Args = c.funcs[callee.Var], append(out.Args, c.variable(callee.Var))
	}
	return out
}
