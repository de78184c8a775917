package main

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/prim"
)

func TestEachSortHasAName(t *testing.T) {
	if i := slices.Index(sorts[:], ""); i >= 0 {
		t.Errorf("the sort %d has no name in Coq", i)
	}
	for _, p := range prim.All() {
		if int(p.Info().Result) >= len(sorts) {
			t.Errorf("the result of %s has no name in Coq", p)
		}
	}
}
