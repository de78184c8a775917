package main

import (
	"os"
	"testing"

	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/pass/lower"
)

func TestTheProofsHaveTodaysExpansions(t *testing.T) {
	kept, err := os.ReadFile("../../../proofs/Expansions.v")
	if err != nil {
		t.Fatal(err)
	}
	if string(kept) != expansions() {
		t.Error("an expansion has changed; if that is meant, run: go run ./compiler/cmd/mltable expansions > proofs/Expansions.v")
	}
}

func TestAnExpressionHasNoSteps(t *testing.T) {
	for _, m := range machines {
		for _, use := range expanded() {
			if mon.IsExpression(use) && len(lower.Expansion(m.Machine, use.Prim, use.Imm()).Steps) > 0 {
				t.Errorf("%s[%d] has statements on %s, so mon.IsExpression must refuse it", use.Prim, use.Imm(), m.name)
			}
		}
	}
}
