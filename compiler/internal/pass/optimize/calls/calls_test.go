package calls_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/calls"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/program"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

func hasParameters(n int) ot.Node {
	return func(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) == n }
}

func hasRawParameter(t *term.Term) bool { return t.Op == term.Fun && t.Vars[0].Kind.Raw() }

func TestTrimArguments(t *testing.T) {
	ot.Check(t, ot.Tidied(calls.TrimArguments), map[string]ot.Case{
		"one that is only passed on": {
			Source: `let rec g proof a b = if a = 0 then b else a * g proof (a - 1) b let f n = g (hide n) n n let () = show (hide f 3)`,
			Node:   hasParameters(3), Before: 1, After: 0,
		},
		"one that is always the same": {
			Source: `let rec g k a = if a = 0 then k else a * g k (a - 1) let f n = g 7 n + g 7 2 let () = show (hide f 3)`,
			Node:   hasParameters(2), Before: 1, After: 0,
		},
		"a function that escapes": {
			Source: `let g proof a = a + 1 let f n = g n n + hide g 1 2 let () = show (hide f 3)`,
			Node:   hasParameters(2), Before: 1, After: 1,
		},
		"the only one is a float": {
			Source: `let fuel = ref 2 let rec g (x : float) = if !fuel = 0 then 0 else (decr fuel; 1 + g x) let f n = g (float n) let () = show (hide f 3)`,
			Node:   hasRawParameter, Before: 1, After: 0,
		},
	})
}

func TestRaiseArities(t *testing.T) {
	ot.Check(t, ot.Tidied(calls.RaiseArities), map[string]ot.Case{
		"every caller applies the result": {
			Source: `let g c = if c then succ else pred let f n = g (n > 0) n + g (n < 0) n let () = show (hide f 3)`,
			Node:   hasParameters(2), Before: 0, After: 1,
		},
		"one caller keeps the result": {
			Source: `let g c = show 1; if c then succ else pred let f n = let h = g (n > 0) in h n + h 1 + g true n let () = show (hide f 3)`,
			Node:   hasParameters(2), Before: 0, After: 0,
		},
		"the result comes out of a try": {
			Source: `let g c = try if hide c then fun _ -> raise Exit else pred with Exit -> succ let f n = try g (n > 0) n with Exit -> 0 let () = show (hide f 3)`,
			Node:   hasParameters(2), Before: 0, After: 0,
		},
	})
}

func TestLiftFunctions(t *testing.T) {
	ot.Check(t, ot.Tidied(calls.LiftFunctions), map[string]ot.Case{
		"one that is only called": {
			Source: `let f k = let rec go n = if n = 0 then k else k * go (n - 1) in go 2 + go 3 let () = show (hide f 3)`,
			Node:   ot.Op(term.LetRec), Before: 1, After: 0,
		},
		"one that is passed on": {
			Source: `let f k = let rec go n = if n = 0 then k else k * go (n - 1) in hide go 2 let () = show (hide f 3)`,
			Node:   ot.Op(term.LetRec), Before: 1, After: 1,
		},
		"a sibling keeps its variables to itself": {
			Source: `let f a b = let rec g n = if n = 0 then a else h n + g (n - 1) and h n = if n = 0 then b else 1 + h (n - 1) in g 2 + h 3 let () = show (hide f 1 2)`,
			Node:   hasParameters(3), Before: 0, After: 1,
		},
	})
}

func TestSpreadArguments(t *testing.T) {
	ot.Check(t, ot.Tidied(calls.SpreadArguments), map[string]ot.Case{
		"a pair that is taken apart": {
			Source: `let g (a, b) = a - b let f n = g (n, 1) + g (2, n) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 2, After: 0,
		},
		"a pair that is kept": {
			Source: `let g p = fst (hide p) + snd p let f n = g (n, 1) + g (2, n) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 2, After: 2,
		},
		"a placeholder that is not read": {
			Source: `let g c p = if c then fst p + snd p else 0 let f n = g true (n, 1) + g false (hide (Obj.magic 0)) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
	})
}

func TestSpreadResults(t *testing.T) {
	ot.Check(t, ot.Tidied(calls.SpreadResults), map[string]ot.Case{
		"through a tail call": {
			Source: `let g n = (n, n + 1) let h n = if n > 0 then g n else (0, n) let f n = let a, b = h n in a * b let () = show (hide f 3); show (hide f 0)`,
			Node:   ot.Op(term.Block), Before: 2, After: 0,
		},
		"one caller keeps the pair": {
			Source: `let g n = (n, n + 1) let f n = fst (g n) + snd (hide (g 1)) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
	})
}

func TestSplitDefaults(t *testing.T) {
	for source, wrappers := range map[string]int{
		`let f ?(k = 1) n = n * k let () = show (f 2 + f ~k:3 4)`:         1,
		`let f ?(k = show 1; 1) n = n * k let () = show (f 2 + f ~k:3 4)`: 0,
	} {
		units := ot.Units(t, source)
		p := ot.Merge(units, program.Inline)
		calls.SplitDefaults(p)
		p.Shake()
		if found := ot.Count(p, hasParameters(2)) - 1; found != wrappers {
			t.Errorf("%d wrappers in %s", found, source)
		}
		ot.SameOutput(t, units, p.Unit())
	}
}
