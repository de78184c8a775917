package types

import "slices"

// Quantify makes the type of what is body for all values of vars, which are variables
// or flexible rows. It leaves out those that do not occur, and gives body if none does.
func Quantify(vars []*Type, body *Type) *Type {
	if len(vars) == 0 {
		return body
	}
	free := Vars(body)
	vars = slices.DeleteFunc(mapTypes(vars, (*Type).Repr), func(v *Type) bool { return !slices.Contains(free, v) })
	if len(vars) == 0 {
		return body
	}
	bound, body := rebind(vars, body, 0, true)
	return NewPoly(body, bound)
}

// NewPoly binds variables that are Rigid, or Universal rows.
func NewPoly(body *Type, bound []*Type) *Type {
	return settle(&Type{Kind: Poly, Args: append([]*Type{body}, bound...)})
}

// NewRigid makes a variable for NewPoly.
func NewRigid() *Type { return &Type{Kind: Rigid} }

// rebind replaces variables in body by new ones of a level, which are rigid or flexible.
func rebind(old []*Type, body *Type, level Level, rigid bool) (vars []*Type, result *Type) {
	by, roots := map[*Type]*Type{}, []*Type{body}
	for _, v := range old {
		v = v.Repr()
		fresh := &Type{Kind: Var, Name: v.Name, level: level}
		switch {
		case v.IsRow():
			fresh.Kind = v.Kind
			fresh.setEntries(Bounds{Open: v.Row.Open, Universal: rigid}, v.Entries())
			roots = append(roots, v.Args...)
		case rigid:
			fresh.Kind = Rigid
		}
		if rigid {
			fresh.floor = level
		}
		for _, arg := range v.Args {
			if rigid {
				fresh.level = max(fresh.level, outside(arg, old))
			}
		}
		by[v], vars = fresh, append(vars, fresh)
	}
	roots = Replace(by, roots...)
	result, roots = roots[0], roots[1:]
	for _, v := range vars {
		v.Args, roots = roots[:len(v.Args):len(v.Args)], roots[len(v.Args):]
	}
	return vars, result
}

// outside gives the greatest level of what t mentions, but for the variables in bound.
func outside(t *Type, bound []*Type) (level Level) {
	Walk(func(t *Type) {
		if t.Path != nil {
			level = max(level, t.Path.Scope)
		}
		if t.IsVariable() && !slices.Contains(bound, t) {
			level = max(level, t.level)
		}
	}, t)
	return level
}

// open returns the body of t, which need not be a Poly, with new variables for those that it binds.
func open(t *Type, level Level, rigid bool) (vars []*Type, body *Type) {
	if t = t.Repr(); t.Kind != Poly {
		return nil, t
	}
	return rebind(t.Args[1:], t.Args[0], level, rigid)
}

// Open returns an instance of t, which need not be a Poly.
func (s *Solver) Open(t *Type) *Type {
	_, body := open(t, s.Level, false)
	return body
}

// Scheme returns the body of t, with generic variables for those that it binds.
func Scheme(t *Type) *Type {
	_, body := open(t, Generic, false)
	return body
}

// unifyPoly compares two types of which one at least is a Poly. Each must be as general
// as the other: its instance is unified with the other's body, whose variables are then
// rigid, and of a level that no outer variable can reach.
func (s *Solver) unifyPoly(a, b *Type) *Clash {
	if s.seen(a, b) {
		return nil
	}
	if s.inferring() && (splitsBound(a) || splitsBound(b)) {
		return &Clash{Got: a, Want: b}
	}
	s.quantifiers++
	defer func() { s.quantifiers-- }()
	level := probe + s.quantifiers
	rigid, x := open(a, level, true)
	flexible, y := open(b, level, false)
	bounds := make([]*Row, len(flexible))
	for i, v := range flexible {
		bounds[i] = v.Row
	}
	if clash := s.unify(x, y); clash != nil {
		return clash
	}
	for i, v := range flexible {
		v = Expand(v)
		if j := slices.Index(rigid, v); j >= 0 && sameBounds(bounds[i], v.Row) {
			rigid[j] = nil
		} else if v != flexible[i] || v.level != level {
			return &Clash{Got: a, Want: b}
		}
	}
	return nil
}

// splitsBound reports whether an abbreviation in t would have to take a bound variable out of
// an argument, to meet its constraints. OCaml unifies such a type with no other.
func splitsBound(t *Type) (found bool) {
	Walk(func(t *Type) {
		if t.Kind != Con || !t.Path.Decl().Abbreviates() {
			return
		}
		for i, param := range t.Path.Decl().Params {
			if param = param.Repr(); !param.IsVariable() && i < len(t.Args) {
				found = found || slices.ContainsFunc(t.Args[i].Repr().Args, func(part *Type) bool { return part.Repr().Kind == Rigid })
			}
		}
	}, t)
	return found
}

// OpenNamed is like Open, but also gives the new variables, less the last few.
func (s *Solver) OpenNamed(t *Type, unnamed int) (vars []*Type, body *Type) {
	vars, body = open(t, s.Level, false)
	return vars[:len(vars)-unnamed], body
}

func sameBounds(a, b *Row) bool {
	if a == nil || b == nil {
		return a == b
	}
	return a.Open == b.Open && slices.Equal(a.slots, b.slots)
}
