package validate

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

var errOrder = errors.New("the operands of an application are not evaluated once each, in order, before it calls")

// application gathers the arguments of s from t, which may name them first and
// then pass them a few at a time.
func (c *comparison) application(s, t *term.Term) error {
	var lets []*term.Term
	for ; t.Op == term.Let && len(t.Vars) == 1 && sameVar(t.Vars[0], &term.Var{}); t = c.resolve(t.Last()) {
		lets = append(lets, t)
	}
	// The operands are met last first. One that acts where it stands must follow all that are named, and be in the first stage.
	named := len(lets)
	operands := func(source, target []*term.Term, first bool) error {
		for i, operand := range slices.Backward(target) {
			if operand.Op == term.Ref && named > 0 && operand.Var == lets[named-1].Vars[0] {
				named--
				operand = lets[named].Args[0]
			} else if (!first || named < len(lets)) && !c.inert(operand) {
				return errOrder
			}
			if err := c.same(source[i], operand); err != nil {
				return err
			}
		}
		if first && named > 0 {
			return errOrder
		}
		return nil
	}
	for source := s.Args; ; t = t.Args[0] {
		switch given := len(source) - 1; {
		case t.Op == term.Call && c.funcs[t.Sym].Arity() == given:
			return errors.Join(operands(source[1:], t.Args[:given], true), c.callee(source[0], t))
		case t.Op == term.Apply && len(t.Args)-1 == given:
			return operands(source, t.Args, true)
		case t.Op == term.Apply && len(t.Args)-1 < given:
			rest := len(source) - (len(t.Args) - 1)
			if err := operands(source[rest:], t.Args[1:], false); err != nil {
				return err
			}
			source = source[:rest]
		default:
			return differ(s, t)
		}
	}
}

// callee checks that call goes to the function s, with that function's closure.
func (c *comparison) callee(s, call *term.Term) error {
	f, closure := c.funcs[call.Sym], &term.Term{Op: term.Closure, Sym: call.Sym}
	if f.HasClosure {
		closure = c.resolve(call.Last())
	}
	if s = c.unfold(c.resolve(s), c.source); s.Op != term.Fun || closure.Op != term.Closure || closure.Sym != f.Name {
		return fmt.Errorf("%s is called, or given a closure, where nML has another function", f.Name)
	}
	return c.closure(s, closure)
}

// closure checks that t is a closure of the function s.
func (c *comparison) closure(s, t *term.Term) error {
	f := c.funcs[t.Sym]
	if first, err := c.pair(s, f); err != nil {
		return err
	} else if !first {
		return c.again(f, t)
	}
	c.closures[f] = t
	if err := c.open(f, t); err != nil {
		return err
	}
	if n := f.Arity(); c.curried && f.HasClosure && n < len(s.Vars) {
		s = term.NewFun(s.Vars[:n], term.NewFun(s.Vars[n:], s.Last()))
	} else if n != len(s.Vars) {
		return c.wrapper(s, f)
	}
	if len(f.Results) != max(s.Results(), 1) {
		return fmt.Errorf("%s has another number of results than in nML", f.Name)
	}
	c.pending = append(c.pending, body{s.Last(), f})
	return c.bind(s.Vars, f.Params)
}

// again checks that a further closure of f holds what the first does, against which the body of f is judged.
func (c *comparison) again(f *term.Func, closure *term.Term) error {
	first := c.closures[f]
	if closure != first && !slices.EqualFunc(closure.Args, first.Args, func(a, b *term.Term) bool {
		a, b = c.resolve(a), c.resolve(b)
		return a == b || a.Op == term.Ref && a.Var == b.Var || a.Op == term.Global && sameNode(a, b)
	}) {
		return fmt.Errorf("two closures of %s hold different values", f.Name)
	}
	return nil
}

// open says what the closure parameter of f and its slots stand for.
func (c *comparison) open(f *term.Func, closure *term.Term) error {
	if !f.HasClosure {
		return nil
	}
	// source is a variable, or a slot of the closure that a variable holds.
	type source struct {
		variable *term.Var
		slot     int
	}
	self, held := f.Params[f.Arity()], make(map[source]bool, len(closure.Args))
	values := make([]*term.Term, len(closure.Args))
	for i, arg := range closure.Args {
		from := source{arg.Var, -1}
		if arg.IsPrim(prim.Captured) {
			from = source{arg.Args[0].Var, arg.Imm()}
		}
		if held[from] {
			return fmt.Errorf("the closure of %s holds a variable twice", f.Name)
		}
		values[i], held[from] = c.resolve(arg), true
	}
	c.means[self], c.slots[self] = closure, values
	return nil
}

// wrapper checks that f gathers the arguments of s, a few at a time, and then calls it.
func (c *comparison) wrapper(s *term.Term, f *term.Func) error {
	var params []*term.Var
	for len(params) < len(s.Vars) {
		params = append(params, f.Params[:f.Arity()]...)
		switch t := c.unfold(c.resolve(f.Body), c.target); {
		case t.Op == term.Closure:
			f = c.funcs[t.Sym]
			if err := c.open(f, t); err != nil {
				return err
			}
		case t.Op == term.Call && len(params) == len(s.Vars) && len(params) == c.funcs[t.Sym].Arity():
			if !slices.EqualFunc(params, t.Args[:len(params)], func(v *term.Var, arg *term.Term) bool { return c.resolve(arg).Var == v }) {
				return errVariable
			}
			return c.callee(s, t)
		default:
			return differ(s, t)
		}
	}
	return differ(s, f.Body)
}
