package regalloc_test

import (
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/backend/regalloc"
	"rules_ml/compiler/internal/backend/regcheck"
)

func allocated(t *testing.T, text string) *mach.Func {
	t.Helper()
	before := backendtest.Select(t, text)
	f := regalloc.Run(before, improve.Run(before), ppc32.Target.Convention())
	if err := regcheck.Check(before, f, ppc32.Target.Convention()); err != nil {
		t.Fatal(err)
	}
	f.Reorder()
	return f
}

func TestHotPaths(t *testing.T) {
	for text, counts := range map[string]map[mach.Op]int{
		`func f(x): word { if unlikely %hp <u %limit { g(8) roots(x) rare; } return x * x + x * 3 + 9; }`: {mach.PushFrame: 0, mach.Spill: 0},
		`func f(x): word { if x { raise x; } return 1; }`:                                                 {mach.PushFrame: 0},
		`func f(x): word { g(); g(); g(); return x; }`:                                                    {mach.PushFrame: 1, mach.Spill: 1, mach.Reload: 1, mach.Copy: 0},
		`func f(x): word { return g(x + 1) + x; }`:                                                        {mach.Copy: 0},
		`func f(): word { var c = 100000; g(c); return c; }`:                                              {mach.Spill: 0, mach.Const: 2},
		`func f(a, b): word { tail g(b, a); }`:                                                            {mach.Copy: 3},
	} {
		t.Run(text, func(t *testing.T) { backendtest.Expect(t, backendtest.Hot(allocated(t, text)), counts) })
	}
}

func TestLoopBodies(t *testing.T) {
	for text, counts := range map[string]map[mach.Op]int{
		`func f(c, l): word { if l == 1 { return 1; } g(word[l], c); tail f(c, word[l + 4]); }`: {mach.PushFrame: 0, mach.Spill: 1},
		`func f(p, n): word { g(); do { word[p] = 100000; p += 4; } while p != n; return p; }`:  {mach.Reload: 0, mach.Const: 0, mach.Copy: 0},
	} {
		t.Run(text, func(t *testing.T) { backendtest.Expect(t, allocated(t, text).FindLoops().All[0].Blocks, counts) })
	}
}

func TestSlotsAreReused(t *testing.T) {
	f := allocated(t, `func f(): word { var a = g(); g(); var b = g(a); g(); var c = g(b); g(); return c; }`)
	if f.Frame.Size != 8 {
		t.Errorf("the frame has %d bytes", f.Frame.Size)
	}
}
