package camvm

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

func (c *machine) show(s *step) {
	code := "end of " + s.code[0].Name
	if s.code[0].Op != define {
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
		c.Stop(err)
	}
}

func (c *machine) showEntry(e entry) string {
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
	switch native := v.Native().(type) {
	case float64:
		return strconv.FormatFloat(native, 'e', -1, 64)
	case []byte:
		if len(native) > shownCode {
			return strconv.QuoteToASCII(string(native[:shownCode])) + "…"
		}
		return strconv.QuoteToASCII(string(native))
	case []value:
		number, _ := v.Key()
		return showBlock(number, native, depth)
	default:
		return fmt.Sprint(native)
	}
}

func showBlock(number int64, fields []value, depth int) string {
	if depth == 0 {
		return "…"
	}
	if number == layout.ClosureTag && len(fields) == 2 {
		return "<cur " + showValue(fields[0], min(depth-1, 1)) + ">"
	}
	var shown []string
	for _, field := range fields[:min(len(fields), shownFields)] {
		shown = append(shown, showValue(field, depth-1))
	}
	if len(fields) > shownFields {
		shown = append(shown, "…")
	}
	if number != 0 {
		return fmt.Sprintf("#%d(%s)", number, strings.Join(shown, ", "))
	}
	return "(" + strings.Join(shown, ", ") + ")"
}
