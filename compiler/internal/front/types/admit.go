package types

// solve makes the variable v stand for t.
func (s *Solver) solve(v, t *Type) *Clash {
	if t.Kind == Var && t.Name == "" && t.level != Generic {
		t.Name = v.Name
	}
	admitted, clash := s.admit(v, t)
	if clash != nil {
		if Expand(t) == v {
			return nil
		}
		if clash.Got == nil {
			clash.Got, clash.Want = v, t
		}
		return clash
	}
	if s.epoch != 0 && v.level <= s.choosing {
		admitted = s.choose(admitted, v.level, &nodeMap{})
	}
	s.link(v, admitted)
	return nil
}

// Confine makes t a type for which a variable of the current level could stand.
func (s *Solver) Confine(t *Type) (*Type, *Clash) {
	s.unification = unification{}
	return s.admit(s.NewVar(), t)
}

// admit returns t in a form for which v may stand, and lowers it to v's level. It expands
// the abbreviations that mention v or a younger path, as far as that helps. Inside a
// row, v may occur.
func (s *Solver) admit(v, t *Type) (*Type, *Clash) {
	s.stamp += 2
	return s.admitNode(v, t, false)
}

// admitNode marks a node with s.stamp, or with one less if it is met inside a row.
func (s *Solver) admitNode(v, t *Type, inRow bool) (*Type, *Clash) {
	switch t = t.Repr(); {
	case t.level < v.level || t.mark == s.stamp || inRow && (t.mark == s.stamp-1 || t == v):
		return t, nil
	case t == v:
		return nil, &Clash{Reason: Occurs}
	case t.floor > v.level && t.floor >= probe:
		return nil, &Clash{Reason: Unbinds, Got: t, Want: v}
	case t.floor > v.level:
		return nil, &Clash{Reason: Ambiguous, Got: t, Want: v}
	case t.level == Generic && t.IsVariable():
		if v.level < probe {
			return nil, &Clash{Reason: Unbinds, Got: t, Want: v}
		}
		return t, nil
	case t.Kind == Var:
		s.save(t)
		t.level = v.level
		return t, nil
	case t.IsRow():
		return t, s.admitRow(v, t)
	}
	admitted, clash := s.admitParts(v, t, inRow)
	if clash == nil {
		s.save(admitted)
		admitted.pin = min(admitted.pin, v.level)
		if settle(admitted).mark = s.stamp; inRow {
			admitted.mark--
		}
		return admitted, nil
	}
	if expanded := s.unfolder.Once(t); expanded != nil {
		// A local name for a type with an equation may as well be one for the other side.
		if e := equationOf(expanded.Repr()); e != nil && e.Scope > v.level && clash.Reason == Escapes && t.Path.Scope > v.level && s.inferring() {
			return nil, &Clash{Reason: Ambiguous, Got: t, Want: v}
		}
		s.step()
		return s.admitNode(v, expanded, inRow)
	}
	return nil, clash
}

func (s *Solver) admitParts(v, t *Type, inRow bool) (admitted *Type, clash *Clash) {
	path := t.Path
	if path != nil && path.Scope > v.level {
		if path = Original(path); path.Scope > v.level {
			return nil, &Clash{Reason: Escapes, Path: t.Path}
		}
	}
	return t.MapArgs(path, func(arg *Type) *Type {
		if clash != nil {
			return arg
		}
		part, c := s.admitNode(v, arg, inRow)
		if clash = c; c != nil {
			return arg
		}
		return part
	}), clash
}

// Original is like Canonical, but also passes from a module type to the one that it renames.
func Original(p *Path) *Path {
	p = p.Canonical()
	for n := 0; p.Space == ModuleTypeName && p.ModuleType().Kind == Named && n < MaxSize; n++ {
		p = p.ModuleType().Path.Canonical()
	}
	return p
}

// admitRow changes the row in place, since it may be on a cycle.
func (s *Solver) admitRow(v, row *Type) *Clash {
	s.save(row)
	row.mark = s.stamp
	args := make([]*Type, len(row.Args))
	for i, arg := range row.Args {
		var clash *Clash
		if args[i], clash = s.admitNode(v, arg, true); clash != nil {
			row.mark = 0
			return clash
		}
	}
	if row.Args = args; !row.Row.flexible {
		settle(row)
	}
	if row.Row.flexible || v.level < probe {
		row.level = min(row.level, v.level)
	}
	return nil
}
