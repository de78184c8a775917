package types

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

// maxWrappers bounds the unboxed types that are looked through, since one may hold itself.
const maxWrappers = 100

// Unwrapped is like Representation, but also looks through unboxed types and quantifiers.
func Unwrapped(t *Type) *Type {
	for range maxWrappers {
		switch t = Representation(t); {
		case t.Kind == Poly:
			t = t.Args[0]
		case t.Kind == Con && t.Path.Decl().Unboxed:
			d := t.Path.Decl()
			params := d.Params
			if d.Kind == Variant {
				params = d.Constructors[0].Result.Repr().Args
			}
			t = Specialize(d.Parts()[0], params, t.Args)
		default:
			return t
		}
	}
	return Representation(t)
}

// Classify returns the class of t.
func Classify(t *Type) Class {
	switch t = Unwrapped(t); {
	case t.Kind == Var || t.Kind == Rigid:
		return AnyClass
	case t.Kind == Tags && !t.Row.Open && len(t.Args) == 0:
		return ImmediateClass
	case t.Kind != Con:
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
	if d.Immediate == Always && d.Kind == Abstract {
		return ImmediateClass
	}
	if d.Unboxed || d.Kind == Abstract && t.Path.Builtin == 0 {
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

// ShownImmediacy is what d's definition shows of its values, whatever d promises.
func (d *Decl) ShownImmediacy() Immediacy {
	content := d.Manifest
	switch {
	case d.Unboxed:
		content = d.Parts()[0]
	case d.Kind == Variant && len(d.Parts()) == 0:
		return Always
	case d.Kind != Abstract || content == nil:
		return Never
	}
	if t := Unwrapped(content); t.Kind == Con && t.Path.Decl().Immediate == On64Bits {
		return On64Bits
	} else if Classify(t) == ImmediateClass {
		return Always
	}
	return Never
}
