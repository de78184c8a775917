package types

import "slices"

// unifyRows unifies two expanded types, of which one at least is a row. They were written as a and b.
func (s *Solver) unifyRows(x, y, a, b *Type) *Clash {
	switch {
	case s.solvable(x) && s.solvable(y) && x.Kind == y.Kind:
		return s.merge(x, y)
	case s.solvable(x):
		return s.fit(x, y, b, false)
	case s.solvable(y):
		return s.fit(y, x, a, true)
	case x.Kind != y.Kind || !x.Exact() || !y.Exact():
		return &Clash{Got: x, Want: y}
	}
	for _, pair := range [...][2]*Type{{x, y}, {y, x}} {
		for _, mine := range pair[0].Row.slots {
			if e, found := pair[1].Entry(mine.name); !found {
				return &Clash{Reason: Lacks, Got: pair[0], Want: pair[1], Name: mine.name}
			} else if e.Flags != mine.flags {
				return &Clash{Reason: Arity, Got: x, Want: y, Name: mine.name}
			}
		}
	}
	return s.unifyArgs(x, y)
}

// unifyAll unifies the entries of a row of that level with those that take their place. The
// row is seen wherever its level allows, so they must be equal without any younger equation.
func (s *Solver) unifyAll(pairs [][2]*Type, level Level) *Clash {
	outer := s.replaced
	defer func() { s.replaced = outer }()
	if outer == 0 || level < outer {
		s.replaced = level
	}
	for _, pair := range pairs {
		if clash := s.unify(pair[0], pair[1]); clash != nil {
			return clash
		}
	}
	return nil
}

// fit makes the flexible row v stand for t, which cannot change and must be within v's
// bounds. It keeps the name by which t was written, where that is safe.
func (s *Solver) fit(v, t, written *Type, swapped bool) *Clash {
	row := RowOf(t)
	if row == nil || row.Kind != v.Kind {
		if swapped {
			return &Clash{Got: t, Want: v}
		}
		return &Clash{Got: v, Want: t}
	}
	pairs, clash := within(v, row)
	if clash != nil {
		return clash
	}
	if written.Kind == Con && len(written.Args) == 0 && written.level <= v.level {
		t = written
	}
	admitted, clash := s.admit(v, t)
	if clash != nil {
		if clash.Got == nil {
			clash.Got, clash.Want = v, t
		}
		return clash
	}
	level := v.level
	s.link(v, admitted)
	for i := 0; swapped && i < len(pairs); i++ {
		slices.Reverse(pairs[i][:])
	}
	return s.unifyAll(pairs, level)
}

// within checks that all that row may be is allowed by v, and returns the types that must then be equal.
func within(v, row *Type) (pairs [][2]*Type, clash *Clash) {
	if v.Row.Self && !row.Row.Self {
		return nil, &Clash{Reason: ClosesSelf, Got: v, Want: row}
	}
	if !v.Row.Open {
		if row.Row.Open {
			return nil, &Clash{Got: v, Want: row}
		}
		for _, theirs := range row.Row.slots {
			if _, found := v.Entry(theirs.name); !found {
				return nil, &Clash{Reason: Lacks, Got: row, Want: v, Name: theirs.name}
			}
		}
	}
	for _, e := range v.Entries() {
		theirs, found := row.Entry(e.Name)
		switch {
		case !found && e.Has(Maybe) && !e.Has(Matched):
			continue
		case !found || theirs.Has(Maybe) && !e.Has(Maybe):
			return nil, &Clash{Reason: Lacks, Got: v, Want: row, Name: e.Name}
		case e.Has(Bare) != theirs.Has(Bare) || len(e.Types) > 0 && len(theirs.Types) == 0:
			return nil, &Clash{Reason: Arity, Got: v, Want: row, Name: e.Name}
		}
		for i, t := range e.Types {
			j := slices.IndexFunc(theirs.Types, func(u *Type) bool { return alike(t, u, alikeDepth) })
			if j < 0 {
				j = min(i, len(theirs.Types)-1)
			}
			pairs = append(pairs, [2]*Type{t, theirs.Types[j]})
		}
	}
	return pairs, nil
}

// merge replaces two flexible rows by one that has the bounds of both.
func (s *Solver) merge(a, b *Type) *Clash {
	// The one with the lower level stays, and keeps its types.
	if a.level > b.level {
		a, b = b, a
	}
	m, level := meeting{a: a, b: b}, b.level
	bounds := Bounds{Open: a.Row.Open && b.Row.Open, Self: a.Row.Self || b.Row.Self}
	if clash := m.run(); clash != nil {
		return clash
	}
	if !bounds.Open && len(m.entries) == 0 && len(a.Row.slots) > 0 && len(b.Row.slots) > 0 {
		return &Clash{Reason: Disjoint, Got: a, Want: b}
	}
	merged := NewRow(a.Kind, Generic-1, bounds, m.entries)
	merged.level = Generic - 1
	if _, clash := s.admit(a, merged); clash != nil {
		if clash.Got == nil {
			clash.Got, clash.Want = a, b
		}
		return clash
	}
	s.link(b, a)
	s.save(a)
	if a.Row, a.Args = merged.Row, merged.Args; !a.Row.flexible && a.level >= probe {
		a.level = Generic
	}
	return s.unifyAll(m.pairs, level)
}

// meeting finds the entries of a row that is both a and b, and the types that must be equal for it.
type meeting struct {
	a, b    *Type
	entries []Entry
	pairs   [][2]*Type
	// hashes holds those of the entries that only one of them has.
	hashes map[int64]bool
}

func (m *meeting) run() (clash *Clash) {
	for as, bs := m.a.Entries(), m.b.Entries(); len(as)+len(bs) > 0 && clash == nil; {
		switch {
		case len(bs) == 0 || len(as) > 0 && as[0].Name < bs[0].Name:
			clash, as = m.alone(as[0], m.a, m.b), as[1:]
		case len(as) == 0 || bs[0].Name < as[0].Name:
			clash, bs = m.alone(bs[0], m.b, m.a), bs[1:]
		default:
			clash, as, bs = m.both(as[0], bs[0]), as[1:], bs[1:]
		}
	}
	return clash
}

func (m *meeting) alone(e Entry, owner, other *Type) *Clash {
	if other.Row.Open {
		if m.hashes == nil {
			m.hashes = map[int64]bool{}
		}
		if m.hashes[Hash(e.Name)] {
			return &Clash{Reason: Collides, Got: owner, Want: other, Name: e.Name}
		}
		m.entries, m.hashes[Hash(e.Name)] = append(m.entries, e), true
	} else if !e.Has(Maybe) {
		return &Clash{Reason: Lacks, Got: owner, Want: other, Name: e.Name}
	}
	return nil
}

func (m *meeting) both(x, y Entry) *Clash {
	e := Entry{Name: x.Name, Flags: x.Flags&y.Flags&Maybe | (x.Flags|y.Flags)&(Bare|Matched), Types: x.Types}
	if e.Has(Maybe) && !e.Has(Matched) {
		for _, t := range y.Types {
			if !slices.ContainsFunc(e.Types, func(u *Type) bool { return alike(t, u, alikeDepth) }) {
				e.Types = append(slices.Clip(e.Types), t)
			}
		}
		m.entries = append(m.entries, e)
		return nil
	}
	all := slices.Concat(x.Types, y.Types)
	if e.Has(Bare) && len(all) > 0 {
		return &Clash{Reason: Arity, Got: m.a, Want: m.b, Name: e.Name}
	}
	for i := 1; i < len(all); i++ {
		m.pairs = append(m.pairs, [2]*Type{all[0], all[i]})
	}
	if e.Types = all[:min(len(all), 1)]; !e.Has(Maybe) {
		e.Flags &^= Matched
	}
	m.entries = append(m.entries, e)
	return nil
}

const alikeDepth = 4

// alike reports whether a look to some depth shows that two types are the same.
func alike(a, b *Type, depth int) bool {
	a, b = a.Repr(), b.Repr()
	return a == b || depth > 0 && SameHead(a, b) && slices.EqualFunc(a.Args, b.Args, func(x, y *Type) bool { return alike(x, y, depth-1) })
}
