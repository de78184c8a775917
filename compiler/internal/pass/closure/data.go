package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// maxStaticMutable bounds a mutable block in static data, so that its header
// cannot pass for a pointer into the heap.
const maxStaticMutable = 32

// statics holds the names of the Defs that are laid out before the program starts,
// other than those that only repeat another's name.
type statics map[string]bool

func functionsOf(u *term.Unit) statics {
	s := statics{}
	for _, d := range u.Defs {
		if d.Body.Op == term.Fun {
			s[d.Name] = true
		}
	}
	return s
}

// admit reports whether d, which is no function, can be static data, and if so
// adds it. A Def is evaluated once, so its outermost block may be mutable if the caller allows.
func (s statics) admit(d *term.Def, mutable bool) bool {
	t := d.Body
	small := t.Op == term.Block && len(t.Args) <= maxStaticMutable
	if !s.holds(t) && (!mutable || !t.IsFloatTable() && (!small || !s.holdsFields(t))) {
		return false
	}
	s[d.Name] = t.Op != term.Global
	return true
}

func (s statics) holds(t *term.Term) bool {
	return t.Op == term.Const || t.Op == term.Global && s[t.Sym] || t.Op == term.Block && !t.Mutable && s.holdsFields(t)
}

func (s statics) holdsFields(t *term.Term) bool {
	return !slices.ContainsFunc(t.Args, func(field *term.Term) bool { return !s.holds(field) })
}
