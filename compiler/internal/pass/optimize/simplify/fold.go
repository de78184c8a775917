package simplify

import (
	"slices"

	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// global replaces a global that stands for an atom. That atom had its value when the global got its own.
func (s *simplifier) global(t *term.Term) *term.Term {
	for d := s.Find(t); d != nil && d.Inlining.Finished && analysis.IsAtom(d.Body); d = s.Find(t) {
		t = d.Body
	}
	return t
}

func (s *simplifier) isStatic(atom *term.Term) bool {
	if d := s.Find(atom); d != nil {
		return !d.IsValue()
	}
	return atom.Op == term.Const
}

// block makes a block of constants a global, which is cheap to copy and known
// everywhere. It must be immutable: only then may two runs give the same block.
func (s *simplifier) block(t *term.Term) *term.Term {
	if t.Mutable || slices.ContainsFunc(t.Args, func(field *term.Term) bool { return !s.isStatic(field) }) {
		return t
	}
	return term.NewGlobal(s.def.Add(&program.Def{Name: s.def.NewName(), Body: t, Static: true}).Name)
}

// primitive folds a primitive whose operands are atoms.
func (s *simplifier) primitive(t *term.Term) *term.Term {
	if simpler := s.simpler(t); simpler != nil {
		return simpler
	}
	return s.facts.reuse(t)
}

// simpler returns a step that means the same as the primitive t and does less, or nil.
func (s *simplifier) simpler(t *term.Term) *term.Term {
	if len(t.Args) == 0 {
		return nil
	}
	if c, ok := s.compute(t); ok {
		return term.NewConst(c)
	}
	p, first, last := t.Prim, t.Args[0], t.Last()
	_, firstIsInt := first.IsInt()
	n, lastIsInt := last.IsInt()
	switch inner := s.lookup(first); {
	case p == prim.Field && inner.Op == term.Block && !inner.Mutable && t.Imm() < len(inner.Args):
		return s.operandOf(first, t.Imm())
	case p == prim.IsInt && s.shapeOf(first).Known:
		return term.NewBool(!s.shapeOf(first).Block)
	case p == prim.IsInt && s.isImmediate(first):
		return term.NewBool(true)
	case p == prim.Not && inner.IsPrim(prim.Not):
		return s.operandOf(first, 0)
	case p.Info().Commutes && firstIsInt && last.Op != term.Const:
		return s.primitive(term.NewIndexed(p, t.Imm(), last, first).At(t.Pos))
	case lastIsInt && p.IsNeutral(n):
		return first
	case p.Info().OrdersAs == p:
		return s.comparison(p, first, last, t.Pos)
	case p.Info().OrdersAs != prim.Invalid:
		// An immediate is equal to no block.
		if a, b := s.isImmediate(first), s.isImmediate(last); a && b || p.Info().Equality && (a || b) {
			return s.primitive(term.NewPrim(p.Info().OrdersAs, first, last).At(t.Pos))
		}
	}
	return nil
}

// compute applies a primitive to literals.
func (s *simplifier) compute(t *term.Term) (c prim.Const, ok bool) {
	if !t.Prim.Folds() || slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return arg.Op != term.Const }) {
		return c, false
	}
	literals := make([]prim.Const, len(t.Args))
	for i, arg := range t.Args {
		literals[i] = arg.Const
	}
	return t.Prim.Fold(t.Imm(), literals, s.Machine)
}

func (s *simplifier) isImmediate(atom *term.Term) bool {
	step := s.lookup(atom)
	_, isInt := step.IsInt()
	return isInt || step.Op == term.Prim && step.Prim.ResultKind(step.Imm()) == prim.Immediate
}

// comparison returns a simpler form of a comparison of two words, or nil.
func (s *simplifier) comparison(p prim.Prim, a, b *term.Term, pos *origin.Pos) *term.Term {
	if same, known := s.sameWord(a, b); known && p.Info().Equality {
		return term.NewBool(same == (p == prim.Eq))
	}
	n, isInt := b.IsInt()
	switch inner := s.lookup(a); {
	case !isInt || n != 0:
	case inner.IsPrim(prim.IntCompare):
		// compare x y is to 0 as x is to y.
		return s.primitive(term.NewPrim(p, s.operandOf(a, 0), s.operandOf(a, 1)).At(pos))
	case p == prim.Ne && inner.Op == term.Prim && inner.Prim.Info().Result == prim.ABool:
		return a
	}
	return nil
}

// sameWord tells, where it can, whether two atoms are physically equal.
func (s *simplifier) sameWord(a, b *term.Term) (same, known bool) {
	x, y := s.shapeOf(a), s.shapeOf(b)
	switch {
	case a.Op != term.Const && analysis.SameAtom(a, b):
		return true, true
	case s.IsException(a) && s.IsException(b):
		return analysis.SameAtom(a, b), true
	default:
		// Two blocks of one tag may or may not be one.
		return x == y, x.Known && y.Known && (!x.Block || !y.Block)
	}
}
