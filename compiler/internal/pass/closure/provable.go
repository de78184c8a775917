package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// mode says whether the steps keep to what the proved checker can judge.
type mode bool

const (
	usual    mode = false
	provable mode = true
)

// Provable is Run for a unit that proofs/Closure.v is to judge. That walks the input
// and the output side by side and never searches, so the steps differ in these ways.
//
//   - Hoist leaves a Let for each variable that it replaces by a constant, which tells the
//     checker what became of it. A Let is then no constant. The functions of a LetRec
//     are hoisted all or none. No wide function is a constant.
//   - A mutable block is made when its Def is evaluated, so that it keeps its address.
//   - MarkCalls knows a function by its first name only, and leaves an Apply with
//     more arguments unless those are variables and literals.
//   - Only a Def gets a wrapper: see split. Its worker has a private name, and so no closure.
//   - A staged Apply names all its operands or none.
//   - A LetRec of one function stays a LetRec.
//   - Only a Def with a private name loses its cell or its closure, and every Func stays.
func Provable(u *term.Unit) *term.Unit {
	const m = provable
	u = m.hoist(u.MapDefs(term.Open))
	u = split(u)
	return m.sweep(m.convert(m.narrow(m.markCalls(u, every))))
}

// mutableData reports whether a mutable block of u may be static. In the semantics of
// proofs/ those of the unit that starts the program are so already, since nothing initialises it.
func (m mode) mutableData(u *term.Unit) bool { return m == usual || u.Main != nil }

// split curries each wide function that is not a Def. Its closure would have no entry
// table, and the checker of cminor cannot see that no one applies it.
//
//	fun a, …, g -> e   ⇒   fun a, …, f -> fun g -> e
func split(u *term.Unit) *term.Unit {
	whole := map[*term.Term]bool{}
	for _, d := range u.Defs {
		whole[d.Body] = true
	}
	var rewrite func(t *term.Term) *term.Term
	rewrite = func(t *term.Term) *term.Term {
		out := t.Rewrite(rewrite)
		if !isWide(t) || whole[t] {
			return out
		}
		return curried(t, t.Vars, out.Last())
	}
	return u.MapDefs(rewrite)
}

// curried gives a function in the place of fun that takes params a few at a time.
func curried(fun *term.Term, params []*term.Var, body *term.Term) *term.Term {
	for _, chunk := range slices.Backward(slices.Collect(slices.Chunk(params, layout.MaxApply))) {
		body = term.NewFun(chunk, body).At(fun.Pos)
	}
	return body
}
