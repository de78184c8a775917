// Package analysis answers the questions that several of the optimiser's
// rewrites ask of one named term: how its variables are used, which of its
// parts are in tail position, how large it is, and whether it may be dropped.
//
// An atom is a literal, a global or a variable that never changes. A step is a
// term that is no Let or LetRec. In the simplifier's output every operand is an atom.
package analysis

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// IsAtom reports whether t may be copied, dropped and moved freely within its scope.
func IsAtom(t *term.Term) bool {
	return t.Op == term.Const || t.Op == term.Global || t.Op == term.Ref && !t.Var.Mutable
}

// SameAtom reports whether two atoms are written alike.
func SameAtom(a, b *term.Term) bool { return a.Var == b.Var && a.Sym == b.Sym && a.Const == b.Const }

// IsRef reports whether t is a use of v.
func IsRef(t *term.Term, v *term.Var) bool { return t.Op == term.Ref && t.Var == v }

// BindsOne reports whether t is a Let of one variable, which never changes.
func BindsOne(t *term.Term) bool { return t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable }

// IsTestOf reports whether t is a branch on v.
func IsTestOf(t *term.Term, v *term.Var) bool {
	return (t.Op == term.If || t.Op == term.Switch) && IsRef(t.Args[0], v)
}

// Diverges reports whether the step t never gives a result.
func Diverges(t *term.Term) bool { return t.Op == term.Jump || t.IsPrim(prim.Raise) }

// Branches reports whether t's result may come from several of its parts.
func Branches(t *term.Term) bool {
	return t.Op == term.If || t.Op == term.Switch || t.Op == term.Join || t.Op == term.Loop || t.Op == term.Try
}

// Impurities remembers the terms that were found not to be pure, so that to ask
// about each of several nested terms takes linear time in all.
type Impurities map[*term.Term]bool

// Pure reports whether t surely gives a result and changes nothing, so that it
// can be dropped. A call or a loop may never end, and so is not pure.
func (known Impurities) Pure(t *term.Term) bool {
	switch t.Op {
	case term.Fun, term.Ref, term.Const, term.Global:
		return true
	case term.Prim:
		if t.Effects()&(prim.Writes|prim.Raises) != 0 {
			return false
		}
	case term.Block, term.Let, term.LetRec, term.If, term.Switch, term.Values:
	default:
		return false
	}
	if known[t] || slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return !known.Pure(arg) }) {
		known[t] = true
		return false
	}
	return true
}

// Named passes an atom with the value of step to use.
func Named(step *term.Term, use func(atom *term.Term) *term.Term) *term.Term {
	if IsAtom(step) {
		return use(step)
	}
	v := &term.Var{}
	return term.NewLet(v, step, use(term.NewRef(v)))
}

// Rewrite replaces, in place and children first, each node of t by its image
// under f. Atoms may be shared, so f must replace one and not change it.
func Rewrite(t *term.Term, f func(*term.Term) *term.Term) *term.Term {
	for i, arg := range t.Args {
		t.Args[i] = Rewrite(arg, f)
	}
	return f(t)
}

// Copy returns a copy of a closed term that shares no node and no variable with it.
func Copy(t *term.Term) *term.Term { return term.Open(term.Close(t)) }

// Without returns the elements of list at the positions that drop does not mark.
func Without[T any](list []T, drop []bool) []T {
	kept := make([]T, 0, len(list))
	for i, x := range list {
		if i >= len(drop) || !drop[i] {
			kept = append(kept, x)
		}
	}
	return kept
}
