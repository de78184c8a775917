package types

// Clash says why two types are not the same.
type Clash struct {
	Reason Reason
	// Got and Want are the innermost parts that differ. For Occurs, Got is the
	// variable and Want the type that holds it.
	Got, Want *Type
	// Path is the type constructor that Escapes.
	Path *Path
}

// Reason is a kind of Clash.
type Reason uint8

// The kinds of Clash.
const (
	Differs Reason = iota
	Occurs
	Escapes
)

const (
	// rememberAfter is the number of steps after which a unification records the
	// pairs that it has seen, so that shared parts are compared once.
	rememberAfter = 200
	// maxSteps bounds a unification, in which abbreviations may hide any size.
	maxSteps = 2 * MaxSize
)

// Unify solves variables so that the two types become equal. A generic variable
// is equal to itself alone.
func (s *Solver) Unify(got, want *Type) *Clash {
	s.trail, s.steps, s.equal = s.trail[:0], 0, nil
	return s.unify(got, want)
}

func (s *Solver) solvable(t *Type) bool {
	return t.Kind == Var && t.level != Generic && t.level >= s.frozen
}

func (s *Solver) unify(a, b *Type) *Clash {
	a, b = a.Repr(), b.Repr()
	switch {
	case a == b:
		return nil
	case s.solvable(a) && (!s.solvable(b) || a.level >= b.level):
		return s.solve(a, b)
	case s.solvable(b):
		return s.solve(b, a)
	case s.seen(a, b):
		return nil
	case a.Kind != Var && SameHead(a, b) && (a.Kind != Con || determinesArgs(a.Path.Decl())):
		return s.unifyArgs(a, b)
	}
	// The younger abbreviation may be defined by the older one.
	first, second := &a, &b
	if a.Kind == Con && b.Kind == Con && a.Path.Scope < b.Path.Scope {
		first, second = second, first
	}
	for _, side := range [...]**Type{first, second} {
		if expanded := expandFar(*side); expanded != nil {
			*side = expanded
			return s.unify(a, b)
		}
	}
	return &Clash{Got: a, Want: b}
}

func (s *Solver) step() {
	if s.steps++; s.steps > maxSteps {
		panic(TooLarge{})
	}
}

func (s *Solver) seen(a, b *Type) bool {
	if s.step(); s.steps < rememberAfter {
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
func determinesArgs(d *Decl) bool {
	if !d.Abbreviates() {
		return true
	}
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

// solve makes the variable v stand for t.
func (s *Solver) solve(v, t *Type) *Clash {
	if t.Kind == Var && t.Name == "" && t.level != Generic {
		t.Name = v.Name
	}
	s.stamp++
	admitted, clash := s.admit(v, t)
	if clash != nil {
		if Expand(t) == v {
			return nil
		}
		clash.Got, clash.Want = v, t
		return clash
	}
	v.Kind, v.target = link, admitted
	s.trail = append(s.trail, v)
	return nil
}

// admit returns t in a form for which v may stand, and lowers it to v's level.
// It expands the abbreviations that mention v or a younger path, as far as that helps.
func (s *Solver) admit(v, t *Type) (*Type, *Clash) {
	t = t.Repr()
	switch {
	case t.level < v.level || t.mark == s.stamp:
		return t, nil
	case t == v:
		return nil, &Clash{Reason: Occurs}
	case t.Kind == Var && t.level != Generic:
		t.level = v.level
		return t, nil
	case t.Kind == Var && v.level != probe:
		return nil, &Clash{Reason: Differs}
	case t.Kind == Var:
		return t, nil
	}
	admitted, clash := s.admitParts(v, t)
	if clash == nil {
		settle(admitted).mark = s.stamp
		return admitted, nil
	}
	if expanded := ExpandOnce(t); expanded != nil {
		s.step()
		return s.admit(v, expanded)
	}
	return nil, clash
}

func (s *Solver) admitParts(v, t *Type) (admitted *Type, clash *Clash) {
	path := t.Path
	if path != nil && path.Scope > v.level {
		if path = path.Canonical(); path.Scope > v.level {
			return nil, &Clash{Reason: Escapes, Path: t.Path}
		}
	}
	return t.MapArgs(path, func(arg *Type) *Type {
		if clash != nil {
			return arg
		}
		part, c := s.admit(v, arg)
		if clash = c; c != nil {
			return arg
		}
		return part
	}), clash
}
