// Package number replaces constructors by numbers, from εML to εML# (Dargaye,
// section 2.4.4). As in OCaml, the constant constructors of a type are the ints
// from 0, and the others are blocks with the tags from 0.
//
//	match l | Cons -> a | Nil -> b   ⇒   switch l | 0 -> b | tag 0 -> a
//
// Nothing else changes. Only one arm runs, so their order is free.
package number

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// Run numbers the constructors of u.
func Run(u *term.Unit) *term.Unit {
	types := make([]numbering, len(u.Types))
	for i, data := range u.Types {
		types[i] = numberType(data)
	}
	var convert func(t *term.Term) *term.Term
	convert = func(t *term.Term) *term.Term {
		t = t.Map(convert)
		switch t.Op {
		case term.Construct:
			n := types[t.Type].numbers[t.Constructor()]
			if len(t.Args) == 0 {
				return term.NewInt(int64(n)).At(t.Pos)
			}
			t.Op, t.Type = term.Block, 0
			t.SetTag(n)
		case term.Match:
			types[t.Type].toSwitch(t)
		}
		return t
	}
	out := u.MapDefs(convert)
	out.Types = nil
	return out
}

type numbering struct {
	constructors []term.Constructor
	numbers      []int
	ints, tags   int
}

func numberType(data *term.DataType) numbering {
	n := numbering{constructors: data.Constructors}
	for _, c := range data.Constructors {
		next := &n.tags
		if c.Arity == 0 {
			next = &n.ints
		}
		n.numbers = append(n.numbers, *next)
		*next++
	}
	return n
}

// toSwitch turns the match t into a switch, with its arms in the order of their keys.
func (n *numbering) toSwitch(t *term.Term) {
	type arm struct {
		constructor int
		body        *term.Term
	}
	arms := make([]arm, len(t.Cases.Tags))
	for i, c := range t.Cases.Tags {
		arms[i] = arm{c, t.Args[1+i]}
	}
	isBlock := func(a arm) int { return min(n.constructors[a.constructor].Arity, 1) }
	slices.SortFunc(arms, func(a, b arm) int {
		return cmp.Or(isBlock(a)-isBlock(b), a.constructor-b.constructor)
	})
	cases := &term.Cases{IntRange: n.ints, TagRange: n.tags}
	for i, a := range arms {
		t.Args[1+i] = a.body
		if key := n.numbers[a.constructor]; isBlock(a) == 1 {
			cases.Tags = append(cases.Tags, key)
		} else {
			cases.Ints = append(cases.Ints, int64(key))
		}
	}
	t.Op, t.Cases, t.Type = term.Switch, cases, 0
}
