package interp

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// label is a Join or a Loop, whose variables lie in the slots from first.
type label struct {
	first operand
	tries int
	// start is a Loop's first instruction, or -1 for a Join.
	start int
	// jumps wait for the address of a Join's handler.
	jumps []int
}

// control translates the forms that branch.
func (c *translator) control(t *term.Term, to target) {
	switch t.Op {
	case term.If:
		top := c.top
		test := c.emit(instruction{op: opUnless, a: c.operand(t.Args[0])})
		c.top = top
		exits := c.branch(t.Args[1], to, nil)
		c.land(test)
		c.term(t.Args[2], to)
		c.land(exits...)
	case term.Switch, term.Match:
		c.choose(t, to)
	case term.Join:
		l := &label{first: c.top, tries: c.tries, start: -1}
		c.labels[t.Label()] = l
		exits := c.branch(t.Args[0], to, nil)
		c.land(l.jumps...)
		c.bind(t.Vars)
		c.term(t.Last(), to)
		c.land(exits...)
	case term.Loop:
		c.top = c.push(t.Args[:len(t.Vars)]...)
		c.labels[t.Label()] = &label{first: c.top, tries: c.tries, start: len(c.fn.code)}
		c.bind(t.Vars)
		c.term(t.Last(), to)
	case term.Jump:
		c.jump(t)
	case term.Try:
		c.try(t, to)
	default:
		panic(stuck("%s has no meaning", t.Op))
	}
}

// branch translates an arm that others follow, and adds its way out to exits.
func (c *translator) branch(t *term.Term, to target, exits []int) []int {
	c.term(t, to)
	if to.tail {
		return exits
	}
	return append(exits, c.emit(instruction{op: opGoto}))
}

// land sends jumps to the next instruction.
func (c *translator) land(jumps ...int) {
	for _, at := range jumps {
		c.fn.code[at].n = len(c.fn.code)
	}
}

func (c *translator) jump(t *term.Term) {
	l := c.labels[t.Label()]
	c.move(l.first, c.push(t.Args...), len(t.Args))
	if c.tries > l.tries {
		c.emit(instruction{op: opPopTry, n: c.tries - l.tries})
	}
	if l.start >= 0 {
		c.emit(instruction{op: opRepeat, n: l.start})
	} else {
		l.jumps = append(l.jumps, c.emit(instruction{op: opGoto}))
	}
}

func (c *translator) try(t *term.Term, to target) {
	push := c.emit(instruction{op: opPushTry, dst: c.top})
	inner := to
	if to.tail {
		inner = target{dst: c.top, count: c.results}
	}
	c.tries++
	c.term(t.Args[0], inner)
	c.tries--
	c.emit(instruction{op: opPopTry, n: 1})
	var exits []int
	if to.tail {
		c.deliver(inner.dst, inner.count, to)
	} else {
		exits = append(exits, c.emit(instruction{op: opGoto}))
	}
	c.land(push)
	c.bind(t.Vars)
	c.term(t.Last(), to)
	c.land(exits...)
}

func (c *translator) choose(t *term.Term, to target) {
	a, order := c.keys(t)
	top := c.top
	c.emit(instruction{op: opSwitch, a: c.operand(t.Args[0]), links: &links{arms: a}})
	c.top = top
	var exits []int
	for _, arm := range order {
		a.targets = append(a.targets, len(c.fn.code))
		exits = c.branch(t.Args[1+arm], to, exits)
	}
	c.land(exits...)
}

// keys returns the ascending keys of a Switch or a Match, and the arm of each.
func (c *translator) keys(t *term.Term) (*arms, []int) {
	a := &arms{ints: t.Cases.Ints, intRange: t.Cases.IntRange, tagRange: t.Cases.TagRange}
	order := make([]int, len(t.Args)-1)
	for i := range order {
		order[i] = i
	}
	if t.Op == term.Switch {
		for _, tag := range t.Cases.Tags {
			a.tags = append(a.tags, int64(tag))
		}
		return a, order
	}
	constructors, ranks := c.fn.unit.Types[t.Type].Constructors, c.ranks(t.Type)
	keyed := order[:len(t.Cases.Tags)]
	place := func(arm int) int {
		k := t.Cases.Tags[arm]
		return min(constructors[k].Arity, 1)*len(constructors) + k
	}
	slices.SortFunc(keyed, func(x, y int) int { return place(x) - place(y) })
	a.ints, a.intRange, a.tagRange = nil, len(constructors), len(constructors)
	for _, arm := range keyed {
		if k := t.Cases.Tags[arm]; constructors[k].Arity == 0 {
			a.ints = append(a.ints, int64(ranks[k]))
		} else {
			a.tags = append(a.tags, int64(ranks[k]))
		}
	}
	return a, order
}

// pick returns the address of the arm for v.
func (a *arms) pick(v value) int {
	keys, key, limit, skipped := a.ints, v.n, a.intRange, 0
	if v.o != nil {
		keys, key, limit, skipped = a.tags, int64(v.o.constructor()), a.tagRange, len(a.ints)
	}
	if uint64(key) < uint64(len(keys)) && keys[key] == key {
		return a.targets[skipped+int(key)]
	}
	if i, found := slices.BinarySearch(keys, key); found {
		return a.targets[skipped+i]
	}
	inRange := limit == term.Unbounded || key >= 0 && key < int64(limit)
	if !inRange || len(a.targets) == len(a.ints)+len(a.tags) {
		panic(stuck("no arm takes %s", v))
	}
	return a.targets[len(a.targets)-1]
}
