package improve

import (
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// Bounds on the instructions that are copied to before a loop, and on those that are looked at.
const (
	hoistLimit = 12
	turnBudget = 300
)

// hoistInvariants computes before each call-free loop what every turn computes from
// values that seem not to change. Sharing subexpressions then uses those copies that
// do stay valid all through the loop, and the others die.
//
// A copy sets a new register that nothing reads yet, so a wrong guess only wastes it.
// It must not fault: one that may is made only if the first turn computes the same,
// from the same operands, on every path.
func hoistInvariants(f *mach.Func) {
	loops := f.FindLoops()
	if len(loops.All) == 0 {
		return
	}
	h := hoister{f: f, loops: loops, written: live.NewWork(f), registers: mach.Reg(f.RegCount()), copies: map[mach.Reg]mach.Reg{}}
	blocks := len(f.Blocks)
	for _, loop := range loops.All {
		if loop.Calls || loop.Header.Cold {
			continue
		}
		if code := h.invariants(loop); len(code) > 0 {
			before := f.NewBlock(false)
			before.Instrs = code
			before.JumpTo(loop.Header)
			redirectEntries(loop.Header, before)
		}
	}
	if len(f.Blocks) > blocks {
		f.Reorder()
	}
}

// redirectEntries sends to another block the edges that enter a loop.
func redirectEntries(header, to *mach.Block) {
	for _, p := range header.Preds {
		for i, s := range p.Succs {
			if s == header && p.ID < header.ID {
				p.Succs[i] = to
			}
		}
	}
}

// hoister walks the paths through the first turn of a loop.
type hoister struct {
	f     *mach.Func
	loops mach.Loops
	loop  *mach.Loop
	// written holds what the loop defines, of the registers that the function had at first.
	written   *live.Work
	registers mach.Reg
	// candidates compute, before the loop, values that some path computes in it.
	candidates []mach.Instr
	// copies gives, for each register defined on the current path, the one that has its value before the loop, or NoReg.
	copies map[mach.Reg]mach.Reg
	budget int
}

// ahead holds two sets of candidates. Those of usual are computed on every path that
// stays in the loop. Those of sure are on every path, even one that fails a check of
// a bound: after a cast, that check may be all that keeps an int from being read as a block.
type ahead struct{ usual, sure uint64 }

const everything = ^uint64(0)

func (h *hoister) invariants(loop *mach.Loop) (code []mach.Instr) {
	h.written.Clear()
	for _, b := range loop.Blocks {
		for i := range b.Instrs {
			addAll(h.written, b.Instrs[i].Defs)
		}
	}
	h.loop, h.candidates, h.budget = loop, h.candidates[:0], turnBudget
	found := h.walk(loop.Header)
	var dropped []mach.Reg
	for i, in := range h.candidates {
		wanted := found.usual
		// A load with no operand reads static data, which is always there.
		if (in.Faults || in.Effect == mach.Reads) && len(in.Uses) > 0 {
			wanted = found.sure
		}
		if wanted>>i&1 == 0 || len(code) == hoistLimit || slices.ContainsFunc(in.Uses, func(r mach.Reg) bool { return slices.Contains(dropped, r) }) {
			dropped = append(dropped, in.Defs[0])
		} else {
			code = append(code, in)
		}
	}
	return code
}

func (h *hoister) walk(b *mach.Block) ahead {
	if h.budget -= 1 + len(b.Instrs); h.budget < 0 || b.Calls() {
		return ahead{}
	}
	type binding struct {
		r, copied mach.Reg
		defined   bool
	}
	var undo []binding
	var own uint64
	for _, in := range b.Instrs {
		copied, bit := h.copy(in, b == h.loop.Header)
		own |= bit
		for _, r := range in.Defs {
			old, defined := h.copies[r]
			undo, h.copies[r] = append(undo, binding{r, old, defined}), copied
		}
	}
	rest := h.after(b)
	for _, old := range slices.Backward(undo) {
		if h.copies[old.r] = old.copied; !old.defined {
			delete(h.copies, old.r)
		}
	}
	return ahead{own | rest.usual, own | rest.sure}
}

func (h *hoister) after(b *mach.Block) ahead {
	if len(b.Succs) == 0 {
		return ahead{}
	}
	all := ahead{everything, everything}
	for _, s := range b.Succs {
		switch {
		case s.Cold && endsInCheck(b) && !b.End.Uses[0].Virtual() && s.Calls():
			// The heap is full. The collector comes back, unless memory has run out.
		case s.Cold || h.loops.Of(b) == h.loop && h.loops.Leaves(b, s) && !beforeInnerLoop(s):
			all.sure = 0
		case s.Header():
			return ahead{}
		default:
			next := h.walk(s)
			all = ahead{all.usual & next.usual, all.sure & next.sure}
		}
	}
	return all
}

// beforeInnerLoop reports whether b has just been added, and so is in no loop yet.
func beforeInnerLoop(b *mach.Block) bool { return len(b.Preds) == 0 }

// copy returns the register that has an instruction's result before the loop, or NoReg,
// and the bit of its candidate. first is set until a branch is passed.
func (h *hoister) copy(in mach.Instr, first bool) (mach.Reg, uint64) {
	safe := in.Effect == mach.Pure || in.Effect == mach.Reads && (first || len(in.Uses) == 0)
	if !safe || in.Op == mach.Const || !in.Defs[0].Virtual() {
		return mach.NoReg, 0
	}
	uses := make([]mach.Reg, 0, 2)
	for _, r := range in.Uses {
		copied, defined := h.copies[r]
		if !defined && (r >= h.registers || !h.written.Has(r)) {
			copied = r
		}
		if uses = append(uses, copied); !copied.Virtual() {
			return mach.NoReg, 0
		}
	}
	if in.Op == mach.Move {
		return uses[0], 0
	}
	i := slices.IndexFunc(h.candidates, func(c mach.Instr) bool {
		return c.SameOperation(&in) && c.Effect == in.Effect && slices.Equal(c.Uses, uses)
	})
	if i < 0 {
		if i = len(h.candidates); i == bits.OnesCount64(everything) {
			return mach.NoReg, 0
		}
		in.Defs, in.Uses, in.Place = h.f.Operands(h.f.NewReg(mach.Value{Type: h.f.Type(in.Defs[0])})), h.f.Operands(uses...), 0
		h.candidates = append(h.candidates, in)
	}
	return h.candidates[i].Defs[0], 1 << i
}
