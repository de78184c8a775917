package mach

// Cond is the condition of a Branch.
type Cond uint8

// Each condition is next to its negation.
const (
	Eq Cond = iota
	Ne
	Lt
	Ge
	Gt
	Le
	LtUnsigned
	GeUnsigned
	GtUnsigned
	LeUnsigned
	NoBits // the operand has no bit of Imm
	SomeBits
	FloatEq
	FloatNe
	FloatLt
	FloatNotLt
	FloatLe
	FloatNotLe
)

// Not returns the negation of c.
func (c Cond) Not() Cond { return c ^ 1 }

// Unsigned reports whether c orders words as unsigned.
func (c Cond) Unsigned() bool { return c >= LtUnsigned && c <= LeUnsigned }

// Float reports whether c compares floats.
func (c Cond) Float() bool { return c >= FloatEq }

// Swapped returns the comparison of words that holds with the operands exchanged.
func (c Cond) Swapped() Cond {
	switch c {
	case Lt, Ge, LtUnsigned, GeUnsigned:
		return c + 2
	case Gt, Le, GtUnsigned, LeUnsigned:
		return c - 2
	}
	return c
}

// Holds decides a condition on two sign-extended words.
func (c Cond) Holds(a, b int64) bool {
	switch c {
	case Eq:
		return a == b
	case Lt:
		return a < b
	case Gt:
		return a > b
	case LtUnsigned:
		return uint64(a) < uint64(b)
	case GtUnsigned:
		return uint64(a) > uint64(b)
	case NoBits:
		return a&b == 0
	}
	return !c.Not().Holds(a, b)
}
