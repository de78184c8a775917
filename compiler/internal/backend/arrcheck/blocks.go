package arrcheck

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// symbol stands for a value. Equal symbols are equal values.
type symbol int32

// computation is an instruction with no effect, applied to symbols.
type computation struct {
	op       mach.Op
	cond     mach.Cond
	scale    uint8
	inFrame  bool
	float    bool
	operands [3]symbol
	// state stands for all else on which the result depends.
	state symbol
	imm   int64
	sym   string
}

// machine runs the two forms of a block.
type machine struct {
	keepsFrame           bool
	allocatable, scratch mach.Mask
	last                 symbol
	results              map[computation]symbol
	// Each of these is renewed by the effects that may change what an instruction gives:
	// any instruction, one that reads memory, and a Reload.
	all, memory, slots symbol
}

// thread is how far one form has run.
type thread struct {
	block     *mach.Block
	next      int
	registers [mach.FirstVirtual]symbol
}

// sameBlocks compares each block of before with the one of after that it was copied from.
//
// It supposes that the two agree at a block's start on the registers of a set, and
// proves so at each end for the sets of the successors. So the sets need no trust.
func sameBlocks(before, after []*mach.Block, f *mach.Func, convention *mach.Convention) error {
	m := &machine{
		keepsFrame: f.KeepsFrame, scratch: mach.MaskOf(convention.Scratch[:]...),
		allocatable: mach.MaskOf(convention.Allocatable[0]...) | mach.MaskOf(convention.Allocatable[1]...),
	}
	agreed, equalities := f.LiveRegisters(), equalitiesOf(before)
	for i, old := range before {
		now := after[i]
		if now.ID < 0 {
			continue // Nothing reaches it, or the test of that edge fails.
		}
		if !slices.EqualFunc(old.Succs, now.Succs, func(x, y *mach.Block) bool { return after[x.ID] == y && y.ID >= 0 }) || !slices.Equal(old.Table, now.Table) {
			return fmt.Errorf("block %d: the successors differ", i)
		}
		if err := m.compare(old, now, agreed[now.ID], now.LiveOut(agreed), equalities[i]); err != nil {
			return fmt.Errorf("block %d: %w", i, err)
		}
	}
	if f.Blocks[0] != after[0] {
		return errors.New("the entry has moved")
	}
	return nil
}

// equalitiesOf gives, for each block that only one edge enters, the Branch that has just found a register equal to its Imm.
func equalitiesOf(blocks []*mach.Block) []*mach.Instr {
	tests, entered := make([]*mach.Instr, len(blocks)), make([]bool, len(blocks))
	for _, b := range blocks {
		for i, s := range b.Succs {
			tests[s.ID] = nil
			if end := &b.End; !entered[s.ID] && end.Op == mach.Branch && len(end.Uses) == 1 && end.Cond == [...]mach.Cond{mach.Eq, mach.Ne}[i] {
				tests[s.ID] = end
			}
			entered[s.ID] = true
		}
	}
	return tests
}

func (m *machine) fresh() symbol {
	m.last++
	return m.last
}

// forget gives new symbols to all registers: the same in both threads for those that agree.
func (m *machine) forget(x, y *thread, agree mach.Mask) {
	// Only an effect sets a pinned register, and the threads have the same effects.
	agree |= ^(m.allocatable | m.scratch)
	for r := range mach.FirstVirtual {
		x.registers[r] = m.fresh()
		if y.registers[r] = m.last; !agree.Has(r) {
			y.registers[r] = m.fresh()
		}
	}
}

func (m *machine) compare(old, now *mach.Block, atStart, atEnd mach.Mask, equality *mach.Instr) error {
	if unchanged(old, now, atStart, atEnd) {
		return nil
	}
	x, y := &thread{block: old}, &thread{block: now}
	m.last, m.results = 0, map[computation]symbol{}
	m.all, m.memory, m.slots = m.fresh(), m.fresh(), m.fresh()
	m.forget(x, y, atStart)
	if equality != nil {
		r := equality.Uses[0]
		m.compute(x, &mach.Instr{Op: mach.Const, Imm: equality.Imm, Defs: []mach.Reg{r}})
		if atStart.Has(r) {
			y.registers[r] = x.registers[r]
		}
	}
	for x.next <= len(old.Instrs) {
		a, b := m.nextEffect(x), m.nextEffect(y)
		sameValue := func(r, s mach.Reg) bool { return x.registers[r] == y.registers[s] }
		// The calling convention fixes where these operands lie.
		placed := !a.Op.Passes() || slices.Equal(a.Uses, b.Uses)
		if !a.SameOperation(b) || a.Site != b.Site || !slices.Equal(a.Defs, b.Defs) || !placed || !slices.EqualFunc(a.Uses, b.Uses, sameValue) {
			return fmt.Errorf("instruction %d is lost, or has other operands", x.next-1)
		}
		m.effect(x, y, a)
	}
	for r := range mach.FirstVirtual {
		if atEnd.Has(r) && x.registers[r] != y.registers[r] {
			return fmt.Errorf("register %d ends with another value", r)
		}
	}
	return nil
}

// unchanged settles the usual case: the two forms are the same, and need no more than is agreed.
func unchanged(old, now *mach.Block, atStart, needed mach.Mask) bool {
	if len(old.Instrs) != len(now.Instrs) {
		return false
	}
	for i := len(old.Instrs); i >= 0; i-- {
		in := old.At(i)
		if !sameInstr(in, now.At(i)) {
			return false
		}
		needed = needed&^mach.MaskOf(in.Defs...) | mach.MaskOf(in.Uses...)
	}
	return needed&^atStart == 0
}

// nextEffect runs t up to the next instruction that writes memory, sets a pinned register or ends the block.
func (m *machine) nextEffect(t *thread) *mach.Instr {
	for {
		in := t.block.At(t.next)
		if t.next++; t.next > len(t.block.Instrs) || in.Effect == mach.Writes || len(in.Defs) != 1 ||
			len(in.Uses) > len(computation{}.operands) || !(m.allocatable | m.scratch).Has(in.Defs[0]) {
			return in
		}
		m.compute(t, in)
	}
}

func (m *machine) compute(t *thread, in *mach.Instr) {
	if in.Op == mach.Copy {
		t.registers[in.Defs[0]] = t.registers[in.Uses[0]]
		return
	}
	c := computation{
		op: in.Op, cond: in.Cond, scale: in.Scale, inFrame: in.InFrame, float: in.Defs[0] >= mach.FirstFloat,
		imm: in.Imm, sym: in.Sym, state: m.all,
	}
	switch {
	case in.Op == mach.Const:
		c.state = 0
	case in.Op == mach.Reload:
		c.state = m.slots
	case in.Effect == mach.Reads:
		c.state = m.memory
	}
	for i, r := range in.Uses {
		c.operands[i] = t.registers[r]
	}
	if m.results[c] == 0 {
		m.results[c] = m.fresh()
	}
	m.destroyScratch(t)
	t.registers[in.Defs[0]] = m.results[c]
}

func (m *machine) destroyScratch(t *thread) {
	for rest := uint64(m.scratch); rest != 0; rest &= rest - 1 {
		t.registers[bits.TrailingZeros64(rest)] = m.fresh()
	}
}

// effect does in both threads what in does.
func (m *machine) effect(x, y *thread, in *mach.Instr) {
	frameChanges := in.Op == mach.PushFrame || in.Op == mach.PopFrame
	switch {
	case in.Op.Passes():
		m.forget(x, y, 0)
		m.all, m.memory, m.slots = m.fresh(), m.fresh(), m.fresh()
	case frameChanges && m.keepsFrame:
		m.all, m.memory, m.slots = m.fresh(), m.fresh(), m.fresh()
	case in.Op == mach.Spill || in.Op == mach.PopFrame:
		// Only a function that looks at its frame can see its slots as memory.
		if m.slots = m.fresh(); m.keepsFrame {
			m.memory = m.fresh()
		}
	case in.Effect == mach.Writes && !frameChanges:
		m.memory = m.fresh()
	}
	m.destroyScratch(x)
	m.destroyScratch(y)
	for _, r := range in.Defs {
		x.registers[r] = m.fresh()
		y.registers[r] = m.last
	}
}
