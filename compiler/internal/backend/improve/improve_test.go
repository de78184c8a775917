package improve_test

import (
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
)

func improved(t *testing.T, text string) *mach.Func {
	t.Helper()
	f := backendtest.Select(t, text)
	improve.Run(f)
	return f
}

func loads(blocks []*mach.Block) int {
	return len(backendtest.Find(blocks, func(in *mach.Instr) bool { return in.Effect == mach.Reads }))
}

func TestLoadsAreSharedUpToAStoreOrCall(t *testing.T) {
	for between, want := range map[string]int{"": 1, "if p == 0 { raise p; }": 1, "word[q] = 0;": 2, "g();": 2, "p += q;": 2} {
		f := improved(t, `func f(p, q): word { var x = word[p];`+between+`return x + word[p]; }`)
		if got := loads(f.Blocks); got != want {
			t.Errorf("across %q there are %d loads, want %d", between, got, want)
		}
	}
}

func TestDerivedPointerIsNotKeptAcrossACall(t *testing.T) {
	f := improved(t, `func f(p) { h(p + 4) roots(p); h(p + 4); }`)
	backendtest.Expect(t, f.Blocks, map[mach.Op]int{mach.Move: 0})
}

func TestLoadsSinkUnlessMemoryChanges(t *testing.T) {
	for between, want := range map[string]int{"": 0, "word[c] = 0;": 2} {
		f := improved(t, `func f(p, c): word { var l, r = word[p], word[p + 4];`+between+`if c { return l; } return r; }`)
		if got := loads(f.Blocks[:1]); got != want {
			t.Errorf("with %q %d loads precede the branch, want %d", between, got, want)
		}
	}
}

func TestKnownTestsGo(t *testing.T) {
	for _, text := range []string{
		`func f(x): word { var b; if x { b = 3; } else { b = 1; } if b == 1 { return g(); } return h(); }`,
		`func f(i, n): word { if i >=u n { raise 1; } word[i] = 0; if i <u n { return 1; } return 2; }`,
	} {
		backendtest.Expect(t, improved(t, text).Blocks, map[mach.Op]int{mach.Branch: 1})
	}
}
