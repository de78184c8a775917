package monadic

import (
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Name is the thesis's translation, from Fml to the Fml in which every operand is
// an atom and no Let binds another. It lists the same steps in the same order.
//
// An operand that is no atom gets a name. So does an atom to the left of one that
// does, unless it is a literal, a global, a slot or a variable that never changes. An atom
// is evaluated where it is used, and by then the step to its right might have
// changed what it reads, or run for long with all that it reads kept alive.
func Name(u *term.Unit) *term.Unit { return name(u, mon.IsAtom) }

func name(u *term.Unit, isAtom func(*term.Term) bool) *term.Unit {
	return u.MapBodies((&namer{isAtom: isAtom}).whole)
}

type namer struct {
	isAtom func(*term.Term) bool
	// pending are the binders that wait for the term being built as their body.
	pending binders
}

// whole translates t, and keeps the new names inside it.
func (n *namer) whole(t *term.Term) *term.Term {
	outer := len(n.pending)
	t = n.last(t)
	t, n.pending = n.pending[outer:].around(t), n.pending[:outer]
	return t
}

// last adds all t's binders to those pending, and returns a last step that is no binder.
func (n *namer) last(t *term.Term) *term.Term {
	for ; t.Op == term.Let || t.Op == term.LetRec; t = t.Last() {
		binder := t.Shallow()
		for i, bound := range t.Args[:len(t.Args)-1] {
			binder.Args[i] = n.last(bound)
		}
		n.pending = append(n.pending, binder)
	}
	out := n.operands(t)
	for i := firstPart(t); i < len(t.Args); i++ {
		out = t.With(out, i, n.whole(t.Args[i]))
	}
	return out
}

// operands returns t with atoms for operands.
func (n *namer) operands(t *term.Term) *term.Term {
	// An atom that may need a name keeps an empty place among the binders.
	type reservation struct{ operand, place int }
	var reserved []reservation
	out, operands, end := t, mon.Operands(t), len(n.pending)
	for i, operand := range operands {
		before := len(n.pending)
		atom := n.last(operand)
		if !n.isAtom(atom) {
			atom = n.variable(atom, len(n.pending))
		}
		if len(n.pending) > before {
			end = len(n.pending)
		}
		if out = t.With(out, i, atom); i+1 < len(operands) && !canWait(atom) {
			reserved, n.pending = append(reserved, reservation{i, len(n.pending)}), append(n.pending, nil)
		}
	}
	n.pending = n.pending[:end]
	for _, r := range reserved {
		if r.place < end {
			out = t.With(out, r.operand, n.variable(out.Args[r.operand], r.place))
		}
	}
	return out
}

// canWait reports whether an atom may be evaluated after a step. When a slot is read is left to Unpack.
func canWait(atom *term.Term) bool {
	return atom.IsPrim(prim.Captured) || atom.Op != term.Prim && (atom.Op != term.Ref || !atom.Var.Mutable)
}

// variable binds t at that place among the pending binders, or after them, and uses its name.
func (n *namer) variable(t *term.Term, place int) *term.Term {
	if place == len(n.pending) {
		n.pending = append(n.pending, nil)
	}
	v := &term.Var{}
	n.pending[place] = term.NewLet(v, t, nil)
	return term.NewRef(v)
}
