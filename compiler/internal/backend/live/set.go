package live

import (
	"iter"
	"math/bits"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// Set is an immutable set of registers: the non-zero words of a bitmap, in order.
type Set []chunk

type chunk struct {
	index int32
	bits  uint64
}

// Has reports whether r is in the set.
func (s Set) Has(r mach.Reg) bool {
	index := int32(r >> 6)
	low, high := 0, len(s)
	for low < high {
		if mid := (low + high) / 2; s[mid].index < index {
			low = mid + 1
		} else {
			high = mid
		}
	}
	return low < len(s) && s[low].index == index && s[low].bits>>(r&63)&1 != 0
}

// Len counts the set's registers.
func (s Set) Len() int {
	n := 0
	for _, c := range s {
		n += bits.OnesCount64(c.bits)
	}
	return n
}

// All yields the registers in ascending order.
func (s Set) All() iter.Seq[mach.Reg] {
	return func(yield func(mach.Reg) bool) {
		for _, c := range s {
			for rest := c.bits; rest != 0; rest &= rest - 1 {
				if !yield(mach.Reg(int(c.index)<<6 + bits.TrailingZeros64(rest))) {
					return
				}
			}
		}
	}
}

// Work is a mutable set, which is emptied in time proportional to its use.
type Work struct {
	words   []uint64
	touched []int32
	spare   []chunk
}

// NewWork returns an empty set of f's registers.
func NewWork(f *mach.Func) *Work { return &Work{words: make([]uint64, f.RegCount()/64+1)} }

// Has reports whether r is in the set.
func (w *Work) Has(r mach.Reg) bool { return w.words[r>>6]>>(r&63)&1 != 0 }

// Add inserts r.
func (w *Work) Add(r mach.Reg) { w.or(int32(r>>6), 1<<(r&63)) }

// Remove deletes r.
func (w *Work) Remove(r mach.Reg) { w.words[r>>6] &^= 1 << (r & 63) }

// AddAll inserts a whole set.
func (w *Work) AddAll(s Set) {
	for _, c := range s {
		w.or(c.index, c.bits)
	}
}

// Extract removes the registers that are also in s, and returns them.
func (w *Work) Extract(s Set) Set {
	var common Set
	for _, c := range s {
		if both := w.words[c.index] & c.bits; both != 0 {
			w.words[c.index] &^= both
			common = append(common, chunk{c.index, both})
		}
	}
	return common
}

func (w *Work) or(index int32, bits uint64) {
	if w.words[index] == 0 {
		w.touched = append(w.touched, index)
	}
	w.words[index] |= bits
}

// Clear empties the set.
func (w *Work) Clear() {
	for _, index := range w.touched {
		w.words[index] = 0
	}
	w.touched = w.touched[:0]
}

// Take empties the set, and returns what it held.
func (w *Work) Take() Set {
	slices.Sort(w.touched)
	if len(w.spare) < len(w.touched) {
		w.spare = make([]chunk, len(w.touched)+16)
	}
	n := 0
	for _, index := range w.touched {
		if w.words[index] != 0 {
			w.spare[n] = chunk{index, w.words[index]}
			w.words[index] = 0
			n++
		}
	}
	w.touched = w.touched[:0]
	s := w.spare[:n:n]
	w.spare = w.spare[n:]
	return s
}
