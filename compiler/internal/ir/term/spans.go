package term

import (
	"bufio"
	"strings"
)

// Span says what the bytes of printed text from Start up to End stand for: one
// of a Def, a Func, a Term and a Var.
type Span struct {
	Start, End int
	Def        *Def
	Func       *Func
	Term       *Term
	Var        *Var
	Role       Role
}

// Role says why a variable is written somewhere.
type Role uint8

// The roles.
const (
	Used Role = iota
	Bound
	Rooted
)

// Describe gives the text that Print writes, and its spans by ascending Start, the outer first.
func Describe(u *Unit) (string, []Span) {
	var text strings.Builder
	p := &printer{out: bufio.NewWriter(&text), unit: u, describes: true}
	_ = p.whole() // A Builder takes all.
	return text.String(), p.spans
}

// open starts a span, and returns what close needs to end it.
func (p *printer) open(s Span) int {
	if p.describes {
		s.Start = p.written
		p.spans = append(p.spans, s)
	}
	return len(p.spans) - 1
}

func (p *printer) close(span int) {
	if p.describes {
		p.spans[span].End = p.written
	}
}
