package regcheck

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
)

// place is a physical register, or firstSlot plus an offset in the frame.
type place uint32

const firstSlot = place(mach.FirstVirtual)

func register(r mach.Reg) place { return place(r) }
func slot(offset int64) place   { return firstSlot + place(offset) }

func (p place) String() string {
	if p >= firstSlot {
		return fmt.Sprintf("slot %d", p-firstSlot)
	}
	return fmt.Sprintf("register %d", uint32(p))
}

// need says that a virtual register must be in a place. Needs sort by place.
type need uint64

func needOf(v mach.Reg, p place) need { return need(p)<<32 | need(v) }
func (n need) value() mach.Reg        { return mach.Reg(uint32(n)) }
func (n need) place() place           { return place(n >> 32) }
func (n need) String() string         { return fmt.Sprintf("v%d in %v", n.value(), n.place()) }

// needs is a sorted set. Methods that return one may reuse the receiver's array.
type needs []need

func (s needs) with(n need) needs {
	if i, found := slices.BinarySearch(s, n); !found {
		return slices.Insert(s, i, n)
	}
	return s
}

func (s needs) without(n need) needs {
	if i, found := slices.BinarySearch(s, n); found {
		return slices.Delete(s, i, i+1)
	}
	return s
}

// at returns the bounds of the needs of a place.
func (s needs) at(p place) (first, end int) {
	first, _ = slices.BinarySearch(s, needOf(0, p))
	for end = first; end < len(s) && s[end].place() == p; {
		end++
	}
	return first, end
}

func (s needs) slots() needs {
	first, _ := s.at(firstSlot)
	return s[first:]
}

// index finds a need of v, or returns -1.
func (s needs) index(v mach.Reg) int {
	for i, n := range s {
		if n.value() == v {
			return i
		}
	}
	return -1
}

// moved returns the needs before src is copied to dst.
func (s needs) moved(dst, src place) needs {
	first, end := s.at(dst)
	affected := append(make(needs, 0, 4), s[first:end]...)
	s = slices.Delete(s, first, end)
	for _, n := range affected {
		s = s.with(needOf(n.value(), src))
	}
	return s
}

// renamed returns the needs before the virtual move from src to dst.
func (s needs) renamed(dst, src mach.Reg) needs {
	for i := s.index(dst); i >= 0 && dst != src; i = s.index(dst) {
		p := s[i].place()
		s = slices.Delete(s, i, i+1).with(needOf(src, p))
	}
	return s
}

func (s needs) union(t needs) needs {
	if len(s) == 0 {
		return t
	}
	all := make(needs, 0, max(len(s), len(t))+4)
	for len(s) > 0 && len(t) > 0 {
		n := min(s[0], t[0])
		all = append(all, n)
		if s[0] == n {
			s = s[1:]
		}
		if t[0] == n {
			t = t[1:]
		}
	}
	return append(append(all, s...), t...)
}
