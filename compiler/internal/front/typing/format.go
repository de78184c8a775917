package typing

import (
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/types"
)

// formatReader finds the arguments that a format string calls for.
type formatReader struct {
	*checker
	span diag.Span
	text string
	next int
}

// formatType gathers the parameters of a format6.
type formatType struct {
	// channel is what the functions for %a, %t and %r are given, and printed what the first two return.
	channel, printed *types.Type
	args, readers    []*types.Type
}

// format returns the type of a string literal that is used as a format.
func (c *checker) format(at diag.Span, text string) *types.Type {
	r := &formatReader{checker: c, span: at, text: text}
	return r.format6(r.sequence(0, c.NewVar(), c.NewVar()))
}

func (r *formatReader) format6(f *formatType) *types.Type {
	receiver, result := r.NewVar(), r.NewVar()
	return r.builtin(types.Format6, arrows(f.args, result), f.channel, f.printed, arrows(f.readers, receiver), receiver, result)
}

func arrows(params []*types.Type, result *types.Type) *types.Type {
	for _, param := range slices.Backward(params) {
		result = types.NewArrow(types.Label{}, param, result)
	}
	return result
}

func (r *formatReader) invalid(format string, args ...any) {
	fail(r.span, "invalid format %q: at character number %d, %s", r.text, r.next, fmt.Sprintf(format, args...))
}

// peek returns the next byte, which must exist.
func (r *formatReader) peek() byte {
	if r.next >= len(r.text) {
		r.invalid("unexpected end of format")
	}
	return r.text[r.next]
}

// accept passes the next byte if it is one of set.
func (r *formatReader) accept(set string) bool {
	found := r.next < len(r.text) && strings.IndexByte(set, r.text[r.next]) >= 0
	if found {
		r.next++
	}
	return found
}

func (r *formatReader) acceptAll(set string) {
	r.next = len(r.text) - len(strings.TrimLeft(r.text[r.next:], set))
}

// sequence reads up to "%" and the byte closer, or to the end if that is zero.
func (r *formatReader) sequence(closer byte, channel, printed *types.Type) *formatType {
	f := &formatType{channel: channel, printed: printed}
	for closer != 0 || r.next < len(r.text) {
		b := r.peek()
		r.next++
		switch {
		case b == '@' && (r.next+1 == len(r.text) || strings.HasPrefix(r.text[r.next:], "%%")):
			r.next = min(r.next+2, len(r.text))
		case b == '@':
			r.accept("@")
		case b == '%' && closer != 0 && r.accept(string(closer)):
			return f
		case b == '%':
			r.conversion(f)
		}
	}
	return f
}

const digits = "0123456789"

func (r *formatReader) conversion(f *formatType) {
	ignored, stars := r.accept("_"), 0
	start := r.next
	r.acceptAll("-0+ #")
	flags := r.text[start:r.next]
	if r.accept("*") {
		stars++
	}
	r.acceptAll(digits)
	// With no width after it, a zero is the width, unless there is a minus too.
	widthStars, hasWidth := stars, r.next > start+len(flags) || strings.Contains(flags, "0") && !strings.Contains(flags, "-")
	if r.accept(".") {
		if !r.accept("+-") && r.accept("*") {
			stars++
		}
		r.acceptAll(digits)
	}
	letter := r.peek()
	if ignored && (stars > 0 || strings.IndexByte("at!%@,", letter) >= 0) {
		r.invalid("the flag _ cannot go with this conversion")
	}
	if widthStars > 0 && strings.IndexByte("c[{(", letter) >= 0 {
		r.invalid("a width of * cannot go with this conversion")
	}
	r.next++
	args := r.arguments(letter, f)
	if ignored && letter == '(' {
		f.args = append(f.args, args[1:]...)
	} else if !ignored && args != nil {
		counter := strings.IndexByte("lnLN", letter) >= 0 && r.text[r.next-1] == letter
		if counter || strings.IndexByte("cCatr[{(", letter) >= 0 {
			stars = 0
		} else if strings.IndexByte("sSbB", letter) >= 0 && hasWidth {
			stars = widthStars
		}
		f.args = append(append(f.args, slices.Repeat([]*types.Type{r.builtin(types.Int)}, stars)...), args...)
	}
}

const integerLetters = "diuxXo"

var conversions = []struct {
	letters string
	arg     types.Builtin
}{
	{integerLetters + "lnLN", types.Int}, {"sS[", types.String}, {"cC", types.Char}, {"fFeEgGhH", types.Float}, {"bB", types.Bool},
}

// arguments reads the rest of a conversion, and returns the types of what it takes.
func (r *formatReader) arguments(letter byte, f *formatType) []*types.Type {
	if size := strings.IndexByte("lnL", letter); size >= 0 && r.accept(integerLetters) {
		return []*types.Type{r.builtin([...]types.Builtin{types.Int32, types.Nativeint, types.Int64}[size])}
	}
	switch value := r.NewVar(); letter {
	case '!', '%', '@', ',':
		return nil
	case 'a':
		return []*types.Type{arrows([]*types.Type{f.channel, value}, f.printed), value}
	case 't':
		return []*types.Type{arrows([]*types.Type{f.channel}, f.printed)}
	case 'r':
		f.readers = append(f.readers, arrows([]*types.Type{f.channel}, value))
		return []*types.Type{value}
	case '{':
		return []*types.Type{r.format6(r.sequence('}', r.NewVar(), r.NewVar()))}
	case '(':
		inner := r.sequence(')', f.channel, f.printed)
		f.readers = append(f.readers, inner.readers...)
		return append([]*types.Type{r.format6(inner)}, inner.args...)
	case '[':
		r.characterSet()
	}
	for _, conversion := range conversions {
		if strings.IndexByte(conversion.letters, letter) >= 0 {
			return []*types.Type{r.builtin(conversion.arg)}
		}
	}
	r.next--
	r.invalid("invalid conversion %q", "%"+string(rune(letter)))
	return nil
}

func (r *formatReader) characterSet() {
	r.accept("^")
	r.accept("]")
	for r.peek() != ']' {
		r.next++
	}
	r.next++
}
