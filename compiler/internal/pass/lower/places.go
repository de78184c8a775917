package lower

import "rules_ml/compiler/internal/ir/term"

// locate makes t's origin that of the statements to come. A form that has no line
// takes that of its first operand, and failing that keeps the line before it.
func (b *emitter) locate(debug bool, t *term.Term) {
	if !debug {
		return
	}
	if t.Pos != nil {
		b.place.Origin = t.Pos
	}
	hasLine := func(t *term.Term) bool { return t.Pos != nil && t.Pos.Line > 0 }
	for !hasLine(t) && len(t.Args) > 0 {
		t = t.Args[0]
	}
	if hasLine(t) {
		b.place.File, b.place.Line = t.Pos.File, t.Pos.Line
	}
}
