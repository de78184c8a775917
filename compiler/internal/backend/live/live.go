// Package live finds which virtual registers are live at the start of each block,
// and removes what computes no live one.
//
// A use counts only if its own instruction is needed, so a counter that nothing
// but its increment reads is dead.
package live

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// Prune removes dead instructions and dead roots from f, which is in reverse
// postorder. It returns the registers that are live into each block.
//
// An instruction is dead only if it writes no memory and no pinned register. A call
// in a Try ends its block, so a root that only the handler needs stays.
func Prune(f *mach.Func) []Set {
	a := analysis{f: f, in: make([]Set, len(f.Blocks)), work: NewWork(f)}
	if f.HasLoops() {
		f.FlowBackwards(func(b *mach.Block) bool { return a.visit(b, false) })
	}
	for _, b := range slices.Backward(f.Blocks) {
		a.visit(b, true)
	}
	if len(a.in[0]) > 0 {
		a.initialize()
	}
	return a.in
}

type analysis struct {
	f    *mach.Func
	in   []Set
	work *Work
}

// visit finds what is live into b, and reports whether that has changed.
func (a *analysis) visit(b *mach.Block, prune bool) bool {
	for _, s := range b.Succs {
		a.work.AddAll(a.in[s.ID])
	}
	a.block(b, prune)
	old := a.in[b.ID]
	a.in[b.ID] = a.work.Take()
	return !slices.Equal(old, a.in[b.ID])
}

func (a *analysis) block(b *mach.Block, prune bool) {
	a.use(b.End.Uses)
	first := len(b.Instrs)
	for i := len(b.Instrs) - 1; i >= 0; i-- {
		in := &b.Instrs[i]
		if !a.needed(in) {
			continue
		}
		for _, r := range in.Defs {
			a.work.Remove(r)
		}
		if prune && in.Site != nil {
			in.Site.Roots = slices.DeleteFunc(in.Site.Roots, func(r mach.Reg) bool { return !a.work.Has(r) })
		}
		a.use(in.Uses)
		if first--; prune && first != i {
			b.Instrs[first] = *in
		}
	}
	if prune {
		b.Instrs = b.Instrs[first:]
	}
}

func (a *analysis) needed(in *mach.Instr) bool {
	if in.Effect == mach.Writes {
		return true
	}
	for _, r := range in.Defs {
		if !r.Virtual() || a.work.Has(r) {
			return true
		}
	}
	return false
}

func (a *analysis) use(regs []mach.Reg) {
	for _, r := range regs {
		if a.f.Variable(r) {
			a.work.Add(r)
		}
	}
}

// initialize gives a harmless value to the registers that some path reads
// before it sets them, since such a path need not be one that runs.
func (a *analysis) initialize() {
	var code []mach.Instr
	for r := range a.in[0].All() {
		code = append(code, mach.Instr{Op: mach.Const, Imm: 1, Defs: a.f.Operands(r)})
	}
	entry := a.f.Blocks[0]
	entry.Instrs = slices.Insert(entry.Instrs, 1, code...)
	a.in[0] = nil
}
