package build

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
)

// The optimiser can see through neither of these.
const opaque = `let hide = Sys.opaque_identity let keep f = ignore (Sys.opaque_identity f) `

func callsUnknown(t *term.Term) bool { return t.Op == term.Apply && t.Args[0].Op != term.Global }

func waitsForCall(t *term.Term) (waits bool) {
	if t.Op == term.Let {
		term.Walk(t.Args[0], func(t *term.Term) { waits = waits || t.Op == term.Apply })
	}
	return waits
}

func hasParameters(n int) func(*term.Term) bool {
	return func(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) == n }
}

// removals gives, for each optimisation, a program and the nodes that it should make fewer.
var removals = map[string]struct {
	source string
	node   func(*term.Term) bool
}{
	"inline": {`let double x = x + x let () = keep (fun a -> double a + double (a + 1))`, isOp(term.Apply)},
	"functors": {`module F (X : sig val f : int -> int end) = struct let rec g n = if n = 0 then 0 else X.f n * g (n - 1) end
		module A = F (struct let f = succ end) module B = F (struct let f = pred end) let () = keep A.g; keep B.g`, callsUnknown},
	"specialise": {`let rec sum f = function [] -> 0 | x :: l -> f x * sum f l let () = keep (sum succ); keep (sum pred)`, callsUnknown},
	"loops":      {`let () = keep (fun n -> let rec go i = if i > n then i else go (i + i + 1) in 1 + go 0)`, isOp(term.Apply)},
	"refs":       {`let () = keep (fun n -> let s = ref 0 in for i = 1 to n do s := !s + i done; !s)`, isOp(term.Block)},
	"cases":      {`let () = keep (fun n -> match (if n > 0 then Some n else None) with Some m -> m | None -> 7)`, isOp(term.Block)},
	"lift":       {`let () = keep (fun k -> let rec go n = if n = 0 then k else k * go (n - 1) in go 5 + go 6)`, isOp(term.LetRec)},
	"arguments":  {`let rec f proof a b = if a = 0 then b else a * f proof (a - 1) b let () = keep (fun x -> f (hide ()) x x + f () 1 x)`, hasParameters(3)},
	"defaults":   {`let rec f ?(sum = 0) n = if n = 0 then sum else 1 + f ~sum:(sum + n) (n - 1) let () = keep (fun n -> f n)`, isOp(term.Block)},
	"arity": {`let rec f n = if hide n = 0 then fun x -> x else fun x -> 2 * f (n - 1) x let () = keep (fun a -> f a 1 + f 2 a)`,
		func(t *term.Term) bool { return t.Op == term.Fun && t.Last().Op != term.Fun && len(t.Vars) == 1 }},
	"tuples":  {`let rec f n = if n = 0 then (0, 1) else let a, b = f (n - 1) in (b, a + b) let () = keep (fun n -> fst (f n) + snd (f 3))`, isOp(term.Block)},
	"compare": {`let () = keep (fun a b -> a = b)`, func(t *term.Term) bool { return t.Op == term.Fun && t.Last().IsPrim(prim.Equal) }},
	"trmc":    {`let rec even = function [] -> [] | x :: l -> x :: odd l and odd = function [] -> [] | x :: l -> (x + 1) :: even l let () = keep even`, waitsForCall},
	"peel": {`type t = L | N of t * t let rec size = function L -> 1 | N (a, b) -> size a + size b let () = keep (fun t -> size t + size t)`,
		func(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) == 1 && t.Last().Op == term.Switch }},
	"raises":  {`let () = keep (fun a -> try for i = 0 to 9 do if a.(i) = 0 then raise Exit done; 0 with Exit -> 1)`, isOp(term.Try)},
	"classes": {`let table = Array.make (hide 3) "a" let at a i = a.(i) let () = keep (fun i -> String.length (at table i))`, func(t *term.Term) bool { return t.IsPrim(prim.ArrayGet) && prim.ArrayKind(t.Imm()) == prim.AnyArray }},
	"naturals": {`type nat = O | S of nat let rec up n = if n = 0 then O else S (up (n - 1)) let rec down = function O -> 0 | S n -> 2 + down n
		let () = keep (fun n -> down (up n))`, isOp(term.Block)},
	"sink": {`let () = keep (fun c (a, _) -> if c then a else 0)`, func(t *term.Term) bool { return t.Op == term.Let && t.Args[0].IsPrim(prim.Field) }},
}

func TestEachOptimisationRemovesWhatItShould(t *testing.T) {
	for _, name := range pipeline.Optimisations {
		t.Run(name, func(t *testing.T) {
			c, known := removals[name]
			if !known {
				t.Fatal("no program shows this optimisation")
			}
			with, without := check(t, opaque+c.source, true).count(chain.Nml, c.node), check(t, opaque+c.source, true, name).count(chain.Nml, c.node)
			if with >= without {
				t.Errorf("%d such nodes with it, and %d without", with, without)
			}
		})
	}
}

func TestNaturalsStayBlocksWhereAProgramCouldTell(t *testing.T) {
	for _, use := range []string{"Hashtbl.hash n", "Obj.tag (Obj.repr n)", "n == up 1", "hide n", "(Obj.magic n : int) + 1"} {
		source := opaque + `type nat = O | S of nat let rec up n = if n = 0 then O else S (up (n - 1))
			let () = keep (fun i -> let n = up i in keep (` + use + `))`
		if check(t, source, true).count(chain.Nml, isOp(term.Block)) == 0 {
			t.Errorf("no block is left beside %s", use)
		}
	}
}

func TestUnreachedCodeIsDropped(t *testing.T) {
	u := check(t, `let rec unused n = unused n let () = print_string "x"`, true).unit(chain.Nml)
	if slices.ContainsFunc(u.Defs, func(d *term.Def) bool { return naming.UnitOf(d.Name) == "Test" && d.Body.Op == term.Fun }) {
		t.Error("a function of Test remains")
	}
}
