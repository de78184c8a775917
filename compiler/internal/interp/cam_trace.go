package interp

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/layout"
)

// Trace asks the CAM to show its term, code and stack before each step.
type Trace struct {
	Out io.Writer
	// Units names those whose steps are shown.
	Units []string
}

// What is shown of a state is bounded, since environments may be cyclic and stacks deep.
const (
	shownDepth   = 4
	shownFields  = 6
	shownEntries = 4
	shownCode    = 40
)

func (c *camMachine) show(s *camStep) {
	code := "end of " + s.code[0].Name
	if s.code[0].Op != camDefine {
		code, _ = s.code.Abridge(shownCode)
	}
	// The trap at the bottom of the stack is the linker's.
	saved := c.saved[min(1, len(c.saved)):]
	var entries []string
	for _, e := range slices.Backward(saved[max(0, len(saved)-shownEntries):]) {
		entries = append(entries, c.showEntry(e))
	}
	if hidden := len(saved) - len(entries); hidden > 0 {
		entries = append(entries, fmt.Sprintf("… %d more", hidden))
	}
	_, err := fmt.Fprintf(c.trace.Out, "%-24s | %-50s | [%s]\n", showValue(c.term, shownDepth), code, strings.Join(entries, "; "))
	if err != nil {
		panic(halt{err})
	}
}

func (c *camMachine) showEntry(e camEntry) string {
	switch e.kind {
	case savedCode:
		return "<code>"
	case savedTrap:
		return "<trap>"
	case savedLabel:
		return fmt.Sprintf("<label %d>", c.steps[e.step].code[0].N)
	default:
		return showValue(e.value, shownDepth)
	}
}

func showValue(v value, depth int) string {
	switch {
	case v.isFloat():
		return strconv.FormatFloat(v.float(), 'e', -1, 64)
	case v.o == nil || v.isNumber():
		return strconv.FormatInt(v.n, 10)
	case v.o.tag == layout.StringTag && len(v.o.bytes) > shownCode:
		return strconv.QuoteToASCII(string(v.o.bytes[:shownCode])) + "…"
	case v.o.tag == layout.StringTag:
		return strconv.QuoteToASCII(string(v.o.bytes))
	case depth == 0:
		return "…"
	case v.o.tag == layout.ClosureTag && len(v.o.fields) == 2:
		return "<cur " + showValue(v.o.fields[0], min(depth-1, 1)) + ">"
	}
	var fields []string
	for _, field := range v.o.fields[:min(len(v.o.fields), shownFields)] {
		fields = append(fields, showValue(field, depth-1))
	}
	if len(v.o.fields) > shownFields {
		fields = append(fields, "…")
	}
	if v.o.tag != 0 {
		return fmt.Sprintf("#%d(%s)", v.o.constructor(), strings.Join(fields, ", "))
	}
	return "(" + strings.Join(fields, ", ") + ")"
}
