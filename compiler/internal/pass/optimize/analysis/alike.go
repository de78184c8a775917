package analysis

import "rules_ml/compiler/internal/ir/term"

// Alike reports whether two closed terms differ only in the choice of their
// variables and labels, and in debugging information. Their Switches are alike
// only if they share their Cases, as a copy does with its original.
func Alike(a, b *term.Term) bool {
	m := matcher{labels: map[int]int{}}
	return m.alike(a, b)
}

type matcher struct {
	vars   term.Table[*term.Var]
	labels map[int]int
}

func (m *matcher) alike(a, b *term.Term) bool {
	if a.Op != b.Op || a.Prim != b.Prim || a.Mutable != b.Mutable || a.Const != b.Const || a.Sym != b.Sym || a.Cases != b.Cases ||
		a.Imm() != b.Imm() || a.Tag() != b.Tag() || a.Results() != b.Results() || len(a.Vars) != len(b.Vars) || len(a.Args) != len(b.Args) {
		return false
	}
	switch a.Op {
	case term.Ref, term.Assign:
		if m.vars.Get(a.Var) != b.Var {
			return false
		}
	case term.Jump:
		if m.labels[a.Label()] != b.Label() {
			return false
		}
	case term.Join, term.Loop:
		m.labels[a.Label()] = b.Label()
	}
	for i, v := range a.Vars {
		if m.vars.Set(v, b.Vars[i]); v.Kind != b.Vars[i].Kind || v.Mutable != b.Vars[i].Mutable {
			return false
		}
	}
	for i, arg := range a.Args {
		if !m.alike(arg, b.Args[i]) {
			return false
		}
	}
	return true
}
