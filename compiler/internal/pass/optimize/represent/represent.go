// Package represent picks cheaper ways to hold and compare values. It goes by
// the flow of values and by tests at run time, never by types, so Obj.magic cannot mislead it.
package represent

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/flow"
	"rules_ml/compiler/internal/pass/optimize/program"
	"rules_ml/compiler/internal/pass/optimize/recursion"
)

// Choose uses the classes of values. Arrays that never hold floats lose their
// test for a flat one, stores of immediates their barrier, and naturals become
// machine integers:
//
//	switch n | O -> a | S -> f(field[0](n))   ⇒   if eq(n, 0) then a else f(sub(n, 1))
//
// A class holds every value that can reach any of its nodes, so all change together.
func Choose(p *program.Program) {
	r := &representer{Program: p, Flow: flow.Analyse(p), numerals: map[*program.Def]*term.Term{}}
	for _, d := range p.Statics() {
		if r.rewrite(d, r.node); r.IsSuccessor(d.Body) {
			predecessor, _ := d.Body.Args[0].IsInt()
			r.numerals[d] = term.NewInt(predecessor + 1)
		}
	}
	for _, d := range p.Code() {
		r.rewrite(d, r.node)
	}
	if p.On(program.TRMC) {
		recursion.CountInPlace(p, r)
	}
	for _, d := range p.Code() {
		r.rewrite(d, r.successor)
	}
}

type representer struct {
	*program.Program
	*flow.Flow
	numerals map[*program.Def]*term.Term
}

// rewrite replaces the nodes of d by their images under f, which changes none in place.
func (r *representer) rewrite(d *program.Def, f func(*term.Term) *term.Term) {
	d.Body = analysis.Rewrite(d.Body, func(t *term.Term) *term.Term {
		image := f(t)
		if image != t {
			d.Changed()
		}
		return image.AllAt(t.Pos)
	})
}

func (r *representer) natural(c *flow.Class) bool {
	return c != nil && r.On(program.Naturals) && c.Natural()
}

func (r *representer) immediate(c *flow.Class) bool {
	return r.On(program.Classes) && (c.Immediate() || r.natural(c))
}

// node rewrites all but a successor, which CountInPlace has yet to see.
func (r *representer) node(t *term.Term) *term.Term {
	if numeral := r.numerals[r.Find(t)]; numeral != nil {
		return numeral
	}
	c, info := r.Subject(t), t.Prim.Info()
	switch {
	case c == nil:
	case t.Op == term.Switch && r.natural(c):
		zero, _ := analysis.ChooseArm(t, analysis.Shape{Known: true})
		other, _ := analysis.ChooseArm(t, analysis.Shape{Known: true, Block: true})
		if zero == other {
			return t.Args[1+zero]
		}
		return term.NewIf(term.NewPrim(prim.Eq, t.Args[0], term.NewInt(0)), t.Args[1+zero], t.Args[1+other])
	case t.Prim == prim.Field && r.natural(c):
		return term.NewPrim(prim.Sub, t.Args[0], term.NewInt(1))
	case t.Prim == prim.SetField && r.immediate(c):
		return with(t, prim.SetIntField, t.Imm())
	case info.OrdersAs != prim.Invalid && r.immediate(c):
		return with(t, info.OrdersAs, 0)
	case info.Imm == prim.ImmArrayKind:
		return with(t, t.Prim, int(r.arrayKind(c, prim.ArrayKind(t.Imm()))))
	}
	return t
}

// with returns the application of another primitive to t's operands, or t if that is the same.
func with(t *term.Term, p prim.Prim, imm int) *term.Term {
	if p == t.Prim && imm == t.Imm() {
		return t
	}
	return term.NewIndexed(p, imm, t.Args...)
}

func (r *representer) arrayKind(element *flow.Class, known prim.ArrayKind) prim.ArrayKind {
	switch {
	case known != prim.AnyArray && known != prim.PointerArray:
		return known
	case r.immediate(element):
		return prim.IntArray
	case !r.On(program.Classes) || known == prim.PointerArray:
		return known
	case element.NeverFloat():
		return prim.PointerArray
	case element.Float():
		return prim.FloatArray
	default:
		return known
	}
}
