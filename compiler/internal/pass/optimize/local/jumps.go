package local

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// SpreadJumps passes a small immutable block to a label as its fields.
//
//	join … jump(block(a, b)) … at p -> e   ⇒   join … jump(a, b) … at x, y -> let p = block(x, y) in e
//
// Every jump must give a block of the same tag and size, or pass on the label's own.
func SpreadJumps(p *program.Program, d *program.Def) {
	c := d.Census()
	senders, changed := map[int][]*term.Term{}, false
	analysis.Rewrite(d.Body, func(t *term.Term) *term.Term {
		if t.Op == term.Jump || t.Op == term.Loop {
			senders[t.Label()] = append(senders[t.Label()], t)
		}
		if t.Op != term.Join && t.Op != term.Loop {
			return t
		}
		for i, v := range slices.Backward(t.Vars) {
			if shape, ok := jumpedTuple(p, c, v, i, senders[t.Label()]); ok {
				shape.SpreadParameter(t, i, senders[t.Label()], 0)
				changed = true
			}
		}
		return t
	})
	if changed {
		d.Changed()
	}
}

// jumpedTuple finds the block that every sender gives v. If v is used whole, each
// must be made for one run of its jump alone, so that nothing can tell the copy
// from the original, and the two are never alive together.
func jumpedTuple(p *program.Program, c *analysis.Census, v *term.Var, i int, senders []*term.Term) (shape analysis.Tuple, ok bool) {
	u, passed, shared := c.Of(v), int32(0), false
	for _, t := range senders {
		arg := t.Args[i]
		if analysis.IsRef(arg, v) {
			passed++
			continue
		}
		if !shape.Admit(p.KnownStep(arg, c)) {
			return shape, false
		}
		shared = shared || arg.Op != term.Ref || c.Of(arg.Var).Uses > 1 || c.Of(arg.Var).Repeats > 0
	}
	return shape, shape.Size > 0 && u.Reads > 0 && (u.Uses == u.Reads+u.Tests+passed || !shared && passed == 0 && u.Captures == 0)
}
