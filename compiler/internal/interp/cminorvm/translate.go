package cminorvm

import (
	"rules_ml/compiler/internal/ir/cminor"
)

// An opcode is a cminor.Op, which sets dst, or one of these.
const (
	opMove = cminor.OpCount + iota
	opSetShared
	opStore
	opJump
	opJumpIfZero
	opSwitch
	opPushHandler
	opPopHandler
	opCall
	opTailCall
	opReturn
	opRaise
)

// slot is a variable or a temporary of a frame.
type slot = int32

const noSlot slot = -1

// instruction computes on x, which is slot a, and y, which is slot b or else k.
// A word is held sign-extended, and a float as its bits.
type instruction struct {
	op cminor.Op
	// small is a cminor.Chunk or a cminor.Register.
	small     uint8
	dst, a, b slot
	// k is also the offset of an access, and the target of a jump.
	k    int64
	more *operands
}

// operands is what does not fit in an instruction.
type operands struct {
	args, results []slot
	// cases send values to positions in the code; others go to k, unless it is negative.
	cases []cminor.Case
}

// target is a label.
type target struct {
	tries int
	jumps []int
}

type translator struct {
	program *program
	fn      *function
	code    []instruction
	next    slot
	tries   int
	targets map[cminor.Label]*target
	// loops holds the first and last position of each loop.
	loops [][2]int
}

// translate turns a function's tree into instructions.
func (p *program) translate(f *function) {
	t := &translator{program: p, fn: f, next: slot(len(f.source.Vars)), targets: map[cminor.Label]*target{}}
	t.stmts(f.source.Body)
	f.code, f.slots = t.code, shareSlots(t.code, t.loops, f.source.Params, int(t.next))
	f.blockBytes = uint32(alignedSize(min(f.source.StackBytes, blocksEnd-blocksStart)))
}

func (t *translator) emit(in instruction) int {
	t.code = append(t.code, in)
	return len(t.code) - 1
}

func (t *translator) effect(op cminor.Op, a slot, more *operands) int {
	return t.emit(instruction{op: op, dst: noSlot, a: a, b: noSlot, more: more})
}

func (t *translator) land(jump int) { t.code[jump].k = int64(len(t.code)) }

// value returns a slot that holds e.
func (t *translator) value(e *cminor.Expr) slot {
	if e.Op == cminor.Local {
		return slot(e.Var)
	}
	dst := t.next
	t.next++
	t.compute(dst, e)
	return dst
}

func (t *translator) values(list []*cminor.Expr) (slots []slot) {
	for _, e := range list {
		slots = append(slots, t.value(e))
	}
	return slots
}

// place splits an address into a slot and an offset.
func (t *translator) place(e *cminor.Expr) (slot, int64) {
	if e.Op == cminor.Add && e.Args[1].Op == cminor.IntConst {
		return t.value(e.Args[0]), e.Args[1].Int
	}
	return t.value(e), 0
}

func (t *translator) compute(dst slot, e *cminor.Expr) {
	in := instruction{op: e.Op, small: uint8(e.Register), dst: dst, a: noSlot, b: noSlot, k: e.Int}
	switch e.Op {
	case cminor.Local:
		in.op, in.b = opMove, slot(e.Var)
	case cminor.IntConst:
		in.op, in.k = opMove, word(e.Int)
	case cminor.FloatConst:
		in.op = opMove
	case cminor.Symbol:
		in.op, in.k = opMove, word(int64(t.program.address(t.fn.unit, e.Sym))+e.Int)
	case cminor.Load:
		in.small = uint8(e.Chunk)
		in.a, in.k = t.place(e.Args[0])
	default:
		for i, arg := range e.Args {
			switch {
			case i == 0:
				in.a = t.value(arg)
			case arg.Op == cminor.IntConst:
				in.k = word(arg.Int)
			default:
				in.b = t.value(arg)
			}
		}
	}
	t.emit(in)
}

func (t *translator) stmts(list []cminor.Stmt) {
	for _, s := range list {
		t.stmt(s)
	}
}

func (t *translator) stmt(s cminor.Stmt) {
	switch s := s.(type) {
	case *cminor.Assign:
		t.compute(slot(s.Var), s.Value)
	case *cminor.SetShared:
		t.emit(instruction{op: opSetShared, small: uint8(s.Register), dst: noSlot, a: t.value(s.Value), b: noSlot})
	case *cminor.Store:
		base, offset := t.place(s.Address)
		t.emit(instruction{op: opStore, small: uint8(s.Chunk), dst: noSlot, a: base, b: t.value(s.Value), k: offset})
	case *cminor.Call:
		call := &operands{args: t.values(s.Args)}
		for _, v := range s.Results {
			call.results = append(call.results, slot(v))
		}
		t.effect(opCall, t.value(s.Target), call)
	case *cminor.TailCall:
		t.effect(opTailCall, t.value(s.Target), &operands{args: t.values(s.Args)})
	case *cminor.Return:
		t.popHandlers(0)
		t.effect(opReturn, noSlot, &operands{args: t.values(s.Values)})
	case *cminor.Raise:
		t.effect(opRaise, t.value(s.Value), nil)
	case *cminor.Exit:
		t.exit(s.Label)
	case *cminor.Switch:
		t.switchStmt(s)
	case *cminor.If:
		t.either(t.effect(opJumpIfZero, t.value(s.Condition), nil), func() { t.stmts(s.Then) }, s.Else)
	case *cminor.Try:
		t.try(s)
	case *cminor.Block:
		t.labelled(s.Label, s.Body, false)
	case *cminor.Loop:
		t.labelled(s.Label, s.Body, true)
	}
}

// either lays out two branches, of which fork goes to the second.
func (t *translator) either(fork int, first func(), second []cminor.Stmt) {
	first()
	if len(second) == 0 {
		t.land(fork)
		return
	}
	skip := t.effect(opJump, noSlot, nil)
	t.land(fork)
	t.stmts(second)
	t.land(skip)
}

// try's handler starts with a move of nothing, which stands for the raise that sets its variable.
func (t *translator) try(s *cminor.Try) {
	push := t.effect(opPushHandler, noSlot, nil)
	t.tries++
	t.stmts(s.Body)
	t.tries--
	t.effect(opPopHandler, noSlot, nil)
	skip := t.effect(opJump, noSlot, nil)
	t.land(push)
	t.emit(instruction{op: opMove, dst: slot(s.Var), a: noSlot, b: noSlot})
	t.stmts(s.Handler)
	t.land(skip)
}

func (t *translator) popHandlers(remaining int) {
	for range t.tries - remaining {
		t.effect(opPopHandler, noSlot, nil)
	}
}

func (t *translator) labelled(l cminor.Label, body []cminor.Stmt, isLoop bool) {
	label, start := &target{tries: t.tries}, len(t.code)
	t.targets[l] = label
	t.stmts(body)
	position := len(t.code)
	if isLoop {
		label.jumps = append(label.jumps, t.effect(opJump, noSlot, nil))
		t.loops = append(t.loops, [2]int{start, position})
		position = start
	}
	for _, jump := range label.jumps {
		t.code[jump].k = int64(position)
	}
}

func (t *translator) exit(l cminor.Label) {
	label := t.targets[l]
	t.popHandlers(label.tries)
	label.jumps = append(label.jumps, t.effect(opJump, noSlot, nil))
}

func (t *translator) switchStmt(s *cminor.Switch) {
	table := &operands{}
	at := t.effect(opSwitch, t.value(s.Value), table)
	for _, c := range s.Cases {
		table.cases = append(table.cases, cminor.Case{Low: c.Low, High: c.High, Label: cminor.Label(len(t.code))})
		t.exit(c.Label)
	}
	t.code[at].k = -1
	if s.Default != cminor.NoLabel {
		t.land(at)
		t.exit(s.Default)
	}
}
