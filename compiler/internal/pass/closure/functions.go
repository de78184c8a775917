package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// function is a Fun on its way to becoming a Func.
type function struct {
	name, label string
	source      *term.Term
	// self is the variable that names the function, and closure its last
	// parameter. A static function has neither.
	self, closure *term.Var
	slots         map[*term.Var]int
}

func newFunction(name, label string, source *term.Term) *function {
	return &function{name: name, label: label, source: source}
}

func (f *function) arity() int { return len(f.source.Vars) }

// wide reports whether f takes more arguments than a closure can be given.
func (f *function) wide() bool { return f.arity() > layout.MaxApply }

// variable reaches v, which is not static, from the function being converted.
func (c *converter) variable(v *term.Var) *term.Term {
	f := c.current
	if v == f.self {
		return term.NewRef(f.closure)
	}
	if slot, ok := f.slots[v]; ok {
		return term.NewIndexed(prim.Captured, slot, term.NewRef(f.closure))
	}
	return term.NewRef(v)
}

// functions converts a group of functions, which may name each other, and the body in their scope.
func (c *converter) functions(vars []*term.Var, funs []*term.Term, body *term.Term) (*term.Term, bool) {
	group := make([]*function, len(vars))
	for i, v := range vars {
		group[i] = newFunction(c.symbol(), v.Name, funs[i])
	}
	c.findStatic(vars, group)
	result := &term.Term{Op: term.LetRec}
	for i, v := range vars {
		if c.vars[v].static == nil {
			result.Vars = append(result.Vars, v)
			result.Args = append(result.Args, c.capture(v, group[i]))
		}
	}
	for _, v := range vars {
		c.define(c.vars[v], false)
	}
	if len(result.Vars) == 0 {
		return c.convert(body)
	}
	body = c.value(body)
	if len(result.Vars) > 1 {
		result.Args = append(result.Args, body)
		return result, false
	}
	if body.Op == term.Ref && body.Var == result.Vars[0] {
		return result.Args[0], false
	}
	return term.NewLet(result.Vars[0], result.Args[0], body), false
}

// findStatic records the facts of a group. A function is static unless it
// reaches, maybe through others of the group, a variable that is not.
func (c *converter) findStatic(vars []*term.Var, group []*function) {
	for i, v := range vars {
		c.vars[v] = fact{static: term.NewGlobal(group[i].name), function: group[i]}
	}
	users := map[*term.Var][]*term.Var{}
	var dynamic []*term.Var
	for i, v := range vars {
		for _, free := range c.free[group[i].source] {
			if c.vars[free].static == nil {
				dynamic = append(dynamic, v)
			} else if len(vars) > 1 {
				users[free] = append(users[free], v)
			}
		}
	}
	for i := 0; i < len(dynamic); i++ {
		if known := c.vars[dynamic[i]]; known.static != nil {
			c.vars[dynamic[i]] = fact{function: known.function}
			dynamic = append(dynamic, users[dynamic[i]]...)
		}
	}
}

// capture lays out the closure of f, which v names, and returns the term that builds it.
func (c *converter) capture(v *term.Var, f *function) *term.Term {
	f.self, f.closure, f.slots = v, &term.Var{Name: v.Name}, map[*term.Var]int{}
	closure := &term.Term{Op: term.Closure, Sym: f.name, Pos: f.source.Pos}
	for _, free := range c.free[f.source] {
		if free != v && c.vars[free].static == nil {
			f.slots[free] = len(closure.Args)
			closure.Args = append(closure.Args, c.variable(free))
		}
	}
	return closure
}

// define adds the Func of a known function and, if it is static, its closure.
func (c *converter) define(known fact, exported bool) {
	f := known.function
	out := &term.Func{Name: f.name, Label: f.label, Params: f.source.Vars, Results: make([]prim.Kind, max(f.source.Results(), 1))}
	if f.closure != nil {
		out.Params, out.HasClosure = append(slices.Clip(out.Params), f.closure), true
	}
	c.out.Funcs = append(c.out.Funcs, out)
	outer := c.current
	c.current = f
	out.Body = c.value(f.source.Last())
	c.current = outer
	if known.static == nil {
		return
	}
	closure := &term.Term{Op: term.Closure, Sym: f.name}
	if f.wide() && exported {
		// A static function and its closure have the same name.
		wrapper, _ := c.wrapper(known.static, f)
		closure.Sym = wrapper.Sym
	}
	c.out.Defs = append(c.out.Defs, &term.Def{Name: f.name, Exported: exported, Label: f.label, Body: closure})
}

// wrapper stands for a wide function that is not being called in full. It
// gathers the arguments a few at a time.
func (c *converter) wrapper(name *term.Term, f *function) (*term.Term, bool) {
	params := term.NewVars(f.arity())
	wrapper := term.NewApply(name.Shallow(), term.NewRefs(params)...)
	chunks := slices.Collect(slices.Chunk(params, layout.MaxApply))
	for _, chunk := range slices.Backward(chunks) {
		wrapper = term.NewFun(chunk, wrapper)
	}
	term.FreeVars(wrapper, c.free)
	return c.convert(wrapper)
}

func (c *converter) apply(t *term.Term) *term.Term {
	f, given := c.known(t.Args[0]), len(t.Args)-1
	switch {
	case f != nil && given > f.arity():
		return c.split(t, f.arity())
	case f != nil && given == f.arity():
		callee := t.Args[0]
		t.Op, t.Sym, t.Args = term.Call, f.name, t.Args[1:]
		t.Update(c.value)
		if f.closure != nil {
			t.Args = append(t.Args, c.variable(callee.Var))
		}
		return t
	case given > layout.MaxApply:
		return c.split(t, layout.MaxApply)
	default:
		return t.Update(c.value)
	}
}

// split converts an application as one to its first n arguments, then to the
// rest. All of them are evaluated before either.
func (c *converter) split(t *term.Term, n int) *term.Term {
	var lets []*term.Term
	for i, arg := range t.Args {
		if arg.Op != term.Const && arg.Op != term.Global && (arg.Op != term.Ref || arg.Var.Mutable) {
			v := &term.Var{}
			lets = append(lets, term.NewLet(v, arg, nil))
			t.Args[i] = term.NewRef(v)
		}
	}
	first := term.NewApply(t.Args[0], t.Args[1:n+1]...)
	result := term.NewApply(first, t.Args[n+1:]...)
	for len(result.Args)-1 > layout.MaxApply {
		rest := result.Args[layout.MaxApply+1:]
		result.Args = result.Args[:layout.MaxApply+1]
		result = term.NewApply(result, rest...)
	}
	first.Pos, result.Pos = t.Pos, t.Pos
	for _, let := range slices.Backward(lets) {
		let.Args[1], result = result, let
	}
	return c.value(result)
}
