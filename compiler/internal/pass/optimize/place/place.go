// Package place moves each pure binding down to the branch that needs it, and
// into the operand that is its only use, which gives the back end whole expressions.
//
//	let a = field[0](x) in let c = lt(n, 0) in if c then a else 0   ⇒   if lt(n, 0) then field[0](x) else 0
//
// A binding only moves later, and never into a loop, a function or a Try. So it
// runs at most as often as before, and only where it would have run.
package place

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/local"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// maxFloating bounds the bindings that are on their way down at once.
const maxFloating = 24

// Bindings places the bindings of every def. It must come last: operands are then no longer atoms.
func Bindings(p *program.Program) {
	known := findFrugal(p)
	program.ForEach(p.Code(), func(d *program.Def) {
		body := local.Clean(d.Body)
		pl := &placer{ranges: measure(body, known), sink: p.On(program.Sink)}
		d.Set(pl.term(body, nil))
	})
}

type placer struct {
	*ranges
	sink bool
}

// floating is a binding that has not been placed yet.
type floating struct {
	v    *term.Var
	step *term.Term
	*life
}

// landing collects the bindings that are placed at one point.
type landing struct {
	floats []floating
	lets   []*term.Term
}

// take removes the binding of v from those that float, with all that it needs placed.
func (l *landing) take(v *term.Var) (floating, bool) {
	i := slices.IndexFunc(l.floats, func(f floating) bool { return f.v == v })
	if i < 0 {
		return floating{}, false
	}
	f := l.floats[i]
	l.floats = slices.Delete(l.floats, i, i+1)
	l.fill(f.step.Args)
	return f, true
}

// fill puts into operands the bindings that have no other use, and places the others that they name.
func (l *landing) fill(operands []*term.Term) {
	for i, operand := range operands {
		if operand.Op != term.Ref {
			// A block that the last round spread is passed as loads of its fields.
			l.fill(operand.Args)
			continue
		}
		if f, ok := l.take(operand.Var); ok && f.uses == 1 && f.step.Op != term.Block {
			operands[i] = f.step
		} else if ok {
			l.lets = append(l.lets, term.NewLet(f.v, f.step, nil))
		}
	}
}

// land places the bindings that must stop here, the newest first so that it can absorb older ones.
func (l *landing) land(stops func(floating) bool) {
	for _, f := range slices.Backward(slices.DeleteFunc(slices.Clone(l.floats), func(f floating) bool { return !stops(f) })) {
		if _, ok := l.take(f.v); ok {
			l.lets = append(l.lets, term.NewLet(f.v, f.step, nil))
		}
	}
}

// within removes and returns the bindings that only s needs.
func (l *landing) within(s span) (inside []floating) {
	l.floats = slices.DeleteFunc(l.floats, func(f floating) bool {
		if s.holds(f.life) {
			inside = append(inside, f)
		}
		return s.holds(f.life)
	})
	return inside
}

func (l *landing) wrap(t *term.Term) *term.Term {
	for _, let := range slices.Backward(l.lets) {
		let.Args[1], t = t, let
	}
	return t
}

func always(floating) bool { return true }

// term places floats, which are needed nowhere else, in t.
func (pl *placer) term(t *term.Term, floats []floating) *term.Term {
	l := &landing{floats: floats}
	for ; movable(t); t = t.Last() {
		if len(l.floats) == maxFloating {
			oldest := l.floats[0].v
			l.land(func(f floating) bool { return f.v == oldest })
		}
		if life := pl.lives[t.Vars[0]]; life != nil {
			l.floats = append(l.floats, floating{t.Vars[0], t.Args[0], life})
		}
	}
	switch t.Op {
	case term.Ref:
		if f, ok := l.take(t.Var); ok {
			t = f.step
		}
	case term.Let, term.Join:
		pl.sequence(t, l)
	case term.If, term.Switch:
		l.fill(t.Args[:1])
		l.land(func(f floating) bool {
			return !pl.sink || !slices.ContainsFunc(t.Args[1:], func(arm *term.Term) bool { return pl.spans[arm].holds(f.life) })
		})
		for i, arm := range t.Args[1:] {
			t.Args[1+i] = pl.term(arm, l.within(pl.spans[arm]))
		}
	case term.Fun, term.LetRec, term.Loop, term.Try:
		if t.Op == term.Loop {
			l.fill(t.Args[:len(t.Vars)])
		}
		l.land(always)
		for i, part := range t.Args {
			if t.Op != term.Loop || i == len(t.Vars) {
				t.Args[i] = pl.term(part, nil)
			}
		}
	default:
		l.fill(t.Args)
	}
	return l.wrap(t)
}

// sequence places bindings in a Let or Join, whose second part runs after some of its first.
func (pl *placer) sequence(t *term.Term, l *landing) {
	first, second := pl.spans[t.Args[0]], pl.spans[t.Args[1]]
	l.land(func(f floating) bool {
		return !first.holds(f.life) && (!second.holds(f.life) || !pl.passes(f, first, second, l.floats))
	})
	t.Args[0] = pl.term(t.Args[0], l.within(first))
	t.Args[1] = pl.term(t.Args[1], l.floats)
}

// passes reports whether f may, and should, wait until the code of first has
// run. It may not read what first might change. And if first lingers, it may not
// keep an operand that would have died, or the whole of a block would stay alive
// in place of one field.
func (pl *placer) passes(f floating, first, second span, floats []floating) bool {
	step := f.step
	reads := step.Op == term.Ref || step.Op == term.Prim && step.Prim.Has(prim.Reads)
	if !pl.sink || reads && (first.writes || first.calls) {
		return false
	}
	if first.lingers && step.Op == term.Prim {
		for i, operand := range step.Args {
			if operand.Op == term.Ref && !step.Prim.Operand(i).Scalar() && !pl.lives[operand.Var].usedIn(second) {
				return false
			}
		}
	}
	// Across a call it waits only if no more variables must be kept.
	switch {
	case !first.calls:
		return true
	case step.IsPrim(prim.Field) && step.Args[0].Op == term.Ref:
		block := step.Args[0].Var
		return pl.lives[block].usedIn(second) || slices.ContainsFunc(floats, func(g floating) bool {
			return g.v != f.v && g.step.IsPrim(prim.Field) && g.step.Args[0].Var == block && second.holds(g.life)
		})
	default:
		return step.IsPrim(prim.Field) || (step.IsPrim(prim.Add) || step.IsPrim(prim.Sub)) && step.Args[1].Op == term.Const
	}
}
