package local_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/local"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/program"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

// everywhere applies a rewrite to each def, and tidies up.
func everywhere(rewrite func(*program.Program, *program.Def)) func(*program.Program) {
	return ot.Tidied(func(p *program.Program) {
		for _, d := range p.Code() {
			rewrite(p, d)
		}
	})
}

func TestMakeLoops(t *testing.T) {
	ot.Check(t, everywhere(func(_ *program.Program, d *program.Def) { local.MakeLoops(d) }), map[string]ot.Case{
		"tail calls of itself": {
			Source: `let rec f n k = if n = 0 then k else f (n - 1) (k + n) let () = show (hide f 4 0)`,
			Node:   ot.Op(term.Loop), Before: 0, After: 1,
		},
		"a call in a try is no tail call": {
			Source: `let rec f n = if n = 0 then raise Exit else try f (n - 1) with Exit -> n let () = show (hide f 3)`,
			Node:   ot.Op(term.Loop), Before: 0, After: 0,
		},
		"a call in a closure is no tail call": {
			Source: `let rec f n = if n = 0 then 1 else hide (fun () -> f (n - 1)) () let () = show (hide f 3)`,
			Node:   ot.Op(term.Loop), Before: 0, After: 0,
		},
		"a chain of local functions becomes labels at once": {
			Source: `let f n = let a x = x * n in let b x = if x > 1 then a x else a 7 in if n > 2 then b n else b 1 let () = show (hide f 3); show (hide f 0)`,
			Node:   ot.Op(term.Join), Before: 0, After: 2,
		},
		"calls that return to two places": {
			Source: `let f n = let a x = x * n in if n > 2 then a n else 1 + a 1 let () = show (hide f 3); show (hide f 0)`,
			Node:   ot.Op(term.Join), Before: 0, After: 0,
		},
	})
}

func TestShortenRaises(t *testing.T) {
	ot.Check(t, everywhere(local.ShortenRaises), map[string]ot.Case{
		"a handler of its own exception": {
			Source: `exception E let f n = try if n = 0 then raise E else 10 / (n - 1) with E -> 7 let () = show (hide f 0); show (hide f 3)`,
			Node:   ot.Op(term.Try), Before: 1, After: 0,
		},
		"a primitive may raise it": {
			Source: `let f n = try if n = 0 then raise Division_by_zero else 10 / (n - 1) with Division_by_zero -> 7 let () = show (hide f 0); show (hide f 1)`,
			Node:   ot.Op(term.Try), Before: 1, After: 1,
		},
		"a call may raise it": {
			Source: `exception E let f g n = try if n = 0 then raise E else g n with E -> 7 let () = show (hide f (fun _ -> 1) 0); show (hide f (fun _ -> hide raise E) 1)`,
			Node:   ot.Op(term.Try), Before: 1, After: 1,
		},
		"a raise in a closure stays": {
			Source: `exception E let f n = (try hide (fun () -> if n = 0 then raise E else n) with E -> fun () -> 1) () let () = show (hide f 2)`,
			Node:   ot.Op(term.Jump), Before: 0, After: 0,
		},
	})
}

func TestUnboxRefs(t *testing.T) {
	ot.Check(t, everywhere(func(_ *program.Program, d *program.Def) { local.UnboxRefs(d) }), map[string]ot.Case{
		"a counter": {
			Source: `let f n = let s = ref 0 in for i = 1 to n do s := !s + i done; !s let () = show (hide f 4)`,
			Node:   ot.Op(term.Block), Before: 1, After: 0,
		},
		"a record of floats": {
			Source: `type p = { mutable x : float; y : float } let f n = let p = { x = float n; y = 2. } in p.x <- p.x *. p.y; truncate p.x let () = show (hide f 4)`,
			Node:   ot.Prim(prim.MakeFloats), Before: 1, After: 0,
		},
		"a closure captures it": {
			Source: `let f n = let s = ref n in hide (fun () -> incr s) (); !s let () = show (hide f 4)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
		"a cast reads a field that it lacks": {
			Source: `let f n = let s = ref n in if n < 0 then snd (Obj.magic s) else !s let () = show (hide f 4)`,
			Node:   ot.Op(term.Block), Before: 1, After: 1,
		},
	})
}

func TestFuseCases(t *testing.T) {
	ot.Check(t, everywhere(local.FuseCases), map[string]ot.Case{
		"an option that is matched at once": {
			Source: `let f n = match (if n > 0 then Some n else None) with Some m -> m | None -> 7 let () = show (hide f 0); show (hide f 2)`,
			Node:   ot.Op(term.Block), Before: 1, After: 0,
		},
		"the subject is used in the arms": {
			Source: `let f a b = let c = if a > 0 then 5 else b in let odd = match c with 5 -> false | 6 -> true | _ -> Obj.magic c in if odd then c + 1 else c + 2 let () = show (hide f 1 2); show (hide f 0 6); show (hide f 0 0); show (hide f 0 1)`,
			Node:   ot.Op(term.If), Before: 2, After: 2,
		},
		"the subject is needed after its test": {
			Source: `let f n = let o = if n > 0 then Some n else None in let k = match o with Some m -> m | None -> 7 in k + List.length (Option.to_list (hide o)) let () = show (hide f 0); show (hide f 2)`,
			Node:   ot.Op(term.Switch), Before: 1, After: 1,
		},
	})
}

func TestSpreadJumps(t *testing.T) {
	ot.Check(t, everywhere(local.SpreadJumps), map[string]ot.Case{
		"a pair that a loop takes apart": {
			Source: `let f n = let rec go p = if fst p > n then snd p else go (fst p + 1, snd p + n) in go (n - 3, n) let () = show (hide f 5)`,
			Node:   ot.Op(term.Block), Before: 2, After: 0,
		},
		"a pair that is also kept elsewhere": {
			Source: `let f n = let first = (n - 3, n) in let rec go p = if fst p > 0 then Bool.to_int (p == first) else go (fst p + 1, n) in go first let () = show (hide f 5)`,
			Node:   ot.Op(term.Block), Before: 2, After: 2,
		},
	}, program.Inline, program.Loops)
}
