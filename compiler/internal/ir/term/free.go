package term

// FreeVars adds to free, for each Fun in the named term t, the variables that
// occur free in it, in order of first use.
func FreeVars(t *Term, free map[*Term][]*Var) {
	type occurrence struct {
		fun *Term
		v   *Var
	}
	var funs []*Term
	depths := map[*Var]int{}
	seen := map[occurrence]bool{}
	var walk func(t *Term)
	walk = func(t *Term) {
		if t.Op == Fun {
			funs = append(funs, t)
			delete(free, t)
		}
		for _, v := range t.Vars {
			depths[v] = len(funs)
		}
		if t.Op == Ref {
			for i := len(funs) - 1; i >= depths[t.Var] && !seen[occurrence{funs[i], t.Var}]; i-- {
				seen[occurrence{funs[i], t.Var}] = true
				free[funs[i]] = append(free[funs[i]], t.Var)
			}
		}
		for _, arg := range t.Args {
			walk(arg)
		}
		if t.Op == Fun {
			funs = funs[:len(funs)-1]
		}
	}
	walk(t)
}
