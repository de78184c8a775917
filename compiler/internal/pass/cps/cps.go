// Package cps puts nML into continuation-passing style, so that every call is a
// tail call and the stack never grows (Dargaye, chapter 4).
//
//	fun x -> add(apply(f, x), 1)   ⇒   fun x, k -> apply(f, x, fun v -> apply(k, add(v, 1)))
//
// That is the one-pass variant, which applies a continuation that it has just
// made while it translates, and so leaves no administrative redex. Plotkin's
// turns every term into a function of its continuation, and leaves them all.
//
// A function value takes one argument and a continuation, so units agree with no
// knowledge of each other. A named function of several arguments also keeps a
// form that takes them all at once. handlers.go says what becomes of exceptions.
package cps

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Variant is a choice of transformation.
type Variant string

// The variants.
const (
	None    Variant = "none"
	Naive   Variant = "naive"
	OnePass Variant = "onepass"
)

type converter struct {
	naive bool
	// several is set if some term of the unit gives several results.
	several bool
	// serious holds the terms that need a continuation. The others stay in direct style.
	serious map[*term.Term]bool
	locals  map[*term.Var]*function
	globals map[string]*function
	labels  map[int]label
	// atoms gives a name to each intermediate result that turned out to need no binding.
	atoms map[*term.Var]*term.Term
	// tries counts the Trys around the current term. For each, from the outermost, outside
	// has the variable that holds the handlers outside it.
	tries   int
	outside map[int]*term.Var
}

// label is a Join or a Loop that has become a function.
type label struct {
	function *term.Var
	tries    int
}

// Run converts u. All the units of a program must have the same variant, or None.
func Run(u *term.Unit, variant Variant) *term.Unit {
	if variant == None {
		return u
	}
	c := &converter{
		naive: variant == Naive, serious: map[*term.Term]bool{}, labels: map[int]label{}, outside: map[int]*term.Var{},
		locals: map[*term.Var]*function{}, globals: map[string]*function{}, atoms: map[*term.Var]*term.Term{},
	}
	u.Walk(func(t *term.Term) { c.several = c.several || t.Op == term.Values || t.Results() > 0 })
	u = u.MapDefs(func(t *term.Term) *term.Term {
		t = boxVariables(term.Open(t))
		c.classify(t)
		return t
	})
	u.Defs = c.defs(u.Defs)
	if u.Main != nil {
		u.Defs, u.Main = append(support(), u.Defs...), c.topLevel(u.Main)
	} else {
		u.Imports = slices.Concat([]string{naming.Program}, u.Imports)
	}
	return u.MapDefs(func(t *term.Term) *term.Term { return withLabels(term.Close(t), t) })
}

// withLabels gives a closed term the labels that it had when it was named, which are the
// source's. So what stays in direct style is the same on both sides, as the proved checker needs.
func withLabels(closed, named *term.Term) *term.Term {
	if named.Op == term.Join || named.Op == term.Loop || named.Op == term.Jump {
		closed.SetLabel(named.Label())
	}
	for i, arg := range named.Args {
		withLabels(closed.Args[i], arg)
	}
	return closed
}

// topLevel converts a term that is evaluated outside any function.
func (c *converter) topLevel(t *term.Term) *term.Term {
	if !c.serious[t] {
		return c.direct(t)
	}
	return term.NewApply(term.NewGlobal(driverName), c.abstract(nil, 1, t))
}

// abstract makes a function of params and then a continuation, to which it passes the results of body.
func (c *converter) abstract(params []*term.Var, results int, body *term.Term) *term.Term {
	k := &term.Var{Name: "k"}
	return term.NewFun(append(slices.Clip(params), k), c.convert(body, &continuation{name: k, results: results}))
}

// direct converts the functions inside a term that is not serious.
func (c *converter) direct(t *term.Term) *term.Term {
	switch {
	case t.Op == term.Ref && c.atoms[t.Var] != nil:
		return c.atoms[t.Var]
	case c.known(t) != nil:
		c.known(t).escapes = true
		return t
	case t.Op == term.Fun:
		return curried(t.Pos, t.Vars, func(last []*term.Var) *term.Term { return c.abstract(last, 1, t.Last()) })
	case bindsFunctions(t):
		return c.functions(t, func() *term.Term { return c.direct(t.Last()) })
	default:
		return t.Update(c.direct)
	}
}

// convert returns the term that passes the results of t to k.
func (c *converter) convert(t *term.Term, k *continuation) *term.Term {
	if !c.naive {
		return c.step(t, k)
	}
	inner := &continuation{name: &term.Var{Name: "k"}, results: k.results}
	return term.NewApply(term.NewFun([]*term.Var{inner.name}, c.step(t, inner)), k.reify())
}

func (c *converter) step(t *term.Term, k *continuation) *term.Term {
	switch {
	case !c.serious[t]:
		return c.pass(k, c.direct(t))
	case bindsFunctions(t):
		return c.functions(t, func() *term.Term { return c.convert(t.Last(), k) })
	}
	switch t.Op {
	case term.Let:
		return c.convert(t.Args[0], c.then(t.Vars, func() *term.Term { return c.convert(t.Last(), k) }))
	case term.Apply:
		return c.apply(t, k)
	case term.If, term.Switch:
		return c.operands(t.Args[:1], false, func() *term.Term {
			return share(k, func(k *continuation) *term.Term {
				for i, arm := range t.Args[1:] {
					t.Args[1+i] = c.convert(arm, k)
				}
				return t
			})
		})
	case term.Join, term.Loop:
		return share(k, func(k *continuation) *term.Term { return c.labelled(t, k) })
	case term.Jump:
		return c.jump(c.labels[t.Label()], t.Args)
	case term.Try:
		return share(k, func(k *continuation) *term.Term { return c.try(t, k) })
	default:
		return c.operands(t.Args, false, func() *term.Term { return c.pass(k, t) })
	}
}

// operands converts args in place, from left to right, for the term that rest
// then makes of them. If that term does not evaluate them at once, they must all be names.
func (c *converter) operands(args []*term.Term, atoms bool, rest func() *term.Term) *term.Term {
	named := len(args)
	for !atoms && named > 0 && !c.serious[args[named-1]] {
		named--
	}
	return c.sequence(args, func(i int) bool { return i < named && !isName(args[i]) }, rest)
}

// sequence is operands, where each argument that is chosen gets a continuation.
func (c *converter) sequence(args []*term.Term, chosen func(int) bool, rest func() *term.Term) *term.Term {
	var from func(i int) *term.Term
	from = func(i int) *term.Term {
		for ; i < len(args) && !chosen(i); i++ {
			args[i] = c.direct(args[i])
		}
		if i == len(args) {
			return rest()
		}
		v := &term.Var{}
		k := c.then([]*term.Var{v}, func() *term.Term {
			args[i] = c.direct(term.NewRef(v))
			return from(i + 1)
		})
		k.intermediate = true
		return c.convert(args[i], k)
	}
	return from(0)
}

// labelled turns a Join's handler, or a Loop's body, into a function.
func (c *converter) labelled(t *term.Term, k *continuation) *term.Term {
	l := label{&term.Var{Name: t.Op.String()}, c.tries}
	c.labels[t.Label()] = l
	code := term.NewFun(atLeastOne(t.Vars), c.convert(t.Last(), k))
	if t.Op == term.Join {
		return term.NewLet(l.function, code, c.convert(t.Args[0], k))
	}
	return &term.Term{Op: term.LetRec, Vars: []*term.Var{l.function}, Args: []*term.Term{code, c.jump(l, t.Args[:len(t.Vars)])}}
}

func (c *converter) jump(l label, args []*term.Term) *term.Term {
	if len(args) == 0 {
		args = []*term.Term{term.NewInt(0)}
	}
	// The arguments may raise, so they are evaluated before any handler is left.
	leaves := c.tries > l.tries
	return c.operands(args, leaves, func() *term.Term {
		call := term.NewApply(term.NewRef(l.function), args...)
		if leaves {
			return setHandlers(term.NewRef(c.outside[l.tries]), call)
		}
		return call
	})
}

func atLeastOne(vars []*term.Var) []*term.Var {
	if len(vars) == 0 {
		return term.NewVars(1)
	}
	return vars
}

// isAtom reports whether it makes no difference when t is evaluated. No variable is mutable by now.
func isAtom(t *term.Term) bool { return isName(t) || t.Op == term.Global || t.Op == term.Fun }

// isName reports whether t is a variable or a literal. Only these are moved past a call.
func isName(t *term.Term) bool { return t.Op == term.Ref || t.Op == term.Const }
