package translate

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/term"
)

// application is a call whose arguments are translated, and not yet put in order.
// It may have none, and is then only its function.
type application struct {
	function *term.Term
	args     []*term.Term
	hints    ast.Hints
	// before, if it is not nil, holds what is evaluated before all else.
	before *scope
}

func (t *translator) apply(e *typed.Apply) *term.Term { return t.call(t.application(e), e.Span) }

// application takes e apart. As in ocamlopt, (f a) b is the one call f a b, and
// the identity is not there at all; but only the arguments that are written with
// a primitive are its operands, so ((&&) a) b evaluates both.
func (t *translator) application(e typed.Expr) application {
	call, is := e.(*typed.Apply)
	if !is {
		return t.head(e)
	}
	var a application
	args := call.Args
	x, is := t.primitiveOf(call.Func)
	switch role := external.RoleOf(call.Func); {
	case !is || len(args) < x.Arity || slices.Contains(args[:x.Arity], nil):
		a = t.application(call.Func)
	case role == external.Identity:
		a, args = t.application(args[0]), args[1:]
	case role == external.Apply:
		a, args = application{function: t.expr(args[0]), args: t.exprs(args[1:2])}, args[2:]
	case role == external.ReverseApply:
		a, args = application{function: t.expr(args[1]), args: t.exprs(args[:1])}, args[2:]
	default:
		x.at = call.Span
		a.function, args = t.expand(x, t.exprs(args[:x.Arity])), args[x.Arity:]
	}
	if slices.Contains(args, nil) {
		return application{function: t.applySome(a, t.slots(call)[len(call.Args)-len(args):], call.Span)}
	}
	a.args, a.hints = append(a.args, t.exprs(args)...), cmp.Or(call.Hints, a.hints)
	return a
}

// call evaluates the function, then the arguments from the last to the first, and
// only then applies it. The arguments that stay in place have no effect that can be
// seen. If the function is known to take another number of them, ocamlopt evaluates it last.
func (t *translator) call(a application, at diag.Span) *term.Term {
	s, function := cmp.Or(a.before, t.local()), a.function
	if len(a.args) == 0 {
		return function
	}
	if t.hasEffects(function) && slices.ContainsFunc(a.args, t.hasEffects) {
		if n := t.callee(function).arity(); n > 0 && n != len(a.args) {
			t.early(s, t.effectsOf(function), a.args)
		} else if slices.ContainsFunc(a.args[1:], t.hasEffects) {
			function = s.hold(function).term()
		}
	}
	if len(a.args) > 1 {
		t.early(s, t.effectsOf(a.args[0]), a.args[1:])
	}
	for _, arg := range a.args {
		function = t.placed(withInlining(term.NewApply(function, arg), a.hints.Inline), at)
	}
	if a.hints.TailCall != ast.Unsaid && t.expected != nil {
		t.expected[function.Pos] = expectation{at, a.hints.TailCall == ast.Wanted}
	}
	return s.around(function)
}

// slot is a parameter that a call reaches. Its argument is nil if the call skips it.
type slot struct {
	arg      typed.Expr
	optional bool
}

func (t *translator) slots(call *typed.Apply) []slot {
	slots, arrow := make([]slot, len(call.Args)), types.Expand(call.Func.Base().Type)
	for i, arg := range call.Args {
		if slots[i].arg = arg; arrow.Kind == types.Arrow {
			slots[i].optional, arrow = arrow.Optional, types.Expand(arrow.Args[1])
		}
	}
	return slots
}

// applySome translates a call that skips parameters, as a function of those.
//
//	f a _ b _ c   ⇒   let g = f a in let b = b in let c = c in fun x -> let h = g x b in fun y -> h y c
//
// At each gap the function gets the arguments so far, once, and does the work that
// they allow. If all of those are optional they wait for the next gap instead, and
// the ones before the first gap are not even evaluated until then, each time it is
// reached. The arguments after the first gap are evaluated at once, from the first to the last.
func (t *translator) applySome(head application, slots []slot, at diag.Span) *term.Term {
	s, args := t.local(), make([]*term.Term, len(slots))
	var waiting []*term.Term
	required, skipped := false, false
	for i, slot := range slots {
		if slot.arg != nil && !skipped {
			args[i] = t.expr(slot.arg)
		}
		if slot.arg == nil {
			if required {
				head.args, waiting, required = append(head.args, waiting...), nil, false
			}
			head = application{function: s.hold(t.call(head, at)).term()}
			for j := i + 1; j < len(slots) && !skipped; j++ {
				if slots[j].arg != nil {
					args[j] = s.hold(t.expr(slots[j].arg)).term()
				}
			}
			param := &term.Var{}
			s.abstract(param, at)
			args[i], skipped = term.NewRef(param), true
		}
		waiting, required = append(waiting, args[i]), required || !slot.optional
	}
	return s.around(t.call(application{function: head.function, args: waiting}, at))
}

// callee is what can be seen of a function without running the program: the code
// that it is, less the parameters that it has been given. It is nil if nothing can.
type callee struct{ fun *term.Term }

// arity counts the parameters that c takes before it does any work.
func (c callee) arity() (n int) {
	for fun := c.fun; fun != nil && fun.Op == term.Fun; fun = fun.Last() {
		n++
	}
	return n
}

// callee follows code to the function that it gives, through the names of this unit.
func (t *translator) callee(code *term.Term) callee {
	if code == nil || code.Op == term.Fun {
		return callee{code}
	}
	c, known := t.callees[code]
	if known {
		return c
	}
	t.callees[code] = c // A recursive function may give its own result.
	switch code.Op {
	case term.Let, term.LetRec:
		c = t.callee(code.Last())
	case term.Ref:
		c = t.callee(t.definitions[code.Var])
	case term.Global:
		if d := t.private[code.Sym]; d != nil && d.Body != nil {
			c = t.callee(d.Body)
		}
	case term.Apply:
		if fun := t.callee(code.Args[0]).fun; fun != nil {
			c = t.callee(fun.Last())
		}
	}
	t.callees[code] = c
	return c
}
