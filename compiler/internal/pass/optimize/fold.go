package optimize

import (
	"cmp"
	"math"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// global replaces a global that stands for an atom.
func (s *simplifier) global(t *term.Term) *term.Term {
	for d := s.byName[t.Sym]; t.Op == term.Global && d != nil && d.round.finished && isAtom(d.body); d = s.byName[t.Sym] {
		t = d.body
	}
	return t
}

func (p *program) isStatic(atom *term.Term) bool {
	if atom.Op == term.Global {
		d := p.byName[atom.Sym]
		return d != nil && (d.static || d.isFunction())
	}
	return atom.Op == term.Const
}

// block makes a block of constants a global, which is cheap to copy and known everywhere.
func (s *simplifier) block(t *term.Term) *term.Term {
	if t.Mutable || slices.ContainsFunc(t.Args, func(field *term.Term) bool { return !s.isStatic(field) }) {
		return t
	}
	return term.NewGlobal(s.add(&def{name: s.newName(s.def.name), body: t, static: true}).name)
}

// primitive folds a primitive whose operands are atoms.
func (s *simplifier) primitive(t *term.Term) *term.Term {
	switch p := t.Prim; {
	case p == prim.Field:
		if block := s.lookup(t.Args[0]); block.Op == term.Block && !block.Mutable && t.Imm() < len(block.Args) {
			return s.facts.value(s.global(block.Args[t.Imm()]))
		}
	case p == prim.WordBits:
		return term.NewInt(int64(s.Machine.WordBits()))
	case p == prim.BigEndian:
		return term.NewBool(s.Machine.BigEndian)
	case p == prim.IsInt:
		if found := s.shapeOf(t.Args[0]); found.known || s.isImmediate(t.Args[0]) {
			return term.NewBool(!found.known || !found.block)
		}
	case p == prim.StringLength:
		if c := t.Args[0]; c.Op == term.Const && c.Const.Kind == prim.StringConst {
			return term.NewInt(int64(len(c.Const.Text)))
		}
	case p >= prim.Compare && p <= prim.GreaterEqual:
		if s.isImmediate(t.Args[0]) && s.isImmediate(t.Args[1]) ||
			(p == prim.Equal || p == prim.NotEqual) && (s.isImmediate(t.Args[0]) || s.isImmediate(t.Args[1])) {
			return s.primitive(term.NewPrim(onImmediates[p], t.Args...))
		}
	case p <= prim.IntCompare:
		if folded := s.intOperation(t); folded != nil {
			return folded
		}
	case p >= prim.FloatAdd && p <= prim.FloatNeg:
		if x, ok := computeFloat(t); ok {
			return term.NewConst(prim.OfFloat(x))
		}
	case p == prim.BoxedOfInt || p == prim.FloatOfInt:
		if n, ok := t.Args[0].IsInt(); ok {
			return term.NewConst(convertInt(t, n))
		}
	}
	return s.facts.reuse(t)
}

// computeFloat does arithmetic on literals. It leaves a nan to the target, whose bits may differ from the host's.
func computeFloat(t *term.Term) (x float64, ok bool) {
	left, right := t.Args[0].Const, t.Last().Const
	if left.Kind != prim.FloatConst || right.Kind != prim.FloatConst {
		return 0, false
	}
	switch a, b := left.Float(), right.Float(); t.Prim {
	case prim.FloatAdd:
		x = a + b
	case prim.FloatSub:
		x = a - b
	case prim.FloatMul:
		x = a * b
	case prim.FloatDiv:
		x = a / b
	default:
		x = -a
	}
	return x, !math.IsNaN(x)
}

func convertInt(t *term.Term, n int64) prim.Const {
	switch {
	case t.Prim == prim.FloatOfInt:
		return prim.OfFloat(float64(n))
	case t.Imm() == 32:
		return prim.Const{Kind: prim.Int32Const, Bits: int64(int32(n))}
	default:
		return prim.Const{Kind: prim.Int64Const, Bits: n}
	}
}

// onImmediates gives what each polymorphic comparison does on immediates.
var onImmediates = map[prim.Prim]prim.Prim{
	prim.Compare: prim.IntCompare, prim.Equal: prim.Eq, prim.NotEqual: prim.Ne, prim.LessThan: prim.Lt,
	prim.LessEqual: prim.Le, prim.GreaterThan: prim.Gt, prim.GreaterEqual: prim.Ge,
}

func (s *simplifier) isImmediate(atom *term.Term) bool {
	step := s.lookup(atom)
	_, isInt := step.IsInt()
	return isInt || step.Op == term.Prim && step.Prim.ResultKind(step.Imm()) == prim.Immediate
}

// intOperation returns a simpler form of an operation on immediates, or nil.
func (s *simplifier) intOperation(t *term.Term) *term.Term {
	left, right := t.Args[0], t.Last()
	a, leftKnown := left.IsInt()
	b, rightKnown := right.IsInt()
	if leftKnown && rightKnown {
		if n, ok := compute(t.Prim, a, b, s.Machine.WordBits()-1); ok {
			return term.NewInt(n)
		}
		return nil
	}
	inner := s.lookup(left)
	switch p := t.Prim; {
	case p == prim.Not && inner.IsPrim(prim.Not):
		return inner.Args[0]
	case (p == prim.Eq || p == prim.Ne) && left.Op != term.Const && sameAtom(left, right):
		return term.NewBool(p == prim.Eq)
	case (p == prim.Eq || p == prim.Ne) && s.isException(left) && s.isException(right):
		return term.NewBool(sameAtom(left, right) == (p == prim.Eq))
	case (p == prim.Eq || p == prim.Ne) && rightKnown && s.shapeOf(left).known:
		return term.NewBool(p == prim.Ne)
	case leftKnown && (p == prim.Add || p == prim.Mul || p == prim.And || p == prim.Or || p == prim.Xor || p == prim.Eq || p == prim.Ne):
		return s.primitive(term.NewPrim(p, right, left))
	case !rightKnown:
	case b == 0 && (p == prim.Add || p == prim.Sub || p >= prim.Or && p <= prim.ShiftRightSigned), b == 1 && (p == prim.Mul || p == prim.Div):
		return left
	case b == 0 && p >= prim.Eq && p <= prim.Ge && inner.IsPrim(prim.IntCompare):
		return s.primitive(term.NewPrim(p, inner.Args...))
	case b == 0 && p == prim.Ne && inner.Op == term.Prim && isTest(inner.Prim):
		return left
	}
	return nil
}

// compute applies an operation to ints of that width, unless it would raise or is not defined.
func compute(p prim.Prim, a, b int64, width int) (n int64, ok bool) {
	spare := 64 - width
	truth := func(holds bool) int64 {
		if holds {
			return 1
		}
		return 0
	}
	if (p == prim.Div || p == prim.Mod) && b == 0 || p >= prim.ShiftLeft && p <= prim.ShiftRightSigned && (b < 0 || b >= int64(width)) {
		return 0, false
	}
	switch p {
	case prim.Add:
		n = a + b
	case prim.Sub:
		n = a - b
	case prim.Mul:
		n = a * b
	case prim.Div:
		n = a / b
	case prim.Mod:
		n = a % b
	case prim.Neg:
		n = -a
	case prim.And:
		n = a & b
	case prim.Or:
		n = a | b
	case prim.Xor:
		n = a ^ b
	case prim.ShiftLeft:
		n = a << b
	case prim.ShiftRight:
		n = int64(uint64(a) << spare >> spare >> b)
	case prim.ShiftRightSigned:
		n = a >> b
	case prim.Not:
		n = 1 - a
	case prim.IntCompare:
		n = int64(cmp.Compare(a, b))
	default:
		n = truth(map[prim.Prim]bool{prim.Eq: a == b, prim.Ne: a != b, prim.Lt: a < b, prim.Le: a <= b, prim.Gt: a > b, prim.Ge: a >= b}[p])
	}
	return n << spare >> spare, true
}
