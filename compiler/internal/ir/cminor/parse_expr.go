package cminor

import (
	"math"
	"slices"
)

// expr emits the calls that e makes, and returns the expression that remains.
func (b *funcBuilder) expr(e *surfaceExpr) *Expr {
	switch e.form {
	case atomForm:
		return b.atom(e.token)
	case prefixForm:
		return b.prefix(e)
	case accessForm:
		return &Expr{Op: Load, Chunk: Chunk(slices.Index(chunkNames, e.text)), Args: []*Expr{b.typed(e.operands[0], Word)}}
	case callForm:
		return b.callValue(e)
	}
	if e.level() > andLevel {
		return b.operation(e.place, operatorByText[e.text], e.operands)
	}
	truth := b.temporary(intConst(0))
	b.block(func(end Label) {
		b.branch(e, false, end)
		b.store(e.place, truth, intConst(1))
	})
	return truth
}

// exprs evaluates from left to right: what stands before a call is saved before it.
func (b *funcBuilder) exprs(list []*surfaceExpr) (values []*Expr) {
	for _, e := range list {
		var value *Expr
		code := b.nested(func() { value = b.expr(e) })
		if slices.ContainsFunc(code, hasEffects) {
			for i, earlier := range values {
				values[i] = b.stable(earlier)
			}
		}
		b.code = append(b.code, code...)
		values = append(values, value)
	}
	return values
}

// hasEffects is false of a statement that only sets a temporary.
func hasEffects(s Stmt) bool {
	_, assign := s.(*Assign)
	return !assign
}

func (b *funcBuilder) temporary(value *Expr) *Expr {
	v := b.newVar("", b.fn.TypeOf(value))
	b.emit(&Assign{Var: v.Var, Value: value})
	return v
}

// stable returns an expression for value that is cheap, and that no call changes.
func (b *funcBuilder) stable(value *Expr) *Expr {
	if value.Op <= StackData {
		return value
	}
	return b.temporary(value)
}

func (b *funcBuilder) require(at place, value *Expr, t Type) *Expr {
	if b.fn.TypeOf(value) != t {
		at.fail("a %s is expected", typeNames[t])
	}
	return value
}

func (b *funcBuilder) typed(e *surfaceExpr, t Type) *Expr { return b.require(e.place, b.expr(e), t) }

func (b *funcBuilder) variable(e *surfaceExpr) Var {
	value := b.typed(e, Word)
	if value.Op != Local {
		e.fail("a variable is expected")
	}
	return value.Var
}

func (b *funcBuilder) atom(t token) *Expr {
	switch t.kind {
	case intToken:
		return intConst(Wrap(t.value, b.WordBytes))
	case floatToken:
		return &Expr{Op: FloatConst, Int: t.value}
	case stringToken:
		return b.literal(t.text)
	case symbolToken:
		return &Expr{Op: Symbol, Sym: t.text}
	case nameToken:
		return b.named(t)
	}
	if r := slices.Index(registerNames, t.text); r >= 0 {
		return &Expr{Op: Shared, Register: Register(r)}
	}
	op := slices.Index(stackNames, t.text)
	if op < 0 {
		t.fail("there is no register %s", t.text)
	}
	return &Expr{Op: Op(op)}
}

func (b *funcBuilder) named(t token) *Expr {
	if value := b.names[t.text]; value != nil {
		return value
	}
	if value := b.constants[t.text]; value != nil {
		return value
	}
	d, address := b.declared[t.text], &Expr{Op: Symbol, Sym: t.text}
	if d == nil {
		t.fail("%s is not declared", t.text)
	}
	switch d.keyword {
	case "const":
		return b.constant(d)
	case "var", "root":
		return &Expr{Op: Load, Args: []*Expr{address}}
	case "inline":
		t.fail("%s is inline, so it has no address", t.text)
	}
	return address
}

func (b *funcBuilder) prefix(e *surfaceExpr) *Expr {
	value := b.expr(e.operands[0])
	switch {
	case e.is("&"):
		if value.Op != Load {
			e.fail("only memory has an address")
		}
		return value.Args[0]
	case e.is("-") && value.Op == FloatConst:
		return &Expr{Op: FloatConst, Int: value.Int ^ math.MinInt64}
	case e.is("-"):
		return fold(Sub, intConst(0), b.require(e.place, value, Word), b.WordBytes)
	case e.is("~"):
		return fold(Xor, b.require(e.place, value, Word), intConst(-1), b.WordBytes)
	default:
		return negate(b.require(e.place, value, Word), b.WordBytes)
	}
}

func (b *funcBuilder) operation(at place, op Op, operands []*surfaceExpr) *Expr {
	o := operators[op]
	if len(operands) != o.arity {
		at.fail("%s takes %d operands", o.text, o.arity)
	}
	args := b.exprs(operands)
	for _, arg := range args {
		b.require(at, arg, o.operand)
	}
	if o.arity == 2 {
		return fold(op, args[0], args[1], b.WordBytes)
	}
	return &Expr{Op: op, Args: args}
}

// callee returns the global name that e calls, or "".
func (b *funcBuilder) callee(e *surfaceExpr) string {
	if e.form != callForm {
		return ""
	}
	if f := e.operands[0]; f.form == atomForm && f.kind == nameToken && b.names[f.text] == nil {
		return f.text
	}
	return ""
}

// inlined returns the inline function that e calls, or nil.
func (b *funcBuilder) inlined(e *surfaceExpr) *declaration {
	if name := b.callee(e); name != "" && b.declared[name] != nil && b.declared[name].keyword == "inline" {
		return b.declared[name]
	}
	return nil
}

// pureCall returns the value of a built-in function or of an inline expression, or nil for another call.
func (b *funcBuilder) pureCall(e *surfaceExpr) (value *Expr) {
	name, args := b.callee(e), e.operands[1:]
	if op := operatorByText[name]; op != InvalidOp {
		return b.operation(e.place, op, args)
	}
	if name == floatBitsName {
		if len(args) != 1 || args[0].kind != intToken {
			e.fail("%s takes one literal", name)
		}
		return &Expr{Op: FloatConst, Int: args[0].value}
	}
	if d := b.inlined(e); d != nil && d.value != nil {
		b.expand(d, e, func() { value = b.expr(d.value) })
	}
	return value
}

func (b *funcBuilder) callValue(e *surfaceExpr) *Expr {
	if value := b.pureCall(e); value != nil {
		return value
	}
	t := Word
	if d := b.declared[b.callee(e)]; d != nil && len(d.results) > 0 {
		t = d.results[0]
	}
	result := b.newVar("", t)
	b.call(e, []*Expr{result})
	return result
}

// call emits a call that sets targets to its first results.
func (b *funcBuilder) call(e *surfaceExpr, targets []*Expr) {
	if value := b.pureCall(e); value != nil {
		b.storeAll(e.place, targets, []*Expr{value})
		return
	}
	if d := b.inlined(e); d != nil {
		results := b.inlineCall(d, e)
		b.storeAll(e.place, targets, results[:min(len(results), len(targets))])
		return
	}
	if d := b.declared[b.callee(e)]; d != nil && d.keyword == "func" && len(d.params) != len(e.operands)-1 {
		e.fail("%s takes %d arguments", d.text, len(d.params))
	}
	operands := b.exprs(e.operands)
	call := &Call{Target: operands[0], Args: operands[1:], Rare: e.rare}
	for _, root := range e.roots {
		call.Roots = append(call.Roots, b.variable(root))
	}
	b.emit(call)
	for _, target := range targets {
		result := target
		if target.Op != Local {
			result = b.newVar("", b.fn.TypeOf(target))
			b.store(e.place, target, result)
		}
		call.Results = append(call.Results, result.Var)
	}
}

func (b *funcBuilder) inlineCall(d *declaration, e *surfaceExpr) (results []*Expr) {
	for _, t := range d.results {
		results = append(results, b.newVar("", t))
	}
	b.expand(d, e, func() {
		b.block(func(end Label) {
			b.results, b.end = results, end
			b.stmts(d.body)
		})
	})
	return results
}

// expand runs build in a scope where d's parameters stand for the call's arguments.
func (b *funcBuilder) expand(d *declaration, call *surfaceExpr, build func()) {
	args := b.exprs(call.operands[1:])
	if len(args) != len(d.params) || call.rare || call.roots != nil {
		call.fail("%s takes %d arguments, no roots, and is not rare", d.text, len(d.params))
	}
	outer := b.scope
	b.scope = newScope()
	for i, p := range d.params {
		arg := b.require(call.operands[1+i].place, args[i], p.typ)
		if d.assigned[p.text] {
			arg = b.temporary(arg)
		} else if d.value == nil || d.mentions[p.text] > 1 {
			arg = b.stable(arg)
		}
		b.bind(p.token, arg)
	}
	b.within(d, call.place, build)
	b.scope = outer
}
