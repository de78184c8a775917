package place_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/place"
	"rules_ml/compiler/internal/pass/optimize/program"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

// boundLoad picks a load that still has a variable.
func boundLoad(t *term.Term) bool {
	return t.Op == term.Let && t.Args[0].Op == term.Prim && t.Args[0].Prim.Info().Result == prim.AField
}

func boundLength(t *term.Term) bool { return t.Op == term.Let && t.Args[0].IsPrim(prim.StringLength) }

func TestBindings(t *testing.T) {
	ot.Check(t, place.Bindings, map[string]ot.Case{
		"into its branch": {
			Source: `let f c (a, _) = if c then a else 0 let () = show (hide f true (1, 2))`,
			Node:   boundLoad, Before: 1, After: 0,
		},
		"not past a write": {
			Source: `let f r = let a = !r in r := 5; a + 1 let () = show (hide f (ref 1))`,
			Node:   boundLoad, Before: 1, After: 1,
		},
		"not past a call that may allocate": {
			Source: `let f g (a, b, _) = let c = g () in a + b + c let () = show (hide f (fun () -> 1) (1, 2, ""))`,
			Node:   boundLoad, Before: 2, After: 2,
		},
		"past a call, if the block lives on": {
			Source: `let f g p = let a = fst p in let c = g () in c + a + g (ignore (hide p)) let () = show (hide f (fun () -> 1) (1, 2))`,
			Node:   boundLoad, Before: 1, After: 0,
		},
		"past a call that allocates nothing": {
			Source: `let rec g n = if n = 0 then 0 else 1 + g (n - 1) let f n (a, b, _) = let c = g n in a + b + c let () = show (hide f 2 (1, 2, ""))`,
			Node:   boundLoad, Before: 2, After: 0,
		},
		"not past a loop that allocates": {
			Source: `let f s = let n = String.length s in for i = 1 to 3 do ignore (Array.make i 0) done; n + 1 let () = show (hide f "ab")`,
			Node:   boundLength, Before: 1, After: 1,
		},
		"past a loop that does not": {
			Source: `let f s k = let n = String.length s in for i = 1 to k do incr (hide (Obj.magic s)) done; n + 1 let () = show (hide f "ab" 0)`,
			Node:   boundLength, Before: 1, After: 0,
		},
	}, program.Sink)
}
