package interp

import (
	"maps"
	"slices"
)

// Meter watches the large strings that a program in Fminor makes. Each tells
// how deep the stack was at one place, and how long one value stayed alive, in
// figures that depend on no collector and are the same on every run.
type Meter struct {
	// Least is the length from which a string is watched.
	Least int
	// Watched describes those strings, in the order of their making.
	Watched []Life

	alive []watched
	// next is the time of the next search.
	next int64
	// cells and reached are kept from one search to the next.
	cells   []*cell
	reached map[*object]bool
}

// Life is what became of a string. Time is counted in calls and turns of loops.
type Life struct {
	// Depth is the number of calls that waited when it was made.
	Depth int
	// It could be reached for at least Shortest, and for at most Longest.
	Shortest, Longest int64
}

type watched struct {
	*object
	index int
	born  int64
}

func (m *machine) now() int64 { return -m.fuel }

// searchGap is the least time between two searches. The gap grows with the age of the youngest string.
const searchGap = 8

// watch tells the meter, if there is one, of a new string, and returns it.
func (m *machine) watch(v value) value {
	if w := m.meter; w != nil && len(v.o.bytes) >= w.Least {
		if len(w.alive) == 0 || w.next > m.now()+searchGap {
			w.next = m.now() + searchGap
		}
		w.alive = append(w.alive, watched{v.o, len(w.Watched), m.now()})
		w.Watched = append(w.Watched, Life{Depth: len(m.frames)})
	}
	return v
}

// search finds, now and then, which strings have died. It runs at an allocation, whose roots it is given.
func (m *machine) search(roots []value) {
	w := m.meter
	if len(w.alive) == 0 || m.now() < w.next {
		return
	}
	reached, survivors := m.reachable(roots), w.alive[:0]
	for _, s := range w.alive {
		life, age := &w.Watched[s.index], m.now()-s.born
		if life.Longest = age; reached[s.object] {
			life.Shortest, survivors = age, append(survivors, s)
			w.next = m.now() + searchGap + age/4
		}
	}
	w.alive = survivors
}

// endLives ends those of the strings that outlive the last search.
func (m *machine) endLives() {
	for _, s := range m.meter.alive {
		m.meter.Watched[s.index].Longest = m.now() - s.born
	}
	m.meter.alive = nil
}

// reachable gives the objects that a collector would keep, less some that are not watched and hold nothing.
func (m *machine) reachable(roots []value) map[*object]bool {
	w := m.meter
	if w.reached == nil {
		w.cells, w.reached = slices.Collect(maps.Values(m.defs)), map[*object]bool{}
	}
	reached := w.reached
	clear(reached)
	var work []*object
	visit := func(values ...value) {
		for _, v := range values {
			if v.o != nil && (len(v.o.fields) > 0 || len(v.o.bytes) >= w.Least) && !reached[v.o] {
				reached[v.o], work = true, append(work, v.o)
			}
		}
	}
	visit(roots...)
	for _, c := range w.cells {
		visit(c.value)
	}
	for _, f := range m.frames {
		if f.fn == nil {
			visit(m.stack[f.base : f.base+int(f.pc)]...)
			continue
		}
		// A call's roots are those of the opCollect before it.
		for _, slot := range f.fn.code[f.pc-2].args {
			visit(m.stack[f.base+int(slot)])
		}
	}
	for i := 0; i < len(work); i++ {
		visit(work[i].fields...)
	}
	return reached
}
