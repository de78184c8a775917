package lower

import "rules_ml/compiler/internal/ir/cminor"

// emitter adds statements to a function.
type emitter struct {
	fn *cminor.Func
	// code is the list of statements that is being added to.
	code      []cminor.Stmt
	lastLabel cminor.Label
	// place is where the statements being added come from.
	place cminor.Place
}

func (b *emitter) newVar(t cminor.Type, name string) cminor.Var {
	b.fn.Vars = append(b.fn.Vars, cminor.Variable{Type: t, Name: name})
	return cminor.Var(len(b.fn.Vars) - 1)
}

func (b *emitter) newLabel() cminor.Label {
	b.lastLabel++
	return b.lastLabel
}

func (b *emitter) emit(s cminor.Stmt) {
	b.code = append(b.code, s)
	b.record(s)
}

// nested returns the statements that build emits.
func (b *emitter) nested(build func()) []cminor.Stmt {
	outer, place := b.code, b.place
	b.code = nil
	build()
	inner := b.code
	b.code, b.place = outer, place
	return inner
}

func (b *emitter) when(condition *cminor.Expr, then func()) {
	b.emit(&cminor.If{Condition: condition, Then: b.nested(then)})
}

func (b *emitter) rarely(condition *cminor.Expr, then func()) {
	b.emit(&cminor.If{Condition: condition, Then: b.nested(then), Unlikely: true})
}

// hold evaluates e now, so that the result can be used again or later.
func (b *emitter) hold(e *cminor.Expr) *cminor.Expr {
	if e.Op == cminor.Local || e.Op == cminor.IntConst || e.Op == cminor.FloatConst || e.Op == cminor.Symbol {
		return e
	}
	return b.copy(e)
}

func (b *emitter) copy(e *cminor.Expr) *cminor.Expr {
	v := b.newVar(b.fn.TypeOf(e), "")
	b.emit(&cminor.Assign{Var: v, Value: e})
	return local(v)
}

// block emits what build does, which may exit to label.
func (b *emitter) block(label cminor.Label, build func()) {
	b.emit(&cminor.Block{Label: label, Body: b.nested(build)})
}

func (b *emitter) storeChunk(chunk cminor.Chunk, address, value *cminor.Expr) {
	b.emit(&cminor.Store{Chunk: chunk, Address: address, Value: value})
}

func (b *emitter) store(address, value *cminor.Expr) { b.storeChunk(cminor.WordChunk, address, value) }

func (b *emitter) record(s cminor.Stmt) {
	if b.place == (cminor.Place{}) {
		return
	}
	if b.fn.Places == nil {
		b.fn.Places = map[cminor.Stmt]cminor.Place{}
	}
	b.fn.Places[s] = b.place
}
