package arrange

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// searchLimit bounds how far back the source of a copy is looked for.
const searchLimit = 24

// removeCopies makes an instruction compute its result in the register to which a
// later Copy would take it. The allocator could not, since that register was still in use.
func removeCopies(f *mach.Func, convention *mach.Convention) {
	c := copies{
		keepsFrame:  f.KeepsFrame,
		allocatable: mach.MaskOf(convention.Allocatable[0]...) | mach.MaskOf(convention.Allocatable[1]...),
		scratch:     mach.MaskOf(convention.Scratch[:]...),
	}
	in := f.LiveRegisters()
	for _, b := range f.Blocks {
		c.block(b, b.End.LiveBefore(b.LiveOut(in)))
	}
}

type copies struct {
	keepsFrame           bool
	allocatable, scratch mach.Mask
}

const removed = mach.Move // no other Move is left by now

func (c *copies) block(b *mach.Block, alive mach.Mask) {
	changed := false
	for i := len(b.Instrs) - 1; i >= 0; i-- {
		in := &b.Instrs[i]
		for in.Op == mach.Copy && c.candidate(in, alive) && c.absorb(b.Instrs[max(0, i-searchLimit):i+1]) {
			changed = true
		}
		alive = in.LiveBefore(alive)
	}
	if changed {
		b.Instrs = slices.DeleteFunc(b.Instrs, func(in mach.Instr) bool { return in.Op == removed })
	}
}

func (c *copies) candidate(in *mach.Instr, alive mach.Mask) bool {
	return c.allocatable.Has(in.Defs[0]) && c.allocatable.Has(in.Uses[0]) && !alive.Has(in.Uses[0]) && alive&c.scratch == 0
}

// absorb tries to remove the Copy that ends code, after which its source is dead.
//
// If nothing in between mentions the destination, the source's definition writes it
// instead. Or else that definition moves down to the Copy, if nothing in between
// reads its result or changes its operands, or the memory or slot that it reads.
// Neither passes a call, which destroys every register.
func (c *copies) absorb(code []mach.Instr) bool {
	last := len(code) - 1
	dst, src := code[last].Defs[0], code[last].Uses[0]
	var read, written mach.Mask
	stores, frameChanges := false, false
	for i := last - 1; i >= 0 && !code[i].Op.Passes(); i-- {
		in := &code[i]
		if !slices.Contains(in.Defs, src) {
			read, written = read|mach.MaskOf(in.Uses...), written|mach.MaskOf(in.Defs...)
			frameChanges = frameChanges || in.Op == mach.Spill || in.Op == mach.PopFrame
			stores = stores || in.Effect == mach.Writes && (!in.Added || c.keepsFrame)
			continue
		}
		if !(read | written).Has(dst) {
			in.Defs[slices.Index(in.Defs, src)] = dst
			rename(code[i+1:last], src, dst)
			code[last] = mach.Instr{Op: removed}
			return true
		}
		stuck := in.Op == mach.Reload && frameChanges || in.Op != mach.Reload && in.Effect == mach.Reads && stores
		if stuck || in.Effect == mach.Writes || read.Has(src) || (written|c.scratch)&mach.MaskOf(in.Uses...) != 0 ||
			c.keepsFrame && frameChanges {
			return false
		}
		in.Defs[0] = dst
		code[last], *in = *in, mach.Instr{Op: removed}
		return true
	}
	return false
}

func rename(code []mach.Instr, old, to mach.Reg) {
	for i := range code {
		for k, r := range code[i].Uses {
			if r == old {
				code[i].Uses[k] = to
			}
		}
	}
}

// removeKnownConstants drops the building of a constant in a register that a branch has just found to hold it.
// The block must have no other way in, and no call or other definition of the register may come first.
func removeKnownConstants(f *mach.Func) {
	for _, b := range f.Blocks {
		test := &b.End
		if test.Op != mach.Branch || test.Cond > mach.Ne || len(test.Uses) != 1 {
			continue
		}
		s := b.Succs[test.Cond-mach.Eq]
		i := slices.IndexFunc(s.Instrs, func(in mach.Instr) bool { return in.Op.Passes() || slices.Contains(in.Defs, test.Uses[0]) })
		if i >= 0 && len(s.Preds) == 1 && s.Instrs[i].Op == mach.Const && s.Instrs[i].Sym == "" && s.Instrs[i].Imm == test.Imm {
			s.Instrs = slices.Delete(s.Instrs, i, i+1)
		}
	}
}
