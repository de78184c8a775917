// Package uncurry turns curried functions and applications into n-ary ones, from
// εML# to nML, so that a full call builds no intermediate closure (Dargaye,
// chapter 3).
//
//	let f = fun x -> fun y -> e in f a b   ⇒   let f = fun x, y -> e in apply(f, a, b)
//
// The thesis merges only calls of let-bound functions, and wraps every other
// use. Our closures accept any number of arguments, so every function is
// merged, and so is every application whose arguments may be evaluated early.
//
// Nothing happens between two Funs, so merging them moves no effect. A partial
// application then holds all the arguments so far, used or not, as in OCaml.
package uncurry

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// maxArity bounds a merged function; a longer chain stays partly curried.
const maxArity = 128

// Run uncurries u. Binders keep their order, so no de Bruijn index changes.
func Run(u *term.Unit) *term.Unit { return u.MapDefs(convert) }

func convert(t *term.Term) *term.Term {
	switch t.Op {
	case term.Fun:
		fun := &term.Term{Op: term.Fun, Pos: t.Pos}
		for ; t.Op == term.Fun && len(fun.Vars) < maxArity; t = t.Last() {
			fun.Vars, fun.Inlining = append(fun.Vars, t.Vars...), max(fun.Inlining, t.Inlining)
		}
		fun.Args = []*term.Term{convert(t)}
		return fun
	case term.Apply:
		call := &term.Term{Op: term.Apply, Inlining: t.Inlining, Pos: t.Pos}
		// In (f a) b, f runs on a before b is evaluated. Nothing can tell if b is inert.
		for t.Args[0].Op == term.Apply && inert(t.Args[1]) {
			call.Args = append(call.Args, t.Args[1])
			t = t.Args[0]
		}
		call.Args = append(call.Args, t.Args[1], t.Args[0])
		slices.Reverse(call.Args)
		return call.Update(convert)
	default:
		return t.Map(convert)
	}
}

// inert reports whether t has no effect, depends on none, and ends. Evaluated early, it
// holds no more than its variables did, and what it builds has the size of its text.
//
// It may load a field, and so relies on its operand's being a block even if the call
// before it does not return. The front end nests applications only for the arguments
// of one call in the source, which are all evaluated before it.
func inert(t *term.Term) bool { return inertWithin(t, nil) }

// inertWithin is inert for a part of an argument, which may jump to the argument's own Joins.
func inertWithin(t *term.Term, joins map[int]bool) bool {
	switch t.Op {
	case term.Fun:
		return true
	case term.Join:
		if joins == nil {
			joins = map[int]bool{}
		}
		joins[t.Label()] = true
	case term.Jump:
		if !joins[t.Label()] {
			return false
		}
	case term.Prim:
		if effects := t.Effects(); effects&^prim.Allocates != 0 || effects != 0 && t.Prim.InRuntime() {
			return false
		}
	case term.Ref, term.Const, term.Global, term.Block, term.Let, term.LetRec, term.If, term.Switch:
	default:
		return false
	}
	return !slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return !inertWithin(arg, joins) })
}
