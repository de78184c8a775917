package improve

import (
	"slices"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// sinkLimit bounds the instructions that pass one branch, which keeps the pass linear.
const sinkLimit = 16

// sinker walks back from a branch. Its sets are about the instructions passed so far.
type sinker struct {
	in []live.Set
	// read and written are the registers of those that stay.
	read, written *live.Work
	// wanted holds the operands of those that go to each side.
	wanted [2]*live.Work
}

// sink moves past a branch what only one of its sides needs, and reports whether anything moved.
//
// The instruction must write no memory, and pass no store if it reads memory that
// may change. Nothing that stays behind it may use its result or set its operands,
// and the side must have no other way in. It passes no call, so an operand that
// lives longer meets no collection, and keeps nothing alive.
func sink(f *mach.Func, in []live.Set) bool {
	if len(f.Blocks) == 1 {
		return false
	}
	s := sinker{in, live.NewWork(f), live.NewWork(f), [2]*live.Work{live.NewWork(f), live.NewWork(f)}}
	changed := false
	for _, b := range f.Blocks {
		if b.End.Op == mach.Branch && len(b.Instrs) > 0 && s.block(b) {
			changed = true
		}
	}
	return changed
}

func (s *sinker) block(b *mach.Block) bool {
	for _, set := range []*live.Work{s.read, s.written, s.wanted[0], s.wanted[1]} {
		set.Clear()
	}
	addAll(s.read, b.End.Uses)
	var moved [2][]mach.Instr
	stored := false
	count := 0
	for i := len(b.Instrs) - 1; i >= 0 && count < sinkLimit && !b.Instrs[i].Op.Passes(); i-- {
		in := &b.Instrs[i]
		stored = stored || in.Effect == mach.Writes
		if side := s.side(b, in, stored); side >= 0 {
			addAll(s.wanted[side], in.Uses)
			moved[side] = append(moved[side], *in)
			b.Instrs = slices.Delete(b.Instrs, i, i+1)
			count++
		} else {
			addAll(s.read, in.Uses)
			addAll(s.written, in.Defs)
		}
	}
	for side, code := range moved {
		if len(code) > 0 {
			slices.Reverse(code)
			b.Succs[side].Instrs = append(code, b.Succs[side].Instrs...)
		}
	}
	return count > 0
}

// side returns the successor to which an instruction should move, or -1.
func (s *sinker) side(b *mach.Block, in *mach.Instr, stored bool) int {
	if in.Effect != mach.Pure && stored {
		return -1
	}
	def := in.Defs[0]
	if !def.Virtual() || s.read.Has(def) || s.written.Has(def) || slices.ContainsFunc(in.Uses, s.written.Has) {
		return -1
	}
	needs := func(side int) bool { return s.wanted[side].Has(def) || s.in[b.Succs[side].ID].Has(def) }
	for side, succ := range b.Succs {
		if len(succ.Preds) == 1 && needs(side) && !needs(1-side) && !b.Cools(b.Succs[1-side]) {
			return side
		}
	}
	return -1
}

func addAll(set *live.Work, regs []mach.Reg) {
	for _, r := range regs {
		set.Add(r)
	}
}
