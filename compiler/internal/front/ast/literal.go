package ast

import (
	"math"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/ir/prim"
)

// Value returns what l, which stands at the given place, means on a machine
// whose words have wordBits bits. A character is an int. It fails if an integer
// does not fit its type.
func (l Literal) Value(at diag.Span, wordBits int) (prim.Const, *diag.Diagnostic) {
	kind, bits, name := prim.IntConst, wordBits-1, "int"
	switch l.Kind {
	case String:
		return prim.Const{Kind: prim.StringConst, Text: l.Text}, nil
	case Char:
		return prim.Const{Bits: int64(l.Text[0])}, nil
	case Float:
		return prim.OfFloat(parseFloat(l.Text)), nil
	case Int32:
		kind, bits, name = prim.Int32Const, 32, "int32"
	case Int64:
		kind, bits, name = prim.Int64Const, 64, "int64"
	case Nativeint:
		kind, bits, name = prim.Int64Const, wordBits, "nativeint"
		if wordBits == 32 {
			kind = prim.Int32Const
		}
	}
	n, ok := parseInteger(l.Text, bits)
	if !ok {
		err := diag.Errorf(at, "Integer literal exceeds the range of representable integers of type %s", name)
		if l.Kind == Int {
			err.Suggestion = "An int has " + strconv.Itoa(bits) + " bits on this target."
		}
		return prim.Const{}, err
	}
	return prim.Const{Kind: kind, Bits: n}, nil
}

// parseInteger reads an integer of that many bits. A decimal may be as great as
// max_int + 1, and in another base all the bits may be set: both wrap around.
func parseInteger(text string, bits int) (int64, bool) {
	digits, negative := strings.CutPrefix(text, "-")
	base, limit := 10, uint64(1)<<(bits-1)
	if len(digits) > 2 && digits[1] > '9' {
		digits, limit = strings.ToLower(digits), math.MaxUint64>>(64-bits)
		base = [...]int{2, 8, 16}[strings.IndexByte("box", digits[1])]
		digits = digits[2:]
	}
	n, err := strconv.ParseUint(digits, base, 64)
	if err != nil || n > limit {
		return 0, false
	}
	if negative {
		n = -n
	}
	return int64(n) << (64 - bits) >> (64 - bits), true
}

func parseFloat(text string) float64 {
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	// The lexer has checked the form, and a number too great is an infinity.
	f, _ := strconv.ParseFloat(text, 64)
	return f
}
