package term

import (
	"math/bits"
	"unsafe"
)

// Table maps variables to values, several times faster than a map, for the walks that
// touch each variable of a program many times. A variable that it lacks has the zero
// value. It cannot be listed, so nothing can depend on addresses. The zero Table is empty.
type Table[V any] struct {
	// slots is open-addressed. Its length is a power of two, and at least twice count.
	slots []tableSlot[V]
	count int
}

type tableSlot[V any] struct {
	key   *Var
	value V
}

// NewTable returns a table with room for n variables.
func NewTable[V any](n int) Table[V] {
	return Table[V]{slots: make([]tableSlot[V], 2<<bits.Len(uint(n)))}
}

// slot finds the slot of v, or the free one where it would go. Go never moves what lies in its heap.
func (t *Table[V]) slot(v *Var) *tableSlot[V] {
	const golden = 0x9e3779b97f4a7c15
	for i := uint64(uintptr(unsafe.Pointer(v))) * golden >> 32; ; i++ {
		if s := &t.slots[i&uint64(len(t.slots)-1)]; s.key == v || s.key == nil {
			return s
		}
	}
}

// Len counts the variables that have been given a value.
func (t *Table[V]) Len() int { return t.count }

// Get returns the value of v, which may be nil.
func (t *Table[V]) Get(v *Var) (value V) {
	if t.count == 0 || v == nil {
		return value
	}
	return t.slot(v).value
}

// Set gives v a value.
func (t *Table[V]) Set(v *Var, value V) { *t.At(v) = value }

// At returns the place of v's value, which holds until another variable is added.
func (t *Table[V]) At(v *Var) *V {
	if 2*t.count >= len(t.slots) {
		old := t.slots
		t.slots = make([]tableSlot[V], max(8, 4*len(old)))
		for _, s := range old {
			if s.key != nil {
				*t.slot(s.key) = s
			}
		}
	}
	s := t.slot(v)
	if s.key == nil {
		s.key, t.count = v, t.count+1
	}
	return &s.value
}
