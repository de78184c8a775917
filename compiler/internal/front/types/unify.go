package types

import "slices"

// Clash says why two types are not the same.
type Clash struct {
	Reason Reason
	// Got and Want are the innermost parts that differ. For Occurs, Got is the
	// variable and Want the type that holds it.
	Got, Want *Type
	// Path is the type constructor that Escapes.
	Path *Path
	// Name is the tag or method at fault.
	Name string
}

// Reason is a kind of Clash.
type Reason uint8

// The kinds of Clash.
const (
	Differs Reason = iota
	Occurs
	Escapes
	// Lacks says that the row Want has no entry Name, which Got has.
	Lacks
	// Arity says that the tag Name has an argument on one side only.
	Arity
	// Disjoint says that two variants have no tag in common.
	Disjoint
	// Collides says that the tag or method Name has the hash of another.
	Collides
	// ClosesSelf says that the type of self would be closed.
	ClosesSelf
	// Ambiguous says that Got is right only under an equation, and would be seen outside it.
	Ambiguous
	// Unbinds says that the universal variable Got would leave its quantifier.
	Unbinds
)

// Contradiction reports whether the types differ whatever the scopes of their variables are.
func (c *Clash) Contradiction() bool {
	return c.Reason != Escapes && c.Reason != Unbinds && c.Reason != Ambiguous
}

const (
	// rememberAfter is the number of steps after which a unification records the
	// pairs that it has seen, so that shared parts are compared once.
	rememberAfter = 200
	// maxSteps bounds a unification, in which abbreviations may hide any size.
	maxSteps = 2 * MaxSize
)

// unification is the state of one call of Unify.
type unification struct {
	steps    int
	equal    map[[2]*Type]bool
	unfolder Unfolder
	// assuming is the scope of the equations that may be added, or 0 if none may.
	assuming Level
	// replaced is the least level of the rows whose entries are giving way to others, or 0.
	replaced Level
}

// Unify solves variables so that the two types become equal. A generic variable
// is equal to itself alone.
func (s *Solver) Unify(got, want *Type) *Clash {
	s.unification = unification{}
	return s.unify(got, want)
}

func (s *Solver) solvable(t *Type) bool {
	return t.IsVariable() && t.level != Generic && t.level >= s.frozen
}

func (s *Solver) unknown(t *Type) bool { return t.Kind == Var && s.solvable(t) }

func (s *Solver) unify(a, b *Type) *Clash {
	a, b = a.Repr(), b.Repr()
	switch {
	case a == b:
		return nil
	case a.Kind == Poly || b.Kind == Poly:
		return s.unifyPoly(a, b)
	case s.unknown(a) && (!s.unknown(b) || a.level >= b.level):
		return s.solve(a, b)
	case s.unknown(b):
		return s.solve(b, a)
	case s.seen(a, b):
		return nil
	}
	x, y, used := s.align(a, b)
	if s.replaced != 0 && used > s.replaced {
		return &Clash{Reason: Ambiguous, Got: a, Want: b}
	}
	if s.epoch != 0 {
		if clash := s.blur(a, b, used); clash != nil {
			return clash
		}
	}
	switch {
	case x == y:
		return nil
	case s.unknown(x) || s.unknown(y):
		return s.unify(x, y)
	case (x != a || y != b) && s.seen(x, y):
		return nil
	case s.assuming != 0 && s.equatable(x, y):
		return s.assume(x, y)
	case (x.IsRow() || y.IsRow()) && used != 0:
		return s.unifyRows(x, y, x, y)
	case x.IsRow() || y.IsRow():
		return s.unifyRows(x, y, a, b)
	case x.Kind == Package && y.Kind == Package:
		return s.unifyPackages(x, y)
	case !SameHead(x, y):
		return &Clash{Got: x, Want: y}
	}
	return s.unifyArgs(x, y)
}

// align expands two types until their heads can be compared. It also returns the scope
// of the innermost equation that it used, which it does only when no abbreviation is left.
func (s *Solver) align(a, b *Type) (x, y *Type, used Level) {
	for a != b && !s.unknown(a) && !s.unknown(b) && (!SameHead(a, b) || a.Kind == Con && !determinesArgs(a.Path.Decl())) {
		// The younger type may be defined by the older one.
		first, second := &a, &b
		if a.Kind == Con && b.Kind == Con && a.Path.Scope < b.Path.Scope {
			first, second = second, first
		}
		if s.step(); s.unfold(first) || s.unfold(second) {
			continue
		}
		if e := equationOf(*first); e == nil || equationOf(*second) != nil && equationOf(*second).Type.Repr().Path == e.Path {
			first = second
		}
		e := equationOf(*first)
		if e == nil {
			break
		}
		*first, used = e.Type.Repr(), max(used, e.Scope)
	}
	return a, b, used
}

func (s *Solver) unfold(t **Type) bool {
	var expanded *Type
	if len((*t).Args) == 0 {
		expanded = expandFar(*t)
	} else {
		expanded = s.unfolder.Once(*t)
	}
	if expanded != nil {
		*t = expanded.Repr()
	}
	return expanded != nil
}

func (s *Solver) step() {
	if s.steps++; s.steps > maxSteps {
		panic(TooLarge{})
	}
}

// seen reports whether the pair is being unified already, or has been. Rows are always
// remembered, which ends the walk around a cycle.
func (s *Solver) seen(a, b *Type) bool {
	if s.step(); s.steps < rememberAfter && !a.IsRow() && !b.IsRow() {
		return false
	}
	if s.equal == nil {
		s.equal = map[[2]*Type]bool{}
	}
	seen := s.equal[[2]*Type{a, b}]
	s.equal[[2]*Type{a, b}] = true
	return seen
}

// determinesArgs reports whether two instances of d are equal only if their arguments are.
func determinesArgs(d *Decl) bool { return !d.Abbreviates() || injective(d) }

func injective(d *Decl) bool {
	for i := range d.Params {
		if d.VarianceOf(i)&Injective == 0 {
			return false
		}
	}
	return true
}

func (s *Solver) unifyArgs(a, b *Type) *Clash {
	for i := range a.Args {
		if clash := s.unify(a.Args[i], b.Args[i]); clash != nil {
			return clash
		}
	}
	if a.Guessed != b.Guessed {
		a.Guessed, b.Guessed = false, false
	}
	return nil
}

func (s *Solver) unifyPackages(a, b *Type) *Clash {
	sameNames := slices.Equal(a.Row.slots, b.Row.slots)
	if sameNames {
		if clash := s.unifyArgs(a, b); clash != nil {
			return clash
		}
	}
	if sameNames && a.Path.Canonical() == b.Path.Canonical() || s.included(a, b) && s.included(b, a) {
		return nil
	}
	return &Clash{Got: a, Want: b}
}

func (s *Solver) included(a, b *Type) bool {
	outer := s.unification
	defer func() { s.unification = outer }()
	return s.Included != nil && s.Included(a, b)
}
