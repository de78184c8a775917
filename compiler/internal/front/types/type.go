// Package types represents OCaml's types, declarations and signatures, and
// holds the operations on them that need no syntax: substitution, expansion,
// unification, generalisation, subtyping and printing. docs/types.md explains the design.
//
// There is no typing environment here. A Path carries its own declaration, and
// the path M.t is made once, so that paths compare by address:
//
//	m.Child(TypeName, "t").Decl()   ⇒   t's declaration, with M's items spelt M.x
//
// Declarations are computed when first asked for. Applying a functor or opening
// a large interface therefore costs only what is used of it. Nothing in this
// package may be shared between goroutines.
package types

import "math"

// Kind is the form of a type.
type Kind uint8

// The forms of type.
const (
	// Var is a variable. At the level Generic it is quantified.
	Var Kind = iota
	// Arrow is the type of functions from Args[0], with Label, to Args[1]. The
	// type of an optional parameter is an option.
	Arrow
	// Tuple is the product of Args.
	Tuple
	// Con applies the type constructor Path to Args.
	Con
	// Tags is a polymorphic variant, and Object an object type. Row names their Args.
	Tags
	Object
	// Package is the type of first-class modules of the module type Path. Row names
	// the types that are constrained, and Args says what they are.
	Package
	// Poly is Args[0] for all values of the rest of Args. It is only ever the whole
	// type of a field or of a method.
	Poly
	// Rigid is a variable that a Poly binds, or that stands for one while two are compared.
	Rigid
	// Body ends the type of a class. Its Row lists the members, and the type of self.
	Body
	// link is a variable that stands for another type.
	link
)

// Level counts the let bindings and type definitions around a place.
type Level = int32

// Generic is the level of quantified variables and of the types that hold one.
const Generic Level = math.MaxInt32

// Label tells how an argument is passed. The zero Label is by position.
type Label struct {
	Name     string
	Optional bool
}

// Type is a node in a graph, all of whose cycles pass through a row. Call Repr before
// looking inside. Unification changes only variables and flexible rows, so that other
// nodes can be shared freely.
type Type struct {
	Kind Kind
	// Guessed marks an arrow inferred from a call of an unknown function. Its
	// labels do not commute.
	Guessed bool
	// Optional and Name make up an arrow's label. For a variable, Name is its
	// name in the source, if any.
	Optional bool
	// tentative marks a link that may yet be undone.
	tentative bool
	// level is at least that of every variable and the scope of every path inside.
	level Level
	// floor is the least level of a variable that may stand for this very node.
	floor Level
	// pin and epoch are set on a node that inference chose under local equations; see ambivalence.go.
	pin    Level
	epoch  uint32
	mark   uint64
	Name   string
	Path   *Path
	Row    *Row
	Args   []*Type
	target *Type
}

// NewVar makes a variable.
func NewVar(level Level) *Type { return &Type{level: level} }

// NewArrow makes a function type.
func NewArrow(label Label, from, to *Type) *Type {
	return settle(&Type{Kind: Arrow, Name: label.Name, Optional: label.Optional, Args: []*Type{from, to}})
}

// NewTuple makes a product.
func NewTuple(parts ...*Type) *Type { return settle(&Type{Kind: Tuple, Args: parts}) }

// NewCon applies a type constructor.
func NewCon(p *Path, args ...*Type) *Type { return settle(&Type{Kind: Con, Path: p, Args: args}) }

// settle computes the level of a node that is no variable.
func settle(t *Type) *Type {
	level := max(t.floor, t.pin)
	if t.Path != nil {
		level = max(level, t.Path.Scope)
	}
	for _, arg := range t.Args {
		level = max(level, arg.Repr().level)
	}
	t.level = level
	return t
}

// Repr returns what t stands for, past any variables that have been solved.
func (t *Type) Repr() *Type {
	if t.Kind != link {
		return t
	}
	end := t.target
	for end.Kind == link {
		end = end.target
	}
	lasting := t
	for lasting != end && !lasting.tentative {
		lasting = lasting.target
	}
	for t != lasting {
		t.target, t = lasting, t.target
	}
	return end
}

// IsVariable reports whether t is a variable or a flexible row, which is a variable with bounds.
func (t *Type) IsVariable() bool { return t.Kind == Var || t.Row != nil && t.Row.flexible }

// Label returns an arrow's label.
func (t *Type) Label() Label { return Label{t.Name, t.Optional} }

// IsGeneric reports whether t is a quantified variable or holds one.
func (t *Type) IsGeneric() bool { return t.Repr().level == Generic }

// Is reports whether t is, as written, the predefined type b.
func (t *Type) Is(b Builtin) bool {
	t = t.Repr()
	return t.Kind == Con && t.Path.Builtin == b
}

// MapArgs returns t with f applied to its parts and with the path p. It returns
// t itself if that changes nothing. For a row, use MapRow.
func (t *Type) MapArgs(p *Path, f func(*Type) *Type) *Type {
	var args []*Type
	for i, arg := range t.Args {
		arg = arg.Repr()
		mapped := f(arg)
		if mapped != arg && args == nil {
			args = append(make([]*Type, 0, len(t.Args)), t.Args...)
		}
		if args != nil {
			args[i] = mapped
		}
	}
	if args == nil {
		if p == t.Path {
			return t
		}
		args = t.Args
	}
	return settle(&Type{Kind: t.Kind, Guessed: t.Guessed, Optional: t.Optional, floor: t.floor, Name: t.Name, Path: p, Row: t.Row, Args: args})
}

// Walk calls visit once on each node of the types, a node before its parts.
func Walk(visit func(*Type), roots ...*Type) {
	var seen nodeMap
	var walk func(t *Type)
	walk = func(t *Type) {
		if t = t.Repr(); seen.get(t) == nil {
			seen.set(t, t)
			visit(t)
			for _, arg := range t.Args {
				walk(arg)
			}
		}
	}
	for _, t := range roots {
		walk(t)
	}
}

// Vars lists the variables and flexible rows of the types, in the order in which they first occur.
func Vars(roots ...*Type) []*Type {
	var vars []*Type
	Walk(func(t *Type) {
		if t.IsVariable() {
			vars = append(vars, t)
		}
	}, roots...)
	return vars
}

// MaxSize is the greatest number of distinct nodes in a type, and of items in a unit's signature.
const MaxSize = 400_000

// TooLarge is the value of the panic that leaves an operation on a type beyond
// MaxSize. The type checker turns it into an error.
type TooLarge struct{}

// nodeMap is a map that allocates nothing while it is small, as most are.
type nodeMap struct {
	count      int
	keys, vals [12]*Type
	rest       map[*Type]*Type
}

func (m *nodeMap) get(key *Type) *Type {
	for i := range m.count {
		if m.keys[i] == key {
			return m.vals[i]
		}
	}
	return m.rest[key]
}

func (m *nodeMap) set(key, val *Type) {
	switch {
	case m.count < len(m.keys):
		m.keys[m.count], m.vals[m.count] = key, val
		m.count++
	case m.rest == nil:
		m.rest = map[*Type]*Type{key: val}
	case len(m.rest) > MaxSize:
		panic(TooLarge{})
	default:
		m.rest[key] = val
	}
}
