package term

// Open returns a named copy of a closed, nameless term.
func Open(t *Term) *Term {
	var scope []*Var
	var open func(t *Term) *Term
	open = func(t *Term) *Term {
		c := t.Shallow()
		if t.Op == Ref || t.Op == Assign {
			c.Var, c.n = scope[len(scope)-1-t.Index()], 0
		}
		c.Vars = CopyVars(t.Vars)
		depth, start := len(scope), t.ScopeStart()
		for i, arg := range t.Args {
			if i == start {
				scope = append(scope, c.Vars...)
			}
			c.Args[i] = open(arg)
		}
		scope = scope[:depth]
		return c
	}
	return open(t)
}

// Close returns a nameless copy of a closed, named term, with its labels
// numbered from 1 in order. Two terms that differ only in the choice of
// variables and labels give the same result. The argument may share nodes. A
// free variable gets the index -1, which every checker refuses.
func Close(t *Term) *Term {
	levels, labels := map[*Var]int{}, map[int]int{}
	lastLabel := 0
	var walk func(t *Term, depth int) *Term
	walk = func(t *Term, depth int) *Term {
		c := t.Shallow()
		switch t.Op {
		case Ref, Assign:
			c.Var, c.n = nil, -1
			if level, bound := levels[t.Var]; bound {
				c.SetIndex(depth - 1 - level)
			}
		case Join, Loop:
			lastLabel++
			defer restore(labels, t.Label())()
			labels[t.Label()], c.n = lastLabel, lastLabel
		case Jump:
			c.SetLabel(labels[t.Label()])
		}
		start := t.ScopeStart()
		for i, arg := range t.Args {
			if i == start {
				for _, v := range t.Vars {
					defer restore(levels, v)()
					levels[v] = depth
					depth++
				}
			}
			c.Args[i] = walk(arg, depth)
		}
		return c
	}
	return walk(t, 0)
}

// restore returns a function that gives m[key] its present state again.
func restore[K comparable](m map[K]int, key K) func() {
	if old, ok := m[key]; ok {
		return func() { m[key] = old }
	}
	return func() { delete(m, key) }
}

// Shallow returns a copy of the node t, with a slice of Args of its own.
func (t *Term) Shallow() *Term {
	c := *t
	if len(t.Args) > 0 {
		c.Args = append(make([]*Term, 0, len(t.Args)), t.Args...)
	}
	return &c
}

// CopyVars returns new variables that look like vars.
func CopyVars(vars []*Var) []*Var {
	if len(vars) == 0 {
		return nil
	}
	copies := make([]*Var, len(vars))
	for i, v := range vars {
		c := *v
		copies[i] = &c
	}
	return copies
}
