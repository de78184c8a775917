package interp

import (
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// translator makes the code of one function.
type translator struct {
	*environment
	fn *function
	// top is the first free slot.
	top   operand
	tries int
	scope *scope
	// results is how many values the function returns.
	results int
	// captured lists the variables of outer functions that this one uses.
	captured []*variable
	captures map[*variable]int
}

// environment is shared by a function and those inside it.
type environment struct {
	program  *program
	nameless []*variable
	named    map[*term.Var]*variable
	labels   map[int]*label
	numbers  map[int32][]int
}

type variable struct {
	*term.Var
	owner *translator
	slot  operand
}

// target says what becomes of a term's results: they are returned, or count of
// them go to the slots from dst. A count of 0 takes any number and drops them.
type target struct {
	tail  bool
	dst   operand
	count int
}

func (p *program) translate(fn *function) {
	env := &environment{program: p, named: map[*term.Var]*variable{}, labels: map[int]*label{}}
	env.function(fn, fn.source)
	fn.source = nil
}

// function fills fn, and returns the variables that it captures.
func (e *environment) function(fn *function, source *term.Func) []*variable {
	c := &translator{environment: e, fn: fn, results: max(len(source.Results), 1)}
	depth := len(e.nameless)
	if source.HasClosure {
		c.bind(source.Params[source.Arity():])
	} else {
		c.reserve(1)
	}
	c.bind(source.Params[:source.Arity()])
	c.term(source.Body, target{tail: true})
	e.nameless = e.nameless[:depth]
	return c.captured
}

func (c *translator) emit(i instruction) int {
	c.fn.code = append(c.fn.code, i)
	return len(c.fn.code) - 1
}

// reserve takes n slots and returns the first.
func (c *translator) reserve(n int) operand {
	c.top += operand(n)
	c.fn.slots = max(c.fn.slots, int(c.top)+1)
	return c.top - operand(n)
}

// bind gives the next slots to vars.
func (c *translator) bind(vars []*term.Var) {
	for _, v := range vars {
		b := &variable{v, c, c.reserve(1)}
		if c.program.ir.Before(chain.Fml) {
			c.nameless = append(c.nameless, b)
			continue
		}
		c.named[v] = b
		if c.program.ir == chain.Fminor && v.Kind == prim.Value {
			c.scope = &scope{b.slot, c.scope}
		}
	}
}

func (c *translator) lookUp(t *term.Term) *variable {
	if c.program.ir.Before(chain.Fml) {
		return c.nameless[len(c.nameless)-1-t.Index()]
	}
	return c.named[t.Var]
}

// read returns an operand that holds v, in a new slot if v is captured.
func (c *translator) read(v *variable) operand {
	if v.owner == c {
		if c.program.ir == chain.Fminor || v.Kind != prim.Value && c.program.kindsHold() {
			c.emit(instruction{op: opCheck, a: v.slot, n: int(v.Kind), links: &links{name: v.Name}})
		}
		return v.slot
	}
	index, known := c.captures[v]
	if !known {
		if c.captures == nil {
			c.captures = map[*variable]int{}
		}
		index = len(c.captured)
		c.captures[v], c.captured = index, append(c.captured, v)
	}
	c.emit(instruction{op: opCaptured, dst: c.top, n: index})
	return c.reserve(1)
}

func (c *translator) constant(v value) operand {
	c.fn.constants = append(c.fn.constants, v)
	return ^operand(len(c.fn.constants) - 1)
}

// operand evaluates t, in a new slot unless its value stays put somewhere.
func (c *translator) operand(t *term.Term) operand {
	switch t.Op {
	case term.Const:
		return c.constant(c.program.literal(t.Const))
	case term.Global:
		if g := c.program.global(t.Sym); g.filled && g.def.Body != nil {
			return c.constant(g.value)
		}
	case term.Ref:
		if v := c.lookUp(t); !v.Mutable {
			return c.read(v)
		}
	}
	return c.push(t)
}

func (c *translator) operands(terms []*term.Term) []operand {
	args := make([]operand, len(terms))
	for i, t := range terms {
		args[i] = c.operand(t)
	}
	return args
}

// push evaluates terms into new slots, and returns the first.
func (c *translator) push(terms ...*term.Term) operand {
	first := c.top
	for _, t := range terms {
		c.term(t, target{dst: c.top, count: 1})
		c.reserve(1)
	}
	return first
}

// deliver sends n results, which stand from a on, to their target.
func (c *translator) deliver(a operand, n int, to target) {
	switch {
	case to.tail:
		c.emit(instruction{op: opReturn, a: a, n: n})
	case to.count != 0 && to.count != n:
		c.emit(instruction{op: opStuck, a: operand(to.count), n: n})
	case to.count != 0:
		c.move(to.dst, a, n)
	}
}

func (c *translator) move(dst, a operand, n int) {
	switch {
	case dst == a || n == 0:
	case n == 1:
		c.emit(instruction{op: opMove, dst: dst, a: a})
	default:
		c.emit(instruction{op: opMoveMany, dst: dst, a: a, n: n})
	}
}

// compute emits i, which has one result.
func (c *translator) compute(i instruction, to target) {
	i.dst = c.top
	if to.count == 1 {
		i.dst = to.dst
	}
	c.emit(i)
	c.deliver(i.dst, 1, to)
}

// term translates t. The slots and the variables that it takes are free again after it.
func (c *translator) term(t *term.Term, to target) {
	top, depth, outer := c.top, len(c.nameless), c.scope
	if c.program.ir == chain.Fminor && fminor.Allocates(t) {
		c.collect(t)
	}
	c.form(t, to)
	c.top, c.nameless, c.scope = top, c.nameless[:depth], outer
}

func (c *translator) form(t *term.Term, to target) {
	switch t.Op {
	case term.Ref:
		c.deliver(c.read(c.lookUp(t)), 1, to)
	case term.Const:
		c.deliver(c.operand(t), 1, to)
	case term.Global:
		c.compute(instruction{op: opGlobal, links: &links{cell: c.program.global(t.Sym)}}, to)
	case term.SetGlobal:
		c.emit(instruction{op: opSetGlobal, a: c.operand(t.Args[0]), links: &links{cell: c.program.global(t.Sym)}})
		c.deliver(c.constant(unit), 1, to)
	case term.Assign:
		c.move(c.lookUp(t).slot, c.operand(t.Args[0]), 1)
		c.deliver(c.constant(unit), 1, to)
	case term.Values:
		c.deliver(c.push(t.Args...), len(t.Args), to)
	case term.Let:
		c.term(t.Args[0], target{dst: c.top, count: len(t.Vars)})
		c.bind(t.Vars)
		c.term(t.Last(), to)
	case term.Fun, term.Closure:
		slot := c.reserve(1)
		c.closures(slot, []*term.Term{t})
		c.deliver(slot, 1, to)
	case term.LetRec:
		first := c.top
		c.bind(t.Vars)
		c.closures(first, t.Args[:len(t.Vars)])
		c.term(t.Last(), to)
	case term.Prim:
		c.primitive(t, to)
	case term.Block:
		c.block(t, t.Tag(), to)
	case term.Construct:
		c.construct(t, to)
	case term.Apply, term.Call, term.Init:
		c.call(t, to)
	default:
		c.control(t, to)
	}
}

// collect loses the variables that are no roots of t.
func (c *translator) collect(t *term.Term) {
	roots := make([]operand, len(t.Roots))
	for i, v := range t.Roots {
		roots[i] = c.read(c.named[v])
	}
	i := instruction{op: opCollect, args: roots, links: &links{scope: c.scope}}
	if fminor.Allocates(t) {
		i.n = 1
	}
	c.emit(i)
}

func (c *translator) primitive(t *term.Term, to target) {
	switch {
	case t.Prim == prim.Field || t.Prim == prim.MutableField:
		c.compute(instruction{op: opField, a: c.operand(t.Args[0]), n: t.Imm()}, to)
	case c.program.ir == chain.Fminor && fminor.Calls(t):
		args := make([]operand, len(t.Args))
		for i, arg := range t.Args {
			args[i] = c.push(arg)
		}
		c.collect(t)
		c.compute(instruction{op: opPrim, prim: t.Prim, n: t.Imm(), args: args}, to)
	default:
		c.compute(instruction{op: opPrim, prim: t.Prim, n: t.Imm(), args: c.operands(t.Args)}, to)
	}
}

func (c *translator) block(t *term.Term, number int, to target) {
	c.compute(instruction{op: opBlock, n: number, args: c.operands(t.Args)}, to)
}

func (c *translator) construct(t *term.Term, to target) {
	number := c.ranks(t.Type)[t.Constructor()]
	if len(t.Args) == 0 {
		c.deliver(c.constant(ofInt(number)), 1, to)
	} else {
		c.block(t, number, to)
	}
}

// ranks gives each constructor of a type its place among those that, like it,
// have arguments or have none. Comparison and Obj.magic can see that number.
func (c *translator) ranks(dataType int32) []int {
	if c.numbers[dataType] == nil {
		if c.numbers == nil {
			c.numbers = map[int32][]int{}
		}
		var seen [2]int
		for _, constructor := range c.fn.unit.Types[dataType].Constructors {
			class := min(constructor.Arity, 1)
			c.numbers[dataType] = append(c.numbers[dataType], seen[class])
			seen[class]++
		}
	}
	return c.numbers[dataType]
}

// closures makes functions in the slots from first, and only then fills them,
// so that they can capture one another.
func (c *translator) closures(first operand, functions []*term.Term) {
	captured := make([][]*variable, len(functions))
	for i, t := range functions {
		var fn *function
		if t.Op == term.Closure {
			fn = c.program.function(t.Sym)
		} else {
			fn = &function{name: c.fn.name, arity: len(t.Vars), unit: c.fn.unit}
			captured[i] = c.function(fn, asFunc(t))
		}
		size := len(captured[i])
		if t.Op == term.Closure {
			size = len(t.Args)
		}
		c.emit(instruction{op: opClosure, dst: first + operand(i), n: size, links: &links{callee: fn}})
	}
	top := c.top
	for i, t := range functions {
		var args []operand
		if t.Op == term.Closure {
			args = c.operands(t.Args)
		}
		for _, v := range captured[i] {
			args = append(args, c.read(v))
		}
		c.emit(instruction{op: opCapture, dst: first + operand(i), args: args})
		c.top = top
	}
}

func (c *translator) call(t *term.Term, to target) {
	i := instruction{op: opCall, a: c.top, dst: operand(to.count)}
	switch t.Op {
	case term.Apply:
		c.push(t.Args...)
		i.op, i.n = opApply, len(t.Args)-1
	case term.Init:
		c.reserve(1)
		i.links = &links{callee: c.program.initialiser(t.Sym)}
	default:
		callee := c.program.function(t.Sym)
		c.reserve(1)
		c.push(t.Args...)
		if len(t.Args) > callee.arity {
			c.move(i.a, c.top-1, 1)
		}
		i.n, i.links = callee.arity, &links{callee: callee}
	}
	if to.tail {
		i.op += opTailApply - opApply
		c.emit(i)
		return
	}
	if c.program.ir == chain.Fminor {
		c.collect(t)
	}
	c.emit(i)
	c.reserve(to.count)
	c.deliver(i.a, to.count, to)
}
