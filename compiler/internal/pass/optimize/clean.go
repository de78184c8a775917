package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// clean drops, in place, the bindings and labels that nothing uses.
func clean(t *term.Term) *term.Term {
	c := cleaner{uses: map[*term.Var]int32{}, jumped: map[int]bool{}}
	return c.term(t)
}

// cleaner reads a term backwards, so that it meets all uses before their binder.
type cleaner struct {
	uses   map[*term.Var]int32
	jumped map[int]bool
}

func (c *cleaner) used(v *term.Var) bool { return c.uses[v] > 0 }

func (c *cleaner) term(t *term.Term) *term.Term {
	switch t.Op {
	case term.Ref, term.Assign:
		c.uses[t.Var]++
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
	if diverges(bound) {
		return c.term(bound)
	}
	body := c.term(t.Last())
	if !slices.ContainsFunc(t.Vars, c.used) {
		if pure(bound) {
			return body
		}
		if len(t.Vars) == 1 {
			t.Vars = nil
		}
	}
	bound = c.term(bound)
	isOnlyUse := func(i int, use *term.Term) bool {
		return use.Op == term.Ref && use.Var == t.Vars[i] && c.uses[use.Var] == 1 && !use.Var.Mutable
	}
	switch {
	case len(t.Vars) == 1 && isOnlyUse(0, body):
		return bound
	case len(t.Vars) > 1 && body.Op == term.Values && slices.EqualFunc(body.Args, t.Vars, func(a *term.Term, v *term.Var) bool { return a.Var == v }):
		return bound
	case len(t.Vars) == 1 && bound.Op == term.Apply:
		// (f a) b is f(a, b), since b is an atom.
		next := body
		if body.Op == term.Let {
			next = body.Args[0]
		}
		if next.Op == term.Apply && isOnlyUse(0, next.Args[0]) {
			next.Args = slices.Concat(bound.Args, next.Args[1:])
			return body
		}
	}
	t.Args[0], t.Args[1] = bound, body
	return t
}

func (c *cleaner) letRec(t *term.Term) *term.Term {
	body := c.term(t.Last())
	dead := slices.Repeat([]bool{true}, len(t.Vars))
	// Going down and then up again settles a chain of calls in either direction at once.
	for changed, step := true, 0; changed; step++ {
		changed = false
		for k := range t.Vars {
			i := k
			if step%2 == 1 {
				i = len(t.Vars) - 1 - k
			}
			if dead[i] && c.used(t.Vars[i]) {
				dead[i], changed = false, true
				t.Args[i] = c.term(t.Args[i])
			}
		}
	}
	if !slices.Contains(dead, false) {
		return body
	}
	t.Args[len(t.Vars)] = body
	t.Vars, t.Args = without(t.Vars, dead), without(t.Args, dead)
	return t
}
