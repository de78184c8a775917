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
		`func f(x): word { if x & 1 { g(); } else { h(); } if x & 1 { return g(); } return h(); }`,
	} {
		backendtest.Expect(t, improved(t, text).Blocks, map[mach.Op]int{mach.Branch: 1})
	}
}

func TestJoinsForgetOnlyWhatLiesBeforeThem(t *testing.T) {
	for side, want := range map[string]int{"q += 1;": 1, "word[q] = 0;": 2, "g();": 2, "p += q;": 2} {
		f := improved(t, `func f(p, q): word { var x = word[p]; if q == 3 {`+side+`} return x * x * x * x + q + word[p]; }`)
		if got := loads(f.Blocks); got != want {
			t.Errorf("across %q there are %d loads, want %d", side, got, want)
		}
	}
}

// promised returns the loads that run in each turn of a function's loops, once all its loads have a promise.
func promised(t *testing.T, text string, scalar bool) int {
	t.Helper()
	f := backendtest.Select(t, text)
	for _, in := range backendtest.Find(f.Blocks, func(in *mach.Instr) bool { return in.Effect == mach.Reads }) {
		in.Effect, in.Faults, in.Scalar = mach.Pure, true, scalar
	}
	improve.Run(f)
	return len(backendtest.Find(f.FindLoops().All[0].Blocks, func(in *mach.Instr) bool { return in.Faults }))
}

func TestSteadyLoadsLeaveLoops(t *testing.T) {
	const check, collect = "if unlikely i >=u word[a - 4] >> 9 { raise 1; }", "if unlikely %hp <u %limit { g() roots(a) rare; }"
	for _, c := range []struct {
		body   string
		scalar bool
		want   int
	}{
		{check, true, 0},
		{collect + check, true, 0},
		{collect + check, false, 1},
		{"if i & 4 { word[b] = 1;" + check + "} else {" + check + "}", true, 0},
		{"if i & 4 {" + check + "}", true, 1},
		{check + "a += 4;", true, 1},
		{check + "if unlikely b & 1 { raise 1; } i += word[b];", true, 1},
	} {
		if got := promised(t, `func f(a, b, i) { do { word[i] = 0;`+c.body+`i += 2; } while i != 99; }`, c.scalar); got != c.want {
			t.Errorf("%+v: %d loads stay in the loop", c, got)
		}
	}
}

func TestATestBetweenCallsIsCopied(t *testing.T) {
	for text, branches := range map[string]int{
		`if p { g(); } if q { h(); }`:               3,
		`if p { g(); } else { h(); } if q { h(); }`: 2,
		`if p { g(); } if q { word[p] = 0; }`:       2,
		`if unlikely p { g() rare; } if q { h(); }`: 2,
	} {
		f := improved(t, `func f(p, q) {`+text+`word[q] = p; word[q + 4] = p; word[q + 8] = p; word[q + 12] = p; }`)
		backendtest.Expect(t, f.Blocks, map[mach.Op]int{mach.Branch: branches})
	}
}
