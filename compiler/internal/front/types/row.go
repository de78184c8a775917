package types

import (
	"slices"
	"strings"
)

// Row names the Args of a node. It never changes, and copies of the node share it.
//
// A node of the kind Tags or Object is a row. It is flexible if it is open or has a tag
// that may be absent. It is then a variable with bounds (Garrigue, "Simple type
// inference for structural polymorphism"): it has a level of its own, can be generic,
// and unification replaces it. Any other row is plain structure, like a tuple.
type Row struct {
	Bounds
	slots    []slot
	flexible bool
}

// Bounds tells how a row may grow.
type Bounds struct {
	// Open says that there may be other entries.
	Open bool
	// Universal marks a row that a Poly binds. Like a Rigid, it is equal to itself alone.
	Universal bool
	// Self marks the type of self in a class, which must stay open.
	Self bool
}

// slot is an entry, whose types are Args[from:to].
type slot struct {
	name     string
	flags    Flags
	from, to int
}

// Flags describe an entry.
type Flags uint8

// The flags of a tag, and then those of a class's member.
const (
	// Maybe says that the tag may be absent. If it is present, its argument has all of the Types.
	Maybe Flags = 1 << iota
	// Bare says that it has no argument.
	Bare
	// Matched marks a tag of a pattern whose match is being typed. Its Types are one.
	Matched

	Mutable
	Virtual
	Private
)

// Entry is a tag, a method, a member of a class or a constraint of a package.
type Entry struct {
	Name  string
	Flags Flags
	Types []*Type
}

// Has reports whether e has one of the flags.
func (e Entry) Has(flags Flags) bool { return e.Flags&flags != 0 }

// NewRow makes a row, which has the level if it is flexible. The names must be distinct.
func NewRow(kind Kind, level Level, bounds Bounds, entries []Entry) *Type {
	t := &Type{Kind: kind, level: level}
	if t.setEntries(bounds, entries); !t.Row.flexible {
		settle(t)
	}
	return t
}

// NewPackage makes the type of the first-class modules of the module type p.
func NewPackage(p *Path, constraints []Entry) *Type {
	t := &Type{Kind: Package, Path: p}
	t.setEntries(Bounds{}, constraints)
	return settle(t)
}

// Reserve makes a row whose entries may hold the row itself. Fill must follow.
func Reserve(kind Kind) *Type { return &Type{Kind: kind, level: Generic, Row: &Row{}} }

// Fill completes a row that was reserved. If it is flexible, it is generic.
func (t *Type) Fill(bounds Bounds, entries []Entry) *Type {
	if t.setEntries(bounds, entries); !t.Row.flexible {
		settle(t)
	}
	return t
}

func (t *Type) setEntries(bounds Bounds, entries []Entry) {
	byName := func(a, b Entry) int { return strings.Compare(a.Name, b.Name) }
	if !slices.IsSortedFunc(entries, byName) {
		entries = slices.SortedFunc(slices.Values(entries), byName)
	}
	row, args := &Row{Bounds: bounds, slots: make([]slot, len(entries)), flexible: bounds.Open}, []*Type(nil)
	for i, e := range entries {
		row.slots[i] = slot{e.Name, e.Flags, len(args), len(args) + len(e.Types)}
		args, row.flexible = append(args, e.Types...), row.flexible || e.Has(Maybe)
	}
	row.flexible = row.flexible && !bounds.Universal
	t.Row, t.Args = row, args
}

// IsRow reports whether t is a polymorphic variant or an object type, as written.
func (t *Type) IsRow() bool { return t.Kind == Tags || t.Kind == Object }

// Exact reports whether the row t leaves nothing unknown.
func (t *Type) Exact() bool { return !t.Row.flexible && !t.Row.Universal }

// HasMaybe reports whether t is a row with a tag that may be absent.
func (t *Type) HasMaybe() bool {
	return t.IsRow() && slices.ContainsFunc(t.Row.slots, func(s slot) bool { return s.flags&Maybe != 0 })
}

func (t *Type) entry(s slot) Entry { return Entry{s.name, s.flags, t.Args[s.from:s.to:s.to]} }

// Entries lists the entries of t, sorted by name.
func (t *Type) Entries() []Entry {
	entries := make([]Entry, len(t.Row.slots))
	for i, s := range t.Row.slots {
		entries[i] = t.entry(s)
	}
	return entries
}

// Entry finds an entry of t.
func (t *Type) Entry(name string) (Entry, bool) {
	i, found := slices.BinarySearchFunc(t.Row.slots, name, func(s slot, name string) int { return strings.Compare(s.name, name) })
	if !found {
		return Entry{}, false
	}
	return t.entry(t.Row.slots[i]), true
}

// RowOf returns the row that t is, or the one that bounds it if it is a private row type, or nil.
func RowOf(t *Type) *Type {
	switch t = Expand(t); {
	case t.IsRow():
		return t
	case t.Kind == Con && t.Path.Decl().PrivateRow():
		return Reveal(t)
	default:
		return nil
	}
}

// MapRow is MapArgs for a row. It first shows note the new node, which f must give for
// t from then on; call Repr on it. The copy of a flexible row is generic.
func (t *Type) MapRow(note func(*Type), f func(*Type) *Type) *Type {
	row := &Type{Kind: t.Kind, Name: t.Name, Row: t.Row, floor: t.floor, level: Generic}
	note(row)
	if row.Args = mapTypes(t.Args, f); slices.EqualFunc(row.Args, t.Args, sameNode) {
		*row = Type{Kind: link, target: t}
		return t
	}
	if !row.Row.flexible {
		settle(row)
	}
	return row
}

// Detach reports whether the row t may be copied by a change of the paths that pass the
// test. A copy of one that is still unknown would not follow its fate. So such a row is
// kept if the change leaves it alone, and is otherwise closed as it stands.
func (t *Type) Detach(changes func(*Path) bool) bool {
	if !t.Row.flexible || t.level == Generic {
		return true
	}
	touched := false
	Walk(func(t *Type) { touched = touched || t.Path != nil && changes(t.Path) }, t)
	if touched {
		entries := slices.DeleteFunc(t.Entries(), func(e Entry) bool { return e.Has(Maybe) && e.conjunctive() })
		for i := range entries {
			entries[i].Flags &= Bare
		}
		t.setEntries(Bounds{}, entries)
	}
	return touched
}

// conjunctive reports whether a tag's argument must be several things at once.
func (e Entry) conjunctive() bool { return len(e.Types) > 1 || e.Has(Bare) && len(e.Types) > 0 }

// Close says of a flexible row that it has no other entries.
func (t *Type) Close() { t.setEntries(Bounds{}, t.Entries()) }

// EndMatch ends the typing of the patterns that have the row t. If it is still open,
// their tags become present.
func (t *Type) EndMatch() {
	if !slices.ContainsFunc(t.Row.slots, func(s slot) bool { return s.flags&Matched != 0 }) {
		return
	}
	entries := t.Entries()
	for i := range entries {
		if entries[i].Flags &^= Matched; t.Row.Open {
			entries[i].Flags &^= Maybe
		}
	}
	t.setEntries(t.Row.Bounds, entries)
}

// Loosen returns a type of which t is an instance: of each flexible variant it keeps
// only the tags that are present. Patterns are typed against it, so that what they say
// of a row does not depend on what else bounds it.
func (s *Solver) Loosen(t *Type) *Type {
	var copies nodeMap
	var loosen func(t *Type) *Type
	loosen = func(t *Type) *Type {
		if t = t.Repr(); copies.get(t) != nil {
			return copies.get(t)
		}
		switch {
		case t.Kind == Tags && t.Row.flexible:
			row := NewRow(Tags, s.Level, Bounds{Open: true}, slices.DeleteFunc(t.Entries(), func(e Entry) bool { return e.Has(Maybe) }))
			copies.set(t, row)
			row.Args = mapTypes(row.Args, loosen)
		case t.Kind == Tuple || t.Kind == Con && !t.Path.Decl().Constrained():
			copies.set(t, t.MapArgs(t.Path, loosen))
		default:
			return t
		}
		return copies.get(t)
	}
	return loosen(t)
}

// Hash gives the number that stands for a tag or a method at run time. It is OCaml's,
// and fits an int on every target.
func Hash(name string) int64 {
	var h int32
	for i := range len(name) {
		h = 223*h + int32(name[i])
	}
	return int64(h << 1 >> 1)
}

// naming returns a generic copy of the row t in which name stands wherever t holds itself.
func (t *Type) naming(name *Type) *Type {
	return &Type{Kind: t.Kind, Row: t.Row, Args: Replace(map[*Type]*Type{t: name}, t.Args...), level: Generic}
}
