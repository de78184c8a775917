package represent_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/program"
	"rules_ml/compiler/internal/pass/optimize/represent"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

func choose(on ...program.Switch) func(*program.Program) {
	return ot.Tidied(func(p *program.Program) {
		ot.Only(p, on...)
		represent.Choose(p)
	})
}

const nat = `type nat = O | S of nat let rec down k = function O -> k | S n -> down (k + 1) n `

func anyArray(t *term.Term) bool {
	return t.IsPrim(prim.ArrayGet) && prim.ArrayKind(t.Imm()) == prim.AnyArray
}

// counts picks the functions that start by giving their twin a count of 0.
func counts(t *term.Term) bool {
	return t.Op == term.Fun && t.Last().Op == term.Apply && len(t.Last().Args) == len(t.Vars)+2 && t.Last().Last().Op == term.Const
}

func TestNaturals(t *testing.T) {
	ot.Check(t, choose(program.Naturals, program.TRMC), map[string]ot.Case{
		"only matched": {
			Source: nat + `let rec up n = if n = 0 then O else S (up (n - 1)) let f n = down 0 (up n) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 1, After: 0,
		},
		"compared": {
			Source: nat + `let rec up n = if n = 0 then O else S (up (n - 1)) let f n = compare (up n) (S (S O)) let () = show (hide f 3); show (hide f 2); show (hide f 0)`,
			Node:   ot.Op(term.Block), Before: 1, After: 0,
		},
		"hashed": {
			Source: nat + `let rec up n = if n = 0 then O else S (up (n - 1)) let f n = Hashtbl.hash (up n) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
		"compared physically": {
			Source: nat + `let rec up n = if n = 0 then O else S (up (n - 1)) let f n = Bool.to_int (up n == up n) let () = show (hide f 3)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
		"every sum has a bound": {
			Source: nat + `let rec up n k = if n = 0 then k else up (n - 1) (S k) let f n = down 0 (up n O) let () = show (hide f 3)`,
			Node:   ot.Prim(prim.Raise), Before: 0, After: 1,
		},
		"counted from the start": {
			Source: nat + `let rec up n = if n = 0 then O else S (up (n - 1)) let f n = 1 + down 0 (up n) let () = show (hide f 3)`,
			Node:   counts, Before: 0, After: 1,
		},
		"a tail call of a continuation": {
			Source: nat + `let rec up n k = if n = 0 then k () else S (up (n - 1) k) let f n = 1 + down 0 (up n (fun () -> O)) let () = show (hide f 3); show (hide f 0)`,
			Node:   counts, Before: 0, After: 0,
		},
	})
}

func TestClasses(t *testing.T) {
	ot.Check(t, choose(program.Classes), map[string]ot.Case{
		"an array of strings": {
			Source: `let at a i = a.(i) let f n = String.length (at (Array.make n "ab") 0) let () = show (hide f 3)`,
			Node:   anyArray, Before: 1, After: 0,
		},
		"arrays of strings and of floats": {
			Source: `let at a i = a.(i) let f n = String.length (at (Array.make n "ab") 0) + truncate (at (Array.make n 2.) 0) let () = show (hide f 3)`,
			Node:   anyArray, Before: 1, After: 1,
		},
		"a store of an int": {
			Source: `let put r x = r := x let f n = let r = ref 0 in put r (n + 1); !r + 1 let () = show (hide f 3)`,
			Node:   ot.Prim(prim.SetField), Before: 1, After: 0,
		},
		"a store of an int or a block": {
			Source: `let put r x = r := x let f n = let r = ref None in put r (Some n); Option.get !r let () = show (hide f 3)`,
			Node:   ot.Prim(prim.SetField), Before: 1, After: 1,
		},
	})
}

func TestGuardComparisons(t *testing.T) {
	ot.Check(t, ot.Tidied(represent.GuardComparisons), map[string]ot.Case{
		"equality tests one operand": {
			Source: `let f a b = Bool.to_int (a = b) let () = show (hide f None (Some 1)); show (hide f (Some 1) (Some 1)); show (hide f 1 1)`,
			Node:   ot.Prim(prim.IsInt), Before: 0, After: 1,
		},
		"order tests both": {
			Source: `let f a b = compare a b let () = show (hide f None (Some 1)); show (hide f (Some 1) None); show (hide f 1 2)`,
			Node:   ot.Prim(prim.IsInt), Before: 0, After: 2,
		},
	})
}
