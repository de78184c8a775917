package types

import "slices"

// Solver holds the state of inference: the current level, the equations in force, and
// what its traversals need.
type Solver struct {
	// Level is given to new variables.
	Level Level
	// Included reports whether the modules of one package type are all of another, with
	// the same layout. Without it, package types are equal by their names alone.
	Included func(a, b *Type) bool

	stamp uint64
	unification
	// trail holds, during a trial, what each node was before it changed.
	trail  []change
	trials int
	// frozen is the level below which variables cannot be solved.
	frozen Level
	// quantifiers counts the pairs of Polys that are being compared.
	quantifiers Level

	equations []*Equation
	// locals counts the types that patterns have brought out.
	locals int
	// epoch is that of the innermost match that may bring equations, or 0, and epochs counts them.
	epoch, epochs uint32
	// choosing is the highest level of a variable whose solution may become ambivalent.
	choosing Level
}

type change struct {
	node *Type
	old  Type
}

// probe is the level of the variables of an instance that is matched against a
// scheme. They may stand for types with generic variables, as may those of the
// levels above, which serve to compare Polys.
const probe = Generic - 1<<24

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
	if t.mark = s.stamp; t.pin > s.Level {
		t.pin, t.epoch = 0, 0
	}
	// A node that is met again on a cycle counts as generic.
	t.level = Generic
	for _, arg := range t.Args {
		s.generalize(arg)
	}
	if !t.IsVariable() {
		settle(t)
	}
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
	if t.IsVariable() && weak && t.level != Generic {
		s.Lower(t, s.Level)
	}
	for i, arg := range t.Args {
		switch t.Kind {
		case Arrow:
			s.restrict(arg, weak || i == 0)
		case Con:
			s.restrictArgument(t, i, weak)
		case Package:
			s.restrict(arg, true)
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
	case variance&Weak != 0 && d.Kind == Abstract && d.Abbreviates() && !d.Structural():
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
	Walk(func(t *Type) {
		if t.pin = min(t.pin, level); t.IsVariable() && t.level != Generic {
			t.level = min(t.level, level)
		}
	}, t)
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
	return s.Try(func() bool { return s.Unify(instance, special) == nil })
}

// Equal reports whether a and b are the same type as they stand.
func (s *Solver) Equal(a, b *Type) bool {
	defer s.freeze(probe + 1)()
	return s.Unify(a, b) == nil
}

func (s *Solver) freeze(level Level) (thaw func()) {
	outer := s.frozen
	s.frozen = level
	return func() { s.frozen = outer }
}

// Equivalent reports whether the two lists are the same but for the names of
// their generic variables.
func (s *Solver) Equivalent(a, b []*Type) bool {
	if len(a) != len(b) {
		return false
	}
	defer s.freeze(probe)()
	c := copier{level: probe}
	instance := NewTuple(mapTypes(a, c.copy)...)
	vars := Vars(instance)
	if !slices.ContainsFunc(vars, (*Type).IsRow) {
		return s.Unify(instance, NewTuple(b...)) == nil && DistinctVars(vars)
	}
	return s.Unify(instance, NewTuple(b...)) == nil && s.Matches(NewTuple(b...), NewTuple(a...))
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

// Try runs attempt, and undoes all that it did to types and equations unless it gives true.
func (s *Solver) Try(attempt func() bool) bool {
	start, equations := len(s.trail), s.Assumed()
	s.trials++
	ok := attempt()
	if s.trials--; !ok {
		for _, c := range slices.Backward(s.trail[start:]) {
			*c.node = c.old
		}
		s.trail = s.trail[:start]
		s.Retract(equations)
	} else if s.trials == 0 {
		for _, c := range s.trail {
			c.node.tentative = false
		}
		s.trail = s.trail[:0]
	}
	return ok
}

// inferring reports whether the unification in hand is one of the program's, and no comparison of declarations.
func (s *Solver) inferring() bool { return s.trials == 0 && s.frozen == 0 }

// Speculate runs attempt at a level whose variables may stand for any type, and then undoes it.
func (s *Solver) Speculate(attempt func()) {
	outer := s.Level
	s.Level = probe
	s.Try(func() bool { attempt(); return false })
	s.Level = outer
}

// save is called before a unification changes t.
func (s *Solver) save(t *Type) {
	if s.trials > 0 {
		s.trail = append(s.trail, change{t, *t})
	}
}

func (s *Solver) link(v, t *Type) {
	s.save(v)
	v.Kind, v.Row, v.Args, v.target, v.tentative = link, nil, nil, t, s.trials > 0
}
