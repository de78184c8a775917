package regalloc

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// heldLimit bounds the names that the registers may have, and so the size of a state.
const heldLimit = 96

// instr allocates the instruction at some index of the current block.
func (a *allocator) instr(in *mach.Instr, index int) {
	a.clock++
	a.place = in.Place
	uses := a.scan.pop(len(in.Uses))
	defs := a.scan.pop(len(in.Defs))
	for _, v := range in.Uses {
		a.vars[v].lastUse = a.clock
	}
	out := *in
	out.Uses, out.Defs = a.out.Operands(in.Uses...), a.out.Operands(in.Defs...)
	switch in.Op {
	case mach.PushHandler:
		a.pushFrame()
		a.records = a.f.Handlers[in.Imm] + 1
	case mach.PopHandler, mach.Catch:
		a.records = a.f.Handlers[in.Imm]
	}
	if in.Op.Passes() {
		a.transfer(in, out, uses, defs)
		return
	}
	call := a.scan.calls[index]
	a.loadOperands(out.Uses, uses, call)
	a.advance(in.Uses, uses)
	if in.Op == mach.Move {
		a.rename(in.Defs[0], out.Uses[0], defs[0].next)
		return
	}
	for i, v := range in.Defs {
		if v.Virtual() {
			out.Defs[i] = a.take(v, a.inPlace(v, defs[i].hint, out.Uses), 0, call)
			a.bind(v, out.Defs[i], defs[i].next)
		}
	}
	a.code = append(a.code, out)
}

// inPlace suggests a free first operand for a result that is wanted nowhere else.
func (a *allocator) inPlace(v, hint mach.Reg, uses []mach.Reg) mach.Reg {
	if !a.convention.TwoAddress || len(uses) == 0 || a.preferred(v, hint) != mach.NoReg {
		return hint
	}
	if r := uses[0]; slices.Contains(a.convention.Allocatable[a.f.Type(v)], r) && !(a.registers() | a.homes).Has(r) {
		return r
	}
	return hint
}

// loadOperands replaces each virtual register of regs by a physical one that holds it.
func (a *allocator) loadOperands(regs []mach.Reg, facts []operand, call int32) {
	var locked mach.Mask
	for _, v := range regs {
		if b := a.lookUp(v); b != nil {
			locked |= mach.MaskOf(b.r)
		}
	}
	for i, v := range regs {
		if !v.Virtual() {
			continue
		}
		if b := a.lookUp(v); b != nil {
			regs[i] = b.r
			continue
		}
		r := a.take(v, facts[i].hint, locked, call)
		a.fetch(r, v)
		if a.f.Variable(v) {
			a.held = append(a.held, binding{v: v, r: r, saved: true})
		} else {
			a.constants = append(a.constants, binding{v: v, r: r})
		}
		locked |= mach.MaskOf(r)
		regs[i] = r
	}
}

func (a *allocator) lookUp(v mach.Reg) *binding {
	if b := find(a.held, v); b != nil {
		return b
	}
	return find(a.constants, v)
}

// advance notes the next use of each operand, and frees those that have none.
func (a *allocator) advance(regs []mach.Reg, facts []operand) {
	for i, v := range regs {
		if b := find(a.held, v); b != nil {
			b.next = facts[i].next
		}
	}
	a.held = slices.DeleteFunc(a.held, func(b binding) bool { return b.next == never })
}

func (a *allocator) bind(v, r mach.Reg, next int32) {
	a.vars[v].last = r
	if next != never {
		a.held = append(a.held, binding{v: v, r: r, next: next})
	}
}

// rename gives a register one more name.
func (a *allocator) rename(v, r mach.Reg, next int32) {
	if len(a.held) >= heldLimit {
		a.save(a.held[0])
		a.held = slices.Delete(a.held, 0, 1)
	}
	a.bind(v, r, next)
}

// transfer allocates an instruction whose operands lie in the argument registers.
func (a *allocator) transfer(in *mach.Instr, out mach.Instr, uses, defs []operand) {
	out.Uses = a.convention.Places(out.Uses[:0], a.f, in.Uses)
	out.Defs = a.convention.Places(out.Defs[:0], a.f, in.Defs)
	goals := make([]binding, 0, 16)
	for i, v := range in.Uses {
		goals = append(goals, binding{v: v, r: out.Uses[i]})
		if b := find(a.held, v); b != nil {
			b.next = uses[i].next
		}
	}
	if in.Op == mach.Call {
		a.pushFrame()
		for _, b := range a.held {
			if b.next != never {
				a.save(b)
			}
		}
	}
	a.shuffle(goals)
	if in.Op == mach.Return || in.Op == mach.TailCall {
		a.popFrame()
	}
	a.code = append(a.code, out)
	a.held, a.constants = a.held[:0], nil
	for i, v := range in.Defs {
		a.bind(v, out.Defs[i], defs[i].next)
	}
	if in.Op == mach.Enter && a.f.KeepsFrame {
		a.pushFrame()
	}
}

// take frees a register for v, outside locked. call is where the next call is.
func (a *allocator) take(v, hint mach.Reg, locked mach.Mask, call int32) mach.Reg {
	busy := registers(a.held) | locked
	r := a.preferred(v, hint)
	// A register is as good as free if the next call would save it anyway.
	hoisted := registers(a.constants) & a.homes
	if r == mach.NoReg || hoisted.Has(r) && (hint == mach.NoReg || hint.Virtual()) || busy.Has(r) && (locked.Has(r) || a.nextUseOf(r) <= call) {
		r = a.anyFree(v, busy, registers(a.constants))
	}
	if r == mach.NoReg {
		r = a.victim(v, locked)
	}
	if busy.Has(r) {
		for _, b := range a.held {
			if b.r == r {
				a.save(b)
			}
		}
		a.held = without(a.held, r)
	}
	a.constants = without(a.constants, r)
	return r
}

// preferred resolves the hint of v to a physical register, or NoReg.
func (a *allocator) preferred(v, hint mach.Reg) mach.Reg {
	if hint == mach.NoReg {
		hint = v
	}
	if !hint.Virtual() {
		return hint
	}
	if home := a.vars[hint].home; home != mach.NoReg {
		return home
	}
	return a.vars[hint].last
}

// anyFree returns a register of v's type outside busy, or NoReg. It spares the
// lingering constants and the homes of loop variables if it can.
func (a *allocator) anyFree(v mach.Reg, busy, lingering mach.Mask) mach.Reg {
	for _, avoid := range [...]mach.Mask{busy | a.homes | lingering, busy | a.homes, busy} {
		for _, r := range a.convention.Allocatable[a.f.Type(v)] {
			if !avoid.Has(r) {
				return r
			}
		}
	}
	return mach.NoReg
}

func (a *allocator) nextUseOf(r mach.Reg) int32 {
	next := int32(far)
	for _, b := range a.held {
		if b.r == r {
			next = min(next, b.next)
		}
	}
	return next
}

// victim returns the register of v's type whose next use is furthest.
func (a *allocator) victim(v mach.Reg, locked mach.Mask) mach.Reg {
	best, bestScore := mach.NoReg, int64(-1)
	for _, b := range a.held {
		if locked.Has(b.r) || a.f.Type(b.r) != a.f.Type(v) {
			continue
		}
		score := 2 * int64(a.nextUseOf(b.r))
		if b.saved {
			score++
		}
		if score > bestScore {
			best, bestScore = b.r, score
		}
	}
	return best
}
