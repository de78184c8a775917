package simplify

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// spread makes a def of each binding of a value that holds functions, such as an
// applied functor. Its functions are then closed, and known to all callers.
//
//	m = let n = e in let f = fun x -> add(x, n) in block(f)   ⇒   n = e      f = fun x -> add(x, n)      m = block(f)
//
// A global is never freed. So a variable becomes one only if the value keeps it
// alive for good anyway, or if it holds nothing but such globals. Any other
// waits in a cell, which its last user empties.
func spread(p *program.Program, d *program.Def) {
	var binders []*term.Term
	result, hasFunction := d.Body, false
	for ; result.Op == term.Let || result.Op == term.LetRec; result = result.Last() {
		if result.Op == term.Let && len(result.Vars) > 0 && !analysis.BindsOne(result) {
			return
		}
		binders = append(binders, result)
		hasFunction = hasFunction || result.Args[0].Op == term.Fun || result.Args[0].IsPrim(prim.NewException)
	}
	final := d.Census().Bound(result)
	isStructure := final.Op == term.Block && !final.Mutable &&
		(hasFunction || slices.ContainsFunc(final.Args, func(field *term.Term) bool { return p.Function(field) != nil }))
	if len(binders) == 0 || final.Op != term.Fun && !isStructure {
		return
	}
	s := &spreader{def: d, bindings: map[*term.Var]*binding{}}
	s.plan(binders, result)
	var parts []*program.Def
	for _, binder := range binders {
		parts = append(parts, s.parts(binder)...)
	}
	d.Set(s.close(result, nil))
	// The parts are simplified already. The next round looks at them again, now that they are closed.
	for _, part := range parts {
		part.Inlining.Started, part.Inlining.Finished = true, true
		part.Inlining.Recursive = part.SelfUses() > 0 || part.Inlining.Cycle != 0
	}
}

type spreader struct {
	def      *program.Def
	bindings map[*term.Var]*binding
}

// binding is a variable at the top of the value.
type binding struct {
	step *term.Term
	// needs lists the others that its step uses, and lastUser is the last binder that uses it.
	needs    []*binding
	lastUser *term.Term
	// name is its own global's, or else that of the cell whose field it is.
	name   string
	global bool
	field  int
}

// plan decides which variables become globals.
func (s *spreader) plan(binders []*term.Term, result *term.Term) {
	needs := func(t, user *term.Term) (needed []*binding) {
		term.Walk(t, func(t *term.Term) {
			if b := s.bindings[t.Var]; b != nil {
				b.lastUser, needed = user, append(needed, b)
			}
		})
		return needed
	}
	for _, binder := range binders {
		for i, v := range binder.Vars {
			s.bindings[v] = &binding{step: binder.Args[i]}
		}
		for i, step := range binder.Args[:len(binder.Args)-1] {
			if needed := needs(step, binder); i < len(binder.Vars) {
				s.bindings[binder.Vars[i]].needs = needed
			}
		}
	}
	for kept := needs(result, nil); len(kept) > 0; kept = kept[1:] {
		if b := kept[0]; !b.global {
			if b.global = true; holdsOperands(b.step) {
				kept = append(kept, b.needs...)
			}
		}
	}
	for _, binder := range binders {
		s.admitHarmless(binder.Vars)
	}
}

// holdsOperands reports whether the value of step keeps all the variables that it names for good.
func holdsOperands(step *term.Term) bool {
	return step.Op == term.Fun || step.Op == term.Block && !step.Mutable
}

// admitHarmless makes globals of the variables of one binder, if they keep alive only a constant space of their own.
func (s *spreader) admitHarmless(vars []*term.Var) {
	undecided := map[*binding]bool{}
	for _, v := range vars {
		if b := s.bindings[v]; !b.global {
			undecided[b] = true
		}
	}
	for b := range undecided {
		scalar := b.step.Op == term.Prim && b.step.Prim.Info().Result.Scalar() || b.step.IsPrim(prim.NewException)
		holdsNoMore := holdsOperands(b.step) || b.step.IsPrim(prim.Field)
		if !scalar && (!holdsNoMore || slices.ContainsFunc(b.needs, func(other *binding) bool { return !other.global && !undecided[other] })) {
			return
		}
	}
	for b := range undecided {
		b.global = true
	}
}

// parts adds the defs that take the place of a binder.
func (s *spreader) parts(binder *term.Term) (parts []*program.Def) {
	add := func(name, label string, body *term.Term) *program.Def {
		parts = append(parts, s.def.Add(&program.Def{Name: name, Label: label, Body: body}))
		return parts[len(parts)-1]
	}
	if len(binder.Vars) == 0 {
		add(s.def.NewName(), "", s.close(binder.Args[0], binder))
		return parts
	}
	for _, v := range binder.Vars {
		if b := s.bindings[v]; b.global {
			b.name = s.def.NewName()
		}
	}
	rest := &term.Term{Op: binder.Op}
	for i, v := range binder.Vars {
		if b := s.bindings[v]; !b.global {
			rest.Vars, rest.Args = append(rest.Vars, v), append(rest.Args, binder.Args[i])
		} else if part := add(b.name, v.Name, s.close(b.step, binder)); len(binder.Vars) > 1 {
			part.Inlining.Cycle = -1
		}
	}
	if len(rest.Vars) == 0 {
		return parts
	}
	stored := slices.DeleteFunc(slices.Clone(rest.Vars), func(v *term.Var) bool { return s.bindings[v].lastUser == binder })
	cell := term.NewBlock(0, append(term.NewRefs(stored), term.NewInt(0))...)
	cell.Mutable, cell.Pos, rest.Args = true, rest.Args[0].Pos, append(rest.Args, cell)
	name := add(s.def.NewName(), rest.Vars[0].Name, s.close(rest, binder)).Name
	for i, v := range stored {
		s.bindings[v].name, s.bindings[v].field = name, i
	}
	return parts
}

// close replaces, in a part of the binder user, the variables that have moved to globals or cells.
func (s *spreader) close(t, user *term.Term) *term.Term {
	var loaded []*term.Var
	pos := t.Pos
	copies := map[*term.Var]*term.Var{}
	t = analysis.Rewrite(t, func(t *term.Term) *term.Term {
		switch b := s.bindings[t.Var]; {
		case b == nil || b.name == "":
			return t
		case b.global:
			return term.NewGlobal(b.name)
		case copies[t.Var] == nil:
			loaded, copies[t.Var] = append(loaded, t.Var), term.CopyVars([]*term.Var{t.Var})[0]
		}
		return term.NewRef(copies[t.Var])
	})
	for _, v := range loaded {
		b := s.bindings[v]
		if b.lastUser == user {
			t = term.NewSeq(term.NewIndexed(prim.SetField, b.field, term.NewGlobal(b.name), term.NewInt(0)).At(pos), t)
		}
		t = term.NewLet(copies[v], term.NewIndexed(prim.MutableField, b.field, term.NewGlobal(b.name)).At(pos), t)
	}
	return t
}
