package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// MarkCalls makes a Call of each application that gives a known function all its
// arguments. Any more go to its result.
//
//	let f = fun x -> e in let g = f in apply(g, a, b)   ⇒   let f = fun x -> e in apply(call(f, a), b)
//
// A function is known by a name that never changes and is bound to its Fun, or to
// another such name. Reading each Call as an Apply gives the input, with those
// second names substituted and some applications staged.
func MarkCalls(u *term.Unit) *term.Unit { return usual.markCalls(u, every) }

func every(*term.Term) bool { return true }

func (how mode) markCalls(u *term.Unit, chosen func(fun *term.Term) bool) *term.Unit {
	m := &marker{mode: how, chosen: chosen, known: map[name]callee{}}
	for _, d := range u.Defs {
		m.learn(name{global: d.Name}, d.Body)
	}
	return u.MapDefs(m.term)
}

type marker struct {
	mode   mode
	chosen func(fun *term.Term) bool
	known  map[name]callee
}

type callee struct {
	name  name
	arity int
}

// learn notes that n is bound to t, and reports whether that is a second name of a known function.
func (m *marker) learn(n name, t *term.Term) (second bool) {
	if t.Op == term.Fun && m.chosen(t) {
		m.known[n] = callee{n, len(t.Vars)}
	}
	if m.mode == provable {
		return false
	}
	f, second := m.known[nameOf(t)]
	if second {
		m.known[n] = f
	}
	return second
}

func (m *marker) term(t *term.Term) *term.Term {
	switch {
	case t.Op == term.Ref || t.Op == term.Global:
		if f, known := m.known[nameOf(t)]; known && f.name != nameOf(t) {
			return f.name.use()
		}
	case t.Op == term.LetRec || namesOne(t):
		for i, v := range t.Vars {
			if m.learn(name{variable: v}, t.Args[i]) {
				return m.term(t.Last())
			}
		}
	case t.Op == term.Apply:
		f, known := m.known[nameOf(t.Args[0])]
		if known && len(t.Args)-1 >= f.arity && (m.mode == usual || arePlain(t.Args[1+f.arity:])) {
			return m.mode.stage(t.Rewrite(m.term), term.Call, f.arity)
		}
	}
	return t.Rewrite(m.term)
}

// stage gives the application t its first arguments by the form op, and the others
// in turn to each result, as many at a time as a closure takes.
//
// An Apply evaluates all its operands before it calls, so they are named first.
// The last stage is a tail call if t was, and the others had to return before.
func (m mode) stage(t *term.Term, op term.Op, first int) *term.Term {
	args := slices.Clone(t.Args)
	nameAll := m == provable && !arePlain(args[1+first:])
	var lets []*term.Term
	for i, arg := range args {
		if nameAll || m == usual && len(args) > 1+first && !isLeaf(arg) && (arg.Op != term.Ref || arg.Var.Mutable) {
			v := &term.Var{}
			lets, args[i] = append(lets, term.NewLet(v, arg, nil)), term.NewRef(v)
		}
	}
	result := &term.Term{Op: op, Args: slices.Clip(args[:1+first]), Pos: t.Pos}
	for rest := range slices.Chunk(args[1+first:], layout.MaxApply) {
		result = term.NewApply(result, rest...)
		result.Pos = t.Pos
	}
	for _, let := range slices.Backward(lets) {
		let.Args[1], result = result, let
	}
	return result
}

// arePlain reports whether the terms are all literals, or variables that never change.
func arePlain(terms []*term.Term) bool {
	return !slices.ContainsFunc(terms, func(t *term.Term) bool { return t.Op != term.Const && (t.Op != term.Ref || t.Var.Mutable) })
}
