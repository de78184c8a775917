package typing

import (
	"slices"

	"rules_ml/compiler/internal/front/types"
)

const copiesHint = "These are two types, though they are declared alike. If Coq extracted both, use `Separate Extraction',\n" +
	"and put the module that declares the type in one library, with no other copy."

// copies reports whether two units each declare one of the types, with the same name
// and members. Two extractions do that to every type that both of them need.
func copies(a, b *types.Type) bool {
	a, b = types.Expand(a), types.Expand(b)
	if a.Kind != types.Con || b.Kind != types.Con || a.Path.Name != b.Path.Name {
		return false
	}
	first, second, members := a.Path.Canonical().Root(), b.Path.Canonical().Root(), types.Members(a.Path)
	return first.Unit && second.Unit && first != second && len(members) > 0 && slices.Equal(members, types.Members(b.Path))
}
