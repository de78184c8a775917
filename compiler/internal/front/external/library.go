package external

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// Library finds a unit of the standard library. It is nil while that is compiled.
type Library func(unit string) *types.Path

// The name of a function of OCaml's runtime begins with runtimeMark.
const runtimeMark = "caml_"

// Defined is a value of the library that does what a primitive does.
type Defined struct {
	Global string
	// Type is the primitive's true type, and Arity counts its arrows.
	Type  *types.Type
	Arity int
}

// Find looks for a primitive in the units of naming.Primitives. An unchecked access is checked.
func (l Library) Find(primitive string) (d Defined, found bool) {
	name, builtin := strings.CutPrefix(primitive, builtinMark)
	if inRuntime := strings.HasPrefix(name, runtimeMark); l == nil || !builtin && !inRuntime {
		return d, false
	} else if builtin && inRuntime {
		name = strings.TrimSuffix(name, "u")
	}
	for _, unit := range naming.Primitives {
		if p := l(unit).Find(types.ValueName, name); p != nil {
			d = Defined{Global: naming.Member(unit, name), Type: p.Value().Type}
			for t := d.Type.Repr(); t.Kind == types.Arrow; t = t.Args[1].Repr() {
				d.Arity++
			}
			return d, true
		}
	}
	return d, false
}

// Declarable reports whether a source, which may be trusted, can declare that name external.
func Declarable(name string, trusted bool) bool {
	return trusted || !strings.HasPrefix(name, directMark)
}

// IsC reports whether an external of that name is a function of C: one that neither the compiler nor the library has.
func (l Library) IsC(name string) bool {
	if strings.HasPrefix(name, builtinMark) || strings.HasPrefix(name, directMark) {
		return false
	}
	_, found := l.Find(name)
	return !found
}

// Casts is the function of that name, for any primitive that the library defines too.
func (l Library) Casts(s *types.Solver, v *types.Value) bool {
	if !Casts(v) {
		return false
	}
	d, found := l.Find(v.Primitive)
	return !found || !s.Matches(d.Type, v.Type)
}

// otherwiseDeclared gives the primitives that begin with builtinMark in OCaml's library, and are something else in ours.
var otherwiseDeclared = map[string][]string{
	"argv": {"%sys_argv"}, "raise_with_backtrace": {"%raise_with_backtrace"}, "id": {"%field1"},
	"set": {"%string_safe_set"}, "unsafe_set": {"%string_unsafe_set", "%floatarray_unsafe_set"}, "unsafe_get": {"%floatarray_unsafe_get"},
	"genarray_of_array0": {"%identity"}, "genarray_of_array1": {"%identity"}, "genarray_of_array2": {"%identity"}, "genarray_of_array3": {"%identity"},
}

// Provides reports whether a signature may declare as want the value got, as far as primitives go. Programs repeat
// the declarations of OCaml's library for what they include from ours, which has no C and so defines it in ML.
func Provides(name string, got, want *types.Value) bool {
	switch {
	case want.Primitive == "" || got.Primitive == want.Primitive:
		return want.Primitive == "" || got.Arity == want.Arity && got.CFunction == want.CFunction
	case strings.HasPrefix(want.Primitive, runtimeMark):
		return !strings.HasPrefix(got.Primitive, runtimeMark)
	default:
		return slices.Contains(otherwiseDeclared[name], want.Primitive)
	}
}
