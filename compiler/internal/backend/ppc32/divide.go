package ppc32

import (
	"math/bits"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

func (s selector) quotient(signed bool, x, y *cminor.Expr) mach.Reg {
	n, constant := s.Constant(y)
	power := int64(bits.TrailingZeros32(uint32(n)))
	switch {
	case !signed && constant && bits.OnesCount32(uint32(n)) == 1:
		return s.field(selection.Apply(cminor.ShiftRight, x, selection.Int(power)))
	case !signed:
		return s.binary(divwu, x, y)
	case !constant || n <= 0:
		return s.binary(divw, x, y)
	case n == 1:
		return s.Value(x)
	case n&(n-1) == 0:
		return s.word(divPower, power, s.Value(x))
	}
	dividend := s.Value(x)
	multiplier, shift := reciprocal(uint32(n))
	q := s.word(mulhw, 0, dividend, s.Value(selection.Int(int64(int32(multiplier)))))
	if int32(multiplier) < 0 {
		q = s.word(add, 0, q, dividend)
	}
	if shift > 0 {
		q = s.word(srawi, int64(shift), q)
	}
	return s.word(add, 0, q, s.rotate(dividend, 1, 1))
}

// reciprocal returns m and the least shift such that, for every signed word x,
// x/d is (x*m)>>(32+shift), plus one if x is negative (Granlund and Montgomery).
// d is at least 3, and no power of two.
func reciprocal(d uint32) (m uint32, shift int) {
	for ; ; shift++ {
		power := uint64(1) << (32 + shift)
		above := power/uint64(d) + 1
		if excess := above*uint64(d) - power; excess <= 2<<shift {
			return uint32(above), shift
		}
	}
}

func (s selector) remainder(signed bool, x, y *cminor.Expr) mach.Reg {
	n, constant := s.Constant(y)
	if !signed && constant && bits.OnesCount32(uint32(n)) == 1 {
		return s.field(selection.Apply(cminor.And, x, selection.Int(n-1)))
	}
	x = s.Once(x)
	if !constant {
		y = s.Once(y)
	}
	whole := s.product(selection.Expr(s.quotient(signed, x, y)), y)
	return s.word(subf, 0, whole, s.Value(x))
}
