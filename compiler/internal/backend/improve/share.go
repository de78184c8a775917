package improve

import "rules_ml/compiler/internal/backend/mach"

// number names a value. Numbers only grow, so those below a floor can be forgotten at once.
type number int32

// computation identifies what an instruction computes, or a branch tests.
type computation struct {
	op       mach.Op
	cond     mach.Cond
	scale    uint8
	inFrame  bool
	memory   number
	operands [2]number
	imm      int64
	sym      string
}

type holder struct {
	reg   mach.Reg
	value number
}

// numbering numbers values along each tree of blocks that have one predecessor.
type numbering struct {
	f       *mach.Func
	values  []number
	undo    []holder
	last    number
	results map[computation]holder
	tests   map[computation]bool
	folded  bool
}

// epoch dates the last call or join, and the last write to memory.
type epoch struct{ floor, memory number }

// shareSubexpressions turns a repeated computation into a move, and a repeated
// test into a jump. It reports whether the graph changed.
func shareSubexpressions(f *mach.Func) bool {
	n := numbering{f: f, values: make([]number, f.RegCount()), results: map[computation]holder{}, tests: map[computation]bool{}}
	for _, b := range f.Blocks {
		if len(b.Preds) != 1 {
			n.block(b, epoch{floor: n.fresh()})
		}
	}
	return n.folded
}

func (n *numbering) fresh() number {
	n.last++
	return n.last
}

func (n *numbering) set(r mach.Reg, value number) {
	n.undo = append(n.undo, holder{r, n.values[r]})
	n.values[r] = value
}

func (n *numbering) valueOf(r mach.Reg, now epoch) number {
	if r.Virtual() && n.f.Value(r).Constant {
		return -number(r)
	}
	if n.values[r] < now.floor {
		n.set(r, n.fresh())
	}
	return n.values[r]
}

func (n *numbering) describe(in *mach.Instr, now epoch) computation {
	c := computation{op: in.Op, cond: in.Cond, scale: in.Scale, inFrame: in.InFrame, imm: in.Imm, sym: in.Sym}
	if in.Effect == mach.Reads {
		c.memory = now.memory
	}
	for i, r := range in.Uses {
		c.operands[i] = n.valueOf(r, now)
	}
	return c
}

func (n *numbering) block(b *mach.Block, now epoch) {
	mark := len(n.undo)
	for i := range b.Instrs {
		now = n.instr(&b.Instrs[i], now)
	}
	if b.End.Op == mach.Branch {
		n.branch(b, now)
	} else {
		for _, s := range b.Succs {
			n.follow(s, now)
		}
	}
	for i := len(n.undo) - 1; i >= mark; i-- {
		n.values[n.undo[i].reg] = n.undo[i].value
	}
	n.undo = n.undo[:mark]
}

func (n *numbering) follow(s *mach.Block, now epoch) {
	if len(s.Preds) == 1 {
		n.block(s, now)
	}
}

func (n *numbering) branch(b *mach.Block, now epoch) {
	test := n.describe(&b.End, now)
	negated := test.cond&1 != 0
	test.cond &^= 1
	if holds, known := n.tests[test]; known {
		b.JumpTo(taken(b, holds != negated))
		n.folded = true
		n.follow(b.Succs[0], now)
		return
	}
	for i, s := range b.Succs {
		if len(s.Preds) == 1 {
			n.tests[test] = (i == 0) != negated
			n.block(s, now)
		}
	}
	delete(n.tests, test)
}

func (n *numbering) instr(in *mach.Instr, now epoch) epoch {
	switch {
	case in.Op.Passes():
		return epoch{floor: n.fresh()}
	case in.Op == mach.Move:
		n.set(in.Defs[0], n.valueOf(in.Uses[0], now))
		return now
	case in.Effect == mach.Writes:
		now.memory = n.fresh()
	case in.Op != mach.Const && in.Defs[0].Virtual() && len(in.Uses) <= len(computation{}.operands):
		n.share(in, now)
		return now
	}
	for _, r := range in.Defs {
		n.set(r, n.fresh())
	}
	return now
}

func (n *numbering) share(in *mach.Instr, now epoch) {
	c := n.describe(in, now)
	h := n.results[c]
	if h.value >= now.floor && n.values[h.reg] == h.value {
		*in = mach.Instr{Op: mach.Move, Defs: in.Defs, Uses: n.f.Operands(h.reg)}
	} else {
		h = holder{in.Defs[0], n.fresh()}
		n.results[c] = h
	}
	n.set(in.Defs[0], h.value)
}
