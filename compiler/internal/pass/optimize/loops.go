package optimize

import "rules_ml/compiler/internal/ir/term"

// makeLoops turns tail calls into jumps: those of a function to itself, and
// those to a local function that has no other use. A function that is no longer
// recursive can then be inlined.
//
//	let rec f x = … f(y) … in e   ⇒   let f x = loop x = x: … jump(y) … in e
func (p *program) makeLoops(d *def) {
	c, changed := d.survey(), false
	body := rewrite(d.body, func(t *term.Term) *term.Term {
		if len(t.Vars) != 1 || t.Op != term.Let && t.Op != term.LetRec || t.Args[0].Op != term.Fun {
			return t
		}
		f, fun := t.Vars[0], t.Args[0]
		isSelf := func(head *term.Term) bool { return head.Var == f }
		uses := int(c.of(f).uses)
		if t.Op == term.LetRec {
			inside := 0
			term.Walk(fun, func(t *term.Term) {
				if t.Var == f {
					inside++
				}
			})
			if len(tailCalls(fun.Last(), fun, isSelf)) != inside {
				return t
			}
			p.loop(fun, isSelf)
			t.Op, uses, changed = term.Let, uses-inside, true
		}
		if c.of(f).captures > 0 && uses == int(c.of(f).uses) || uses < 2 || c.of(f).calls != c.of(f).uses {
			return t
		}
		if calls := tailCalls(t.Last(), fun, isSelf); len(calls) == uses {
			label := p.newLabel()
			toJumps(calls, label)
			changed = true
			return term.NewJoin(label, t.Last(), fun.Vars, fun.Last())
		}
		return t
	})
	if d.isFunction() && d.round.callsItself {
		if n := countSelfCalls(d); n > 0 && len(tailCalls(body.Last(), body, d.namedBy)) == int(n) {
			p.loop(body, d.namedBy)
			d.round.looped, changed = true, true
		}
	}
	if changed {
		d.set(body)
	}
}

// tailCalls lists the exact calls of fun in tail position of t.
func tailCalls(t, fun *term.Term, names func(head *term.Term) bool) (calls []*term.Term) {
	eachTail(t, func(step *term.Term) {
		if step.Op == term.Apply && names(step.Args[0]) && len(step.Args) == 1+len(fun.Vars) {
			calls = append(calls, step)
		}
	})
	return calls
}

func toJumps(calls []*term.Term, label int) {
	for _, call := range calls {
		call.Op, call.Args = term.Jump, call.Args[1:]
		call.SetLabel(label)
	}
}

// loop makes the tail calls of fun to itself jumps. A parameter that they all
// pass on unchanged stays outside the loop, where more may be known of it.
func (p *program) loop(fun *term.Term, isSelf func(head *term.Term) bool) {
	calls := tailCalls(fun.Last(), fun, isSelf)
	if len(calls) == 0 {
		return
	}
	label := p.newLabel()
	toJumps(calls, label)
	constant := make([]bool, len(fun.Vars))
	params := term.CopyVars(fun.Vars)
	for i, param := range fun.Vars {
		constant[i] = true
		for _, jump := range calls {
			constant[i] = constant[i] && jump.Args[i].Op == term.Ref && jump.Args[i].Var == param
		}
		if constant[i] {
			params[i] = param
		}
	}
	for _, jump := range calls {
		jump.Args = without(jump.Args, constant)
	}
	fun.Args[0] = term.NewLoop(label, without(fun.Vars, constant), term.NewRefs(without(params, constant)), fun.Last())
	fun.Vars = params
}
