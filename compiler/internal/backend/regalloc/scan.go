package regalloc

import (
	"math"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// The next use of a variable is an index into the current block, or one of these.
const (
	never     = -1
	afterward = math.MaxInt32 - 2 // in a later block, perhaps before any call
	someCall  = math.MaxInt32 - 1 // stands for a call that must come in a later block
	far       = math.MaxInt32     // only after a call, or in a cold block
)

// operand is what lies ahead of one mention of a register.
type operand struct {
	next int32
	hint mach.Reg
}

// scan looks ahead within the current block.
type scan struct {
	// operands is a stack: the next instruction's uses, then its definitions, are on top.
	operands []operand
	// calls gives, for each instruction, the index of the first call from it on.
	calls []int32
	// While the block is scanned, next holds for the registers that are in seen.
	next              []int32
	seen, alive, soon *live.Work
}

func newScan(f *mach.Func) scan {
	return scan{next: make([]int32, f.RegCount()), seen: live.NewWork(f), alive: live.NewWork(f), soon: live.NewWork(f)}
}

func (s *scan) nextUse(v mach.Reg) int32 {
	switch {
	case s.seen.Has(v):
		return s.next[v]
	case !s.alive.Has(v):
		return never
	case s.soon.Has(v):
		return afterward
	}
	return far
}

func (s *scan) mention(regs []mach.Reg, next int32, hints []mach.Reg) {
	for _, v := range regs {
		s.operands = append(s.operands, operand{s.nextUse(v), hints[len(s.operands)]})
	}
	for _, v := range regs {
		s.seen.Add(v)
		s.next[v] = next
	}
}

// pop returns the facts about the next n operands.
func (s *scan) pop(n int) []operand {
	top := s.operands[len(s.operands)-n:]
	s.operands = s.operands[:len(s.operands)-n]
	return top
}

func (a *allocator) scanBlock(b *mach.Block) {
	s := &a.scan
	s.seen.Clear()
	s.alive.Clear()
	s.soon.Clear()
	for _, succ := range b.Succs {
		s.alive.AddAll(a.live[succ.ID])
	}
	call := int32(far)
	if a.after(b, s.soon) {
		call = someCall
	}
	s.calls = append(s.calls[:0], make([]int32, len(b.Instrs)+1)...)
	for i := len(b.Instrs); i >= 0; i-- {
		in := b.At(i)
		if in.Op == mach.Call {
			call = int32(i)
		}
		s.calls[i] = call
		s.mention(in.Defs, never, a.hints[b.ID])
		s.mention(in.Uses, int32(i), a.hints[b.ID])
	}
	for i := range a.held {
		a.held[i].next = s.nextUse(a.held[i].v)
	}
}
