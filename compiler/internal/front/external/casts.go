package external

import (
	"slices"
	"strings"
	"sync"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// namesByType gives the true types of the primitives; one may have several. Besides the
// predefined types, "immediate" is any whose values are never pointers, "text" is
// string or bytes, "bigarray" is any of Bigarray's, and "ref" is a record of one mutable field that is not flat.
//
// An index is taken to be within bounds: an unsafe access beyond them has no meaning.
var namesByType = map[string]string{
	"'a -> 'a":               "%identity %opaque",
	"immediate -> immediate": "%identity",
	"text -> text":           "%identity %bytes_to_string %bytes_of_string",
	"'a -> unit":             "%ignore",
	"exn -> 'a":              "%raise %reraise %raise_notrace",
	"('a -> 'b) -> 'a -> 'b": "%apply",
	"'a -> ('a -> 'b) -> 'b": "%revapply",
	"'a lazy_t -> 'a":        "%lazy_force",
	"bool -> bool":           "%boolnot",
	"bool -> bool -> bool":   "%sequand %sequor",
	"'a -> bool":             "%obj_is_int",
	"'a -> int":              "%obj_size",

	"'a * 'b -> 'a":        "%field0",
	"'a * 'b -> 'b":        "%field1",
	"'a -> 'a ref":         "%makemutable %makeblock",
	"'a ref -> 'a":         "%field0",
	"'a ref -> 'a -> unit": "%setfield0",
	"int ref -> unit":      "%incr %decr",

	"'a -> 'a -> bool":   "%eq %noteq %equal %notequal %lessthan %lessequal %greaterthan %greaterequal",
	"'a -> 'a -> int":    "%compare",
	"int -> int -> bool": "%ltint %leint %gtint %geint",
	"int -> int":         "%negint %succint %predint",
	"int -> int -> int":  "%addint %subint %mulint %divint %modint %andint %orint %xorint %lslint %lsrint %asrint",

	"float -> float":          "%negfloat %absfloat mlc:float_sqrt",
	"float -> float -> float": "%addfloat %subfloat %mulfloat %divfloat",
	"float -> float -> bool":  "%eqfloat %noteqfloat %ltfloat %lefloat %gtfloat %gefloat",
	"int -> float":            "%floatofint",
	"float -> int":            "%intoffloat",
	"float -> int64":          "mlc:bits_of_float",
	"int64 -> float":          "mlc:float_of_bits",

	"text -> int":                                "%string_length %bytes_length",
	"text -> int -> immediate":                   "%string_safe_get %bytes_safe_get %string_unsafe_get %bytes_unsafe_get",
	"text -> int -> immediate -> unit":           "%string_safe_set %bytes_safe_set %string_unsafe_set %bytes_unsafe_set",
	"int -> bytes":                               "mlc:bytes_create",
	"text -> int -> bytes -> int -> int -> unit": "mlc:bytes_blit",
	"bytes -> int -> int -> char -> unit":        "mlc:bytes_fill",

	"'a array -> int":                    "%array_length",
	"'a array -> int -> 'a":              "%array_safe_get %array_unsafe_get",
	"'a array -> int -> 'a -> unit":      "%array_safe_set %array_unsafe_set",
	"int -> 'a -> 'a array":              "mlc:array_make",
	"int -> float array":                 "mlc:array_of_floats",
	"int -> floatarray":                  "mlc:array_of_floats",
	"floatarray -> int":                  "%floatarray_length",
	"floatarray -> int -> float":         "%floatarray_safe_get %floatarray_unsafe_get",
	"floatarray -> int -> float -> unit": "%floatarray_safe_set %floatarray_unsafe_set",

	"string":                                "%loc_LOC %loc_FILE %loc_MODULE %loc_FUNCTION",
	"int":                                   "%loc_LINE",
	"string * int * int * int":              "%loc_POS",
	"'a -> string * 'a":                     "%loc_LOC",
	"'a -> int * 'a":                        "%loc_LINE",
	"'a -> (string * int * int * int) * 'a": "%loc_POS",
}

// operationsByType does the same for the operations of a type T of boxed integers.
var operationsByType = map[string]string{
	"T -> T": "neg", "T -> T -> T": "add sub mul div mod and or xor", "T -> int -> T": "lsl lsr asr",
	"int -> T": "of_int", "int32 -> T": "of_int32", "int64 -> T": "of_int64", "nativeint -> T": "of_nativeint",
	"T -> int": "to_int", "T -> int32": "to_int32", "T -> int64": "to_int64", "T -> nativeint": "to_nativeint",
}

// trueTypes gives the texts of each primitive's types.
var trueTypes = sync.OnceValue(func() map[string][]string {
	byName := map[string][]string{}
	for text, names := range namesByType {
		for _, name := range strings.Fields(names) {
			byName[name] = append(byName[name], text)
		}
	}
	for _, b := range BoxedIntegers {
		for text, operations := range operationsByType {
			for _, operation := range strings.Fields(operations) {
				byName[b.Primitive(operation)] = []string{strings.ReplaceAll(text, "T", b.Name)}
			}
		}
	}
	for name, access := range bigarrayAccesses {
		byName[name] = []string{access.trueType()}
	}
	return byName
})

// Casts reports whether the external v may give a value a type that is not its
// own. It does unless its declared type is an instance of one of its true types.
func Casts(v *types.Value) bool {
	return !slices.ContainsFunc(trueTypes()[v.Primitive], func(text string) bool {
		return instance{}.of(parseType(text), v.Type)
	})
}

// GlobalCasts reports whether a global of the library may be no external, and yet let its
// caller choose the type of a value. Obj has none: a value gets into Obj.t, and out of it,
// only by an external that Casts. Weak pointers count too, since a number must keep its box for them.
func GlobalCasts(global string) bool {
	unit := naming.UnitOf(global)
	return unit == naming.LibraryUnit("Parsing") || unit == naming.LibraryUnit("Marshal") ||
		unit == naming.LibraryUnit("Weak") || unit == naming.LibraryUnit("Ephemeron") ||
		naming.InLibrary(unit) && naming.EndsIn(global, "input_value")
}

func parseType(text string) ast.Type {
	file, err := parser.Parse("primitive.mli", []byte("val primitive : "+text))
	if err != nil {
		panic(err)
	}
	return file.Signature[0].(*ast.ValueDecl).Type
}

// instance holds what the variables of a true type stand for.
type instance map[string]*types.Type

// of reports whether t is an instance of general. Labels make no difference to a
// primitive, and a private abbreviation has the values of its definition.
func (in instance) of(general ast.Type, t *types.Type) bool {
	shown := types.Representation(t)
	switch general := general.(type) {
	case *ast.VarType:
		if in[general.Name] == nil {
			in[general.Name] = shown
		}
		return new(types.Solver).Equal(in[general.Name], shown)
	case *ast.ArrowType:
		return shown.Kind == types.Arrow && in.all([]ast.Type{general.Param, general.Result}, shown.Args)
	case *ast.TupleType:
		return shown.Kind == types.Tuple && in.all(general.Parts, shown.Args)
	case *ast.NamedType:
		return shown.Kind == types.Con && in.named(general, shown)
	default:
		return false
	}
}

func (in instance) all(general []ast.Type, ts []*types.Type) bool {
	return slices.EqualFunc(general, ts, in.of)
}

func (in instance) named(general *ast.NamedType, t *types.Type) bool {
	switch d := t.Path.Decl(); general.Path.Name {
	case "immediate":
		// An empty variant has no value that an immediate could be.
		return types.Classify(t) == types.ImmediateClass && (d.Kind != types.Variant || len(d.Constructors) > 0)
	case "text":
		return types.Classify(t) == types.StringClass
	case "bigarray":
		return isBigarray(t) && in.of(general.Args[0], t.Args[0])
	case "ref":
		return len(d.Fields) == 1 && d.Fields[0].Mutable && !d.Float && d.Fields[0].Type.Repr().Kind != types.Poly &&
			in.of(general.Args[0], types.Specialize(d.Fields[0].Type, d.Params, t.Args))
	default:
		return t.Path.Builtin != 0 && t.Path.Name == general.Path.Name && in.all(general.Args, t.Args)
	}
}
