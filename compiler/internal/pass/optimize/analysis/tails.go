package analysis

import "rules_ml/compiler/internal/ir/term"

// FirstTail gives the place from which t's Args are in tail position, unless t
// is a single step. The body of a Try is not in tail position.
func FirstTail(t *term.Term) (first int, compound bool) {
	switch t.Op {
	case term.Let, term.LetRec, term.Loop, term.Try:
		return len(t.Args) - 1, true
	case term.If, term.Switch:
		return 1, true
	default:
		return 0, t.Op == term.Join
	}
}

// InTail reports whether operand i of t is in tail position of t.
func InTail(t *term.Term, i int) bool {
	first, compound := FirstTail(t)
	return compound && i >= first
}

// GivesResult reports whether the result of operand i of t is that of t, as it is for the body of a Try too.
func GivesResult(t *term.Term, i int) bool { return t.Op == term.Try || InTail(t, i) }

// EachTail visits the steps in tail position of t, and reports whether a Try stands among them.
func EachTail(t *term.Term, visit func(step *term.Term)) (guarded bool) {
	first, compound := FirstTail(t)
	if !compound {
		visit(t)
		return false
	}
	for _, part := range t.Args[first:] {
		guarded = EachTail(part, visit) || guarded
	}
	return guarded || t.Op == term.Try
}

// Resultless marks terms that are known to leave only by a jump or a raise, so
// that nothing need look into them again. It may be nil.
type Resultless map[*term.Term]bool

// MapResults replaces, in place, each step that gives t its result by its image under f.
func (known Resultless) MapResults(t *term.Term, f func(step *term.Term) *term.Term) *term.Term {
	if known[t] || Diverges(t) {
		return t
	}
	if _, compound := FirstTail(t); !compound {
		return f(t)
	}
	for i, part := range t.Args {
		if GivesResult(t, i) {
			t.Args[i] = known.MapResults(part, f)
		}
	}
	return t
}

// Results lists the steps that give t its result.
func (known Resultless) Results(t *term.Term) (steps []*term.Term) {
	known.MapResults(t, func(step *term.Term) *term.Term {
		steps = append(steps, step)
		return step
	})
	return steps
}

// MapResults is that of Resultless, with nothing known.
func MapResults(t *term.Term, f func(step *term.Term) *term.Term) *term.Term {
	return Resultless(nil).MapResults(t, f)
}

// Results is that of Resultless, with nothing known.
func Results(t *term.Term) []*term.Term { return Resultless(nil).Results(t) }
