package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// usage says how a variable is used.
type usage struct {
	// bound is what a Let or LetRec binds the variable to, if anything.
	bound *term.Term
	// Of all its uses: calls apply it, in full if it is bound to a Fun; reads take
	// a field that never changes; tests branch on it; accesses read or write a
	// mutable field; passes give it to a function; and captures are under a Fun.
	uses, calls, reads, tests, accesses, passes, captures int32
	depth                                                 int32
}

// census describes the variables and labels of a term.
type census struct {
	vars  map[*term.Var]*usage
	jumps map[int]int
	size  int
	free  []usage
}

var unused usage

func (c *census) of(v *term.Var) *usage {
	if u := c.vars[v]; u != nil {
		return u
	}
	return &unused
}

// bound returns what the atom t is bound to, or t itself.
func (c *census) bound(t *term.Term) *term.Term {
	if t.Op == term.Ref && c.of(t.Var).bound != nil {
		return c.of(t.Var).bound
	}
	return t
}

func takeCensus(t *term.Term) *census {
	c := &census{vars: map[*term.Var]*usage{}, jumps: map[int]int{}}
	c.walk(t, 0)
	return c
}

func (c *census) walk(t *term.Term, depth int32) {
	c.size += cost(t)
	if t.Op == term.Fun {
		depth++
	}
	for i, v := range t.Vars {
		if len(c.free) == 0 {
			c.free = make([]usage, min(8+len(c.vars), 256))
		}
		u := &c.free[0]
		c.free, c.vars[v], u.depth = c.free[1:], u, depth
		if t.Op == term.LetRec || t.Op == term.Let && len(t.Vars) == 1 && !v.Mutable {
			u.bound = t.Args[i]
		}
	}
	if t.Op == term.Jump {
		c.jumps[t.Label()]++
	}
	for i, arg := range t.Args {
		if arg.Op != term.Ref {
			c.walk(arg, depth)
		} else if u := c.vars[arg.Var]; u != nil {
			u.count(t, i, depth)
		}
	}
}

// count records a use as operand i of parent.
func (u *usage) count(parent *term.Term, i int, depth int32) {
	u.uses++
	if depth > u.depth {
		u.captures++
	}
	switch {
	case parent.Op == term.Apply && i > 0:
		u.passes++
	case i > 0:
	case parent.Op == term.Apply:
		if u.bound == nil || u.bound.Op != term.Fun || len(parent.Args) > len(u.bound.Vars) {
			u.calls++
		}
	case parent.Op == term.If || parent.Op == term.Switch:
		u.tests++
	case parent.IsPrim(prim.Field):
		u.reads++
	case parent.Op == term.Prim && isAccess(parent.Prim):
		u.accesses++
	}
}

func isAccess(p prim.Prim) bool {
	return p == prim.MutableField || p == prim.SetField || p == prim.SetIntField || p == prim.FloatField || p == prim.SetFloatField
}

// cost estimates the instructions of a node, less those of its operands.
func cost(t *term.Term) int {
	switch t.Op {
	case term.Apply:
		return 2 + len(t.Args)
	case term.Block:
		return 4 + len(t.Args)
	case term.Fun, term.Try:
		return 8
	case term.If, term.Jump, term.Assign:
		return 1
	case term.Switch:
		return len(t.Args)
	case term.Prim:
		switch {
		case t.Prim.InRuntime():
			return 8 + len(t.Args)
		case t.Prim.Has(prim.Allocates):
			return 4 + len(t.Args)
		case t.Prim.Has(prim.Raises | prim.Writes):
			return 3
		}
		return 1
	default:
		return 0
	}
}

// sizeAtMost returns the size of t, or any number above limit if it is larger.
func sizeAtMost(t *term.Term, limit int) int {
	size := cost(t)
	for _, arg := range t.Args {
		if size > limit {
			break
		}
		size += sizeAtMost(arg, limit-size)
	}
	return size
}

// pure reports whether t surely gives a result and changes nothing, so that it can be dropped.
func pure(t *term.Term) bool {
	switch t.Op {
	case term.Fun:
		return true
	case term.Prim:
		if t.Effects()&(prim.Writes|prim.Raises) != 0 {
			return false
		}
	case term.Ref, term.Const, term.Global, term.Block, term.Let, term.LetRec, term.If, term.Switch, term.Values:
	default:
		return false
	}
	return !slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return !pure(arg) })
}

func isAtom(t *term.Term) bool {
	return t.Op == term.Const || t.Op == term.Global || t.Op == term.Ref && !t.Var.Mutable
}

func sameAtom(a, b *term.Term) bool { return keyOf(a) == keyOf(b) }

// atomKey identifies an atom.
type atomKey struct {
	v     *term.Var
	sym   string
	value prim.Const
}

func keyOf(t *term.Term) atomKey { return atomKey{t.Var, t.Sym, t.Const} }

// diverges reports whether the step t never gives a result.
func diverges(t *term.Term) bool { return t.Op == term.Jump || t.IsPrim(prim.Raise) }

// branches reports whether t's result may come from several of its parts.
func branches(t *term.Term) bool {
	return t.Op == term.If || t.Op == term.Switch || t.Op == term.Join || t.Op == term.Loop || t.Op == term.Try
}

// mapTails replaces, in place, each step in tail position of t by its image
// under f. The body of a Try is not in tail position: f gets it whole, with guarded set.
func mapTails(t *term.Term, f func(step *term.Term, guarded bool) *term.Term) *term.Term {
	first, compound := firstTail(t)
	if !compound {
		return f(t, false)
	}
	if t.Op == term.Try {
		t.Args[0] = f(t.Args[0], true)
	}
	for i := first; i < len(t.Args); i++ {
		t.Args[i] = mapTails(t.Args[i], f)
	}
	return t
}

// firstTail gives the place from which t's Args are in tail position, unless t is a single step.
func firstTail(t *term.Term) (first int, compound bool) {
	switch t.Op {
	case term.Let, term.LetRec, term.Loop, term.Try:
		return len(t.Args) - 1, true
	case term.If, term.Switch:
		return 1, true
	default:
		return 0, t.Op == term.Join
	}
}

// eachTail visits the steps in tail position of t.
func eachTail(t *term.Term, visit func(step *term.Term)) {
	mapTails(t, func(step *term.Term, guarded bool) *term.Term {
		if !guarded {
			visit(step)
		}
		return step
	})
}

// mapResults replaces each step that gives t its result, in the body of a Try too.
func mapResults(t *term.Term, f func(step *term.Term) *term.Term) *term.Term {
	return mapTails(t, func(step *term.Term, guarded bool) *term.Term {
		switch {
		case guarded:
			return mapResults(step, f)
		case diverges(step):
			return step
		default:
			return f(step)
		}
	})
}

// results lists the steps that give t its result.
func results(t *term.Term) []*term.Term {
	var steps []*term.Term
	mapResults(t, func(step *term.Term) *term.Term {
		steps = append(steps, step)
		return step
	})
	return steps
}

// named passes an atom with the value of step to use.
func named(step *term.Term, use func(atom *term.Term) *term.Term) *term.Term {
	if isAtom(step) {
		return use(step)
	}
	v := &term.Var{}
	return term.NewLet(v, step, use(term.NewRef(v)))
}

// rewrite replaces, in place and children first, each node of t by its image under f.
func rewrite(t *term.Term, f func(*term.Term) *term.Term) *term.Term {
	for i, arg := range t.Args {
		t.Args[i] = rewrite(arg, f)
	}
	return f(t)
}
