// Package local holds the rewrites that look at one def. Each takes the
// simplifier's output, makes one kind of change in time proportional to the
// def's size, and leaves the tidying to the simplifier.
package local

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// Clean drops, in place, the labels that nothing jumps to, and the bindings that
// are pure and that nothing uses. All operands must be atoms.
func Clean(t *term.Term) *term.Term {
	c := cleaner{jumped: map[int]bool{}, Impurities: analysis.Impurities{}}
	return c.term(t)
}

// cleaner reads a term backwards, so that it meets all uses before their binder.
type cleaner struct {
	analysis.Impurities
	uses   term.Table[int32]
	jumped map[int]bool
	// asleep holds the functions of the LetRecs around that have no use yet; the first use wakes one.
	asleep map[*term.Var]func()
}

func (c *cleaner) used(v *term.Var) bool { return c.uses.Get(v) > 0 }

func (c *cleaner) term(t *term.Term) *term.Term {
	switch t.Op {
	case term.Ref, term.Assign:
		if *c.uses.At(t.Var)++; c.asleep[t.Var] != nil {
			wake := c.asleep[t.Var]
			delete(c.asleep, t.Var)
			wake()
		}
	case term.Jump:
		c.jumped[t.Label()] = true
	case term.Let:
		return c.let(t)
	case term.LetRec:
		return c.letRec(t)
	case term.Join:
		if t.Args[0] = c.term(t.Args[0]); !c.jumped[t.Label()] {
			return t.Args[0]
		}
		t.Args[1] = c.term(t.Args[1])
		return t
	}
	return t.Update(c.term)
}

func (c *cleaner) let(t *term.Term) *term.Term {
	bound := t.Args[0]
	if analysis.Diverges(bound) {
		return c.term(bound)
	}
	body := c.term(t.Last())
	if !slices.ContainsFunc(t.Vars, c.used) {
		if c.Pure(bound) {
			return body
		}
		if len(t.Vars) == 1 {
			t.Vars = nil
		}
	}
	bound = c.term(bound)
	isOnlyUse := func(use *term.Term) bool { return analysis.IsRef(use, t.Vars[0]) && c.uses.Get(use.Var) == 1 }
	switch {
	case analysis.BindsOne(t) && isOnlyUse(body):
		return bound
	case len(t.Vars) > 1 && body.Op == term.Values && slices.EqualFunc(body.Args, t.Vars, analysis.IsRef):
		return bound
	case analysis.BindsOne(t) && bound.Op == term.Apply:
		// (f a) b is f(a, b), since b is an atom and nothing runs between the two.
		next := body
		if body.Op == term.Let {
			next = body.Args[0]
		}
		if next.Op == term.Apply && isOnlyUse(next.Args[0]) {
			next.Args = slices.Concat(bound.Args, next.Args[1:])
			return body
		}
	}
	t.Args[0], t.Args[1] = bound, body
	return t
}

// letRec keeps the functions that the body reaches.
func (c *cleaner) letRec(t *term.Term) *term.Term {
	if c.asleep == nil {
		c.asleep = map[*term.Var]func(){}
	}
	dead := slices.Repeat([]bool{true}, len(t.Vars))
	var woken []int
	for i, v := range t.Vars {
		c.asleep[v] = func() { dead[i], woken = false, append(woken, i) }
	}
	body := c.term(t.Last())
	for k := 0; k < len(woken); k++ {
		i := woken[k]
		t.Args[i] = c.term(t.Args[i])
	}
	if len(woken) == 0 {
		return body
	}
	t.Args[len(t.Vars)] = body
	t.Vars, t.Args = analysis.Without(t.Vars, dead), analysis.Without(t.Args, dead)
	return t
}
