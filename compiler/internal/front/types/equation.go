package types

import (
	"cmp"
	"slices"
	"strconv"
)

// Equation says what an abstract type is, in one case of a match.
type Equation struct {
	Path  *Path
	Type  *Type
	Scope Level
}

func equationOf(t *Type) *Equation {
	if t.Kind != Con || len(t.Args) > 0 {
		return nil
	}
	return t.Path.Canonical().equation
}

// Assumed returns a mark for the equations now in force.
func (s *Solver) Assumed() int { return len(s.equations) }

// Retract ends the equations that came after a mark, and returns them.
func (s *Solver) Retract(mark int) []*Equation {
	if mark == len(s.equations) {
		return nil
	}
	ended := slices.Clone(s.equations[mark:])
	for _, e := range ended {
		e.Path.equation = nil
	}
	s.equations = s.equations[:mark]
	return ended
}

// Restore puts equations in force again, and returns the mark that ends them.
func (s *Solver) Restore(equations []*Equation) int {
	mark := s.Assumed()
	for _, e := range equations {
		e.Path.equation, s.equations = e, append(s.equations, e)
	}
	return mark
}

// Assume is like Unify, for two types that a value proves to be equal. Where an abstract
// type stands against another, it adds an equation of that scope. It fails only if no
// such value can exist, or if a variable from outside the scope would depend on it.
func (s *Solver) Assume(got, want *Type, scope Level) *Clash {
	s.unification = unification{assuming: scope}
	return s.unify(got, want)
}

// NewLocal makes a type of which nothing is known.
func NewLocal(name string, scope Level) *Path {
	p := NewIdent(TypeName, name, scope)
	p.Local = true
	return p.Define(new(Decl).Seal(p))
}

// Unpack returns an instance of the constructor's result and arguments. A variable that
// is not in the result is existential: it becomes a new type of that scope, which is also listed.
func (s *Solver) Unpack(k *Constructor, scope Level) (result *Type, args []*Type, existentials []*Path) {
	result, args = s.Instances(k.Result, k.Args...)
	shown := Vars(result)
	for _, v := range Vars(args...) {
		if !slices.Contains(shown, v) && v.IsVariable() {
			existentials = append(existentials, s.fix(v, "$"+k.Name, scope))
		}
	}
	return result, args, existentials
}

// fix makes the variable v stand for a new type, which has v's bounds if it is a row.
func (s *Solver) fix(v *Type, name string, scope Level) *Path {
	if s.locals++; name == "$" {
		name += strconv.Itoa(s.locals)
	}
	p := NewLocal(name, scope)
	if v.IsRow() {
		d := p.Decl()
		d.Private, d.Manifest = true, &Type{Kind: v.Kind, Row: v.Row, Args: v.Args, level: Generic}
	}
	s.link(v, p.Decl().Self)
	return p
}

// fixAll leaves no variable in the types, which an equation is about to hold.
func (s *Solver) fixAll(ts ...*Type) *Clash {
	for _, v := range Vars(ts...) {
		if !s.solvable(v) {
			continue
		}
		level := v.level
		if p := s.fix(v, "$", s.assuming); level < s.assuming {
			return &Clash{Reason: Escapes, Path: p, Got: v, Want: v}
		}
	}
	return nil
}

// opaque reports whether t is abstract here, and might be defined elsewhere as any type.
// That is not so of a predefined type, or of one that this very structure declares.
func opaque(t *Type) bool {
	return t.Kind == Rigid && t.floor == 0 || t.Kind == Var ||
		t.Kind == Con && t.Path.Decl().Kind == Abstract && (t.Path.Local || t.Path.Canonical().Parent != nil)
}

// refinable reports whether an equation can say what t is.
func refinable(t *Type) bool {
	return t.Kind == Con && len(t.Args) == 0 && opaque(t) && t.Path.Decl().Manifest == nil
}

// equatable reports whether two expanded types may be equal for a reason that plain unification does not see.
func (s *Solver) equatable(a, b *Type) bool {
	switch {
	case SameHead(a, b):
		return a.Kind == Con && !injective(a.Path.Decl())
	case refinable(a) || refinable(b):
		return true
	case a.Kind == Package && b.Kind == Package:
		return a.Path.Canonical() != b.Path.Canonical() || !slices.Equal(a.Row.slots, b.Row.slots)
	case a.IsRow() && s.solvable(a) && RowOf(b) != nil && RowOf(b).Exact(), b.IsRow() && s.solvable(b) && RowOf(a) != nil && RowOf(a).Exact():
		return false
	case a.IsRow() && b.IsRow():
		return !s.solvable(a) && !s.solvable(b) && (!a.Exact() || !b.Exact())
	default:
		return a.Kind == Con || b.Kind == Con || opaque(a) || opaque(b) || a.Kind == Package
	}
}

func (s *Solver) assume(a, b *Type) *Clash {
	if SameHead(a, b) {
		return s.assumeArgs(a, b)
	}
	if refinable(b) && (!refinable(a) || a.Path.Scope <= b.Path.Scope) {
		a, b = b, a
	}
	if !refinable(a) {
		return s.assumeUnrelated(a, b)
	}
	return s.equate(a, b)
}

// equate adds the equation a = b, unless b would then have no meaning.
func (s *Solver) equate(a, b *Type) *Clash {
	if b.Kind == Rigid {
		return &Clash{Got: a, Want: b}
	}
	quantified := false
	Walk(func(t *Type) {
		quantified = quantified || t.floor > probe || t.IsVariable() && t.level > probe && t.level != Generic
	}, b)
	if quantified {
		return nil
	}
	if clash := s.fixAll(b); clash != nil {
		return clash
	}
	if p := a.Path.Canonical(); !reaches(b, p, false, &nodeMap{}) {
		s.Restore([]*Equation{{p, b, s.assuming}})
	}
	return nil
}

// assumeArgs learns nothing from an argument that the type does not determine.
func (s *Solver) assumeArgs(a, b *Type) *Clash {
	for i := range a.Args {
		var clash *Clash
		if a.Path.Decl().VarianceOf(i)&Injective != 0 {
			clash = s.unify(a.Args[i], b.Args[i])
		} else if !s.nameVariables(a.Args[i], b.Args[i]) {
			clash = s.fixAll(a.Args[i], b.Args[i])
		}
		if clash != nil {
			return clash
		}
	}
	return nil
}

// nameVariables unifies two types if that needs no equation. A constructor's variable that
// this solves is in none of its arguments, or its declaration would have been refused.
func (s *Solver) nameVariables(a, b *Type) bool {
	return s.attempt(func() *Clash { return s.Unify(a, b) })
}

// assumeUnrelated deals with two types that no equation can join, and that may be equal all the same.
func (s *Solver) assumeUnrelated(a, b *Type) *Clash {
	if Apart(a, b) {
		return &Clash{Got: a, Want: b}
	}
	if RowOf(a) == nil || RowOf(b) == nil {
		return s.fixAll(a, b)
	}
	if (s.solvable(a) || s.solvable(b)) && s.attempt(func() *Clash { return s.unifyRows(a, b, a, b) }) {
		return nil
	}
	// A private row type is the other type, if that is within its bounds. As in OCaml, no equation decides whether it has a tag.
	for _, pair := range [...][2]*Type{{a, b}, {b, a}} {
		if private := pair[0]; private.Kind == Con && len(private.Args) == 0 && opaque(private) && (RowOf(private).Kind == Object || RowOf(pair[1]).Exact() && !RowOf(private).HasMaybe()) {
			bounds := RowOf(private)
			row, other := NewRow(bounds.Kind, s.Level, bounds.Row.Bounds, bounds.Entries()), pair[1]
			if s.attempt(func() *Clash { return s.unifyRows(row, other, row, other) }) {
				return s.equate(private, Expand(pair[1]))
			}
		}
	}
	return s.fixAll(a, b)
}

// attempt tries a part of the unification in hand, which forgets the pairs that it saw.
func (s *Solver) attempt(part func() *Clash) bool {
	outer := s.unification
	s.equal = nil
	defer func() { outer.steps = s.steps; s.unification = outer }()
	return s.Try(func() bool { return part() == nil })
}

// reaches reports whether to expand t may lead to p outside any row. A type with constraints may take a row apart.
func reaches(t *Type, p *Path, throughRows bool, seen *nodeMap) bool {
	if t = t.Repr(); seen.get(t) != nil || t.IsRow() && !throughRows {
		return false
	}
	seen.set(t, t)
	if t.Kind == Con && t.Path.Canonical() == p {
		return true
	}
	if next := cmp.Or(Unfold(t), Reveal(t)); next != nil && !throughRows {
		return reaches(next, p, false, seen)
	}
	throughRows = throughRows || t.Kind == Con && t.Path.Decl().Constrained()
	return slices.ContainsFunc(t.Args, func(arg *Type) bool { return reaches(arg, p, throughRows, seen) })
}
