package types

import (
	"slices"
	"strings"
)

// The type of a class is a chain of arrows that ends in a Body. The entries of a Body are
// the type of self, each instance variable and each method, public or not. The public
// methods are also in the row of self, which is open.

// The prefixes of the names in a Body.
const (
	selfName       = ""
	MethodPrefix   = "method "
	VariablePrefix = "val "
)

// NewBody makes the end of a class's type. The name of each member begins with one of the prefixes.
func NewBody(self *Type, members []Entry) *Type {
	t := &Type{Kind: Body}
	t.setEntries(Bounds{}, append([]Entry{{Name: selfName, Types: []*Type{self}}}, members...))
	return settle(t)
}

// BodyOf returns the end of a class's type.
func BodyOf(class *Type) *Type {
	for class = class.Repr(); class.Kind == Arrow; {
		class = class.Args[1].Repr()
	}
	return class
}

// Self returns the type of self in a class.
func Self(class *Type) *Type { return BodyOf(class).Args[0].Repr() }

// ClassMembers lists the members of a class whose names have a prefix, without it.
func ClassMembers(class *Type, prefix string) []Entry {
	var members []Entry
	for _, e := range BodyOf(class).Entries() {
		if name, found := strings.CutPrefix(e.Name, prefix); found {
			members = append(members, Entry{name, e.Flags, e.Types})
		}
	}
	return members
}

// IsMethod tells a method from an instance variable, by its name with the prefix.
func IsMethod(name string) bool { return strings.HasPrefix(name, MethodPrefix) }

// EndSelf lets the open row t be closed from now on.
func (t *Type) EndSelf() { t.setEntries(Bounds{Open: true}, t.Entries()) }

// WithNewSelf copies the type of a class that is not generalised yet, with its parameters.
// The copy has a self of its own, and shares all that does not lead to self.
func (s *Solver) WithNewSelf(class *Type, params []*Type) (*Type, []*Type) {
	old := Self(class)
	self := NewRow(Object, s.Level, Bounds{Open: true}, old.Entries())
	copies := Replace(map[*Type]*Type{old: self}, slices.Concat([]*Type{class}, params, old.Args)...)
	self.Args = copies[1+len(params):]
	for _, v := range Vars(copies...) {
		v.level = min(v.level, s.Level)
	}
	return copies[0], copies[1 : 1+len(params) : 1+len(params)]
}

// VarsOutside is like Vars, but does not look into one row.
func VarsOutside(row *Type, roots ...*Type) []*Type {
	var vars []*Type
	seen := map[*Type]bool{row: true}
	var walk func(t *Type)
	walk = func(t *Type) {
		if t = t.Repr(); !seen[t] {
			if seen[t] = true; t.IsVariable() {
				vars = append(vars, t)
			}
			for _, arg := range t.Args {
				walk(arg)
			}
		}
	}
	for _, t := range roots {
		walk(t)
	}
	return vars
}

// NameItself has the object type that d abbreviates call itself by that name, unless d's parameters hold it too.
func (d *Decl) NameItself() {
	held := false
	Walk(func(t *Type) { held = held || t == d.Manifest }, d.Params...)
	if !held && d.Manifest.IsRow() {
		d.Manifest = settle(d.Manifest.naming(d.Self))
	}
}
