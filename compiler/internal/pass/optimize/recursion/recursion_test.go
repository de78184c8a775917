package recursion_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/term"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/recursion"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

func TestBuildInPlace(t *testing.T) {
	ot.Check(t, ot.Tidied(recursion.BuildInPlace), map[string]ot.Case{
		"a map": {
			Source: `let rec f = function [] -> [] | x :: l -> (x + 1) :: f l let () = List.iter show (hide f [1; 2; 3])`,
			Node:   ot.Waits, Before: 1, After: 0,
		},
		"two functions": {
			Source: `let rec f = function [] -> [] | x :: l -> x :: g l and g = function [] -> [] | x :: l -> 0 :: x :: f l let () = List.iter show (hide f [1; 2; 3])`,
			Node:   ot.Waits, Before: 2, After: 0,
		},
		"a call in a branch": {
			Source: `let rec f n = n :: (if n = 0 then [] else f (n - 1)) let () = List.iter show (hide f 3)`,
			Node:   ot.Waits, Before: 1, After: 0,
		},
		"an effect after the call": {
			Source: `let rec f = function [] -> [] | x :: l -> let r = f l in show x; x :: r let () = List.iter show (hide f [1; 2])`,
			Node:   ot.Waits, Before: 1, After: 1,
		},
		"the result is looked at": {
			Source: `let rec f = function [] -> [0] | x :: l -> let r = f l in List.length r :: r let () = List.iter show (hide f [1; 2])`,
			Node:   ot.Waits, Before: 1, After: 1,
		},
		"a load after the call, beside a cast": {
			Source: `let rec f = function [] -> [] | p :: l -> let r = f l in fst p :: r let () = List.iter show (hide f [Obj.magic (1, 2)])`,
			Node:   ot.Waits, Before: 1, After: 1,
		},
	})
}

func TestPeelBaseCases(t *testing.T) {
	ot.Check(t, ot.Tidied(recursion.PeelBaseCases), map[string]ot.Case{
		"a tree": {
			Source: `type t = L | N of t * t let rec f = function L -> 1 | N (a, b) -> f a + f b let () = show (hide f (N (L, N (L, L))))`,
			Node:   ot.Op(term.Switch), Before: 1, After: 3,
		},
		"a base case with an effect": {
			Source: `type t = L | N of t * t let rec f = function L -> show 0; 1 | N (a, b) -> f a + f b let () = show (hide f (N (L, L)))`,
			Node:   ot.Op(term.Switch), Before: 1, After: 1,
		},
	})
}
