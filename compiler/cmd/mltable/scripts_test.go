package main

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/prim"
)

// A primitive with no script goes wrong in the semantics, and the theorems then say nothing of a program that uses it.
func TestEveryPrimitiveHasAScript(t *testing.T) {
	text, err := os.ReadFile("../../../proofs/Primitives.v")
	if err != nil {
		t.Fatal(err)
	}
	_, arms, _ := strings.Cut(string(text), "\nDefinition primitive ")
	for _, p := range prim.All() {
		// The reader makes an operator of this one.
		if p != prim.Captured && !regexp.MustCompile(`\| P`+p.String()+`\s+(\||=>)`).MatchString(arms) {
			t.Errorf("%s has no arm in proofs/Primitives.v: give it a script, or Refuse it by name and say so in docs/trust.md", p)
		}
	}
}
