package regalloc

import (
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

const (
	// sourceLimit bounds the predecessors from which a join takes its registers.
	sourceLimit = 4
	// loopReserve is how many registers of a type a loop keeps for its temporaries.
	loopReserve = 4
	// fewConstants is how many are worth building before a loop that may not turn at all.
	fewConstants = 2
	// vastLoop bounds the operands, in words of a live.Set, of a loop whose constants are sought.
	vastLoop = 32
)

// entryState chooses the state at the start of b, from its earlier predecessors.
func (a *allocator) entryState(b *mach.Block) state {
	switch len(b.Preds) {
	case 0:
		return state{}
	case 1:
		s := a.exits[b.Preds[0].ID].clone()
		s.held = slices.DeleteFunc(s.held, func(held binding) bool { return !a.live[b.ID].Has(held.v) })
		return s
	}
	states := a.deciders(b)
	s := a.meet(b, states)
	s.constants = a.commonConstants(b, states, registers(s.held))
	if b.Header() {
		a.prepareLoop(b, &s)
	}
	s.framed = s.framed || len(s.held) < a.live[b.ID].Len()
	for i := range s.held {
		s.held[i].saved = s.held[i].saved && s.framed
	}
	return s
}

// deciders returns the exit states that have a say at b. The first is of a block
// that branches, if any does, since code on its edge would cost a jump.
func (a *allocator) deciders(b *mach.Block) []*state {
	var states []*state
	for _, anyTemperature := range []bool{false, true} {
		for _, p := range b.Preds {
			if p.ID < b.ID && (anyTemperature || b.Cold || !p.Cold) {
				states = append(states, &a.exits[p.ID])
				if last := len(states) - 1; len(p.Succs) > 1 {
					states[0], states[last] = states[last], states[0]
				}
			}
		}
		if len(states) > 0 {
			break
		}
	}
	return states
}

// meet returns a state that is cheap to reach from all of some others. No two variables share a register in it.
func (a *allocator) meet(b *mach.Block, states []*state) state {
	someFramed := slices.ContainsFunc(states, func(s *state) bool { return s.framed })
	allFramed := !slices.ContainsFunc(states, func(s *state) bool { return !s.framed })
	mustCall := a.mustCall[b.ID]
	s := state{records: states[0].records, framed: allFramed || someFramed && mustCall}
	var busy mach.Mask
	var displaced []binding
	for _, source := range states[:min(len(states), sourceLimit)] {
		for _, held := range source.held {
			if !a.live[b.ID].Has(held.v) || find(s.held, held.v) != nil || find(displaced, held.v) != nil {
				continue
			}
			everywhere, saved := standing(held.v, states)
			if !everywhere && !a.soon[b.ID].Has(held.v) && (mustCall || allFramed) {
				continue
			}
			if held.saved = saved; busy.Has(held.r) {
				displaced = append(displaced, held)
			} else {
				busy |= mach.MaskOf(held.r)
				s.held = append(s.held, held)
			}
		}
	}
	for _, held := range displaced {
		if held.r = a.anyFree(held.v, busy, 0); held.r != mach.NoReg {
			busy |= mach.MaskOf(held.r)
			s.held = append(s.held, held)
		}
	}
	return s
}

// commonConstants returns the constants of b's loop that lie in the same register in all the states.
func (a *allocator) commonConstants(b *mach.Block, states []*state, busy mach.Mask) []binding {
	loop := a.loops.Of(b)
	if loop == nil || loop.Calls && b.Header() {
		return nil
	}
	var common []binding
	for _, c := range states[0].constants {
		lacks := func(s *state) bool { return !slices.Contains(s.constants, c) }
		if !busy.Has(c.r) && a.operands[loop].nest.Has(c.v) && !slices.ContainsFunc(states, lacks) {
			common = append(common, c)
		}
	}
	return common
}

// standing reports whether v is in a register in all the states, and whether in its slot in all.
func standing(v mach.Reg, states []*state) (held, saved bool) {
	held, saved = true, true
	for _, s := range states {
		b := find(s.held, v)
		held = held && b != nil
		saved = saved && (b == nil || b.saved)
	}
	return held, saved
}

// prepareLoop changes the state at a loop's header so that the frame, the spills
// and the reloads that every turn would need come before the loop.
func (a *allocator) prepareLoop(b *mach.Block, s *state) {
	loop := a.loops.Of(b)
	operands, soon := a.operands[loop], a.soon[b.ID]
	// A function that loops as a whole often returns in the first turn, with no call.
	wholeFunction := b.Preds[0].ID == 0 && b.Preds[0].End.Op == mach.Jump
	hoist := loop.Calls && (s.framed || a.mustCall[b.ID] || !wholeFunction)
	alwaysCalls := hoist && a.mustCall[b.ID]
	s.framed = s.framed || hoist
	s.held = slices.DeleteFunc(s.held, func(held binding) bool {
		return hoist && !soon.Has(held.v) || alwaysCalls && !operands.written.Has(held.v)
	})
	a.makeRoom(s, operands)
	for v := range a.live[b.ID].All() {
		if soon.Has(v) && operands.read.Has(v) && find(s.held, v) == nil && (!alwaysCalls || operands.written.Has(v)) {
			if a.freeCount(s, v) > loopReserve {
				s.held = append(s.held, binding{v: v, r: a.anyFree(v, s.registers(), 0), saved: true})
			}
		}
	}
	if !loop.Calls && len(operands.read) <= vastLoop {
		a.hoistConstants(s, operands, wholeFunction)
	}
	a.homes = s.registers()
	for i := range s.held {
		held := &s.held[i]
		held.saved = (held.saved || hoist) && !operands.written.Has(held.v)
		a.vars[held.v].home = held.r
	}
}

// hoistConstants builds a loop's constants before it, while there are registers to spare.
func (a *allocator) hoistConstants(s *state, operands loopOperands, onlyFew bool) {
	var wanted []mach.Reg
	for v := range operands.read.All() {
		if !a.f.Variable(v) && find(s.constants, v) == nil {
			wanted = append(wanted, v)
		}
	}
	if onlyFew && len(wanted) > fewConstants {
		return
	}
	for _, v := range wanted {
		if a.freeCount(s, v) > loopReserve+fewConstants {
			s.constants = append(s.constants, binding{v: v, r: a.anyFree(v, s.registers(), 0)})
		}
	}
}

// makeRoom leaves in their slots the variables that a loop does not read, if registers are short.
func (a *allocator) makeRoom(s *state, operands loopOperands) {
	for i := len(s.held) - 1; i >= 0; i-- {
		if v := s.held[i].v; !operands.read.Has(v) && a.freeCount(s, v) <= loopReserve {
			s.held = slices.Delete(s.held, i, i+1)
		}
	}
}

// freeCount counts the free registers of v's type.
func (a *allocator) freeCount(s *state, v mach.Reg) int {
	return bits.OnesCount64(uint64(mach.MaskOf(a.convention.Allocatable[a.f.Type(v)]...) &^ s.registers()))
}
