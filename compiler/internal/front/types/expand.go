package types

import "cmp"

// copier replaces the generic variables of types.
type copier struct {
	level  Level
	copies nodeMap
}

func (c *copier) copy(t *Type) *Type {
	if t = t.Repr(); t.level != Generic {
		return t
	}
	result := c.copies.get(t)
	if result == nil {
		switch {
		case t.Kind != Var:
			result = t.MapArgs(t.Path, c.copy)
		case c.level == Generic:
			result = t
		default:
			result = NewVar(c.level)
		}
		c.copies.set(t, result)
	}
	return result
}

// bind makes the variables of param stand for the matching parts of arg.
func (c *copier) bind(param, arg *Type) {
	param, arg = param.Repr(), arg.Repr()
	if param.level != Generic || c.copies.get(param) != nil {
		return
	}
	c.copies.set(param, arg)
	if param.Kind == Var {
		return
	}
	param, arg = Expand(param), Expand(arg)
	if param.Kind == Var {
		c.bind(param, arg)
	} else if SameHead(param, arg) {
		for i := range param.Args {
			c.bind(param.Args[i], arg.Args[i])
		}
	}
}

// SameHead reports whether two types that are no variables differ at most in their Args.
func SameHead(a, b *Type) bool {
	if a.Kind != b.Kind || len(a.Args) != len(b.Args) {
		return false
	}
	if a.Kind == Con {
		return a.Path == b.Path || a.Path.Canonical() == b.Path.Canonical()
	}
	return a.Label() == b.Label()
}

// Specialize returns body with args in the place of a declaration's params.
func Specialize(body *Type, params, args []*Type) *Type {
	c := copier{level: Generic}
	for i, param := range params[:min(len(params), len(args))] {
		c.bind(param, args[i])
	}
	return c.copy(body)
}

// ExpandOnce replaces an abbreviation by its definition, or returns nil.
func ExpandOnce(t *Type) *Type {
	if t = t.Repr(); t.Kind == Con {
		if d := t.Path.Decl(); d.Abbreviates() {
			return Specialize(d.Manifest, d.Params, t.Args)
		}
	}
	return nil
}

// Reveal replaces an abbreviation, even a private one, by its definition, or returns nil.
func Reveal(t *Type) *Type {
	if t = t.Repr(); t.Kind == Con {
		if d := t.Path.Decl(); d.Manifest != nil {
			return Specialize(d.Manifest, d.Params, t.Args)
		}
	}
	return nil
}

// Expand replaces abbreviations until t's head is none.
func Expand(t *Type) *Type { return repeat(expandFar, t) }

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
		if next := expandFar(t); next != nil {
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

// Class is what a type tells of how its values are laid out.
type Class uint8

// The classes.
const (
	// AnyClass is that of variables and abstract types: the value may be a float.
	AnyClass Class = iota
	// ImmediateClass is that of int, char and variants without arguments.
	ImmediateClass
	FloatClass
	// StringClass is that of string and bytes.
	StringClass
	Int32Class
	Int64Class
	NativeintClass
	// NotFloatClass is that of every other type.
	NotFloatClass
)

// Classify returns the class of t.
func Classify(t *Type) Class {
	switch t = Representation(t); t.Kind {
	case Var:
		return AnyClass
	case Arrow, Tuple:
		return NotFloatClass
	}
	switch t.Path.Builtin {
	case Int, Char:
		return ImmediateClass
	case Float:
		return FloatClass
	case String, Bytes:
		return StringClass
	case Int32:
		return Int32Class
	case Int64:
		return Int64Class
	case Nativeint:
		return NativeintClass
	}
	d := t.Path.Decl()
	if d.Kind == Abstract && t.Path.Builtin == 0 {
		return AnyClass
	}
	if d.Kind != Variant {
		return NotFloatClass
	}
	for _, c := range d.Constructors {
		if len(c.Args) > 0 {
			return NotFloatClass
		}
	}
	return ImmediateClass
}

// ElementClass returns the class of the elements of the array type t.
func ElementClass(t *Type) Class {
	switch t = Representation(t); {
	case t.Is(Array):
		return Classify(t.Args[0])
	case t.Is(Floatarray):
		return FloatClass
	default:
		return AnyClass
	}
}

// Parameter returns the type of argument i of the function type t, or nil if t
// does not show that many.
func Parameter(t *Type, i int) *Type {
	for t = Expand(t); t.Kind == Arrow; t = Expand(t.Args[1]) {
		if i == 0 {
			return t.Args[0]
		}
		i--
	}
	return nil
}
