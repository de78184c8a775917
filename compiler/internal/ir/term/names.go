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
	c := &closer{labels: map[int]int{}}
	return c.term(t, 0)
}

type closer struct {
	// depths gives, for each variable in scope, how many are bound up to it, itself included.
	depths    Table[int]
	labels    map[int]int
	lastLabel int
}

func (k *closer) term(t *Term, depth int) *Term {
	c := t.Shallow()
	switch t.Op {
	case Ref, Assign:
		c.Var, c.n = nil, -1
		if bound := k.depths.Get(t.Var); bound > 0 {
			c.SetIndex(depth - bound)
		}
	case Join, Loop:
		k.lastLabel++
		defer func(outer int) { k.labels[t.Label()] = outer }(k.labels[t.Label()])
		k.labels[t.Label()], c.n = k.lastLabel, k.lastLabel
	case Jump:
		c.SetLabel(k.labels[t.Label()])
	}
	start, outer := t.ScopeStart(), make([]int, 0, 4)
	for i, arg := range t.Args {
		if i == start {
			for _, v := range t.Vars {
				depth++
				place := k.depths.At(v)
				outer, *place = append(outer, *place), depth
			}
		}
		c.Args[i] = k.term(arg, depth)
	}
	for i := len(outer) - 1; i >= 0; i-- {
		k.depths.Set(t.Vars[i], outer[i])
	}
	return c
}

// Shallow returns a copy of the node t, with a slice of Args of its own.
func (t *Term) Shallow() *Term {
	// Most nodes have one or two, and then one allocation serves.
	if n := len(t.Args); n == 1 || n == 2 {
		one := &struct {
			Term
			args [2]*Term
		}{Term: *t}
		one.Args = one.args[:copy(one.args[:], t.Args):n]
		return &one.Term
	}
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
