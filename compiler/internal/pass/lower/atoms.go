package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// atom gives the expressions, one for each Cminor variable of that kind, that
// compute t. It may emit statements first, but none that collects.
func (b *builder) atom(t *term.Term, want prim.Kind) []*cminor.Expr {
	var have []*cminor.Expr
	switch t.Op {
	case term.Ref:
		if have = locals(b.vars[t.Var]); b.characters[t.Var] != nil {
			have[0] = b.characters[t.Var]
		}
	case term.Global:
		have = []*cminor.Expr{b.global(t.Sym)}
	case term.Const:
		if want.Raw() && want == t.Const.Holds() {
			return b.rawLiteral(t.Const)
		}
		have = []*cminor.Expr{b.literal(t.Const)}
	default:
		have = b.compute(t)
	}
	return b.convert(have, mon.KindOf(t), want)
}

func (b *builder) atoms(atoms []*term.Term, kinds []prim.Kind) []*cminor.Expr {
	exprs := make([]*cminor.Expr, 0, len(atoms))
	for i, atom := range atoms {
		exprs = append(exprs, b.atom(atom, kinds[i])...)
	}
	return exprs
}

func (b *builder) value(t *term.Term) *cminor.Expr { return b.atom(t, prim.Value)[0] }

func (b *builder) float(t *term.Term) *cminor.Expr { return b.atom(t, prim.Float)[0] }

func (b *builder) values(atoms []*term.Term) []*cminor.Expr {
	return b.atoms(atoms, make([]prim.Kind, len(atoms)))
}

var (
	intComparisons = map[prim.Prim]cminor.Op{
		prim.Eq: cminor.Eq, prim.Ne: cminor.Ne, prim.Lt: cminor.Lt, prim.Le: cminor.Le, prim.Gt: cminor.Gt, prim.Ge: cminor.Ge,
	}
	floatComparisons = map[prim.Prim]cminor.Op{
		prim.FloatEq: cminor.FloatEq, prim.FloatNe: cminor.FloatNe, prim.FloatLt: cminor.FloatLt,
		prim.FloatLe: cminor.FloatLe, prim.FloatGt: cminor.FloatGt, prim.FloatGe: cminor.FloatGe,
	}
	floatOperations = map[prim.Prim]cminor.Op{
		prim.FloatAdd: cminor.FloatAdd, prim.FloatSub: cminor.FloatSub, prim.FloatMul: cminor.FloatMul,
		prim.FloatDiv: cminor.FloatDiv, prim.FloatNeg: cminor.FloatNeg, prim.FloatAbs: cminor.FloatAbs,
		prim.FloatSqrt: cminor.FloatSqrt,
	}
	opposites = map[cminor.Op]cminor.Op{
		cminor.Eq: cminor.Ne, cminor.Ne: cminor.Eq, cminor.Lt: cminor.Ge, cminor.Ge: cminor.Lt, cminor.Le: cminor.Gt, cminor.Gt: cminor.Le,
	}
)

// condition gives 1 if the boolean t is true, and 0 if not.
func (b *builder) condition(t *term.Term) *cminor.Expr {
	if op, ok := intComparisons[t.Prim]; ok {
		return b.compareInts(op, t.Args[0], t.Args[1])
	}
	if op, ok := floatComparisons[t.Prim]; ok {
		return operate(op, b.float(t.Args[0]), b.float(t.Args[1]))
	}
	switch t.Prim {
	case prim.IsInt:
		return b.isInt(b.value(t.Args[0]))
	case prim.Not:
		c := b.condition(t.Args[0])
		if op, ok := opposites[c.Op]; ok {
			return operate(op, c.Args...)
		}
		return b.binary(cminor.Eq, c, b.constant(0))
	default:
		return b.binary(cminor.Ne, b.value(t), b.tagged(0))
	}
}

// compareInts compares two words. A three-way comparison stands to 0 as its operands
// stand to each other, and tagging keeps the order of ints that it does not overflow.
func (b *builder) compareInts(op cminor.Op, left, right *term.Term) *cminor.Expr {
	if n, ok := right.IsInt(); ok && n == 0 {
		switch {
		case left.IsPrim(prim.IntCompare):
			return b.compareInts(op, left.Args[0], left.Args[1])
		case left.IsPrim(prim.BoxedCompare):
			return b.compareBoxed(op, left)
		}
	}
	x, y := b.value(left), b.value(right)
	// (x land m) = 0 tests the bits of m, less the tag.
	if (op == cminor.Eq || op == cminor.Ne) && y.Op == cminor.IntConst && y.Int == 1 &&
		left.IsPrim(prim.And) && x.Op == cminor.And && x.Args[1].Op == cminor.IntConst {
		return b.binary(op, b.binary(cminor.And, x.Args[0], b.constant(x.Args[1].Int-1)), b.constant(0))
	}
	if m, ok := b.smallUntagged(x); ok {
		if n, ok := b.smallUntagged(y); ok {
			x, y = m, n
		}
	}
	return b.binary(op, x, y)
}

// compute lowers a primitive that gives a result with no effect, once any check has passed.
func (b *builder) compute(t *term.Term) []*cminor.Expr {
	switch t.Prim {
	case prim.Eq, prim.Ne, prim.Lt, prim.Le, prim.Gt, prim.Ge, prim.IsInt,
		prim.FloatEq, prim.FloatNe, prim.FloatLt, prim.FloatLe, prim.FloatGt, prim.FloatGe:
		return []*cminor.Expr{b.tag(b.condition(t))}
	case prim.Add, prim.Sub, prim.Mul, prim.Div, prim.Mod, prim.Neg, prim.And, prim.Or, prim.Xor, prim.Not,
		prim.ShiftLeft, prim.ShiftRight, prim.ShiftRightSigned, prim.IntCompare, prim.WordBits, prim.BigEndian:
		return []*cminor.Expr{b.intOperation(t)}
	case prim.FloatAdd, prim.FloatSub, prim.FloatMul, prim.FloatDiv, prim.FloatNeg, prim.FloatAbs, prim.FloatSqrt,
		prim.FloatCompare, prim.FloatOfInt, prim.IntOfFloat:
		return []*cminor.Expr{b.floatOperation(t)}
	case prim.BoxedAdd, prim.BoxedSub, prim.BoxedMul, prim.BoxedDiv, prim.BoxedMod, prim.BoxedAnd, prim.BoxedOr, prim.BoxedXor,
		prim.BoxedShiftLeft, prim.BoxedShiftRight, prim.BoxedShiftRightSigned, prim.BoxedCompare, prim.BoxedOfInt,
		prim.IntOfBoxed, prim.Int64OfInt32, prim.Int32OfInt64, prim.FloatOfBits, prim.BitsOfFloat:
		return b.boxedOperation(t)
	case prim.ViewGet8, prim.ViewGet16, prim.ViewGetBoxed, prim.ViewGetFloat:
		return b.readView(t)
	default:
		return []*cminor.Expr{b.read(t)}
	}
}

// intOperation works on tagged ints: 2n+1 stands for n.
func (b *builder) intOperation(t *term.Term) *cminor.Expr {
	switch t.Prim {
	case prim.WordBits:
		return b.tagged(8 * b.word)
	case prim.BigEndian:
		return b.value(term.NewBool(b.Machine.BigEndian))
	}
	args := b.values(t.Args)
	x, y, one := args[0], args[len(args)-1], b.constant(1)
	if x.Op == cminor.IntConst && t.Prim.Info().Commutes {
		x, y = y, x
	}
	switch t.Prim {
	case prim.Add:
		return b.plus(b.add(x, y), -1)
	case prim.Sub:
		return b.sub(b.plus(x, 1), y)
	case prim.Neg:
		return b.sub(b.constant(2), x)
	case prim.Not:
		return b.sub(b.constant(4), x)
	case prim.Mul:
		return b.plus(b.mul(b.plus(x, -1), b.untag(y)), 1)
	case prim.Div, prim.Mod:
		return b.divide(t.Prim, x, y)
	case prim.And:
		return b.binary(cminor.And, x, y)
	case prim.Or:
		return b.binary(cminor.Or, x, y)
	case prim.Xor:
		return b.binary(cminor.Xor, x, b.plus(y, -1))
	case prim.ShiftLeft:
		return b.plus(b.binary(cminor.ShiftLeft, b.plus(x, -1), b.untag(y)), 1)
	case prim.ShiftRight:
		return b.binary(cminor.Or, b.binary(cminor.ShiftRight, x, b.untag(y)), one)
	case prim.ShiftRightSigned:
		return b.binary(cminor.Or, b.binary(cminor.ShiftRightSigned, x, b.untag(y)), one)
	default:
		return b.tag(b.sign(cminor.Lt, cminor.Gt, b.hold(x), b.hold(y)))
	}
}

// sign gives -1, 0 or 1.
func (b *builder) sign(less, greater cminor.Op, x, y *cminor.Expr) *cminor.Expr {
	return operate(cminor.Sub, operate(greater, x, y), operate(less, x, y))
}

// divide checks the divisor. Dividing 2x by 2y gives x/y, and leaves 2(x mod y).
func (b *builder) divide(p prim.Prim, x, y *cminor.Expr) *cminor.Expr {
	divisor := b.hold(b.plus(y, -1))
	b.checkDivisor(divisor)
	if p == prim.Mod {
		return b.plus(b.binary(cminor.Mod, b.plus(x, -1), divisor), 1)
	}
	return b.tag(b.binary(cminor.Div, b.plus(x, -1), divisor))
}

func (b *builder) checkDivisor(divisor *cminor.Expr) {
	if divisor.Op != cminor.IntConst || divisor.Int == 0 {
		exn := b.literal(prim.Const{Kind: prim.ExceptionConst, Text: "Division_by_zero"})
		b.rarely(operate(cminor.Eq, divisor, b.constant(0)), func() { b.emit(&cminor.Raise{Value: exn}) })
	}
}

func (b *builder) floatOperation(t *term.Term) *cminor.Expr {
	if t.Prim == prim.FloatOfInt {
		return operate(cminor.FloatOfWord, b.untag(b.value(t.Args[0])))
	}
	args := b.atoms(t.Args, []prim.Kind{prim.Float, prim.Float})
	switch t.Prim {
	case prim.IntOfFloat:
		return b.tag(operate(cminor.WordOfFloat, args...))
	case prim.FloatCompare:
		// A nan is neither less nor greater, and is the only float that differs from itself.
		x, y := b.hold(args[0]), b.hold(args[1])
		nans := b.sub(operate(cminor.FloatEq, x, x), operate(cminor.FloatEq, y, y))
		return b.tag(b.add(b.sign(cminor.FloatLt, cminor.FloatGt, x, y), nans))
	default:
		return operate(floatOperations[t.Prim], args...)
	}
}
