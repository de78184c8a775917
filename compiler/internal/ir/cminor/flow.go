package cminor

import "slices"

// flow knows, at a point of a function, whether control can get there and which
// variables are set on every path that does. It keeps a trail of changes and
// never copies the whole set, so that large functions stay cheap.
type flow struct {
	dead  bool
	isSet []bool
	trail []Var
}

// join is a point where paths meet.
type join struct {
	// mark is the length of the trail where the paths parted.
	mark    int
	reached bool
	// common holds the variables that every path so far has set since then.
	common []Var
}

func (f *flow) set(v Var) {
	if !f.isSet[v] {
		f.isSet[v] = true
		f.trail = append(f.trail, v)
	}
}

func (f *flow) undo(mark int) {
	for _, v := range f.trail[mark:] {
		f.isSet[v] = false
	}
	f.trail = f.trail[:mark]
}

func (f *flow) newJoin() *join { return &join{mark: len(f.trail)} }

// reach notes a jump from the current point to j.
func (f *flow) reach(j *join) {
	switch {
	case f.dead:
	case j.reached:
		j.common = slices.DeleteFunc(j.common, func(v Var) bool { return !f.isSet[v] })
	default:
		j.reached, j.common = true, slices.Clone(f.trail[j.mark:])
	}
}

// arrive falls into j, and makes it the current point.
func (f *flow) arrive(j *join) {
	if !j.reached {
		return
	}
	f.reach(j)
	f.undo(j.mark)
	f.dead = false
	for _, v := range j.common {
		f.set(v)
	}
}

// either follows two paths from the current point to where they meet.
func (f *flow) either(first, second func()) {
	dead, end := f.dead, f.newJoin()
	first()
	f.reach(end)
	f.undo(end.mark)
	f.dead = dead
	second()
	f.arrive(end)
}
