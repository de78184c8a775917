package arrange_test

import (
	"testing"

	"rules_ml/compiler/internal/backend/arrange"
	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/backend/regalloc"
)

func arranged(t *testing.T, text string) *mach.Func {
	t.Helper()
	f := backendtest.Select(t, text)
	f = regalloc.Run(f, improve.Run(f), ppc32.Target.Convention())
	arrange.Tidy(f, ppc32.Target.Convention())
	arrange.LayOut(f)
	return f
}

func TestHotCodeComesFirstAndNeverJumps(t *testing.T) {
	for _, text := range []string{
		`func f(l, n): word { if l == 1 { return n; } tail f(word[l + 4], n + 2); }`,
		`func f(p, n) { while p != n { if unlikely word[p] { g(p); } p += 4; } }`,
		`func f(x): word { if x > 9 { raise x; } if x { x = x * 5; } else { x = x * 7; } return x; }`,
	} {
		f := arranged(t, text)
		hot := backendtest.Hot(f)
		for i, b := range hot {
			if b.ID != i || len(b.Succs) > 0 && b.Succs[len(b.Succs)-1].ID != i+1 {
				t.Errorf("%s: block %d is out of place, or jumps", text, b.ID)
			}
		}
	}
}

func TestValuesAreComputedWhereTheyAreWanted(t *testing.T) {
	f := arranged(t, `func f(p): word { var x, y = word[p], word[p + 4]; tail g(x, y); }`)
	backendtest.Expect(t, f.Blocks, map[mach.Op]int{mach.Copy: 0})
}

func TestEqualRaisesAreShared(t *testing.T) {
	f := arranged(t, `func f(a, b): word { if a { raise h; } if b { raise h; } if a + b { raise g; } return 1; }`)
	backendtest.Expect(t, f.Blocks, map[mach.Op]int{mach.Raise: 2})
}
