package ppc32

import (
	"math/bits"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// quotient divides by a positive constant with no division, and still rounds towards
// zero: divPower adds the carry of its shift, and a product by a reciprocal the sign bit.
func (s selector) quotient(signed bool, x, y *cminor.Expr) mach.Reg {
	n, constant := s.Constant(y)
	power := int64(bits.TrailingZeros32(uint32(n)))
	switch {

	case !signed:
		return s.binary(divwu, x, y)
	case !constant || n <= 0:
		return s.binary(divw, x, y)

	case n&(n-1) == 0:
		return s.word(divPower, power, s.Value(x))
	}
	dividend := s.Value(x)
	multiplier, shift := selection.Reciprocal(uint64(n), 8*wordBytes)
	q := s.word(mulhw, 0, dividend, s.Value(selection.Int(int64(int32(multiplier)))))
	if int32(multiplier) < 0 {
		q = s.word(add, 0, q, dividend)
	}
	if shift > 0 {
		q = s.word(srawi, int64(shift), q)
	}
	return s.word(add, 0, q, s.rotate(dividend, 1, 1))
}
