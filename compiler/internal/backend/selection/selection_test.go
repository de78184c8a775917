package selection_test

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/mach"
)

func TestShapes(t *testing.T) {
	const ways = `func f(x): word { block a { block b { switch x { 0: a; 1: b; 2: a; `
	const end = `} } return 1; } return 2; }`
	for text, counts := range map[string]map[mach.Op]int{
		`func f(a, b): word { if a == 0 { return b; } tail f(b, a); }`:                         {mach.TailCall: 0, mach.Move: 3},
		`func f(x): word { var e; try { if x { raise x; } } catch e { return e; } return 0; }`: {mach.PushHandler: 0, mach.Raise: 0},
		`func f(x): word { var e; try { return g(x); } catch e { return e; } }`:                {mach.PushHandler: 1, mach.PopHandler: 1, mach.Fork: 1, mach.Catch: 1},
		`func f(x): word { var y = x; var z = 3; return g(y, z); }`:                            {mach.Move: 0, mach.Const: 0},
		`func f(x): word { var y = x; x += 1; return y + x; }`:                                 {mach.Move: 1},
		`func f(x): word { if (x < 1) & (x > -9) { return 1; } return 2; }`:                    {mach.Branch: 2},
		ways + end: {mach.Table: 0, mach.Branch: 2},
		ways + `3: b; 4: a; 5: b; 6: a; 7: b;` + end:    {mach.Table: 1, mach.Branch: 0},
		ways + `3: b; 4: a; 5: b; 6: a; 7000: b;` + end: {mach.Table: 0},
	} {
		t.Run(text, func(t *testing.T) { backendtest.Expect(t, backendtest.Select(t, text).Blocks, counts) })
	}
}

func TestRootsFollowCopies(t *testing.T) {
	f := backendtest.Select(t, `func f(x): word { var y = x; var z = 1; g() roots(y, z); return y + z; }`)
	if roots := backendtest.WithOp(f.Blocks, mach.Call)[0].Site.Roots; !slices.Equal(roots, []mach.Reg{mach.FirstVirtual}) {
		t.Errorf("the roots are %v", roots)
	}
}

func TestOnlyTheUnlikelyBranchIsCold(t *testing.T) {
	f := backendtest.Select(t, `func f(x): word { if unlikely x { if x > 3 { g(); } } return h(); }`)
	if calls := backendtest.WithOp(backendtest.Hot(f), mach.Call); len(calls) != 1 || calls[0].Sym != "h" {
		t.Errorf("%d calls are hot", len(calls))
	}
}
