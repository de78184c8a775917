package term

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
)

// IsFloatTable reports whether t makes a flat array or record of float literals.
// As the whole body of a Def it is evaluated once, and so can be static data.
func (t *Term) IsFloatTable() bool {
	flat := t.IsPrim(prim.MakeFloats) || t.IsPrim(prim.MakeArray) && prim.ArrayKind(t.Imm()) == prim.FloatArray
	return flat && len(t.Args) > 0 && !slices.ContainsFunc(t.Args, func(arg *Term) bool { return arg.Op != Const })
}
