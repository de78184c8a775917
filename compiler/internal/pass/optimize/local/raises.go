package local

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// ShortenRaises makes a jump of a raise whose handler is in the same function.
//
//	try … raise(Exit) … with e -> h   ⇒   join … jump L(Exit) … at L(e) -> h
//
// The raise must be under no other Try or Fun. The Try itself goes only if its
// body makes no call, and its handler passes on whatever the runtime can raise.
func ShortenRaises(p *program.Program, d *program.Def) {
	r := &raiser{Program: p, def: d}
	if body := r.term(d.Body, &exits{}); r.changed {
		d.Set(body)
	}
}

type raiser struct {
	*program.Program
	def     *program.Def
	changed bool
}

// exits are the ways in which exceptions may leave a term, besides those of the runtime.
type exits struct {
	raises []*term.Term
	// calls is set if there are others than the raises.
	calls bool
}

// term rewrites t, and adds its exits to found.
func (r *raiser) term(t *term.Term, found *exits) *term.Term {
	switch {
	case t.Op == term.Try:
		return r.try(t, found)
	case t.Op == term.Fun:
		found = &exits{}
	case t.IsPrim(prim.Raise):
		found.raises = append(found.raises, t)
	case t.Op == term.Apply || t.Op == term.Init || t.IsPrim(prim.CCall):
		found.calls = true
	case r.WithC && t.Op == term.Prim && t.Prim.InRuntime() && t.Prim.Has(prim.Raises):
		// It may run an operation of a custom block.
		found.calls = true
	}
	for i, arg := range t.Args {
		t.Args[i] = r.term(arg, found)
	}
	return t
}

func (r *raiser) try(t *term.Term, outer *exits) *term.Term {
	var found exits
	t.Args[0], t.Args[1] = r.term(t.Args[0], &found), r.term(t.Args[1], outer)
	needed := found.calls || !r.passesOn(t.Last(), t.Vars[0])
	if needed && len(found.raises) == 0 {
		return t
	}
	label, attempt := r.def.NewLabel(), t.Args[0]
	for _, raise := range found.raises {
		*raise = *term.NewJump(label, raise.Args...).At(raise.Pos)
	}
	if exn := (&term.Var{}); needed {
		attempt = term.NewTry(attempt, exn, term.NewJump(label, term.NewRef(exn)).At(t.Pos)).At(t.Pos)
	}
	r.changed = true
	return term.NewJoin(label, attempt, t.Vars, t.Last())
}

// passesOn reports whether a handler raises again, with no effect, every exception that the runtime can raise.
func (r *raiser) passesOn(t *term.Term, exn *term.Var) bool {
	// A constructor stands for the exception in a test. The misses are tests that fail for all of those.
	constructors, misses := map[*term.Var]bool{exn: true}, map[*term.Var]bool{}
	for ; ; t = t.Last() {
		switch {
		case t.IsPrim(prim.Raise):
			return analysis.IsRef(t.Args[0], exn)
		case t.Op == term.If && misses[t.Args[0].Var]:
		case !analysis.BindsOne(t):
			return false
		case t.Args[0].IsPrim(prim.Field) && t.Args[0].Imm() == 0 && analysis.IsRef(t.Args[0].Args[0], exn):
			constructors[t.Vars[0]] = true
		case t.Args[0].IsPrim(prim.Eq) && constructors[t.Args[0].Args[0].Var] && r.onlyFromML(t.Args[0].Args[1]):
			misses[t.Vars[0]] = true
		default:
			return false
		}
	}
}

func (r *raiser) onlyFromML(constructor *term.Term) bool {
	return r.IsException(constructor) && (constructor.Op == term.Global || !prim.RuntimeMayRaise(constructor.Const.Text))
}
