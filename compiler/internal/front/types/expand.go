package types

import (
	"cmp"
	"slices"
)

// SameHead reports whether two arrows, tuples or constructed types differ at most in their Args.
func SameHead(a, b *Type) bool {
	switch {
	case a.Kind != b.Kind || len(a.Args) != len(b.Args):
		return false
	case a.Kind == Con:
		return a.Path == b.Path || a.Path.Canonical() == b.Path.Canonical()
	default:
		return a.Kind == Tuple || a.Kind == Arrow && a.Label() == b.Label()
	}
}

// ExpandOnce replaces an abbreviation by its definition, or returns nil.
func ExpandOnce(t *Type) *Type {
	if t = t.Repr(); t.Kind == Con {
		if d := t.Path.Decl(); d.Abbreviates() {
			return d.expansion(t.Args)
		}
	}
	return nil
}

// maxReentry bounds how often an abbreviation is expanded to meet its own constraints.
const maxReentry = 1000

func (d *Decl) expansion(args []*Type) *Type {
	if d.expanding++; d.expanding > maxReentry {
		panic(TooLarge{})
	}
	t := Specialize(d.Manifest, d.Params, args)
	d.expanding--
	return t
}

// Reveal replaces an abbreviation, even a private one, by its definition, or returns nil.
func Reveal(t *Type) *Type {
	if t = t.Repr(); t.Kind == Con {
		if d := t.Path.Decl(); d.Manifest != nil {
			return d.expansion(t.Args)
		}
	}
	return nil
}

// Expand replaces abbreviations, and follows the equations in force, until t's head stays.
func Expand(t *Type) *Type { return repeat(expandKnown, t) }

func expandKnown(t *Type) *Type {
	if next := expandFar(t); next != nil {
		return next
	}
	if e := equationOf(t.Repr()); e != nil {
		return e.Type
	}
	return nil
}

// Unfold is like ExpandOnce, but also follows an equation that is in force.
func Unfold(t *Type) *Type {
	if e := equationOf(t.Repr()); e != nil {
		return e.Type
	}
	return ExpandOnce(t)
}

// Unfolder expands abbreviations, and gives the same node for the same arguments.
// A walk that follows a recursive abbreviation thus comes back to where it has been.
type Unfolder struct{ known map[*Type][][2]*Type }

// Once is like ExpandOnce.
func (u *Unfolder) Once(t *Type) *Type {
	if t = t.Repr(); t.Kind != Con || len(t.Args) == 0 || !t.Path.Decl().Structural() {
		return ExpandOnce(t)
	}
	first := t.Args[0].Repr()
	for _, pair := range u.known[first] {
		if SameHead(pair[0], t) && slices.EqualFunc(pair[0].Args, t.Args, sameNode) {
			return pair[1]
		}
	}
	if u.known == nil {
		u.known = map[*Type][][2]*Type{}
	}
	expanded := ExpandOnce(t)
	u.known[first] = append(u.known[first], [2]*Type{t, expanded})
	return expanded
}

func sameNode(a, b *Type) bool { return a.Repr() == b.Repr() }

// Expand is like the function of that name.
func (u *Unfolder) Expand(t *Type) *Type {
	return repeat(func(t *Type) *Type {
		if len(t.Repr().Args) > 0 {
			return u.Once(t)
		}
		return expandKnown(t)
	}, t)
}

// expandFar is like ExpandOnce, but passes at once a whole chain of names for one
// type, such as functors make. The end of a chain is remembered.
func expandFar(t *Type) *Type {
	var chain []*Path
	for t = t.Repr(); len(t.Args) == 0 && len(chain) < MaxSize; {
		next := ExpandOnce(t)
		if next == nil {
			break
		}
		chain = append(chain, t.Path)
		t = cmp.Or(t.Path.synonym, next).Repr()
	}
	if chain == nil {
		return ExpandOnce(t)
	}
	if len(chain) == MaxSize {
		panic(TooLarge{})
	}
	for _, p := range chain {
		p.synonym = t
	}
	return t
}

// Representation is like Expand, but also looks through private abbreviations.
func Representation(t *Type) *Type {
	return repeat(func(t *Type) *Type {
		if next := expandKnown(t); next != nil {
			return next
		}
		return Reveal(t)
	}, t)
}

func repeat(step func(*Type) *Type, t *Type) *Type {
	for range MaxSize {
		next := step(t)
		if next == nil {
			return t.Repr()
		}
		t = next
	}
	panic(TooLarge{})
}
