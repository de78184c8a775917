package regalloc

import (
	"cmp"
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

const floatBytes = 8

// layOutFrame gives the spilled variables their slots, and puts offsets in the code.
func (a *allocator) layOutFrame() {
	word := int64(a.convention.WordBytes)
	frame := &a.out.Frame
	if !a.convention.LinkAtTop {
		frame.Records = max(word, a.convention.FrameHead)
	}
	frame.SlotsStart = frame.Records
	if len(a.f.Handlers) > 0 {
		frame.SlotsStart += 2 * word * int64(slices.Max(a.f.Handlers)+1)
	}
	spilled := a.spilled()
	floats := a.assignSlots(spilled[cminor.Word], frame.SlotsStart, word)
	frame.SlotsEnd = a.assignSlots(spilled[cminor.Float], floats, floatBytes)
	frame.Data = frame.SlotsEnd
	frame.Size = frame.Data + (int64(a.f.StackBytes)+word-1)/word*word
	if align := a.convention.FrameAlign; align != 0 {
		frame.Size = (frame.Size + align - 1) / align * align
	}
	if a.convention.LinkAtTop {
		frame.Link = frame.Size
		frame.Size += word
	}
	marks := make([]uint64, floats/word/64+1)
	for _, b := range a.out.Blocks {
		for i := range b.Instrs {
			switch in := &b.Instrs[i]; in.Op {
			case mach.Spill, mach.Reload:
				in.Imm = int64(a.vars[in.Imm].offset)
			case mach.Call:
				in.Site = &mach.Site{Runs: a.runs(in.Site.Roots, marks)}
			}
		}
	}
}

// spilled returns the variables that need a slot, by type. It extends their last
// uses to the end of the last block out of which they are live.
func (a *allocator) spilled() (byType [2][]mach.Reg) {
	pending := live.NewWork(a.f)
	for v := range a.vars {
		if r := mach.Reg(v); a.vars[v].firstSpill != 0 {
			byType[a.f.Type(r)] = append(byType[a.f.Type(r)], r)
			pending.Add(r)
		}
	}
	for _, b := range slices.Backward(a.f.Blocks) {
		for _, s := range b.Succs {
			for v := range pending.Extract(a.live[s.ID]).All() {
				a.vars[v].lastUse = max(a.vars[v].lastUse, a.ends[b.ID])
			}
		}
	}
	return byType
}

// assignSlots packs variables into slots from an offset on, and returns the offset past them.
func (a *allocator) assignSlots(vars []mach.Reg, offset, size int64) int64 {
	byEnd := slices.Clone(vars)
	slices.SortStableFunc(vars, func(x, y mach.Reg) int { return cmp.Compare(a.vars[x].firstSpill, a.vars[y].firstSpill) })
	slices.SortStableFunc(byEnd, func(x, y mach.Reg) int { return cmp.Compare(a.vars[x].lastUse, a.vars[y].lastUse) })
	var free []int32
	for _, v := range vars {
		ended := 0
		for a.vars[byEnd[ended]].lastUse < a.vars[v].firstSpill {
			ended++
		}
		// The earliest comes out first, so that roots tend to stay adjacent.
		for _, old := range slices.Backward(byEnd[:ended]) {
			free = append(free, a.vars[old].offset)
		}
		byEnd = byEnd[ended:]
		if last := len(free) - 1; last >= 0 {
			a.vars[v].offset, free = free[last], free[:last]
		} else {
			a.vars[v].offset = int32(offset)
			offset += size
		}
	}
	return offset
}

// runs describes the slots of some roots. marks is a clear bitmap of the frame's words, and is left so.
func (a *allocator) runs(roots []mach.Reg, marks []uint64) []int32 {
	word := int32(a.convention.WordBytes)
	shift := bits.TrailingZeros32(uint32(word))
	low, high := len(marks), 0
	for _, v := range roots {
		slot := a.vars[v].offset >> shift
		marks[slot>>6] |= 1 << (slot & 63)
		low, high = min(low, int(slot>>6)), max(high, int(slot>>6))
	}
	var runs []int32
	for i := low; i <= high; i++ {
		for marks[i] != 0 {
			first := bits.TrailingZeros64(marks[i])
			count := bits.TrailingZeros64(^(marks[i] >> first))
			marks[i] &^= (1<<count - 1) << first
			start := int32(i<<6+first) * word
			if last := len(runs) - 1; last < 0 || runs[last] != start {
				runs = append(runs, start, start)
			}
			runs[len(runs)-1] += int32(count) * word
		}
	}
	return runs
}
