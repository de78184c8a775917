package typing

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/cfunc"
)

// A function of more arguments has another convention in bytecode, and so needs two names.
const mostSharedArguments = 5

// describeC gives the description of the function of C that an external of some type and arity names.
//
//	"bytecode" ["noalloc"] ["native" ["float"]]
func (c *checker) describeC(item *ast.ValueDecl, t *types.Type, arity int) string {
	f, names := cfunc.Func{Name: item.Primitive[0], NoAlloc: item.NoAlloc}, item.Primitive[1:]
	if len(names) > 0 && names[0] == "noalloc" {
		f.NoAlloc, names = true, names[1:]
	}
	floats := len(names) > 1 && names[1] == "float"
	native := len(names) > 0 && names[0] != ""
	if native {
		f.Name = names[0]
	}
	var all []cfunc.Passing
	for i := 0; i <= arity; i++ {
		part := t
		if i < arity {
			part, t = t.Repr().Args[0], t.Repr().Args[1]
		}
		if all = append(all, c.passing(item, i, part)); floats {
			all[i], f.NoAlloc = cfunc.Float, true
		}
	}
	switch {
	case arity == 0:
		fail(item.Type.Base().Span, "External identifiers must be functions")
	case !native && arity > mostSharedArguments:
		fail(item.Span, "An external function with more than 5 arguments requires a second stub function for native-code compilation")
	case !native && slices.ContainsFunc(all, func(p cfunc.Passing) bool { return p != cfunc.Value }):
		fail(item.Span, "The native code version of the primitive is mandatory when attributes [@untagged] or [@unboxed] are present")
	}
	f.Params, f.Result = all[:arity], all[arity]
	return f.String()
}

// passing tells how C has the ith part of an external's type, which is t.
func (c *checker) passing(item *ast.ValueDecl, i int, t *types.Type) cfunc.Passing {
	part := item.Parts[i]
	if len(part.Marks)+len(item.Marks) > 1 {
		fail(part.Span, "Too many [@@unboxed]/[@@untagged] attributes")
	}
	switch t = types.Expand(t); cmp.Or(append(slices.Clone(part.Marks), item.Marks...)...) {
	case "":
		return cfunc.Value
	case "untagged":
		if !t.Is(types.Int) {
			fail(part.Span, "Don't know how to untag this type. Only int can be untagged")
		}
		return cfunc.Untagged
	}
	switch {
	case t.Is(types.Float):
		return cfunc.Float
	case t.Is(types.Int32), t.Is(types.Nativeint) && c.WordBits == 32:
		return cfunc.Int32
	case !t.Is(types.Int64) && !t.Is(types.Nativeint):
		fail(part.Span, "Don't know how to unbox this type. Only float, int32, int64 and nativeint can be unboxed")
	}
	return cfunc.Int64
}
