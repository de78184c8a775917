package build

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

func isPrim(p prim.Prim) func(*term.Term) bool { return func(t *term.Term) bool { return t.IsPrim(p) } }

func TestWhatEachPassLeaves(t *testing.T) {
	for _, c := range []struct {
		name, source string
		ir           chain.IR
		node         func(*term.Term) bool
		want         int
	}{
		{"a decision tree tests each part once", `let f a b = match a, b with [], _ -> 1 | _, [] -> 2 | _ :: _, _ :: _ -> 3`, chain.Eml, isOp(term.Match), 2},
		{"the tuple of a match is not built", `let f a b = match a, b with 0, x | x, 0 -> x | _ -> 1`, chain.Eml, isOp(term.Block), 0},
		{"a structure is not built", `module M = struct let x = 1 let y = 2 end let z = M.x + M.y`, chain.Eml, isOp(term.Block), 0},
		{"ints are compared inline", `let f (a : int) b = a < b`, chain.Eml, isPrim(prim.Lt), 1},
		{"a constant constructor is an int", `type t = A | B of int let x = A`, chain.Numbered, isOp(term.Block), 0},
		{"constructors with arguments count from zero", `type t = A | B of int | C | D of int let f x = D x`, chain.Numbered,
			func(t *term.Term) bool { return t.Op == term.Block && t.Tag() == 1 }, 1},
		{"a pattern and a default do not stop uncurrying", `let f (a, b) ?(c = 1) d = a + b + c + d`, chain.Nml,
			func(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) == 3 }, 1},
		{"an effect between arguments does", `let f a = print_int a; fun b -> b`, chain.Nml, isOp(term.Fun), 2},
		{"known calls are direct", `let f a b = a + b let g x = let h y = f x y in h 1 + h 2`, chain.Fml, isOp(term.Apply), 0},
		{"a closure holds its free variables alone", `let k = 1 let f a b c = ignore b; fun x -> x + a + c + k`, chain.Fml,
			func(t *term.Term) bool { return t.Op == term.Closure && len(t.Args) == 2 }, 1},
		{"constant data needs no initialiser", `let l = [ (1, "a"); (2, "b") ]`, chain.Fml, isOp(term.SetGlobal), 0},
		{"a float is boxed only as it leaves", `let f x y = let z = x *. y in z +. z *. x`, chain.Mon, isPrim(prim.Box), 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			if got := check(t, c.source, false).count(c.ir, c.node); got != c.want {
				t.Errorf("%d such nodes in %s, want %d", got, c.ir, c.want)
			}
		})
	}
}

func TestADeadVariableIsNoRoot(t *testing.T) {
	var got [][]string
	check(t, `let f g dead kept = let n = String.length kept in let result = g dead in (result, kept, n)`, false).count(chain.Fminor, func(t *term.Term) bool {
		var names []string
		for _, root := range t.Roots {
			names = append(names, root.Name)
		}
		if names != nil {
			got = append(got, names)
		}
		return false
	})
	if want := [][]string{{"kept"}, {"kept", "result"}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("roots are %v, want %v", got, want)
	}
}
