package cminor

import (
	"fmt"
	"slices"
)

// maxLooseArgs is how many arguments a callee may be given if it declares fewer.
const maxLooseArgs = 8

// Check reports the first way in which u is not a Cminor unit: a malformed node,
// a wrong type, a label out of scope, a variable read before it is set, a call
// that does not fit its callee, or a function that runs off its end.
func Check(u *Unit) error {
	if u == nil || slices.Contains(u.Funcs, nil) || slices.Contains(u.Data, nil) {
		return fmt.Errorf("a unit, a function or its data is missing")
	}
	symbols, err := symbolsOf(u)
	if err != nil {
		return err
	}
	for _, d := range u.Data {
		if err := checkData(d); err != nil {
			return fmt.Errorf("in data %s: %w", d.Name, err)
		}
	}
	for _, f := range u.Funcs {
		if err := checkFunc(f, symbols); err != nil {
			return fmt.Errorf("in function %s: %w", f.Name, err)
		}
	}
	return nil
}

// symbolsOf maps each name that u defines to its function, or to nil for data.
func symbolsOf(u *Unit) (map[string]*Func, error) {
	symbols := make(map[string]*Func, len(u.Funcs)+len(u.Data))
	for _, d := range u.Data {
		if _, twice := symbols[d.Name]; twice {
			return nil, fmt.Errorf("%s is defined twice", d.Name)
		}
		symbols[d.Name] = nil
	}
	for _, f := range u.Funcs {
		if _, twice := symbols[f.Name]; twice {
			return nil, fmt.Errorf("%s is defined twice", f.Name)
		}
		if f.Params < 0 || f.Params > len(f.Vars) || f.StackBytes < 0 {
			return nil, fmt.Errorf("in function %s: a count is out of range", f.Name)
		}
		symbols[f.Name] = f
	}
	return symbols, nil
}

func checkData(d *Data) error {
	if d.Section > Roots {
		return fmt.Errorf("unknown section %d", d.Section)
	}
	for _, item := range slices.Concat(d.Header, d.Items) {
		switch {
		case item.Kind > ZeroItem:
			return fmt.Errorf("unknown kind of item %d", item.Kind)
		case item.Kind == ZeroItem && item.Int < 0:
			return fmt.Errorf("a negative count of zeros")
		case d.Section == Roots && item.Kind != WordItem && item.Kind != AddressItem && item.Kind != ZeroItem:
			return fmt.Errorf("roots must be words")
		}
	}
	return nil
}

type checker struct {
	fn      *Func
	symbols map[string]*Func
	flow    flow
	// labels holds every label seen so far: nil once its scope has ended.
	labels map[Label]*join
	tries  int
	err    error
}

func checkFunc(f *Func, symbols map[string]*Func) error {
	c := &checker{fn: f, symbols: symbols, labels: map[Label]*join{}}
	c.flow.isSet = make([]bool, len(f.Vars))
	for v, decl := range f.Vars {
		c.require(decl.Type <= Float, "a variable has an unknown type")
		c.flow.isSet[v] = v < f.Params
	}
	for _, t := range f.Results {
		c.require(t <= Float, "a result has an unknown type")
	}
	c.stmts(f.Body)
	c.require(c.flow.dead, "control runs off the end")
	return c.err
}

func (c *checker) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *checker) require(ok bool, fault string) bool {
	if !ok {
		c.fail("%s", fault)
	}
	return ok
}

func (c *checker) declared(v Var) bool {
	return c.require(v >= 0 && int(v) < len(c.fn.Vars), "a variable is not declared")
}

func (c *checker) read(v Var) Type {
	if !c.declared(v) {
		return Word
	}
	if !c.flow.dead && !c.flow.isSet[v] {
		c.fail("variable %s'%d may be read before it is set", c.fn.Vars[v].Name, v)
	}
	return c.fn.Vars[v].Type
}

func (c *checker) assign(v Var, t Type) {
	if c.declared(v) {
		c.require(c.fn.Vars[v].Type == t, "a variable is set to a value of another type")
		c.flow.set(v)
	}
}

func (c *checker) expect(e *Expr, t Type) {
	c.require(c.expr(e) == t, "a word and a float are confused")
}

func (c *checker) expr(e *Expr) Type {
	if !c.require(e != nil && e.Op != InvalidOp && e.Op < OpCount, "an expression is missing or unknown") {
		return Word
	}
	o := operators[e.Op]
	if e.Op == Load {
		c.require(e.Chunk <= Float64, "unknown chunk")
		o = operator{arity: 1, result: e.Chunk.Type()}
	}
	c.require(len(e.Args) == o.arity, "an operator has the wrong number of operands")
	for _, arg := range e.Args {
		c.expect(arg, o.operand)
	}
	switch e.Op {
	case Local:
		return c.read(e.Var)
	case FloatConst:
		return Float
	case Shared:
		c.require(e.Register < RegisterCount, "unknown register")
	}
	return o.result
}

func (c *checker) stmts(stmts []Stmt) {
	for _, s := range stmts {
		if c.err != nil || !c.require(!isNil(s), "a statement is missing") {
			return
		}
		c.stmt(s)
	}
}

func isNil(s Stmt) bool {
	switch s {
	case nil, (*Assign)(nil), (*SetShared)(nil), (*Store)(nil), (*Call)(nil), (*TailCall)(nil), (*Return)(nil),
		(*Raise)(nil), (*Try)(nil), (*If)(nil), (*Switch)(nil), (*Block)(nil), (*Loop)(nil), (*Exit)(nil):
		return true
	}
	return false
}

func (c *checker) stmt(s Stmt) {
	switch s := s.(type) {
	case *Assign:
		c.assign(s.Var, c.expr(s.Value))
	case *SetShared:
		c.require(s.Register < RegisterCount, "unknown register")
		c.expect(s.Value, Word)
	case *Store:
		c.require(s.Chunk <= Float64, "unknown chunk")
		c.expect(s.Address, Word)
		c.expect(s.Value, s.Chunk.Type())
	case *Call:
		c.call(s)
	case *Try:
		c.tries++
		c.flow.either(func() { c.stmts(s.Body); c.tries-- }, func() { c.assign(s.Var, Word); c.stmts(s.Handler) })
	case *If:
		c.expect(s.Condition, Word)
		c.flow.either(func() { c.stmts(s.Then) }, func() { c.stmts(s.Else) })
	case *Block:
		end := c.flow.newJoin()
		c.labelled(s.Label, end, s.Body)
		c.flow.arrive(end)
	case *Loop:
		// What is set on entry is set on every turn, so the jumps back teach nothing.
		c.labelled(s.Label, &join{reached: true}, s.Body)
		c.flow.dead = true
	default:
		c.jump(s)
		c.flow.dead = true
	}
}

// jump checks a statement after which control does not go on.
func (c *checker) jump(s Stmt) {
	switch s := s.(type) {
	case *TailCall:
		c.require(c.tries == 0, "a tail call stands in the body of a try")
		c.arguments(s.Target, s.Args)
	case *Return:
		if c.require(len(s.Values) == len(c.fn.Results), "a return has the wrong number of values") {
			for i, e := range s.Values {
				c.expect(e, c.fn.Results[i])
			}
		}
	case *Raise:
		c.expect(s.Value, Word)
	case *Exit:
		c.exit(s.Label)
	case *Switch:
		c.expect(s.Value, Word)
		c.require(len(s.Cases) > 0 || s.Default != NoLabel, "a switch has no case")
		for i, k := range s.Cases {
			c.require(k.Low <= k.High && (i == 0 || s.Cases[i-1].High < k.Low), "the cases of a switch do not ascend")
			c.exit(k.Label)
		}
		if s.Default != NoLabel {
			c.exit(s.Default)
		}
	}
}

func (c *checker) labelled(l Label, target *join, body []Stmt) {
	if _, twice := c.labels[l]; twice {
		c.fail("label %d is defined twice", l)
	}
	if l != NoLabel {
		c.labels[l] = target
		defer func() { c.labels[l] = nil }()
	}
	c.stmts(body)
}

func (c *checker) exit(l Label) {
	if target := c.labels[l]; target != nil {
		c.flow.reach(target)
	} else {
		c.fail("label %d is not in scope", l)
	}
}

func (c *checker) call(s *Call) {
	callee := c.arguments(s.Target, s.Args)
	c.require(!s.Rare || len(s.Results) == 0, "a rare call has results")
	for _, v := range s.Roots {
		c.require(c.read(v) == Word, "a float is a root")
	}
	for i, v := range s.Results {
		switch {
		case callee == nil:
			if c.declared(v) {
				c.flow.set(v)
			}
		case i < len(callee.Results):
			c.assign(v, callee.Results[i])
		default:
			c.fail("%s gives fewer results than are taken", callee.Name)
		}
	}
}

// arguments checks a call's operands, and returns the callee if the unit defines it.
func (c *checker) arguments(target *Expr, args []*Expr) (callee *Func) {
	c.expect(target, Word)
	if target != nil && target.Op == Symbol && target.Int == 0 {
		callee = c.symbols[target.Sym]
	}
	if callee != nil && (len(args) < callee.Params || len(args) > max(callee.Params, maxLooseArgs)) {
		c.fail("%s takes %d arguments, and is given %d", callee.Name, callee.Params, len(args))
	}
	for i, arg := range args {
		if t := c.expr(arg); callee != nil && i < callee.Params && t != callee.Vars[i].Type {
			c.fail("argument %d of %s has the wrong type", i+1, callee.Name)
		}
	}
	return callee
}
