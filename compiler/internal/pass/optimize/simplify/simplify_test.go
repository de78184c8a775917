package simplify_test

import (
	"fmt"
	"strings"
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
	"rules_ml/compiler/internal/pass/optimize/program"
	"rules_ml/compiler/internal/pass/optimize/simplify"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

func with(on ...program.Switch) func(*program.Program) {
	return ot.Tidied(func(p *program.Program) {
		ot.Only(p, on...)
		for _, d := range p.Code() {
			d.Changed()
		}
	})
}

func callsUnknown(t *term.Term) bool { return t.Op == term.Apply && t.Args[0].Op != term.Global }

func TestFolding(t *testing.T) {
	ot.Check(t, with(program.Inline), map[string]ot.Case{
		"literals": {
			Source: `let g a b = a * b + 1 let f n = n + g 3 4 + g 5 6 let () = show (hide f 1)`,
			Node:   ot.Prim(prim.Mul), Before: 1, After: 0,
		},
		"a division by zero stays": {
			Source: `let g a b = a / b let f n = try g 1 0 + g 4 2 with Division_by_zero -> n let () = show (hide f 1)`,
			Node:   ot.Prim(prim.Div), Before: 1, After: 1,
		},
		"an operand that a branch has found": {
			Source: `let zero c = c = 0 let f (n : int) = let c = compare n 3 in match n with 3 -> Bool.to_int (zero c) | 4 -> Bool.to_int (zero c) | _ -> 9 let () = show (hide f 3); show (hide f 4)`,
			Node:   ot.Prim(prim.Eq), Before: 1, After: 0,
		},
		"a mutable field is read again": {
			Source: `let get r = !r let f n = let r = ref n in hide ignore r; get r + get r let () = show (hide f 1)`,
			Node:   ot.Prim(prim.MutableField), Before: 1, After: 2,
		},
	})
}

func TestSpecialise(t *testing.T) {
	ot.Check(t, with(program.Specialise), map[string]ot.Case{
		"a function that is passed on": {
			Source: `let rec sum g = function [] -> 0 | x :: l -> g x + sum g l let f l = sum (fun x -> x + 1) l let () = show (hide f [1; 2])`,
			Node:   ot.Op(term.LetRec), Before: 0, After: 1,
		},
		"a function that changes": {
			Source: `let rec sum g = function [] -> 0 | x :: l -> g x + sum (fun y -> g y + x) l let f l = sum (fun x -> x + 1) l let () = show (hide f [1; 2])`,
			Node:   ot.Op(term.LetRec), Before: 0, After: 0,
		},
	})
}

func TestFunctors(t *testing.T) {
	ot.Check(t, with(program.Functors), map[string]ot.Case{
		"its argument becomes known": {
			Source: `module F (X : sig val g : int -> int end) = struct let h n = X.g n + 1 end module A = F (struct let g n = n * 2 end) let f n = A.h n let () = show (hide f 4)`,
			Node:   callsUnknown, Before: 2, After: 0,
		},
	})
}

func TestALocalOfAValueGetsNoGlobal(t *testing.T) {
	units := ot.Units(t, `let f = let big = Bytes.create 9 in let a = hide Bytes.length big in let b = hide Bytes.length big in fun k -> a + b + k
		let () = show (f 1)`)
	p := ot.Merge(units, program.Functors)
	ot.Tidy(p)
	emptied := 0
	for _, d := range p.Code() {
		term.Walk(d.Body, func(t *term.Term) {
			if t.IsPrim(prim.SetField) && p.Find(t.Args[0]) != nil && p.Find(t.Args[0]).Label == "big" {
				emptied++
			}
		})
	}
	if emptied != 1 {
		t.Errorf("its cell is emptied %d times", emptied)
	}
	ot.SameOutput(t, units, p.Unit())
}

func TestInliningThatDoublesHasABudget(t *testing.T) {
	var source strings.Builder
	source.WriteString("let f0 g x = g x\n")
	for i := range 40 {
		fmt.Fprintf(&source, "let f%d g x = if x < 0 then f%d g (f%d g x) else x\n", i+1, i, i)
	}
	units := ot.Units(t, source.String()+"let () = show (f40 succ (hide 1))")
	p := ot.Merge(units, program.Switches...)
	ot.Tidy(p)
	for _, d := range p.Code() {
		if size := d.Census().Size; size > 10000 {
			t.Errorf("%s has grown to %d", d.Name, size)
		}
	}
	ot.SameOutput(t, units, p.Unit())
}

func TestARoundRevisitsOnlyWhatSeesAChange(t *testing.T) {
	p := ot.Merge(ot.Units(t, `let rec a n = if n = 0 then 0 else 1 + a (n - 1) let rec b n = if n = 0 then a n else 2 + b (n - 1) + a n
		let rec c n = if n = 0 then 0 else 3 + c (n - 1) let () = show (hide b 1 + hide c 1)`), program.Switches...)
	ot.Tidy(p)
	ot.Tidy(p)
	bodies := map[string]*term.Term{}
	for _, d := range p.Functions() {
		if bodies[d.Name] = d.Body; d.Name == "Test.a" {
			d.Changed()
		}
	}
	simplify.Round(p)
	for _, d := range p.Functions() {
		if copied := d.Body != bodies[d.Name]; copied != (d.Name == "Test.a" || d.Name == "Test.b") {
			t.Errorf("%s: copied is %t", d.Name, copied)
		}
	}
}

func TestAttributesOnInlining(t *testing.T) {
	large := "x * x" + strings.Repeat(" + x lxor (x lsl 3) - x / 5", 40)
	cases := map[string]ot.Case{}
	for name, c := range map[string]struct {
		source        string
		before, after int
	}{
		"a large function stays":          {`let g x = ` + large + ` let f n = g n + g (n + 1)`, 1, 1},
		"unless it asks":                  {`let[@inline] g x = ` + large + ` let f n = g n + g (n + 1)`, 1, 2},
		"or a call does":                  {`let g x = ` + large + ` let f n = (g [@inlined]) n + g (n + 1) + g (n + 2) + hide g 1`, 1, 2},
		"a local one asks":                {`let f n = let[@inline always] g x = ` + large + ` in g n + g (n + 1)`, 1, 2},
		"a small one refuses":             {`let g x = x * x [@@inline never] let f n = n + g 3 + g 4`, 1, 1},
		"one that is called once":         {`let[@inline never] g x = x * x let f n = n + g 3`, 1, 1},
		"a local one refuses":             {`let f n = let g = fun[@inline never] x -> x * x in n + g 3`, 1, 1},
		"a call refuses":                  {`let g x = x * x let f n = n + (g [@inlined never]) 3`, 1, 1},
		"the call of a local one":         {`let f n = let g x = x * x in n + (g [@inlined never]) 3`, 1, 1},
		"a call overrides its function":   {`let[@inline never] g x = x * x let f n = n + (g [@inlined]) 3`, 1, 0},
		"a recursion is not unrolled":     {`let[@inline] rec g x = if x = 0 then 1 else x * g (x - 1) let f n = g n + g 2`, 1, 1},
		"a local one does not make jumps": {`let f n = let[@inline never] g x = x * x in if n > 0 then g 3 else g 4`, 1, 1},
	} {
		cases[name] = ot.Case{Source: c.source + ` let () = show (hide f 1)`, Node: ot.Prim(prim.Mul), Before: c.before, After: c.after}
	}
	ot.Check(t, with(program.Inline, program.Loops), cases)
}
