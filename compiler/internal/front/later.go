package front

import (
	"slices"

	"rules_ml/compiler/internal/front/types"
)

// markLater marks the items that have one of those names, in submodules, module types and functors' results too.
func markLater(sig *types.Signature, names []string) {
	if len(names) == 0 {
		return
	}
	for _, item := range sig.Items() {
		if slices.Contains(names, item.Name) {
			item.Later = true
		} else if item.Space == types.ModuleName || item.Space == types.ModuleTypeName {
			m := item.ModuleType()
			for m.Kind == types.Functor {
				m = m.Result
			}
			if m.Kind == types.Structure {
				markLater(m.Signature, names)
			}
		}
	}
}

// markDeprecated gives an alert, with its advice, to each item that has one of the names.
func markDeprecated(sig *types.Signature, advice map[string]string) {
	for _, item := range sig.Items() {
		if text, listed := advice[item.Name]; listed {
			item.Note = &types.Note{Alerts: []types.Alert{{Name: "deprecated", Message: text}}}
		}
	}
}
