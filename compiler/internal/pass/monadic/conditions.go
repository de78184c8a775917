package monadic

import (
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Conditions makes a condition that branches by itself jump straight to the side
// that it picks, from Fml to Fml. It applies these rules, and no other:
//
//	if true then a else b               ⇒   a
//	if not c then a else b              ⇒   if c then b else a
//	if (let x = e in c) then a else b   ⇒   let x = e in if c then a else b
//	if (if c then d else e) then a else b
//	    ⇒   join (if c then (if d then jump 1 else jump 2) else (if e then jump 1 else jump 2)) with 1 -> a with 2 -> b
//
// No term is copied or changes its turn. Both sides stay in tail position if they were.
func Conditions(u *term.Unit) *term.Unit {
	return u.MapBodies(func(body *term.Term) *term.Term {
		return (&brancher{body: body}).term(body)
	})
}

type brancher struct {
	body      *term.Term
	lastLabel int
}

func (b *brancher) newLabel() int {
	if b.lastLabel == 0 {
		term.Walk(b.body, func(t *term.Term) { b.lastLabel = max(b.lastLabel, t.Label()) })
	}
	b.lastLabel++
	return b.lastLabel
}

func (b *brancher) term(t *term.Term) *term.Term {
	if t.Op == term.If {
		return b.branch(t.Args[0], t.Args[1], t.Args[2], t.Pos)
	}
	return t.Rewrite(b.term)
}

// branch gives the test of a condition, for an If with the origin pos.
func (b *brancher) branch(condition, then, otherwise *term.Term, pos *origin.Pos) *term.Term {
	if value, known := condition.IsInt(); known && value != 0 {
		return b.term(then)
	} else if known {
		return b.term(otherwise)
	}
	switch {
	case condition.IsPrim(prim.Not):
		return b.branch(condition.Args[0], otherwise, then, pos)
	case condition.Op == term.Let || condition.Op == term.LetRec:
		out, last := condition.Shallow(), len(condition.Args)-1
		for i, bound := range condition.Args[:last] {
			out.Args[i] = b.term(bound)
		}
		out.Args[last] = b.branch(condition.Last(), then, otherwise, pos)
		return out
	case condition.Op == term.If:
		yes, no := b.newLabel(), b.newLabel()
		jumps := func(inner *term.Term) *term.Term {
			return term.NewIf(inner, term.NewJump(yes), term.NewJump(no)).At(pos)
		}
		test := b.branch(condition.Args[0], jumps(condition.Args[1]), jumps(condition.Args[2]), condition.Pos)
		return term.NewJoin(no, term.NewJoin(yes, test, nil, b.term(then)), nil, b.term(otherwise))
	default:
		return term.NewIf(b.term(condition), b.term(then), b.term(otherwise)).At(pos)
	}
}
