package term

// Rewrite is Map, but returns t itself if f changes none of its Args. A pass that
// is made of it leaves its input as it was, and copies only the paths that it changes.
func (t *Term) Rewrite(f func(*Term) *Term) *Term {
	out := t
	for i, arg := range t.Args {
		out = t.With(out, i, f(arg))
	}
	return out
}

// With sets operand i of out, which is t or a copy of it that With made, and
// returns out. It copies t at the first operand that changes.
func (t *Term) With(out *Term, i int, arg *Term) *Term {
	if arg != out.Args[i] {
		if out == t {
			out = t.Shallow()
		}
		out.Args[i] = arg
	}
	return out
}

// MapBodies returns a copy of u with f applied to the body of each Func.
func (u *Unit) MapBodies(f func(*Term) *Term) *Unit {
	return u.MapFuncs(func(fn *Func) *Func {
		out := *fn
		out.Body = f(fn.Body)
		return &out
	})
}
