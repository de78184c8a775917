package types

// Solver holds the state of inference: the current level, and what its
// traversals need.
type Solver struct {
	// Level is given to new variables.
	Level Level

	stamp uint64
	// trail lists the variables solved by the unification in hand.
	trail []*Type
	steps int
	equal map[[2]*Type]bool
	// frozen is the level below which variables cannot be solved.
	frozen Level
}

// probe is the level of the variables of an instance that is matched against a
// scheme. They alone may stand for types with generic variables.
const probe = Generic - 1

// NewVar makes a variable at the current level.
func (s *Solver) NewVar() *Type { return NewVar(s.Level) }

// Enter begins a definition whose type may be generalised. It returns what Leave needs.
func (s *Solver) Enter() Level {
	s.Level++
	return s.Level - 1
}

// Leave ends what Enter began.
func (s *Solver) Leave(outer Level) { s.Level = outer }

// NewScope returns the scope for a path that older variables must not reach.
func (s *Solver) NewScope() Level {
	s.Level++
	return s.Level
}

// Instance replaces the generic variables of t by new ones.
func (s *Solver) Instance(t *Type) *Type {
	if !t.IsGeneric() {
		return t
	}
	c := copier{level: s.Level}
	return c.copy(t)
}

// Instances is like Instance for several types that share their variables.
func (s *Solver) Instances(first *Type, rest ...*Type) (*Type, []*Type) {
	c := copier{level: s.Level}
	return c.copy(first), mapTypes(rest, c.copy)
}

// Generalize quantifies the variables of t that are above the current level.
func (s *Solver) Generalize(t *Type) {
	s.stamp++
	s.generalize(t)
}

func (s *Solver) generalize(t *Type) {
	if t = t.Repr(); t.level <= s.Level || t.level == Generic && t.Kind == Var || t.mark == s.stamp {
		return
	}
	t.mark = s.stamp
	if t.Kind == Var {
		t.level = Generic
		return
	}
	for _, arg := range t.Args {
		s.generalize(arg)
	}
	settle(t)
}

// Generalizable reports whether Generalize might change t.
func (s *Solver) Generalizable(t *Type) bool { return t.Repr().level > s.Level }

// Restrict keeps Generalize from the variables of t that do not occur in
// covariant places only: the relaxed value restriction (Garrigue, 2004).
func (s *Solver) Restrict(t *Type) {
	s.stamp += 2
	s.restrict(t, false)
}

// restrict marks a node with s.stamp if it is met in a weak place, and else with one less.
func (s *Solver) restrict(t *Type, weak bool) {
	if t = t.Repr(); t.level <= s.Level || t.mark == s.stamp || !weak && t.mark == s.stamp-1 {
		return
	}
	if t.mark = s.stamp - 1; weak {
		t.mark = s.stamp
	}
	if t.Kind == Var && weak && t.level != Generic {
		t.level = s.Level
	}
	for i, arg := range t.Args {
		switch t.Kind {
		case Arrow:
			s.restrict(arg, weak || i == 0)
		case Con:
			s.restrictArgument(t, i, weak)
		default:
			s.restrict(arg, weak)
		}
	}
}

func (s *Solver) restrictArgument(t *Type, i int, weak bool) {
	d := t.Path.Decl()
	variance := d.VarianceOf(i)
	switch {
	case variance == 0:
	case variance&Weak != 0 && d.Kind == Abstract && d.Abbreviates():
		// The definition may have become more precise since the variance was computed.
		s.restrict(ExpandOnce(t), weak)
	default:
		s.restrict(t.Args[i], weak || variance&Weak != 0)
	}
}

// Lower brings the variables of t that are not generic down to a level.
func (s *Solver) Lower(t *Type, level Level) {
	if t.Repr().level <= level {
		return
	}
	for _, v := range Vars(t) {
		if v.level != Generic {
			v.level = min(v.level, level)
		}
	}
}

// Unknowns lists the variables of t that are not generic.
func Unknowns(t *Type) []*Type {
	var unknowns []*Type
	for _, v := range Vars(t) {
		if v.level != Generic {
			unknowns = append(unknowns, v)
		}
	}
	return unknowns
}

// Matches reports whether every instance of the scheme special is an instance of
// general. It may solve the variables of either that are not generic.
func (s *Solver) Matches(general, special *Type) bool {
	c := copier{level: probe}
	instance := c.copy(general)
	if s.Unify(instance, special) != nil {
		s.undo()
		return false
	}
	return true
}

// Equal reports whether a and b are the same type as they stand.
func (s *Solver) Equal(a, b *Type) bool {
	s.frozen = Generic
	defer func() { s.frozen = 0 }()
	return s.Unify(a, b) == nil
}

// Equivalent reports whether the two lists are the same but for the names of
// their generic variables.
func (s *Solver) Equivalent(a, b []*Type) bool {
	if len(a) != len(b) {
		return false
	}
	s.frozen = probe
	defer func() { s.frozen = 0 }()
	c := copier{level: probe}
	instance := NewTuple(mapTypes(a, c.copy)...)
	vars := Vars(instance)
	return s.Unify(instance, NewTuple(b...)) == nil && DistinctVars(vars)
}

// DistinctVars reports whether the types are variables, all different.
func DistinctVars(ts []*Type) bool {
	var seen nodeMap
	for _, t := range ts {
		if t = Expand(t); t.Kind != Var || seen.get(t) != nil {
			return false
		}
		seen.set(t, t)
	}
	return true
}

// undo forgets the solutions that the last unification found.
func (s *Solver) undo() {
	for _, v := range s.trail {
		v.Kind, v.target = Var, nil
	}
}
