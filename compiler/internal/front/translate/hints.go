package translate

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// withInlining passes a wish on to the optimiser. The code is a Fun or an Apply.
func withInlining(code *term.Term, wish ast.Wish) *term.Term {
	code.Inlining = [...]term.Inlining{ast.Wanted: term.InlineAlways, ast.Unwanted: term.InlineNever}[wish]
	return code
}

// keepObservers keeps out of line each function that calls Gc itself, unless it asks otherwise, and
// reports whether code does so outside any function. What such a function holds or allocates
// when it collects or counts is then what its source says, whatever its callers give or drop.
func keepObservers(code *term.Term) (observes bool) {
	inside := code
	for inside.Op == term.Fun {
		inside = inside.Last()
	}
	observes = inside.Op == term.Global && naming.UnitOf(inside.Sym) == naming.LibraryUnit("Gc")
	for _, arg := range inside.Args {
		observes = keepObservers(arg) || observes
	}
	if code.Op == term.Fun && observes && code.Inlining == term.InlineFreely {
		code.Inlining = term.InlineNever
	}
	return observes && code.Op != term.Fun
}

// expectation is what [@tailcall] says of a call.
type expectation struct {
	at   diag.Span
	tail bool
}

// checkTailCalls warns of each call in code that is not where its attribute says.
func (t *translator) checkTailCalls(code *term.Term, tail bool) {
	if len(t.expected) == 0 {
		return
	}
	if e, marked := t.expected[code.Pos]; marked && code.Op == term.Apply {
		if delete(t.expected, code.Pos); e.tail != tail {
			t.warnings = append(t.warnings, diag.Warningf(diag.WrongTailCall, e.at, "expected %s", map[bool]string{true: "tailcall", false: "non-tailcall"}[e.tail]))
		}
	}
	for i, arg := range code.Args {
		switch last := i == len(code.Args)-1; code.Op {
		case term.Fun:
			t.checkTailCalls(arg, true)
		case term.Let, term.LetRec, term.Try, term.Loop:
			t.checkTailCalls(arg, tail && last)
		case term.If, term.Match, term.Switch:
			t.checkTailCalls(arg, tail && i > 0)
		default:
			t.checkTailCalls(arg, tail && code.Op == term.Join)
		}
	}
}
