package lower

import (
	"math/bits"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// arithmetic builds Cminor expressions for one word size. It folds constants
// and moves them outwards, which cancels most of the cost of tagging.
type arithmetic struct {
	word int64 // in bytes
	// small holds the uses of variables that name a byte.
	small map[*cminor.Expr]bool
}

func newArithmetic(m layout.Machine) arithmetic {
	return arithmetic{int64(m.WordBytes), map[*cminor.Expr]bool{}}
}

func local(v cminor.Var) *cminor.Expr { return &cminor.Expr{Op: cminor.Local, Var: v} }

func locals(vars []cminor.Var) []*cminor.Expr {
	exprs := make([]*cminor.Expr, len(vars))
	for i, v := range vars {
		exprs[i] = local(v)
	}
	return exprs
}

func symbol(name string) *cminor.Expr { return &cminor.Expr{Op: cminor.Symbol, Sym: name} }

func shared(r cminor.Register) *cminor.Expr { return &cminor.Expr{Op: cminor.Shared, Register: r} }

func load(chunk cminor.Chunk, address *cminor.Expr) *cminor.Expr {
	return &cminor.Expr{Op: cminor.Load, Chunk: chunk, Args: []*cminor.Expr{address}}
}

// promising returns a new load with a promise added.
func promising(p cminor.Promise, load *cminor.Expr) *cminor.Expr {
	load.Promise = p
	return load
}

func operate(op cminor.Op, args ...*cminor.Expr) *cminor.Expr {
	return &cminor.Expr{Op: op, Args: args}
}

func (a arithmetic) constant(n int64) *cminor.Expr {
	if a.word == 4 {
		n = int64(int32(n))
	}
	return &cminor.Expr{Op: cminor.IntConst, Int: n}
}

func (a arithmetic) tagged(n int64) *cminor.Expr { return a.constant(2*n + 1) }

func (a arithmetic) logWord() int64 { return int64(bits.TrailingZeros64(uint64(a.word))) }

// split returns the terms of e = base + offset; base is nil for a constant.
func split(e *cminor.Expr) (base *cminor.Expr, offset int64) {
	switch {
	case e.Op == cminor.IntConst:
		return nil, e.Int
	case e.Op == cminor.Add && e.Args[1].Op == cminor.IntConst:
		return e.Args[0], e.Args[1].Int
	default:
		return e, 0
	}
}

func (a arithmetic) offset(base *cminor.Expr, n int64) *cminor.Expr {
	switch c := a.constant(n); {
	case base == nil:
		return c
	case c.Int == 0:
		return base
	default:
		return operate(cminor.Add, base, c)
	}
}

func (a arithmetic) add(x, y *cminor.Expr) *cminor.Expr {
	x, m := split(x)
	y, n := split(y)
	switch {
	case x == nil:
		x = y
	case y != nil:
		x = operate(cminor.Add, x, y)
	}
	return a.offset(x, m+n)
}

func (a arithmetic) sub(x, y *cminor.Expr) *cminor.Expr {
	x, m := split(x)
	y, n := split(y)
	switch {
	case y == nil:
		return a.offset(x, m-n)
	case x == nil:
		return operate(cminor.Sub, a.constant(m-n), y)
	case y.Op == cminor.Sub && y.Args[0].Op == cminor.IntConst:
		return a.offset(operate(cminor.Add, x, y.Args[1]), m-n-y.Args[0].Int)
	default:
		return a.offset(operate(cminor.Sub, x, y), m-n)
	}
}

func (a arithmetic) plus(x *cminor.Expr, n int64) *cminor.Expr { return a.add(x, a.constant(n)) }

func (a arithmetic) mul(x, y *cminor.Expr) *cminor.Expr {
	if x.Op == cminor.IntConst {
		x, y = y, x
	}
	if y.Op != cminor.IntConst {
		return operate(cminor.Mul, x, y)
	}
	base, n := split(x)
	switch {
	case base == nil || y.Int == 0:
		return a.constant(n * y.Int)
	case y.Int > 0 && y.Int&(y.Int-1) == 0:
		return a.shiftLeft(x, int64(bits.TrailingZeros64(uint64(y.Int))))
	default:
		return a.offset(operate(cminor.Mul, base, y), n*y.Int)
	}
}

func (a arithmetic) shiftLeft(x *cminor.Expr, count int64) *cminor.Expr {
	base, n := split(x)
	switch {
	case base == nil || count == 0:
	case base.Op == cminor.ShiftLeft && base.Args[1].Op == cminor.IntConst && base.Args[1].Int+count < 8*a.word:
		base = operate(cminor.ShiftLeft, base.Args[0], a.constant(base.Args[1].Int+count))
	default:
		base = operate(cminor.ShiftLeft, base, a.constant(count))
	}
	return a.offset(base, n<<count)
}

// binary applies an operation on words.
func (a arithmetic) binary(op cminor.Op, x, y *cminor.Expr) *cminor.Expr {
	if y.Op != cminor.IntConst {
		return operate(op, x, y)
	}
	switch op {
	case cminor.ShiftLeft, cminor.ShiftRight, cminor.ShiftRightSigned:
		if y = a.constant(y.Int & (8*a.word - 1)); y.Int == 0 {
			return x
		}
		if op == cminor.ShiftLeft {
			return a.shiftLeft(x, y.Int)
		}
	case cminor.Div, cminor.Mod:
		return operate(op, x, y)
	}
	if x.Op == cminor.IntConst {
		if n, ok := cminor.Compute(op, x.Int, y.Int, int(a.word)); ok {
			return a.constant(n)
		}
	}
	return operate(op, x, y)
}

func (a arithmetic) tag(e *cminor.Expr) *cminor.Expr { return a.plus(a.shiftLeft(e, 1), 1) }

func (a arithmetic) untag(e *cminor.Expr) *cminor.Expr {
	if n, ok := a.smallUntagged(e); ok {
		return n
	}
	// Both forms drop the tag bit, and the shift does too.
	if e.Op == cminor.Or && e.Args[1].Op == cminor.IntConst && e.Args[1].Int == 1 {
		e = e.Args[0]
	}
	return a.binary(cminor.ShiftRightSigned, e, a.constant(1))
}

// smallUntagged returns n if e is tag(n), and tagging n cannot have overflowed.
func (a arithmetic) smallUntagged(e *cminor.Expr) (*cminor.Expr, bool) {
	base, n := split(e)
	switch {
	case base == nil:
		return a.constant(n >> 1), true
	case n&1 == 1 && n > -1<<16 && n < 1<<16 && base.Op == cminor.ShiftLeft &&
		base.Args[1].Op == cminor.IntConst && base.Args[1].Int == 1 && (isSmall(base.Args[0]) || a.small[base.Args[0]]):
		return a.plus(base.Args[0], n>>1), true
	default:
		return nil, false
	}
}

func isSmall(e *cminor.Expr) bool {
	return e.Op == cminor.Load && (e.Chunk == cminor.Uint8 || e.Chunk == cminor.Uint16) ||
		e.Op >= cminor.Eq && e.Op <= cminor.GeUnsigned || e.Op >= cminor.FloatEq && e.Op <= cminor.FloatNe
}

func (a arithmetic) isInt(value *cminor.Expr) *cminor.Expr {
	return a.binary(cminor.And, value, a.constant(1))
}

func (a arithmetic) field(block *cminor.Expr, i int) *cminor.Expr {
	return load(cminor.WordChunk, a.plus(block, int64(i)*a.word))
}
