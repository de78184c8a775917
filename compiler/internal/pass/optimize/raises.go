package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// shortenRaises makes a jump of a raise whose handler is in the same function,
// and drops a Try to which nothing else can come.
//
//	try … raise(Exit) … with e -> h   ⇒   join … jump L(Exit) … at L(e) -> h
func (p *program) shortenRaises(d *def) {
	changed := false
	body := rewrite(d.body, func(t *term.Term) *term.Term {
		if t.Op != term.Try {
			return t
		}
		var found exits
		found.collect(t.Args[0])
		needed := found.calls || !p.ignoresPrimitives(t.Last(), t.Vars[0], nil)
		if needed && len(found.raises) == 0 {
			return t
		}
		label, attempt := p.newLabel(), t.Args[0]
		for _, raise := range found.raises {
			*raise = *term.NewJump(label, raise.Args...)
		}
		if exn := (&term.Var{}); needed {
			attempt = term.NewTry(attempt, exn, term.NewJump(label, term.NewRef(exn)))
		}
		changed = true
		return term.NewJoin(label, attempt, t.Vars, t.Last())
	})
	if changed {
		d.set(body)
	}
}

// exits are the ways in which exceptions may leave a term, besides those of primitives.
type exits struct {
	raises []*term.Term
	// calls is set if there are others than the raises.
	calls bool
}

func (e *exits) collect(t *term.Term) {
	switch {
	case t.Op == term.Fun:
		return
	case t.Op == term.Try:
		e.collect(t.Last())
		return
	case t.IsPrim(prim.Raise):
		e.raises = append(e.raises, t)
	case t.Op == term.Apply || t.Op == term.Init:
		e.calls = true
	}
	for _, arg := range t.Args {
		e.collect(arg)
	}
}

// ownExceptions are the predefined exceptions that only ML code raises.
var ownExceptions = []string{"Not_found", "Failure", "End_of_file", "Match_failure", "Assert_failure", "Sys_error"}

// ignoresPrimitives reports whether a handler passes on, with no effect, every
// exception that a primitive or the runtime can raise. The misses are tests that fail for those.
func (p *program) ignoresPrimitives(t *term.Term, exn *term.Var, misses []*term.Var) bool {
	switch {
	case t.IsPrim(prim.Raise):
		return t.Args[0].Var == exn
	case t.Op == term.If:
		return slices.Contains(misses, t.Args[0].Var) && p.ignoresPrimitives(t.Args[2], exn, misses)
	case t.Op != term.Let || len(t.Vars) != 1 || t.Args[0].Op != term.Prim || t.Args[0].Effects() != 0:
		return false
	}
	step := t.Args[0]
	if step.IsPrim(prim.Field) && step.Args[0].Var == exn && step.Imm() == 0 && t.Last().Op == term.Let {
		// The constructor stands for the exception in the test that follows.
		if test := t.Last().Args[0]; p.misses(test, t.Vars[0]) && len(t.Last().Vars) == 1 {
			return p.ignoresPrimitives(t.Last().Last(), exn, append(misses, t.Last().Vars[0]))
		}
	}
	return p.misses(step, exn) && p.ignoresPrimitives(t.Last(), exn, append(misses, t.Vars[0]))
}

func (p *program) misses(test *term.Term, v *term.Var) bool {
	if !test.IsPrim(prim.Eq) || test.Args[0].Var != v {
		return false
	}
	constructor := test.Args[1]
	return p.isException(constructor) && (constructor.Op == term.Global || slices.Contains(ownExceptions, constructor.Const.Text))
}

// isException reports whether an atom is a constructor that no other atom of this kind names.
func (p *program) isException(atom *term.Term) bool {
	if atom.Op == term.Global {
		d := p.byName[atom.Sym]
		return d != nil && d.body.IsPrim(prim.NewException)
	}
	return atom.Op == term.Const && atom.Const.Kind == prim.ExceptionConst
}
