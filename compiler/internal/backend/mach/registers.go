package mach

import "slices"

// LiveRegisters returns, for allocated code, the registers that are live into each block.
func (f *Func) LiveRegisters() []Mask {
	in := make([]Mask, len(f.Blocks))
	f.FlowBackwards(func(b *Block) bool {
		old, alive := in[b.ID], b.LiveOut(in)
		for i := len(b.Instrs); i >= 0; i-- {
			alive = b.At(i).LiveBefore(alive)
		}
		in[b.ID] = alive
		return alive != old
	})
	return in
}

// LiveOut returns the registers that are live after b, given those that are live into each block.
func (b *Block) LiveOut(in []Mask) (alive Mask) {
	for _, s := range b.Succs {
		alive |= in[s.ID]
	}
	return alive
}

// LiveAfterEach gives what is live after each instruction of b, and after its end. It reuses the array of after.
func (b *Block) LiveAfterEach(in, after []Mask) []Mask {
	after = slices.Grow(after[:0], len(b.Instrs)+1)[:len(b.Instrs)+1]
	for i, alive := len(b.Instrs), b.LiveOut(in); i >= 0; i-- {
		after[i], alive = alive, b.At(i).LiveBefore(alive)
	}
	return after
}

// LiveBefore returns the registers that are live before in, given those that are after it.
func (in *Instr) LiveBefore(alive Mask) Mask {
	return alive&^MaskOf(in.Defs...) | MaskOf(in.Uses...)
}

// FramedAfter reports whether the frame is pushed after an operation, given whether it is before.
func (op Op) FramedAfter(framed bool) bool { return op == PushFrame || framed && op != PopFrame }

// FramedAtEntry tells, for allocated code, which blocks start with the frame pushed.
func (f *Func) FramedAtEntry() []bool {
	framed, seen := make([]bool, len(f.Blocks)), make([]bool, len(f.Blocks))
	for work := []*Block{f.Blocks[0]}; len(work) > 0; work = work[1:] {
		b := work[0]
		now := framed[b.ID]
		for i := range b.Instrs {
			now = b.Instrs[i].Op.FramedAfter(now)
		}
		for _, s := range b.Succs {
			if !seen[s.ID] {
				seen[s.ID], framed[s.ID], work = true, now, append(work, s)
			}
		}
	}
	return framed
}
