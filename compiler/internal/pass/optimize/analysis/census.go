package analysis

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Usage says how a variable is used.
type Usage struct {
	// Bound is what a Let or LetRec binds the variable to, if anything.
	Bound *term.Term
	// Of all its Uses: Calls apply it, in full if it is bound to a Fun; Reads take
	// a field that never changes; Tests branch on it; Accesses read or write a
	// mutable field; Passes give it to a function; Captures are under a Fun; and
	// Repeats are under a Fun or a Loop, and so may run more often than the binder.
	Uses, Calls, Reads, Tests, Accesses, Passes, Captures, Repeats int32
	depth                                                          depth
}

// depth counts the Funs around a node, and those and the Loops together.
type depth struct{ funs, repeats int32 }

// Census describes a term in which no variable is bound twice. It holds only
// until the term changes: a rewrite that copies a use must count for itself.
type Census struct {
	// Size is the sum of the Cost of its nodes, and Funs the number of Funs among them.
	Size, Funs int
	// Merges is set if a variable gets the value of one of several branches.
	Merges bool
	// Globals lists its Globals, and Calls its applications of one.
	Globals, Calls []*term.Term

	vars  term.Table[*Usage]
	ops   uint64
	jumps map[int]int
	spare []Usage
}

// TakeCensus describes t.
func TakeCensus(t *term.Term) *Census {
	c := &Census{}
	c.walk(t, depth{})
	return c
}

var unused Usage

// Of says how v is used. The caller must not change the answer.
func (c *Census) Of(v *term.Var) *Usage {
	if u := c.vars.Get(v); u != nil {
		return u
	}
	return &unused
}

// Vars counts the variables that are bound.
func (c *Census) Vars() int { return c.vars.Len() }

// Has reports whether there is a node of that form, other than a Ref.
func (c *Census) Has(op term.Op) bool { return c.ops&(1<<op) != 0 }

// Jumps counts the jumps to a label.
func (c *Census) Jumps(label int) int { return c.jumps[label] }

// Bound returns what the atom t is bound to, or t itself.
func (c *Census) Bound(t *term.Term) *term.Term {
	if t.Op == term.Ref && c.Of(t.Var).Bound != nil {
		return c.Of(t.Var).Bound
	}
	return t
}

func (c *Census) walk(t *term.Term, at depth) {
	c.Size += Cost(t)
	c.ops |= 1 << t.Op
	c.Merges = c.Merges || BindsOne(t) && Branches(t.Args[0]) || t.Op == term.Join && len(t.Vars) > 0
	switch {
	case t.Op == term.Fun:
		at, c.Funs = depth{at.funs + 1, at.repeats + 1}, c.Funs+1
	case t.Op == term.Global:
		c.Globals = append(c.Globals, t)
	case t.Op == term.Apply && t.Args[0].Op == term.Global:
		c.Calls = append(c.Calls, t)
	case t.Op == term.Jump:
		if c.jumps == nil {
			c.jumps = map[int]int{}
		}
		c.jumps[t.Label()]++
	}
	inside := at
	if t.Op == term.Loop {
		inside.repeats++
	}
	for i, v := range t.Vars {
		if u := c.declare(v, inside); t.Op == term.LetRec || BindsOne(t) {
			u.Bound = t.Args[i]
		}
	}
	for i, arg := range t.Args {
		if i == len(t.Args)-1 {
			at = inside
		}
		if arg.Op != term.Ref {
			c.walk(arg, at)
		} else if u := c.vars.Get(arg.Var); u != nil {
			u.count(t, i, at)
		}
	}
}

func (c *Census) declare(v *term.Var, at depth) *Usage {
	if len(c.spare) == 0 {
		c.spare = make([]Usage, min(8+c.vars.Len(), 256))
	}
	u := &c.spare[0]
	c.spare, u.depth = c.spare[1:], at
	c.vars.Set(v, u)
	return u
}

// count records a use as operand i of parent.
func (u *Usage) count(parent *term.Term, i int, at depth) {
	u.Uses++
	if at.funs > u.depth.funs {
		u.Captures++
	}
	if at.repeats > u.depth.repeats {
		u.Repeats++
	}
	switch {
	case parent.Op == term.Apply && i > 0:
		u.Passes++
	case i > 0:
	case parent.Op == term.Apply:
		if u.Bound == nil || u.Bound.Op != term.Fun || len(parent.Args) > len(u.Bound.Vars) {
			u.Calls++
		}
	case parent.Op == term.If || parent.Op == term.Switch:
		u.Tests++
	case parent.IsPrim(prim.Field):
		u.Reads++
	case parent.Op == term.Prim && parent.Prim.AccessesField():
		u.Accesses++
	}
}
