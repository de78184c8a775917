package main

import (
	"testing"

	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
)

func TestARunFailsOnADifferenceOrOnTooManySkips(t *testing.T) {
	agreed := generate.Range(0, 99)
	for name, c := range map[string]struct {
		outcome compare.Outcome
		passes  bool
	}{
		"one in a hundred": {compare.Outcome{Agreed: agreed, Skipped: 1}, true},
		"one in 99":        {compare.Outcome{Agreed: agreed[1:], Skipped: 1}, false},
		"all":              {compare.Outcome{Skipped: 1}, false},
		"a difference":     {compare.Outcome{Agreed: agreed, Difference: &compare.Difference{}}, false},
	} {
		total := newTally()
		total.add(c.outcome, "ppc32", nil)
		if err := total.verdict(); (err == nil) != c.passes {
			t.Errorf("%s: %v", name, err)
		}
	}
}
