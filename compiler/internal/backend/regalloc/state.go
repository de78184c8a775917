package regalloc

import (
	"slices"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// binding says that a virtual register is in a physical one, which others may share.
type binding struct {
	v, r mach.Reg
	// next is where v is next used: see scan.
	next int32
	// saved is set if v's slot holds it too.
	saved bool
}

// state says where the live variables are at some point.
type state struct {
	held []binding
	// constants lists those that linger in registers which are otherwise free.
	constants []binding
	framed    bool
	// records counts the linked handlers, which need the frame.
	records int
}

func (s *state) clone() state {
	c := *s
	c.held = append(make([]binding, 0, len(s.held)+4), s.held...)
	c.constants = slices.Clone(s.constants)
	return c
}

func find(list []binding, v mach.Reg) *binding {
	for i := range list {
		if list[i].v == v {
			return &list[i]
		}
	}
	return nil
}

func registers(list []binding) mach.Mask {
	var m mach.Mask
	for i := range list {
		m |= mach.MaskOf(list[i].r)
	}
	return m
}

func (s *state) registers() mach.Mask { return registers(s.held) | registers(s.constants) }

func without(list []binding, r mach.Reg) []binding {
	return slices.DeleteFunc(list, func(b binding) bool { return b.r == r })
}

func (a *allocator) add(in mach.Instr) {
	in.Added, in.Place = true, a.place
	a.code = append(a.code, in)
}

func (a *allocator) pushFrame() {
	if !a.framed {
		a.add(mach.Instr{Op: mach.PushFrame, Effect: mach.Writes})
		a.framed = true
	}
}

func (a *allocator) popFrame() {
	if a.framed {
		a.add(mach.Instr{Op: mach.PopFrame, Effect: mach.Writes})
		a.framed = false
	}
}

// save makes sure that a variable is in its slot. Until the frame is laid out,
// a Spill or Reload holds the variable in place of the offset.
func (a *allocator) save(b binding) {
	if b.saved {
		return
	}
	a.pushFrame()
	a.add(mach.Instr{Op: mach.Spill, Effect: mach.Writes, Imm: int64(b.v), Uses: a.out.Operands(b.r)})
	if v := &a.vars[b.v]; v.firstSpill == 0 || a.clock < v.firstSpill {
		v.firstSpill = a.clock
	}
}

// fetch loads a variable from its slot, or builds a constant.
func (a *allocator) fetch(r, v mach.Reg) {
	if value := a.f.Value(v); value.Constant {
		a.add(mach.Instr{Op: mach.Const, Imm: value.Imm, Sym: value.Sym, Defs: a.out.Operands(r)})
	} else {
		a.add(mach.Instr{Op: mach.Reload, Effect: mach.Reads, Imm: int64(v), Defs: a.out.Operands(r)})
	}
}

func (a *allocator) copy(dst, src mach.Reg) {
	a.add(mach.Instr{Op: mach.Copy, Defs: a.out.Operands(dst), Uses: a.out.Operands(src)})
}

// convert generates the code that leads from the current state to another.
func (a *allocator) convert(target *state, alive live.Set) {
	if target.framed {
		a.pushFrame()
	}
	for _, b := range a.held {
		if there := find(target.held, b.v); alive.Has(b.v) && (there == nil || there.saved) {
			a.save(b)
		}
	}
	a.shuffle(append(slices.Clip(target.held), target.constants...))
	if !target.framed {
		a.popFrame()
	}
}

// shuffle puts values in distinct registers all at once. It leaves the state stale.
func (a *allocator) shuffle(goals []binding) {
	type transfer struct{ dst, src mach.Reg }
	pending := make([]transfer, 0, 16)
	absent := make([]binding, 0, 16)
	for _, goal := range goals {
		if cached := find(a.constants, goal.v); cached != nil && cached.r == goal.r {
			continue
		}
		if b := find(a.held, goal.v); b == nil {
			absent = append(absent, goal)
		} else if b.r != goal.r {
			pending = append(pending, transfer{goal.r, b.r})
		}
	}
	for len(pending) > 0 {
		var sources mach.Mask
		for _, t := range pending {
			sources |= mach.MaskOf(t.src)
		}
		if i := slices.IndexFunc(pending, func(t transfer) bool { return !sources.Has(t.dst) }); i >= 0 {
			a.copy(pending[i].dst, pending[i].src)
			pending = slices.Delete(pending, i, i+1)
			continue
		}
		// Only cycles are left, in which each register is read once.
		scratch := a.convention.Scratch[a.f.Type(pending[0].src)]
		a.copy(scratch, pending[0].src)
		pending[0].src = scratch
	}
	for _, goal := range absent {
		a.fetch(goal.r, goal.v)
	}
}
