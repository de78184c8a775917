package selection

import (
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// label is where an Exit goes, and how many Try statements are around that place.
type label struct {
	join
	tries int
}

// try is a Try whose body is being built. It needs a handler record only if the
// body calls: a Raise in the same function is a jump, and a rare call links its own.
type try struct {
	exception mach.Reg
	// handler numbers the record, or is -1. records counts it and those around it.
	handler, records int
	landing, caught  join
}

func (b *Builder) statements(body []cminor.Stmt) {
	for _, stmt := range body {
		if b.block == nil {
			return
		}
		b.locate(stmt)
		b.statement(stmt)
	}
}

// locate makes the place of a statement, if it has one, that of the instructions to come.
func (b *Builder) locate(stmt cminor.Stmt) {
	if place, ok := b.source.Places[stmt]; ok && (b.at == 0 || b.f.Places[b.at-1] != place) {
		b.f.Places = append(b.f.Places, place)
		b.at = int32(len(b.f.Places))
	}
}

// locateEntry gives the start of a function the first place in its body.
func (b *Builder) locateEntry(body []cminor.Stmt) {
	for i := 0; i < len(body) && b.at == 0 && len(b.source.Places) > 0; i++ {
		if b.source.Places[body[i]].Line > 0 {
			b.locate(body[i])
		}
		VisitLists(body[i], b.locateEntry)
	}
}

func (b *Builder) statement(stmt cminor.Stmt) {
	switch s := stmt.(type) {
	case *cminor.Assign:
		if value := b.named(s.Value); b.facts.copies(s.Var, value) {
			b.same[s.Var] = value
		} else {
			b.Set(regOf(s.Var), value)
		}
	case *cminor.SetShared:
		b.rules.SetShared(b, s.Register, s.Value)
	case *cminor.Store:
		b.rules.Store(b, s.Chunk, s.Address, s.Value)
	case *cminor.Call:
		b.guardedCall(s)
	case *cminor.TailCall:
		b.tailCall(s)
	case *cminor.Return:
		values := b.pass(s.Values)
		b.leaveTries(0)
		b.end(mach.Instr{Op: mach.Return, Uses: values})
	case *cminor.Raise:
		b.raise(s.Value)
	case *cminor.Try:
		b.try(s, b.facts.calling[s])
	case *cminor.If:
		b.conditional(s)
	case *cminor.Switch:
		b.multiway(s)
	case *cminor.Block:
		after := &label{tries: len(b.tries)}
		b.labels[s.Label] = after
		b.statements(s.Body)
		b.resume(&after.join)
	case *cminor.Loop:
		again := &label{tries: len(b.tries)}
		b.labels[s.Label] = again
		b.place(&again.join)
		b.resume(&again.join)
		b.statements(s.Body)
		b.leave(&again.join)
	case *cminor.Exit:
		b.exit(s.Label)
	}
}

func (b *Builder) exit(l cminor.Label) {
	target := b.labels[l]
	b.leaveTries(target.tries)
	b.leave(&target.join)
}

func (b *Builder) conditional(s *cminor.If) {
	var yes, no, after join
	b.branch(s.Condition, &yes, &no)
	if b.block = yes.block; b.block != nil {
		b.block.Cold = b.block.Cold || s.Unlikely
		b.statements(s.Then)
		b.leave(&after)
	}
	b.block = no.block
	b.statements(s.Else)
	b.resume(&after)
}

// leaveTries unlinks the handlers of all but the outermost few Try statements.
// If one that control can leave has a record, then so have all around it.
func (b *Builder) leaveTries(few int) {
	if few < len(b.tries) && b.tries[few].handler >= 0 {
		b.Do(mach.Instr{Op: mach.PopHandler, Imm: int64(b.tries[few].handler)})
	}
}

func (b *Builder) raise(value *cminor.Expr) {
	if len(b.tries) == 0 {
		b.end(mach.Instr{Op: mach.Raise, Uses: b.f.Operands(b.virtual(value))})
		return
	}
	t := b.tries[len(b.tries)-1]
	b.Set(t.exception, value)
	b.leaveTries(len(b.tries) - 1)
	b.leave(&t.caught)
}

// guardedCall gives a call a handler record of its own, if the Try around it has none.
func (b *Builder) guardedCall(s *cminor.Call) {
	if len(b.tries) == 0 || b.tries[len(b.tries)-1].handler >= 0 {
		b.call(s)
		return
	}
	exception := Expr(b.f.NewReg(mach.Value{}))
	b.try(&cminor.Try{Body: []cminor.Stmt{s}, Var: exception.Var, Handler: []cminor.Stmt{&cminor.Raise{Value: exception}}}, true)
}

func (b *Builder) try(s *cminor.Try, linked bool) {
	t := &try{exception: regOf(s.Var), handler: -1}
	if len(b.tries) > 0 {
		t.records = b.tries[len(b.tries)-1].records
	}
	if linked {
		t.handler = len(b.f.Handlers)
		b.f.Handlers = append(b.f.Handlers, t.records)
		t.records++
		b.Do(mach.Instr{Op: mach.PushHandler, Imm: int64(t.handler)})
	}
	var after join
	b.tries = append(b.tries, t)
	b.statements(s.Body)
	if b.block != nil {
		b.leaveTries(len(b.tries) - 1)
		b.leave(&after)
	}
	b.tries = b.tries[:len(b.tries)-1]
	if b.block = t.landing.block; b.block != nil {
		b.Do(mach.Instr{Op: mach.Catch, Imm: int64(t.handler), Defs: b.f.Operands(t.exception)})
	}
	b.resume(&t.caught)
	b.statements(s.Handler)
	b.resume(&after)
}
