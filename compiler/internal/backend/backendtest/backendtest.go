// Package backendtest helps the tests of the back end's passes to get machine IR from Cminor text.
package backendtest

import (
	"testing"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
)

// Parse reads Cminor text for a target. The text may call g and h without declaring them.
func Parse(t testing.TB, target backend.Target, text string) *cminor.Unit {
	t.Helper()
	sources := []cminor.Source{{Name: "externs.cm", Text: "extern g; extern h;"}, {Name: "test.cm", Text: text}}
	unit, err := cminor.Parse("test", sources, cminor.Options{WordBytes: target.Convention().WordBytes})
	if err != nil {
		t.Fatal(err)
	}
	return unit
}

// Select returns the first function of some text, as selected for PowerPC.
func Select(t testing.TB, text string) *mach.Func {
	t.Helper()
	return selection.Run(Parse(t, ppc32.Target, text).Funcs[0], ppc32.Target)
}

// Find returns the instructions of some blocks that satisfy a test.
func Find(blocks []*mach.Block, test func(*mach.Instr) bool) []*mach.Instr {
	var found []*mach.Instr
	for _, b := range blocks {
		for i := range len(b.Instrs) + 1 {
			if test(b.At(i)) {
				found = append(found, b.At(i))
			}
		}
	}
	return found
}

// WithOp returns the instructions of some blocks that have an operation.
func WithOp(blocks []*mach.Block, op mach.Op) []*mach.Instr {
	return Find(blocks, func(in *mach.Instr) bool { return in.Op == op })
}

// Expect checks how many instructions of some blocks have each operation.
func Expect(t testing.TB, blocks []*mach.Block, counts map[mach.Op]int) {
	t.Helper()
	for op, want := range counts {
		if got := len(WithOp(blocks, op)); got != want {
			t.Errorf("%d instructions have operation %d, want %d", got, op, want)
		}
	}
}

// Hot returns the blocks that are not cold.
func Hot(f *mach.Func) []*mach.Block {
	var hot []*mach.Block
	for _, b := range f.Blocks {
		if !b.Cold {
			hot = append(hot, b)
		}
	}
	return hot
}
