// Package external knows the primitives by the names that programs give them:
// which may be declared, which of them the language treats specially, and the
// types at which each can be believed.
//
//	external id : 'a -> 'a = "%opaque"     ⇒   true to its type
//	external cast : 'a -> 'b = "%opaque"   ⇒   a cast
package external

import (
	"strconv"
	"strings"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// Role is what a primitive means to typing and to the translation of calls.
type Role uint8

// The roles.
const (
	Ordinary Role = iota
	// Identity gives its argument, and leaves no trace in the code.
	Identity
	// Apply is f @@ x, and ReverseApply is x |> f.
	Apply
	ReverseApply
	// Raise gives no value.
	Raise
	// MakeRef stores its argument in a new block, without a look at it.
	MakeRef
)

var roles = map[string]struct {
	role  Role
	arity int
}{
	"%identity": {Identity, 1}, "%apply": {Apply, 2}, "%revapply": {ReverseApply, 2}, "%makemutable": {MakeRef, 1},
	"%raise": {Raise, 1}, "%reraise": {Raise, 1}, "%raise_notrace": {Raise, 1},
}

// Of returns the declaration of the external that e names, or nil.
func Of(e typed.Expr) *types.Value {
	if ident, is := e.(*typed.Ident); is && ident.Path.Value().Primitive != "" {
		return ident.Path.Value()
	}
	return nil
}

// RoleOf returns the role of the function e, which is Ordinary unless e names an external.
func RoleOf(e typed.Expr) Role {
	if v := Of(e); v != nil && roles[v.Primitive].arity == v.Arity {
		return roles[v.Primitive].role
	}
	return Ordinary
}

// The name of one of OCaml's own primitives begins with builtinMark. The standard
// library may also name a primitive of the IRs, as mlc:NAME or mlc:NAME:IMMEDIATE.
const (
	builtinMark = "%"
	directMark  = "mlc:"
)

// Direct finds the primitive of the IRs, and its immediate, that name spells out.
func Direct(name string) (p prim.Prim, immediate int, found bool) {
	rest, direct := strings.CutPrefix(name, directMark)
	if !direct {
		return prim.Invalid, 0, false
	}
	rest, digits, _ := strings.Cut(rest, ":")
	immediate, _ = strconv.Atoi(digits)
	p, found = prim.ByName(rest)
	return p, immediate, found && p.Accepts(immediate)
}

// BoxedInteger is a type of boxed integers.
type BoxedInteger struct {
	Name string
	// Bits is 0 for the width of a word.
	Bits int
}

// BoxedIntegers lists the types whose operations are called %TYPE_OPERATION.
var BoxedIntegers = [...]BoxedInteger{{"int32", 32}, {"int64", 64}, {"nativeint", 0}}

// Primitive gives the name of one of b's operations.
func (b BoxedInteger) Primitive(operation string) string {
	return builtinMark + b.Name + "_" + operation
}
