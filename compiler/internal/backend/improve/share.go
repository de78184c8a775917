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

// holder is a register that was given a value at some time.
type holder struct {
	reg         mach.Reg
	value, time number
}

// numbering numbers values down the tree of dominators.
type numbering struct {
	f *mach.Func
	regions
	values []number
	undo   []holder
	// scalar tells, for each number, that its value is no pointer and depends on none's place.
	scalar  []bool
	results map[computation]holder
	tests   map[computation]bool
	folded  bool
	// bypasses wait for the end of the walk, which goes by the graph as it was.
	bypasses []bypass
}

// bypass says that the edge from a block to a join may go straight to a later block.
type bypass struct {
	from  *mach.Block
	index int
	to    *mach.Block
}

// epoch dates the last events that made something unknown.
type epoch struct {
	// all dates a join about which nothing is known, and memory a write.
	all, memory number
	// A collection may move what any call leaves in a register, so nothing but
	// a scalar is kept across one. A scalar is not worth saving across a hot one.
	call, hotCall number
}

// shareSubexpressions turns a repeated computation into a move, and a repeated
// test into a jump. It reports whether the graph changed.
//
// Two computations are the same if their operands have the same numbers and, unless
// the memory is steady, nothing was written in between. The first must dominate the
// second, and its register must still hold the value. No call may lie between them
// unless the value is a scalar: the register is no root, and a collection would leave
// it stale. The outcome of a test does outlive a call, since a collection changes
// neither the equality of two pointers nor their low bits, and no code orders
// pointers that may move.
func shareSubexpressions(f *mach.Func) bool {
	n := numbering{
		f: f, regions: newRegions(f), values: make([]number, f.RegCount()), scalar: make([]bool, 1, 2*len(f.Values)+2),
		results: map[computation]holder{}, tests: map[computation]bool{},
	}
	n.block(f.Blocks[0], n.forgetAll())
	for _, b := range n.bypasses {
		b.from.Succs[b.index] = b.to
	}
	return n.folded || len(n.bypasses) > 0
}

func (n *numbering) fresh() number {
	n.scalar = append(n.scalar, false)
	return number(len(n.scalar) - 1)
}

func (n *numbering) forgetAll() epoch {
	now := n.fresh()
	return epoch{now, now, now, now}
}

func (n *numbering) set(r mach.Reg, value number) {
	n.undo = append(n.undo, holder{reg: r, value: n.values[r]})
	n.values[r] = value
}

func (n *numbering) valueOf(r mach.Reg, now epoch) number {
	if r.Virtual() && n.f.Value(r).Constant {
		return -number(r)
	}
	if n.values[r] < now.all || !r.Virtual() && n.values[r] < now.call {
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
		now = n.instr(b, &b.Instrs[i], now)
	}
	if b.End.Op == mach.Branch {
		n.branch(b, now)
	} else {
		for i := range b.Succs {
			n.follow(b, i, now)
		}
	}
	for _, join := range n.joins[b.ID] {
		before := len(n.undo)
		n.block(join, n.cross(b, join, now))
		n.rewind(before)
	}
	n.rewind(mark)
}

func (n *numbering) rewind(mark int) {
	for i := len(n.undo) - 1; i >= mark; i-- {
		n.values[n.undo[i].reg] = n.undo[i].value
	}
	n.undo = n.undo[:mark]
}

// cross forgets what may change between the end of a block and the start of a join that it dominates.
func (n *numbering) cross(dominator, join *mach.Block, now epoch) epoch {
	blocks, ok := n.between(dominator, join)
	if !ok {
		return n.forgetAll()
	}
	for _, b := range blocks {
		for i := range b.Instrs {
			now = n.disturb(b, &b.Instrs[i], now)
		}
	}
	return now
}

// follow goes along an edge: into a block that only it reaches, or else past the tests whose outcome it knows.
func (n *numbering) follow(b *mach.Block, index int, now epoch) {
	s := b.Succs[index]
	if len(s.Preds) == 1 {
		n.block(s, now)
		return
	}
	for step := 0; step < threadLimit && len(s.Instrs) == 0 && s.End.Op == mach.Branch && !s.Header(); step++ {
		test, negated := n.testOf(s, now)
		holds, known := n.tests[test]
		if !known {
			break
		}
		s = taken(s, holds != negated)
		n.bypasses = append(n.bypasses, bypass{b, index, s})
	}
}

func (n *numbering) testOf(b *mach.Block, now epoch) (test computation, negated bool) {
	test = n.describe(&b.End, now)
	negated = test.cond&1 != 0
	test.cond &^= 1
	return test, negated
}

func (n *numbering) branch(b *mach.Block, now epoch) {
	test, negated := n.testOf(b, now)
	if holds, known := n.tests[test]; known {
		b.JumpTo(taken(b, holds != negated))
		n.folded = true
		n.follow(b, 0, now)
		return
	}
	for i := range b.Succs {
		n.tests[test] = (i == 0) != negated
		n.follow(b, i, now)
	}
	delete(n.tests, test)
}

func (n *numbering) instr(b *mach.Block, in *mach.Instr, now epoch) epoch {
	switch {
	case in.Op == mach.Move:
		n.set(in.Defs[0], n.valueOf(in.Uses[0], now))
	case in.Effect != mach.Writes && in.Op != mach.Const && in.Defs[0].Virtual() && len(in.Uses) <= len(computation{}.operands):
		n.share(in, now)
	default:
		return n.disturb(b, in, now)
	}
	return now
}

// disturb forgets what an instruction changes.
func (n *numbering) disturb(b *mach.Block, in *mach.Instr, now epoch) epoch {
	if in.Effect == mach.Writes {
		now.memory = n.fresh()
	}
	if in.Op.Passes() {
		if now.call = now.memory; !b.Cold {
			now.hotCall = now.memory
		}
	}
	for _, r := range in.Defs {
		n.set(r, 0)
	}
	return now
}

func (n *numbering) share(in *mach.Instr, now epoch) {
	c := n.describe(in, now)
	h := n.results[c]
	scalar := in.Scalar || in.Effect == mach.Pure && !in.Faults && len(in.Uses) > 0 && n.allScalar(c.operands[:len(in.Uses)])
	if (h.time >= now.call || scalar && h.time >= now.hotCall) && n.values[h.reg] == h.value {
		*in = mach.Instr{Op: mach.Move, Defs: in.Defs, Uses: n.f.Operands(h.reg)}
	} else {
		// A scalar that is computed again is the same as before, so what is known of it holds.
		if h.reg, h.time = in.Defs[0], n.fresh(); !scalar || h.value < now.all {
			h.value, n.scalar[h.time] = h.time, scalar
		}
		n.results[c] = h
	}
	n.set(in.Defs[0], h.value)
}

func (n *numbering) allScalar(values []number) bool {
	for _, v := range values {
		if v < 0 || !n.scalar[v] {
			return false
		}
	}
	return true
}
