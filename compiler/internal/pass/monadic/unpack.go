package monadic

import (
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Unpack reads the slots that are needed after a call before it, so that the closure,
// and with it the slots that are dead, does not stay alive meanwhile.
//
//	let r = apply(captured[0](c), x) in add(r, captured[1](c))
//	⇒   let y = captured[1](c) in let r = apply(captured[0](c), x) in add(r, y)
//
// It does the same for a handler whose body calls, and for a loop that allocates.
// A slot never changes and can always be read, so substituting the new variables
// gives the input. A call after which every slot is live, or the closure itself, is
// left alone: the closure then holds no more than the variables would.
func Unpack(u *term.Unit) *term.Unit {
	return u.MapFuncs(func(f *term.Func) *term.Func {
		if !f.HasClosure {
			return f
		}
		p := &unpacker{closure: f.Params[f.Arity()], labels: map[int]slots{}, late: map[*term.Term]bool{}}
		term.Walk(f.Body, func(t *term.Term) { p.all |= slotOf(t) })
		if p.all <= 1 {
			return f
		}
		if p.all&farSlots != 0 {
			p.all = wholeClosure
		}
		p.live(f.Body, 0, true)
		out := *f
		out.Body = p.term(f.Body)
		return &out
	})
}

// slots is a set of slots. One bit stands for all the far ones, and so does not show that they are all live.
type slots uint64

const (
	nearSlots          = 62
	farSlots     slots = 1 << nearSlots
	wholeClosure       = ^slots(0)
)

type unpacker struct {
	closure *term.Var
	all     slots
	// labels gives some of the slots that are live where a jump lands, and handler where a raise does.
	labels  map[int]slots
	handler slots
	// These count the calls so far during which a slot may be dead, and the allocations.
	risks, allocations int
	// late holds the terms whose last part may run after such a call.
	late map[*term.Term]bool
}

func slotOf(t *term.Term) slots {
	if !t.IsPrim(prim.Captured) {
		return 0
	}
	return 1 << min(t.Imm(), nearSlots)
}

func (p *unpacker) wait(live slots) {
	if (live|p.handler)&p.all != p.all {
		p.risks++
	}
}

// live returns slots that are live before t, given some that are after it. To miss one only unpacks more.
func (p *unpacker) live(t *term.Term, after slots, tail bool) (before slots) {
	switch t.Op {
	case term.Let, term.Join, term.Try:
		before = p.live(t.Last(), after, tail)
		risks, handler := p.risks, p.handler
		switch t.Op {
		case term.Let:
			after = before
		case term.Join:
			p.labels[t.Label()] = before
		default:
			p.handler |= before
		}
		before = p.live(t.Args[0], after, tail && t.Op == term.Join)
		p.late[t], p.handler = p.risks > risks, handler
		return before
	case term.Loop:
		risks, allocations := p.risks, p.allocations
		if before = p.live(t.Last(), after, tail); p.allocations > allocations {
			p.wait(before)
		}
		p.late[t] = p.risks > risks
	case term.If, term.Switch, term.LetRec:
		for _, part := range t.Args[firstPart(t):] {
			before |= p.live(part, after, tail)
		}
	case term.Jump:
		before = p.labels[t.Label()]
	case term.Ref:
		if t.Var == p.closure {
			return wholeClosure
		}
		return after
	default:
		if t.IsPrim(prim.Captured) {
			return after | slotOf(t)
		} else if !t.IsPrim(prim.Raise) {
			before = after
		}
	}
	if fminor.Calls(t) && !tail {
		p.wait(after)
	}
	// A raw number may yet be boxed.
	if fminor.Calls(t) && !tail || fminor.Allocates(t) || mon.KindOf(t).Raw() || mon.TestsTag(t) {
		p.allocations++
	}
	for _, operand := range t.Args[:firstPart(t)] {
		before = p.live(operand, before, false)
	}
	return before
}

func (p *unpacker) term(t *term.Term) *term.Term {
	if !p.late[t] {
		return flat(t.Rewrite(p.term))
	}
	out, last := t, len(t.Args)-1
	for i, arg := range t.Args[:last] {
		out = t.With(out, i, p.term(arg))
	}
	var loads binders
	vars := map[int]*term.Var{}
	var substitute func(t *term.Term) *term.Term
	substitute = func(t *term.Term) *term.Term {
		if !t.IsPrim(prim.Captured) {
			return t.Rewrite(substitute)
		}
		if vars[t.Imm()] == nil {
			vars[t.Imm()] = loads.name(t).Var
		}
		return term.NewRef(vars[t.Imm()])
	}
	out = t.With(out, last, substitute(t.Last()))
	return loads.around(flat(out))
}
