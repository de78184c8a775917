package cminor

import (
	"maps"
	"slices"
	"strings"
)

// funcBuilder turns the text of one function into statements.
type funcBuilder struct {
	*unitBuilder
	*scope
	fn        *Func
	code      []Stmt // the list that is being built
	lastLabel Label
	exits     map[Label]bool // the labels that some Exit names
}

// scope is what the body of a function, or of an inline function, can see.
type scope struct {
	names map[string]*Expr
	// labels also holds "break" and "continue" inside a loop.
	labels map[string]Label
	// An inline function returns by setting results and exiting to end.
	results []*Expr
	end     Label
}

func newScope() *scope { return &scope{names: map[string]*Expr{}, labels: map[string]Label{}} }

func (u *unitBuilder) newFuncBuilder(f *Func) *funcBuilder {
	return &funcBuilder{unitBuilder: u, scope: newScope(), fn: f, exits: map[Label]bool{}}
}

func (u *unitBuilder) function(d *declaration) *Func {
	f := &Func{Name: d.text, Exported: d.exported, Params: len(d.params), Results: d.results}
	if d.stack != nil {
		if f.StackBytes = int(u.integer(d.stack)); f.StackBytes < 0 {
			d.stack.fail("the size is negative")
		}
	}
	b := u.newFuncBuilder(f)
	for _, p := range d.params {
		b.bind(p.token, b.newVar(p.text, p.typ))
	}
	b.stmts(d.body)
	if len(f.Results) == 0 && !b.stopped() {
		b.emit(&Return{})
	}
	f.Body = b.code
	return f
}

func (b *funcBuilder) emit(s Stmt) { b.code = append(b.code, s) }

// stopped reports whether the code so far plainly does not go on.
func (b *funcBuilder) stopped() bool {
	if len(b.code) == 0 {
		return false
	}
	switch b.code[len(b.code)-1].(type) {
	case *TailCall, *Return, *Raise, *Switch, *Loop, *Exit:
		return true
	}
	return false
}

// nested returns the statements that build emits.
func (b *funcBuilder) nested(build func()) []Stmt {
	outer := b.code
	b.code = nil
	build()
	inner := b.code
	b.code = outer
	return inner
}

func (b *funcBuilder) newVar(name string, t Type) *Expr {
	name, _, _ = strings.Cut(name, "'")
	b.fn.Vars = append(b.fn.Vars, Variable{Type: t, Name: name})
	return local(Var(len(b.fn.Vars) - 1))
}

func (b *funcBuilder) bind(name token, value *Expr) {
	if b.names[name.text] != nil {
		name.fail("%s is declared twice", name.text)
	}
	b.names[name.text] = value
}

func (b *funcBuilder) newLabel() Label {
	b.lastLabel++
	return b.lastLabel
}

func (b *funcBuilder) exit(l Label) Stmt {
	b.exits[l] = true
	return &Exit{Label: l}
}

// block emits what build does, in a Block if it exits to the label that it is given.
func (b *funcBuilder) block(build func(end Label)) {
	end, start := b.newLabel(), len(b.code)
	build(end)
	if b.exits[end] {
		b.code = append(b.code[:start], &Block{Label: end, Body: slices.Clone(b.code[start:])})
	}
}

// labelled builds with a name for a label.
func (b *funcBuilder) labelled(name string, l Label, build func()) {
	outer := b.labels[name]
	b.labels[name] = l
	build()
	b.labels[name] = outer
}

func (b *funcBuilder) label(name token) Label {
	l := b.labels[name.text]
	if l == NoLabel {
		name.fail("%s has nowhere to go", name.text)
	}
	b.exits[l] = true
	return l
}

// stmts emits a list of statements, whose variables end with it.
func (b *funcBuilder) stmts(list []*surfaceStmt) {
	for _, s := range list {
		b.stmt(s)
	}
	for _, s := range list {
		for _, v := range s.vars {
			delete(b.names, v.text)
		}
	}
}

func (b *funcBuilder) body(list []*surfaceStmt) []Stmt { return b.nested(func() { b.stmts(list) }) }

func (b *funcBuilder) stmt(s *surfaceStmt) {
	switch s.text {
	case "var":
		b.variables(s)
	case "if":
		b.conditional(s)
	case "while", "do", "loop":
		b.loop(s)
	case "block":
		l := b.newLabel()
		b.labelled(s.label.text, l, func() { b.emit(&Block{Label: l, Body: b.body(s.body)}) })
	case "exit":
		b.emit(&Exit{Label: b.label(s.label)})
	case "break", "continue":
		b.emit(&Exit{Label: b.label(s.token)})
	case "switch":
		b.switchStmt(s)
	case "try":
		b.emit(&Try{Body: b.body(s.body), Var: b.variable(s.targets[0]), Handler: b.body(s.orElse)})
	case "raise":
		b.emit(&Raise{Value: b.typed(s.values[0], Word)})
	case "return":
		b.returnStmt(s)
	case "tail":
		b.tailCall(s)
	case ";":
		if len(s.values) > 1 || s.values[0].form != callForm {
			s.fail("a statement is expected")
		}
		b.call(s.values[0], nil)
	case "=":
		b.assign(s.place, b.exprs(s.targets), s.values)
	default:
		b.update(s)
	}
}

func (b *funcBuilder) variables(s *surfaceStmt) {
	targets := make([]*Expr, len(s.vars))
	for i, v := range s.vars {
		targets[i] = b.newVar(v.text, v.typ)
	}
	if s.values != nil {
		b.assign(s.place, targets, s.values)
	}
	for i, v := range s.vars {
		b.bind(v.token, targets[i])
	}
}

// assign sets targets to values, all at once, or to the results of one call.
func (b *funcBuilder) assign(at place, targets []*Expr, written []*surfaceExpr) {
	if len(written) == 1 && written[0].form == callForm {
		b.call(written[0], targets)
		return
	}
	values := b.exprs(written)
	if len(values) > 1 {
		for i, value := range values {
			if value.Op != IntConst {
				values[i] = b.temporary(value)
			}
		}
	}
	b.storeAll(at, targets, values)
}

func (b *funcBuilder) storeAll(at place, targets, values []*Expr) {
	if len(targets) != len(values) {
		at.fail("%d values are expected, not %d", len(targets), len(values))
	}
	for i, target := range targets {
		b.store(at, target, values[i])
	}
}

func (b *funcBuilder) store(at place, target, value *Expr) {
	b.require(at, value, b.fn.TypeOf(target))
	switch target.Op {
	case Local:
		b.emit(&Assign{Var: target.Var, Value: value})
	case Shared:
		b.emit(&SetShared{Register: target.Register, Value: value})
	case Load:
		b.emit(&Store{Chunk: target.Chunk, Address: target.Args[0], Value: value})
	default:
		at.fail("only a variable, a register or memory can be set")
	}
}

// update emits an assignment such as x += e.
func (b *funcBuilder) update(s *surfaceStmt) {
	if len(s.targets) > 1 || len(s.values) > 1 {
		s.fail("%s takes one value", s.text)
	}
	target := b.typed(s.targets[0], Word)
	op := operatorByText[strings.TrimSuffix(s.text, "=")]
	b.store(s.place, target, fold(op, target, b.typed(s.values[0], Word), b.WordBytes))
}

func (b *funcBuilder) returnStmt(s *surfaceStmt) {
	if b.end == NoLabel {
		b.emit(&Return{Values: b.exprs(s.values)})
		return
	}
	b.storeAll(s.place, b.results, b.exprs(s.values))
	b.emit(b.exit(b.end))
}

func (b *funcBuilder) tailCall(s *surfaceStmt) {
	call := s.values[0]
	if call.form != callForm || call.rare || call.roots != nil || b.end != NoLabel {
		s.fail("tail takes a plain call, outside any inline function")
	}
	operands := b.exprs(call.operands)
	b.emit(&TailCall{Target: operands[0], Args: operands[1:]})
}

func (b *funcBuilder) switchStmt(s *surfaceStmt) {
	result := &Switch{Value: b.typed(s.values[0], Word)}
	for _, c := range s.cases {
		if c.low == nil {
			result.Default = b.label(c.label)
		} else {
			result.Cases = append(result.Cases, Case{Low: b.integer(c.low), High: b.integer(c.high), Label: b.label(c.label)})
		}
	}
	b.emit(result)
}

// loop tests a while's condition both before the loop and at its end, so that a turn costs one branch.
func (b *funcBuilder) loop(s *surfaceStmt) {
	b.block(func(end Label) {
		if s.text == "while" {
			b.branch(s.values[0], false, end)
		}
		start := b.newLabel()
		turn := func(next Label) {
			outer := maps.Clone(b.labels)
			b.labels["break"], b.labels["continue"], b.labels[s.label.text] = end, next, start
			b.stmts(s.body)
			b.labels = outer
		}
		b.emit(&Loop{Label: start, Body: b.nested(func() {
			if s.text == "loop" {
				turn(start)
				return
			}
			b.block(turn)
			b.branch(s.values[0], true, start)
			b.emit(b.exit(end))
		})})
	})
}

func (b *funcBuilder) conditional(s *surfaceStmt) {
	if b.isLogical(s.values[0]) {
		b.block(func(end Label) {
			b.block(func(otherwise Label) {
				b.branch(s.values[0], false, otherwise)
				b.stmts(s.body)
				if s.orElse != nil && !b.stopped() {
					b.emit(b.exit(end))
				}
			})
			b.stmts(s.orElse)
		})
		return
	}
	switch condition := b.typed(s.values[0], Word); {
	case condition.Op != IntConst:
		b.emit(&If{Condition: condition, Then: b.body(s.body), Else: b.body(s.orElse), Unlikely: s.unlikely})
	case condition.Int != 0:
		b.stmts(s.body)
	default:
		b.stmts(s.orElse)
	}
}

// isLogical reports whether e is made with && or ||.
func (b *funcBuilder) isLogical(e *surfaceExpr) bool {
	for range maxNesting {
		if e.form == prefixForm && e.is("!") {
			e = e.operands[0]
		} else if d := b.inlined(e); d != nil && d.value != nil {
			e = d.value
		} else {
			break
		}
	}
	return e.form == infixForm && e.level() <= andLevel
}

// branch exits to target if the truth of e is sense.
func (b *funcBuilder) branch(e *surfaceExpr, sense bool, target Label) {
	switch {
	case !b.isLogical(e):
		condition := b.typed(e, Word)
		if !sense {
			condition = negate(condition, b.WordBytes)
		}
		if condition.Op != IntConst {
			b.emit(&If{Condition: condition, Then: []Stmt{b.exit(target)}})
		} else if condition.Int != 0 {
			b.emit(b.exit(target))
		}
	case e.form == prefixForm:
		b.branch(e.operands[0], !sense, target)
	case e.form == callForm:
		d := b.inlined(e)
		b.expand(d, e, func() { b.branch(d.value, sense, target) })
	case e.is("||") == sense:
		b.branch(e.operands[0], sense, target)
		b.branch(e.operands[1], sense, target)
	default:
		b.block(func(skip Label) {
			b.branch(e.operands[0], !sense, skip)
			b.branch(e.operands[1], sense, target)
		})
	}
}
