package types

import "slices"

// Apart reports whether two types differ whatever their variables are, and whatever
// signatures hide (Garrigue and Le Normand, 2015). Two definitions that look alike are
// not apart, since one may re-export the other.
func Apart(a, b *Type) bool { return (&separation{seen: map[[2]any]bool{}}).apart(a, b) }

type separation struct {
	Unfolder
	seen map[[2]any]bool
}

// again reports whether the pair has been met, or the search has grown too long to go on.
func (s *separation) again(a, b any) bool {
	seen := s.seen[[2]any{a, b}] || len(s.seen) > MaxSize
	s.seen[[2]any{a, b}] = true
	return seen
}

func (s *separation) apart(a, b *Type) bool {
	a, b = s.Expand(unquantified(a)), s.Expand(unquantified(b))
	switch x, y := RowOf(a), RowOf(b); {
	case a == b || s.again(a, b):
		return false
	case x != nil && y != nil:
		return x.Kind != y.Kind || s.entries(x, y) || s.entries(y, x)
	case SameHead(a, b):
		return s.args(a, b)
	case opaque(a) || opaque(b):
		return false
	case a.Kind == Con && b.Kind == Con:
		return s.definitions(a, b)
	case a.Kind == Arrow && b.Kind == Arrow:
		// Labels can be left out by a compiler's flag, but for the optional ones.
		return a.Optional || b.Optional || s.args(a, b)
	default:
		return a.Kind != Package || b.Kind != Package
	}
}

func unquantified(t *Type) *Type {
	if t = t.Repr(); t.Kind == Poly {
		return t.Args[0]
	}
	return t
}

func (s *separation) args(a, b *Type) bool {
	for i := range a.Args {
		if (a.Kind != Con || a.Path.Decl().VarianceOf(i)&Injective != 0) && s.apart(a.Args[i], b.Args[i]) {
			return true
		}
	}
	return false
}

// entries looks for one that a has for sure, and b cannot have.
func (s *separation) entries(a, b *Type) bool {
	return slices.ContainsFunc(a.Entries(), func(e Entry) bool {
		other, found := b.Entry(e.Name)
		switch {
		case e.Has(Maybe):
			return false
		case !found:
			return !b.Row.Open
		case e.Has(Bare):
			return len(other.Types) > 0
		default:
			return other.Has(Bare) || slices.ContainsFunc(other.Types, func(t *Type) bool { return s.apart(e.Types[0], t) })
		}
	})
}

func (s *separation) definitions(a, b *Type) bool {
	x, y := a.Path.Decl(), b.Path.Decl()
	switch own := func(t *Type) bool { return t.Path.Canonical().Parent == nil }; {
	case own(a) && own(b) || x.Kind != y.Kind || x.Kind == Abstract || len(a.Args) != len(b.Args) || x.Unboxed != y.Unboxed:
		return true
	case s.args(a, b):
		return true
	case s.again(x, y):
		return false
	}
	return !slices.EqualFunc(x.Fields, y.Fields, s.sameField) || !slices.EqualFunc(x.Constructors, y.Constructors, s.sameConstructor)
}

func (s *separation) maySame(a, b *Type) bool { return !s.apart(a, b) }

func (s *separation) sameField(f, g *Field) bool {
	return f.Name == g.Name && f.Mutable == g.Mutable && s.maySame(f.Type, g.Type)
}

func (s *separation) sameConstructor(k, l *Constructor) bool {
	switch {
	case k.Name != l.Name || (k.Inline == nil) != (l.Inline == nil) || k.Generalized != l.Generalized:
		return false
	case k.Generalized && s.apart(k.Result, l.Result):
		return false
	case k.Inline != nil:
		return slices.EqualFunc(k.Inline.Fields, l.Inline.Fields, s.sameField)
	default:
		return slices.EqualFunc(k.Args, l.Args, s.maySame)
	}
}
