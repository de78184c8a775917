package cminorvm

import "sort"

// eachSlot applies f to all the slots that an instruction names.
func (in *instruction) eachSlot(f func(*slot)) {
	for _, s := range []*slot{&in.a, &in.b, &in.dst} {
		if *s != noSlot {
			f(s)
		}
	}
	if in.more == nil {
		return
	}
	for _, list := range [][]slot{in.more.args, in.more.results} {
		for i := range list {
			f(&list[i])
		}
	}
}

// lastUses returns, for each position, the slots that are dead after it. Every
// variable is set before it is read, so it lives from its first mention to its
// last, or to the end of a loop that it enters.
func lastUses(code []instruction, loops [][2]int, params, count int) [][]slot {
	first, last := make([]int, count), make([]int, count)
	for s := range first {
		first[s] = len(code)
		if s < params {
			first[s] = -1
		}
	}
	loopEnd := map[int]int{}
	for _, loop := range loops {
		loopEnd[loop[0]] = max(loopEnd[loop[0]], loop[1])
	}
	var open []int // the starts of the loops around the position, outermost first
	for at := range code {
		for len(open) > 0 && loopEnd[open[len(open)-1]] < at {
			open = open[:len(open)-1]
		}
		if _, starts := loopEnd[at]; starts {
			open = append(open, at)
		}
		code[at].eachSlot(func(s *slot) {
			first[*s], last[*s] = min(first[*s], at), max(last[*s], at)
			if entered := sort.SearchInts(open, first[*s]+1); entered < len(open) {
				last[*s] = max(last[*s], loopEnd[open[entered]])
			}
		})
	}
	dead := make([][]slot, len(code))
	for s, at := range last {
		if first[s] < len(code) {
			dead[at] = append(dead[at], slot(s))
		}
	}
	return dead
}

// shareSlots renumbers the slots so that those whose lives do not meet are one,
// which keeps deep recursion small. The parameters stay. It returns how many there are.
func shareSlots(code []instruction, loops [][2]int, params, count int) int {
	dead := lastUses(code, loops, params, count)
	renamed := make([]slot, count)
	for s := range renamed {
		renamed[s] = noSlot
		if s < params {
			renamed[s] = slot(s)
		}
	}
	used, free := params, []slot(nil)
	for at := range code {
		code[at].eachSlot(func(s *slot) {
			switch n := len(free); {
			case renamed[*s] != noSlot:
			case n > 0:
				renamed[*s], free = free[n-1], free[:n-1]
			default:
				renamed[*s] = slot(used)
				used++
			}
			*s = renamed[*s]
		})
		for _, s := range dead[at] {
			free = append(free, renamed[s])
		}
	}
	return used
}
