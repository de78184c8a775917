package codec

import "rules_ml/compiler/internal/wire"

// rootLists writes or reads the messages Roots of one file, each as a change to the one before.
type rootLists[Var comparable] struct {
	// In a reader, previous has spare capacity only if no other list reaches beyond it.
	previous []Var
	numbers  []int
}

func (l *rootLists[Var]) write(w *wire.Writer, f wire.Field, roots []Var, number func(Var) int) {
	if len(roots) == 0 {
		return
	}
	first, last := overlap(l.previous, roots)
	mark := w.Open(f)
	w.Int(1, first)
	w.Int(2, last)
	w.Packed(3, len(roots)-first-last, func(i int) int { return number(roots[first+i]) })
	w.Close(mark)
	l.previous = roots
}

// overlap returns how many elements next shares with previous, at the start and then at the end.
func overlap[T comparable](previous, next []T) (first, last int) {
	n := min(len(previous), len(next))
	if n > 0 && &previous[0] == &next[0] {
		return n, 0
	}
	for first < n && previous[first] == next[first] {
		first++
	}
	for first+last < n && previous[len(previous)-1-last] == next[len(next)-1-last] {
		last++
	}
	return first, last
}

// read undoes write. Lists that only grow at the end, or only shrink, share their memory.
func (l *rootLists[Var]) read(r *wire.Reader, f wire.Field, variable func(int) Var) []Var {
	if !r.Has(f) {
		return nil
	}
	mark := r.Open(f)
	old, first, last := l.previous, r.Int(1), r.Int(2)
	l.numbers = r.Packed(3, l.numbers[:0])
	r.Close(mark)
	if first < 0 || last < 0 || first+last > len(old) || first+last+len(l.numbers) == 0 {
		r.Fail()
		return nil
	}
	list := old[len(old)-last:]
	if first > 0 || len(l.numbers) > 0 {
		if list = old; first < len(old) {
			list = old[:first:first]
		}
		for _, number := range l.numbers {
			list = append(list, variable(number))
		}
		list = append(list, old[len(old)-last:]...)
	}
	l.previous = list
	return list[:len(list):len(list)]
}
