package prim

import (
	"math"
	"slices"
	"strconv"
)

// ConstKind tells the sorts of constant apart.
type ConstKind uint8

// The sorts of constant.
const (
	IntConst ConstKind = iota // an immediate
	FloatConst
	Int32Const
	Int64Const
	StringConst
	ExceptionConst // the constructor of one of the Exceptions
)

// Const is a literal. Two are the same literal if they are ==.
type Const struct {
	Kind ConstKind
	Bits int64  // an integer's value, or a float's IEEE bits
	Text string // a string's bytes, or an exception's name
}

// Exceptions lists the predefined exceptions. The one at position i has the
// identifier -1-i, as in OCaml.
var Exceptions = [...]string{
	"Out_of_memory", "Sys_error", "Failure", "Invalid_argument", "End_of_file", "Division_by_zero",
	"Not_found", "Match_failure", "Stack_overflow", "Sys_blocked_io", "Assert_failure",
	"Undefined_recursive_module",
}

// OfFloat makes a float literal.
func OfFloat(f float64) Const { return Const{Kind: FloatConst, Bits: int64(math.Float64bits(f))} }

// Float returns the value of a float literal.
func (c Const) Float() float64 { return math.Float64frombits(uint64(c.Bits)) }

func (c Const) String() string {
	switch c.Kind {
	case FloatConst:
		return strconv.FormatFloat(c.Float(), 'e', -1, 64)
	case Int32Const:
		return strconv.FormatInt(c.Bits, 10) + "l"
	case Int64Const:
		return strconv.FormatInt(c.Bits, 10) + "L"
	case StringConst:
		return strconv.QuoteToASCII(c.Text)
	case ExceptionConst:
		return c.Text
	default:
		return strconv.FormatInt(c.Bits, 10)
	}
}

// raisedByML lists the predefined exceptions that only the standard library and the program raise.
var raisedByML = []string{"Not_found", "Failure", "End_of_file", "Match_failure", "Assert_failure", "Sys_error"}

// RuntimeMayRaise reports whether a predefined exception can come from a
// primitive other than Raise, or from a full heap or stack.
func RuntimeMayRaise(exception string) bool { return !slices.Contains(raisedByML, exception) }
