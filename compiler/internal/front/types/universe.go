package types

import "rules_ml/compiler/internal/ir/prim"

// Builtin identifies a predefined type.
type Builtin uint8

// The predefined types, and the mark of the predefined exceptions.
const (
	Int Builtin = iota + 1
	Char
	String
	Bytes
	Float
	Bool
	Unit
	Exn
	Array
	List
	Option
	Nativeint
	Int32
	Int64
	Lazy
	ExtensionConstructor
	Floatarray
	Format6
	Exception
)

var builtins = [Exception]struct {
	name     string
	params   int
	variance Variance
}{
	Int: {name: "int"}, Char: {name: "char"}, String: {name: "string"}, Bytes: {name: "bytes"},
	Float: {name: "float"}, Bool: {name: "bool"}, Unit: {name: "unit"}, Exn: {name: "exn"},
	Nativeint: {name: "nativeint"}, Int32: {name: "int32"}, Int64: {name: "int64"},
	ExtensionConstructor: {name: "extension_constructor"}, Floatarray: {name: "floatarray"},
	Array: {"array", 1, Invariant}, List: {"list", 1, Positive}, Option: {"option", 1, Positive},
	Lazy: {"lazy_t", 1, Positive}, Format6: {"format6", 6, Invariant},
}

// Universe holds the predefined types and exceptions of one compilation.
type Universe struct {
	// Items are the types and then the exceptions.
	Items []*Path
}

// NewUniverse makes the predefined types and exceptions.
func NewUniverse() *Universe {
	u := &Universe{}
	for b := Int; b < Exception; b++ {
		d := &Decl{}
		for range builtins[b].params {
			d.Params = append(d.Params, NewVar(Generic))
			d.Variance = append(d.Variance, builtins[b].variance|Injective)
		}
		p := NewIdent(TypeName, builtins[b].name, 0)
		p.Builtin = b
		p.defineSealed(d)
		u.Items = append(u.Items, p)
	}
	u.Path(Exn).Decl().Kind = Extensible
	list, option := u.Path(List).Decl(), u.Path(Option).Decl()
	u.variant(Bool, &Constructor{Name: "false"}, &Constructor{Name: "true"})
	u.variant(Unit, &Constructor{Name: "()"})
	u.variant(List, &Constructor{Name: "[]"}, &Constructor{Name: "::", Args: []*Type{list.Params[0], list.Self}})
	u.variant(Option, &Constructor{Name: "None"}, &Constructor{Name: "Some", Args: option.Params})
	for _, name := range prim.Exceptions {
		p := NewIdent(ExtensionName, name, 0)
		p.Builtin = Exception
		c := &Constructor{Args: u.exceptionArgs(name), Result: u.Type(Exn)}
		u.Items = append(u.Items, p.Define(c.Seal(p)))
	}
	return u
}

func (u *Universe) variant(b Builtin, constructors ...*Constructor) {
	d := u.Path(b).Decl()
	d.Kind, d.Constructors = Variant, constructors
	d.Seal(u.Path(b))
}

func (u *Universe) exceptionArgs(name string) []*Type {
	switch name {
	case "Sys_error", "Failure", "Invalid_argument":
		return []*Type{u.Type(String)}
	case "Match_failure", "Assert_failure", "Undefined_recursive_module":
		return []*Type{NewTuple(u.Type(String), u.Type(Int), u.Type(Int))}
	default:
		return nil
	}
}

// Path returns a predefined type's path.
func (u *Universe) Path(b Builtin) *Path { return u.Items[b-1] }

// Type applies a predefined type to args.
func (u *Universe) Type(b Builtin, args ...*Type) *Type {
	if len(args) == 0 {
		return u.Path(b).Decl().Self
	}
	return NewCon(u.Path(b), args...)
}

// Arity returns the number of a predefined type's parameters.
func (b Builtin) Arity() int { return builtins[b].params }
