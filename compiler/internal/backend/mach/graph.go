package mach

import "slices"

// Reorder drops unreachable blocks, numbers the others in reverse postorder and
// computes their predecessors. An edge then goes backwards only in a loop.
func (f *Func) Reorder() {
	const unseen, seen = -1, -2
	for _, b := range f.Blocks {
		b.ID = unseen
		b.Preds = b.Preds[:0]
	}
	order := make([]*Block, 0, len(f.Blocks))
	var visit func(b *Block)
	visit = func(b *Block) {
		b.ID = seen
		for i := len(b.Succs) - 1; i >= 0; i-- {
			if b.Succs[i].ID == unseen {
				visit(b.Succs[i])
			}
		}
		order = append(order, b)
	}
	visit(f.Blocks[0])
	slices.Reverse(order)
	f.Blocks = order
	for i, b := range order {
		b.ID = i
		for _, s := range b.Succs {
			s.Preds = append(s.Preds, b)
		}
	}
}

// SkipJumps sends each edge past empty blocks that only jump. Reorder must follow.
func (f *Func) SkipJumps() {
	final := make([]*Block, len(f.Blocks))
	var resolve func(b *Block) *Block
	resolve = func(b *Block) *Block {
		if final[b.ID] == nil {
			final[b.ID] = b // stops at an empty loop
			if len(b.Instrs) == 0 && b.End.Op == Jump {
				final[b.ID] = resolve(b.Succs[0])
			}
		}
		return final[b.ID]
	}
	for _, b := range f.Blocks {
		for i, s := range b.Succs {
			b.Succs[i] = resolve(s)
		}
		if b.End.Op == Branch && b.Succs[0] == b.Succs[1] {
			b.JumpTo(b.Succs[0])
		}
	}
}

// NewBlock adds an empty block.
func (f *Func) NewBlock(cold bool) *Block {
	b := &Block{ID: len(f.Blocks), Cold: cold}
	f.Blocks = append(f.Blocks, b)
	return b
}

// JumpTo makes b end in a jump.
func (b *Block) JumpTo(target *Block) {
	b.End = Instr{Op: Jump}
	b.Succs = []*Block{target}
	b.Table = nil
}

// Absorb replaces b's end with a copy of another block. The copies share their operands.
func (b *Block) Absorb(other *Block) {
	b.Instrs = append(b.Instrs, other.Instrs...)
	b.End = other.End
	b.Succs = slices.Clone(other.Succs)
	b.Table = other.Table
}

// Copyable reports whether b has at most limit instructions, and may be duplicated.
func (b *Block) Copyable(limit int) bool {
	if len(b.Instrs) > limit || b.End.Op == Table || b.End.Op == Fork {
		return false
	}
	for i := range b.Instrs {
		if b.Instrs[i].Op.Passes() {
			return false
		}
	}
	return true
}

// Calls reports whether b holds a Call.
func (b *Block) Calls() bool {
	for i := range b.Instrs {
		if b.Instrs[i].Op == Call {
			return true
		}
	}
	return false
}

// At returns the instruction of some index; the last is End.
func (b *Block) At(i int) *Instr {
	if i == len(b.Instrs) {
		return &b.End
	}
	return &b.Instrs[i]
}

// Cools reports whether the edge to s leaves the hot part of the function.
func (b *Block) Cools(s *Block) bool { return s.Cold && !b.Cold }

// Header reports whether an edge goes backwards to b.
func (b *Block) Header() bool { return len(b.Preds) > 0 && b.Preds[len(b.Preds)-1].ID >= b.ID }

// Caught tells which handlers have code that a raise can reach.
func (f *Func) Caught() []bool {
	caught := make([]bool, len(f.Handlers))
	for _, b := range f.Blocks {
		if first := b.At(0); first.Op == Catch {
			caught[first.Imm] = true
		}
	}
	return caught
}

// HasLoops reports whether any edge goes backwards.
func (f *Func) HasLoops() bool { return slices.ContainsFunc(f.Blocks, (*Block).Header) }
