// Package regalloc gives virtual registers their places, in one pass over the
// blocks in reverse postorder.
//
// It carries a state along each path: which variables are in which registers,
// which of them are also in their frame slots, and whether the frame is pushed.
// A live variable that is in no register is in its slot. A move only gives a
// register a second name. A call saves what is not yet saved, and a use reloads,
// so a path that does not call has no frame and no spill. Where paths meet, the
// hot ones choose the state, and each edge gets the code that leads to it.
//
//	x = enter; branch lt x, 2 → b1, b2;   b1: return x;   b2: y = call f(x); z = add x, y; return z
//	⇒ b1: return r3;   b2: push; spill r3; call f; reload r25; add r3, r25, r3; pop; return r3
package regalloc

import (
	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

type allocator struct {
	convention *mach.Convention
	f, out     *mach.Func
	live       []live.Set
	outlook

	// entries and exits hold each block's first and last state.
	entries, exits []state
	state
	// code is what has been generated for the current block or edge.
	code []mach.Instr
	// place is that of the instruction for whose sake code is being added.
	place int32
	// clock counts the original instructions, and ends gives its value at the end of each block.
	clock int32
	ends  []int32
	vars  []variable
	// homes are the registers of the variables of the latest loop.
	homes mach.Mask
	scan  scan
}

// variable is what the allocator keeps of each virtual register.
type variable struct {
	// home is its register at the header of a loop, and last its latest.
	home, last mach.Reg
	// Its slot is in use from firstSpill, if that is not zero, to lastUse.
	firstSpill, lastUse int32
	offset              int32
}

// Run returns f over physical registers, with its frame laid out. f is in reverse
// postorder, has no dead code, and is left as it is; in gives the registers that are
// live into its blocks. Each block keeps its ID, and blocks that lie on edges follow.
func Run(f *mach.Func, in []live.Set, convention *mach.Convention) *mach.Func {
	n := len(f.Blocks)
	a := &allocator{
		convention: convention, f: f, live: in,
		out:     &mach.Func{Name: f.Name, Handlers: f.Handlers, KeepsFrame: f.KeepsFrame, Places: f.Places},
		entries: make([]state, n), exits: make([]state, n), ends: make([]int32, n),
		vars: make([]variable, f.RegCount()),
		scan: newScan(f),
	}
	for i := range a.vars {
		a.vars[i].home, a.vars[i].last = mach.NoReg, mach.NoReg
	}
	a.outlook = lookAhead(f, convention)
	for _, b := range f.Blocks {
		a.out.NewBlock(b.Cold).Table = b.Table
	}
	for _, b := range f.Blocks {
		a.block(b)
	}
	for _, b := range f.Blocks {
		a.connect(b)
	}
	a.layOutFrame()
	return a.out
}

func (a *allocator) block(b *mach.Block) {
	a.entries[b.ID] = a.entryState(b)
	a.state = a.entries[b.ID].clone()
	a.code = make([]mach.Instr, 0, len(b.Instrs)+4)
	a.scanBlock(b)
	for i := range b.Instrs {
		a.instr(&b.Instrs[i], i)
	}
	a.instr(&b.End, len(b.Instrs))
	out, last := a.out.Blocks[b.ID], len(a.code)-1
	out.Instrs, out.End = a.code[:last], a.code[last]
	a.exits[b.ID], a.ends[b.ID] = a.state, a.clock
}

// connect gives a block its successors, through the code that each edge needs.
func (a *allocator) connect(b *mach.Block) {
	out := a.out.Blocks[b.ID]
	out.Succs = make([]*mach.Block, len(b.Succs))
	a.clock, a.place = a.ends[b.ID], b.End.Place
	for i, s := range b.Succs {
		out.Succs[i] = a.out.Blocks[s.ID]
		if len(s.Preds) == 1 {
			continue
		}
		a.state, a.code = a.exits[b.ID], nil
		a.convert(&a.entries[s.ID], a.live[s.ID])
		switch {
		case b.End.Op == mach.Jump:
			out.Instrs = append(out.Instrs, a.code...)
		case len(a.code) > 0:
			edge := a.out.NewBlock(b.Cold || s.Cold)
			edge.Instrs = a.code
			edge.JumpTo(out.Succs[i])
			out.Succs[i] = edge
		}
	}
}
