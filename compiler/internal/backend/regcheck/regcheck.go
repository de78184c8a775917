// Package regcheck judges the result of register allocation, and shares no logic
// with the allocator (after Rideau and Leroy, "Validating register allocation and
// spilling").
//
// It walks the code before and after allocation backwards, side by side, with the
// set of needs "this virtual register must be in that place". A use adds a need, a
// copy, spill or reload passes it to another place, and a definition meets it. The
// allocation is wrong if a needed place is overwritten by anything else, if a need
// reaches the entry, or if a call's descriptor differs from the slots of its roots.
package regcheck

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

type checker struct {
	before, after *mach.Func
	convention    *mach.Convention
	// usable holds the registers that keep a value from one instruction to the next.
	usable mach.Mask
	// entry holds the needs at the start of the blocks that are still of use.
	entry []needs
	needs needs
	// keep is set while any block may be visited again.
	keep bool
	// rootAt[v] is the number of the latest call that has v for a root.
	rootAt []int
	calls  int
	// mismatch is about a descriptor, and counts only once all needs are known.
	mismatch error
}

// Check reports how after fails to do what before does. A block of before has its
// counterpart at the same index, and any further block lies on an edge.
func Check(before, after *mach.Func, convention *mach.Convention) error {
	c := &checker{
		before: before, after: after, convention: convention,
		usable: mach.MaskOf(convention.Allocatable[0]...) | mach.MaskOf(convention.Allocatable[1]...),
		entry:  make([]needs, len(before.Blocks)),
		rootAt: make([]int, before.RegCount()),
	}
	if len(after.Blocks) < len(before.Blocks) {
		return errors.New("blocks are missing")
	}
	if err := checkFrame(after, convention); err != nil {
		return err
	}
	for sweeps, again := 0, true; again; sweeps++ {
		if sweeps == fewSweeps {
			c.hasten()
		}
		var err error
		if again, err = c.sweep(); err != nil {
			return err
		}
	}
	if len(c.entry[0]) > 0 {
		return fmt.Errorf("nothing puts %v", c.entry[0][0])
	}
	return c.mismatch
}

// fewSweeps are enough unless loops nest deeply.
const fewSweeps = 4

// hasten carries needs round all the loops at once, at the cost of keeping those of
// every block. It only adds needs, and the sweeps that follow find any fault again.
func (c *checker) hasten() {
	c.keep = true
	failed := false
	c.before.FlowBackwards(func(b *mach.Block) bool {
		if failed = failed || c.block(b, c.after.Blocks[b.ID]) != nil; failed {
			return false
		}
		changed := !slices.Equal(c.needs, c.entry[b.ID])
		c.entry[b.ID] = c.needs
		return changed
	})
	c.keep = false
}

// sweep visits the blocks backwards, and reports whether a loop has new needs.
func (c *checker) sweep() (changed bool, err error) {
	c.mismatch = nil
	for _, b := range slices.Backward(c.before.Blocks) {
		if err := c.block(b, c.after.Blocks[b.ID]); err != nil {
			return false, fmt.Errorf("block %d: %w", b.ID, err)
		}
		changed = changed || b.Header() && !slices.Equal(c.needs, c.entry[b.ID])
		c.entry[b.ID] = c.needs
		for _, s := range b.Succs {
			if s.Preds[0] == b && !s.Header() {
				c.entry[s.ID] = nil
			}
		}
	}
	return changed, nil
}

func (c *checker) block(old, now *mach.Block) error {
	if err := c.successors(old, now); err != nil {
		return err
	}
	i := len(old.Instrs)
	for k := len(now.Instrs); k >= 0; k-- {
		in := now.At(k)
		if in.Added {
			if err := c.added(in); err != nil {
				return err
			}
			continue
		}
		if i < 0 {
			return errors.New("an instruction comes from nowhere")
		}
		if err := c.original(old.At(i), in); err != nil {
			return fmt.Errorf("instruction %d: %w", i, err)
		}
		for i--; i >= 0 && old.Instrs[i].Op == mach.Move; i-- {
			c.needs = c.needs.renamed(old.Instrs[i].Defs[0], old.Instrs[i].Uses[0])
		}
	}
	if i >= 0 {
		return fmt.Errorf("instruction %d is lost", i)
	}
	return nil
}

// successors gathers the needs at the end of a block.
func (c *checker) successors(old, now *mach.Block) error {
	if len(old.Succs) != len(now.Succs) || !slices.Equal(old.Table, now.Table) {
		return errors.New("the successors differ")
	}
	if last := len(now.Instrs) - 1; now.End.Op == mach.Fork && (last < 0 || now.Instrs[last].Op != mach.Call) {
		return errors.New("code stands between a call and its handler")
	}
	var all needs
	for i, s := range now.Succs {
		var edge []mach.Instr
		if s.ID >= len(c.before.Blocks) && s.End.Op == mach.Jump && (now.End.Op != mach.Fork || i == 0) {
			edge, s = s.Instrs, s.Succs[0]
		}
		if s.ID != old.Succs[i].ID {
			return fmt.Errorf("edge %d goes astray", i)
		}
		// The last visitor of a block's needs may use them up.
		if c.needs = c.entry[s.ID]; c.keep || !lastVisitor(old, i) {
			c.needs = slices.Clone(c.needs)
		}
		for k := range slices.Backward(edge) {
			if err := c.added(&edge[k]); err != nil {
				return fmt.Errorf("edge %d: %w", i, err)
			}
		}
		all = all.union(c.needs)
	}
	c.needs = all
	return nil
}

// lastVisitor reports whether no other edge will look at the needs of a successor of b, in this sweep.
func lastVisitor(b *mach.Block, index int) bool {
	s := b.Succs[index]
	return !s.Header() && s.Preds[0] == b && (len(s.Preds) == 1 || s.Preds[1] != b)
}

// added steps back over an instruction that the allocator inserted.
func (c *checker) added(in *mach.Instr) error {
	if in.Op == mach.Copy {
		if c.after.Type(in.Defs[0]) != c.after.Type(in.Uses[0]) {
			return errors.New("a copy goes between a word and a float")
		}
		if dst := in.Defs[0]; !c.usable.Has(dst) && dst != c.convention.Scratch[c.after.Type(in.Uses[0])] {
			return fmt.Errorf("a copy overwrites the reserved %v", register(dst))
		}
		c.needs = c.needs.moved(register(in.Defs[0]), register(in.Uses[0]))
		return nil
	}
	if len(in.Defs) > 0 && !c.usable.Has(in.Defs[0]) {
		return fmt.Errorf("a load overwrites the reserved %v", register(in.Defs[0]))
	}
	if err := c.survive(c.usable); err != nil {
		return err
	}
	switch in.Op {
	case mach.Spill:
		c.needs = c.needs.moved(slot(in.Imm), register(in.Uses[0]))
	case mach.Reload:
		c.needs = c.needs.moved(register(in.Defs[0]), slot(in.Imm))
	case mach.Const:
		built := mach.Value{Type: c.after.Type(in.Defs[0]), Constant: true, Imm: in.Imm, Sym: in.Sym}
		first, end := c.needs.at(register(in.Defs[0]))
		for _, n := range c.needs[first:end] {
			if *c.before.Value(n.value()) != built {
				return fmt.Errorf("a constant overwrites %v", n)
			}
		}
		c.needs = slices.Delete(c.needs, first, end)
	case mach.PushFrame, mach.PopFrame:
		if slots := c.needs.slots(); len(slots) > 0 {
			return fmt.Errorf("the frame is not there for %v", slots[0])
		}
	default:
		return fmt.Errorf("operation %d may not be inserted", in.Op)
	}
	return nil
}

// survive checks that every needed register is among those that are kept.
func (c *checker) survive(kept mach.Mask) error {
	for _, n := range c.needs {
		if n.place() >= firstSlot {
			break
		}
		if !kept.Has(mach.Reg(n.place())) {
			return fmt.Errorf("%v is destroyed", n)
		}
	}
	return nil
}

// original steps back over an instruction of the program.
func (c *checker) original(old, now *mach.Instr) error {
	if !old.SameOperation(now) {
		return errors.New("the operation differs")
	}
	if err := errors.Join(c.operands(old.Op, old.Defs, now.Defs), c.operands(old.Op, old.Uses, now.Uses)); err != nil {
		return err
	}
	for i, v := range old.Defs {
		c.needs = c.needs.without(needOf(v, register(now.Defs[i])))
	}
	for _, v := range old.Defs {
		if i := c.needs.index(v); i >= 0 {
			return fmt.Errorf("%v is out of date", c.needs[i])
		}
	}
	kept := c.usable &^ mach.MaskOf(now.Defs...)
	if old.Op.Passes() {
		kept = 0
	}
	if err := c.survive(kept); err != nil {
		return err
	}
	if old.Op == mach.Call && c.mismatch == nil {
		c.mismatch = c.descriptor(old.Site.Roots, now.Site.Runs)
	}
	for i, v := range old.Uses {
		if v.Virtual() {
			c.needs = c.needs.with(needOf(v, register(now.Uses[i])))
		}
	}
	return nil
}

// operands checks that registers are of the right kind, and follow the calling convention.
func (c *checker) operands(op mach.Op, old, now []mach.Reg) error {
	if len(old) != len(now) {
		return errors.New("the operands differ in number")
	}
	var count [2]int
	for i, v := range old {
		t := c.before.Type(v)
		fits := now[i] == v
		if v.Virtual() {
			fits = c.usable.Has(now[i]) && c.after.Type(now[i]) == t
		}
		if !fits || op.Passes() && now[i] != c.convention.Arguments[t][count[t]] {
			return fmt.Errorf("operand %d may not be in %v", i, register(now[i]))
		}
		count[t]++
	}
	return nil
}

// descriptor checks that runs cover exactly the slots in which a root is needed after a call.
func (c *checker) descriptor(roots []mach.Reg, runs []int32) error {
	c.calls++
	for _, v := range roots {
		c.rootAt[v] = c.calls
	}
	word := int32(c.convention.WordBytes)
	var expected []int32
	for _, n := range c.needs {
		if c.rootAt[n.value()] != c.calls {
			continue
		}
		offset := int32(n.place() - firstSlot)
		if last := len(expected) - 1; last >= 0 && expected[last] >= offset {
			expected[last] = offset + word
		} else {
			expected = append(expected, offset, offset+word)
		}
	}
	if !slices.Equal(runs, expected) {
		return fmt.Errorf("the descriptor has the runs %v, but the roots lie in %v", runs, expected)
	}
	return nil
}
