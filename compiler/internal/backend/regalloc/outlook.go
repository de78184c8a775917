package regalloc

import (
	"slices"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

// outlook tells what lies ahead of each block, leaving out edges to cold blocks.
// It only guides choices: any outlook gives correct code.
type outlook struct {
	// soon holds the variables that some path uses before it calls.
	soon []live.Set
	// mustCall is set if every path calls.
	mustCall []bool
	// hints has an entry for each operand of a block, from the last instruction
	// back, definitions before uses. See wish.
	hints [][]mach.Reg
	loops mach.Loops
	// operands holds what each loop reads and writes.
	operands map[*mach.Loop]loopOperands
}

// loopOperands leaves out what only cold blocks read. read has constants too, and
// nest is the read of the outermost call-free loop around this one.
type loopOperands struct{ read, written, nest live.Set }

func lookAhead(f *mach.Func, convention *mach.Convention) outlook {
	n := len(f.Blocks)
	o := outlook{soon: make([]live.Set, n), mustCall: make([]bool, n), hints: make([][]mach.Reg, n), loops: f.FindLoops()}
	work := live.NewWork(f)
	o.sweep(f, work)
	if len(o.loops.All) > 0 {
		o.sweep(f, work)
		o.surveyLoops(f, work)
	}
	o.findHints(f, convention)
	return o
}

func (o *outlook) sweep(f *mach.Func, work *live.Work) {
	for _, b := range slices.Backward(f.Blocks[1:]) {
		o.mustCall[b.ID] = o.after(b, work)
		for i := len(b.Instrs); i >= 0; i-- {
			in := b.At(i)
			if in.Op == mach.Call {
				o.mustCall[b.ID] = true
				work.Clear()
			}
			for _, r := range in.Defs {
				work.Remove(r)
			}
			addVariables(f, work, in.Uses)
		}
		o.soon[b.ID] = work.Take()
	}
}

// after adds to soon what is used soon after b, and reports whether a call must follow b.
func (o *outlook) after(b *mach.Block, soon *live.Work) bool {
	some, all := false, true
	for _, s := range b.Succs {
		if !b.Cools(s) {
			soon.AddAll(o.soon[s.ID])
			some, all = true, all && o.mustCall[s.ID]
		}
	}
	return some && all
}

func addVariables(f *mach.Func, set *live.Work, regs []mach.Reg) {
	for _, r := range regs {
		if f.Variable(r) {
			set.Add(r)
		}
	}
}

func (o *outlook) surveyLoops(f *mach.Func, read *live.Work) {
	o.operands = map[*mach.Loop]loopOperands{}
	written := live.NewWork(f)
	for _, loop := range o.loops.All {
		for _, inner := range loop.Inner {
			read.AddAll(o.operands[inner].read)
			written.AddAll(o.operands[inner].written)
		}
		for _, b := range loop.Blocks {
			for i := range len(b.Instrs) + 1 {
				addVariables(f, written, b.At(i).Defs)
				for _, r := range b.At(i).Uses {
					if r.Virtual() && !loop.Header.Cools(b) {
						read.Add(r)
					}
				}
			}
		}
		own := read.Take()
		o.operands[loop] = loopOperands{own, written.Take(), own}
	}
	for _, loop := range slices.Backward(o.loops.All) {
		for _, inner := range loop.Inner {
			if operands := o.operands[inner]; !loop.Calls {
				operands.nest = o.operands[loop].nest
				o.operands[inner] = operands
			}
		}
	}
}

// wish says where a variable is wanted next: in a physical register, or wherever
// the virtual register place has been.
type wish struct{ v, place mach.Reg }

type wishes []wish

const wishLimit = 32

func (w wishes) of(v mach.Reg) mach.Reg {
	for _, entry := range w {
		if entry.v == v {
			return entry.place
		}
	}
	return mach.NoReg
}

// with adds a wish, unless the variable has one.
func (w wishes) with(v, place mach.Reg) wishes {
	if len(w) >= wishLimit || w.of(v) != mach.NoReg {
		return w
	}
	return append(w, wish{v, place})
}

func (o *outlook) findHints(f *mach.Func, convention *mach.Convention) {
	atEntry := make([]wishes, len(f.Blocks))
	var w wishes
	var hints, places []mach.Reg
	for _, b := range slices.Backward(f.Blocks) {
		w, hints = o.wishesAfter(b, atEntry, w[:0]), hints[:0]
		for i := len(b.Instrs); i >= 0; i-- {
			in := b.At(i)
			for _, def := range in.Defs {
				hints = append(hints, w.of(def))
				w = slices.DeleteFunc(w, func(entry wish) bool { return entry.v == def })
			}
			if in.Op.Passes() {
				w, places = w[:0], convention.Places(places[:0], f, in.Uses)
				for k, v := range in.Uses {
					w = w.with(v, places[k])
				}
			} else if in.Op == mach.Move {
				place := hints[len(hints)-1]
				if place == mach.NoReg {
					place = in.Defs[0]
				}
				w = w.with(in.Uses[0], place)
			}
			for _, v := range in.Uses {
				hints = append(hints, w.of(v))
			}
		}
		atEntry[b.ID], o.hints[b.ID] = slices.Clone(w), f.Operands(hints...)
	}
}

// wishesAfter merges the wishes of b's successors, first those that stay in its loop.
func (o *outlook) wishesAfter(b *mach.Block, atEntry []wishes, w wishes) wishes {
	for _, leaving := range []bool{false, true} {
		for _, s := range b.Succs {
			if b.Cools(s) || o.loops.Leaves(b, s) != leaving {
				continue
			}
			for _, entry := range atEntry[s.ID] {
				w = w.with(entry.v, entry.place)
			}
			if s.ID > b.ID {
				continue
			}
			for v := range o.soon[s.ID].All() {
				if w = w.with(v, v); len(w) == wishLimit {
					break
				}
			}
		}
	}
	return w
}
