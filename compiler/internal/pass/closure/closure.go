// Package closure makes every function global and closed, from nML to Fml. A
// closure is flat and minimal: it holds the free variables of its function and
// nothing else (Dargaye, chapter 5).
//
//	fun x -> add(x, y)   ⇒   closure f(y)      func f (x) with c = add(x, captured[0](c))
//
// That is Convert. The steps before it work on named nML, in which a Call may
// stand for an Apply: its first operand is the very variable or global that a Fun
// is bound to, and the others are as many as that Fun takes.
//
//	Hoist      improves    what is the same on every run becomes a Def
//	MarkCalls  improves    a full call of a known function becomes a Call
//	Narrow     prepares    no closure takes more arguments than its entry table allows
//	Convert    translates
//	Sweep      improves    what nothing reaches is dropped
//
// Provable takes the same steps, but keeps to what proofs/Closure.v can judge.
package closure

import (
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Run converts the closures of u, with every improvement.
func Run(u *term.Unit) *term.Unit {
	return Sweep(Convert(Narrow(MarkCalls(Hoist(u.MapDefs(term.Open))))))
}

// Translate converts the closures of u, with no improvement. A function with
// several results is still called directly, as it has no other way in.
func Translate(u *term.Unit) *term.Unit {
	return Convert(Narrow(usual.markCalls(u.MapDefs(term.Open), func(fun *term.Term) bool { return fun.Results() > 0 })))
}

// name identifies the variable or the global that a term uses. It is zero for any other term.
type name struct {
	variable *term.Var
	global   string
}

func nameOf(t *term.Term) name {
	if t.Op != term.Ref && t.Op != term.Global {
		return name{}
	}
	return name{t.Var, t.Sym}
}

func (n name) use() *term.Term {
	if n.variable != nil {
		return term.NewRef(n.variable)
	}
	return term.NewGlobal(n.global)
}

// namesOne reports whether t is a Let of one variable that never changes.
func namesOne(t *term.Term) bool { return t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable }

// bindsFunctions reports whether each of t.Vars stands for the Fun in the same place of t.Args.
func bindsFunctions(t *term.Term) bool {
	return t.Op == term.LetRec || namesOne(t) && t.Args[0].Op == term.Fun
}

// symbols makes names that no Def of a unit has.
type symbols struct {
	taken map[string]bool
	last  map[string]int
}

func newSymbols(u *term.Unit) symbols {
	s := symbols{make(map[string]bool, len(u.Defs)), map[string]int{}}
	for _, d := range u.Defs {
		s.taken[d.Name] = true
	}
	return s
}

// fresh names a part of the Def called owner after the value that the source has there.
func (s symbols) fresh(owner string) string {
	owner, _ = naming.Owner(owner)
	for {
		s.last[owner]++
		if symbol := naming.Lifted(owner, s.last[owner]); !s.taken[symbol] {
			return symbol
		}
	}
}
