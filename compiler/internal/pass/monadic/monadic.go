// Package monadic names every intermediate result, from Fml to Mon, so that the
// next pass can speak of what is live (Dargaye, section 6.3).
//
//	block(call f(x), add(y, 1))   ⇒   let r = call f(x) in block(r, add(y, 1))
//
// That is Name. The steps after it keep operands atoms, and end in Mon, where each
// box of a float or a boxed integer is an allocation that the roots must know of.
//
//	Conditions  improves    a test of a && b jumps, and makes no boolean
//	Name        translates
//	Unpack      improves    a closure is not kept across a call for the sake of a slot
//	Foreign     improves    a call of C takes and gives its unboxed numbers raw
//	Unbox       improves    chooses the kind in which each variable is held
//	Relieve     improves    the long-lived variables of a huge function go into a block
//	Stores      improves    a store of an immediate needs no write barrier
//	Arrays      translates  an access to an array of unknown kind tests its tag
//	Box         translates  a raw number is boxed where a value is needed
package monadic

import (
	"slices"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Run puts u in monadic form, with every improvement.
func Run(u *term.Unit) *term.Unit {
	return Box(Arrays(Stores(Relieve(Unbox(Foreign(Unpack(Name(Conditions(u)))))))))
}

// Provable puts u in monadic form, with the one improvement that proofs/Monadic.v can judge.
func Provable(u *term.Unit) *term.Unit {
	return box(Arrays(unbox(name(u, mon.IsExpression), true)), true)
}

// Translate puts u in monadic form, with no improvement: every variable holds a value.
func Translate(u *term.Unit) *term.Unit {
	values := func(*term.Var) prim.Kind { return prim.Value }
	return Box(Arrays(Name(u).MapFuncs(func(f *term.Func) *term.Func { return withKinds(f, values) })))
}

// binders are Lets and LetRecs, in order, that have yet to be given their bodies.
type binders []*term.Term

// name binds t to a new variable of the kind that it has, and uses that.
func (b *binders) name(t *term.Term) *term.Term {
	v := &term.Var{Kind: mon.KindOf(t)}
	*b = append(*b, term.NewLet(v, t, nil))
	return term.NewRef(v)
}

// around puts t in the scope of b, less any places in b that were left empty.
func (b binders) around(t *term.Term) *term.Term {
	for _, binder := range slices.Backward(b) {
		if binder != nil {
			binder.Args[len(binder.Args)-1], t = t, binder
		}
	}
	return t
}

// flat moves the Lets with which the bound term of t starts out in front of t. No
// variable is bound twice, so none is captured.
//
//	let x = (let y = a in b) in c   ⇒   let y = a in let x = b in c
func flat(t *term.Term) *term.Term {
	if t.Op != term.Let || t.Args[0].Op != term.Let {
		return t
	}
	inner := t.Args[0]
	return inner.With(inner, 1, flat(t.With(t, 0, inner.Last())))
}

// rewriteSteps replaces each part of a body that has only atoms in it by its image under f.
func rewriteSteps(t *term.Term, f func(step *term.Term) *term.Term) *term.Term {
	if !hasParts(t) {
		return f(t)
	}
	out := t
	for i := firstPart(t); i < len(t.Args); i++ {
		out = t.With(out, i, rewriteSteps(t.Args[i], f))
	}
	return flat(out)
}

// firstPart returns the first of t.Args that is a whole term. Those before it are atoms, or a LetRec's closures.
func firstPart(t *term.Term) int {
	if t.Op == term.LetRec {
		return len(t.Vars)
	}
	return len(mon.Operands(t))
}

func hasParts(t *term.Term) bool { return firstPart(t) < len(t.Args) }
