package prooftest

import (
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pass/passtest"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/validate"
	"rules_ml/tests/harness"
)

func judgeClosures(t *testing.T, before, after *term.Unit) harness.Result {
	t.Helper()
	return mlcheck(t, store(t, &pipeline.Unit{IR: chain.Nml, Term: before}, &pipeline.Unit{IR: chain.Fml, Term: after})...)
}

const wide = "a b c d e f g"

// The shapes that the pass treats apart from others.
func TestClosuresOfEveryShapeAreAccepted(t *testing.T) {
	source := strings.ReplaceAll(`
		let one = 1 let again = one let list = [ again ] let same = list let cell = ref 0 let floats = [| 1.5 |]
		let id x = x let alias = id let second = alias let computed = let k = 2 in fun x -> x + k
		let hidden x = x let hidden y = hidden (second y) let _ = Array.make 3 cell
		let constants h = let k = 3 in let p = (k, same, fun x -> (x, k)) in let q = p in h q (let r = (1, 2) in (r, r))
		let groups y = let rec a x = b x and b x = a x in let rec c x = d y and d x = c x and e x = e x in (a, c, e)
		let renamed y = let k x = x + y in let l = k in l (k 1)
		let more h y = let k x = h y in (k 1 2, k 1 y, k 1 (h 2 3), id h y 1)
		let long h y = (h 1 2 3 4 5 6 7 y, h 1 2 3 4 5 6 (one + y) (abs y))
		let rec w WIDE = if a then w false b c d e f g else g let v = w let holds = (w, 1)
		let wider WIDE h i j k l m = w WIDE
		let locals h y =
		  let called WIDE = y in let passed WIDE = called WIDE in let closed WIDE = w WIDE in let u = w in
		  let rec loops WIDE = h loops in
		  (passed, passed 1 2 3 4 5 6, passed 1 2 3 4 5 6 7, closed true 2 3 4 5 6 7, u true 2 3 4 5 6 7, (fun WIDE h i j k l m -> y))
		let () = for i = 1 to 2 do incr cell done let () = while !cell > 0 do decr cell done`, "WIDE", wide)
	for _, variant := range []cps.Variant{cps.None, cps.Naive, cps.OnePass} {
		before := cps.Run(passtest.Compile(t, source, chain.Nml), variant)
		after := closure.Provable(before)
		check(t, chain.Fml.Check(after))
		check(t, validate.Closures(before, after))
		if result := judgeClosures(t, before, after); result.Exit != 0 {
			t.Errorf("with --cps=%s: %s", variant, result.Stderr)
		}
	}
}

func TestClosuresAfterCPSAreAccepted(t *testing.T) {
	names := []string{"extraction_idioms", "functions_wider_than_a_closure", "lazy_values_run_once"}
	for _, variant := range []cps.Variant{cps.Naive, cps.OnePass} {
		for _, p := range programs(t) {
			if !*long && !slices.Contains(names, p.Name) {
				continue
			}
			b := separately(0)
			b.Options.CPS = string(variant)
			program := typed(t, b, p)
			for _, u := range append(program.Units, entryOf(t, b, program)) {
				before := advance(t, u, chain.Nml, b.Options)
				if result := mlcheck(t, store(t, before, advance(t, before, chain.Fml, b.Options))...); result.Exit != 0 {
					t.Errorf("%s with --cps=%s: %s", p.Name, variant, result.Stderr)
				}
			}
		}
	}
}

// atFirst makes a fault that changes the first node to pass a test.
func atFirst(test func(*term.Term) bool, change func(*term.Term)) func(*term.Unit) {
	return func(u *term.Unit) {
		done := false
		u.Walk(func(t *term.Term) {
			if !done && test(t) {
				done = true
				change(t)
			}
		})
	}
}

func with(op term.Op, operands int) func(*term.Term) bool {
	return func(t *term.Term) bool { return t.Op == op && len(t.Args) == operands }
}

func TestFaultsOfClosureConversionAreRejected(t *testing.T) {
	swap := func(t *term.Term) { t.Args[0], t.Args[1] = t.Args[1], t.Args[0] }
	isSlot := func(t *term.Term) bool { return t.IsPrim(prim.Captured) }
	// usually puts the pass's usual output in the place of the provable one.
	usually := func(source string) func(*term.Unit) {
		return func(u *term.Unit) { *u = *closure.Run(passtest.Compile(t, source, chain.Nml)) }
	}
	const captures = "let f h a b = h (fun x -> a - b)"
	for _, c := range []struct {
		name, source string
		plant        func(*term.Unit)
	}{
		{"slots in another order", captures, atFirst(with(term.Closure, 2), swap)},
		{"a slot left out", captures, atFirst(with(term.Closure, 2), func(t *term.Term) { t.Args = t.Args[:1] })},
		{"another slot read", captures, atFirst(isSlot, func(t *term.Term) { t.SetImm(1) })},
		{"a sibling for a variable", "let f y = let rec a x = b y and b x = a x in a", atFirst(with(term.Closure, 2), swap)},
		{"a call with another's closure", "let f y z = let a x = y in let b x = z in (a 1, b)", func(u *term.Unit) {
			var last *term.Var
			u.Walk(func(t *term.Term) {
				switch t.Op {
				case term.Let:
					last = t.Vars[0]
				case term.Call:
					t.Args[1] = term.NewRef(last)
				}
			})
		}},
		{"a call of another function", "let a x = 1 let b x = 2 let f y = a y", atFirst(with(term.Call, 1), func(t *term.Term) { t.Sym = "T.b" })},
		{"a wrapper that swaps arguments", "let w " + wide + " = a - b", atFirst(with(term.Call, 7), swap)},
		{"a staged call that swaps them", "let f h y = h 1 2 3 4 5 6 7 (y + 1)", atFirst(with(term.Apply, 7), swap)},
		{"a constant with another field", "let f h = h (1, 2)", atFirst(with(term.Block, 2), swap)},
		{"a mutable block made once", "let f () = ref 1", func(u *term.Unit) {
			u.Defs = append(u.Defs, &term.Def{Name: "T.f.1", Body: u.Funcs[1].Body})
			u.Funcs[1].Body = term.NewGlobal("T.f.1")
		}},
		{"a static mutable block", "let r = ref 1", usually("let r = ref 1")},
		{"cells filled in another order", "let a = read_int () let b = read_int ()", func(u *term.Unit) {
			first, second := u.Funcs[0].Body, u.Funcs[0].Body.Last()
			first.Args[0], second.Args[0] = second.Args[0], first.Args[0]
		}},
		{"a cell that is read and not filled", "let a = read_int () let a = a + 1", atFirst(with(term.SetGlobal, 1), func(t *term.Term) { *t = *t.Args[0] })},
		{"an effect left out", "let () = print_newline ()", func(u *term.Unit) { u.Funcs[0].Body = term.NewInt(0) }},
		{"a jump to the outer loop", "let f h = while h 1 do while h 2 do () done done", func(u *term.Unit) {
			outer := -1
			u.Walk(func(t *term.Term) {
				if t.Op == term.Loop && outer < 0 {
					outer = t.Label()
				} else if t.Op == term.Jump {
					t.SetLabel(outer)
				}
			})
		}},
		{"a global that hides another unit's", "let f l = List.rev l", func(u *term.Unit) {
			u.Defs = append(u.Defs, &term.Def{Name: "Stdlib__List.rev", Body: term.NewInt(0)})
		}},
		{"a global defined twice", "let k = 1", func(u *term.Unit) { u.Defs = append(u.Defs, &term.Def{Name: "T.k", Body: term.NewInt(2)}) }},
		{"an export lost", "let k = 1", func(u *term.Unit) { u.Defs[0].Exported = false }},
	} {
		t.Run(c.name, func(t *testing.T) {
			before := passtest.Compile(t, c.source, chain.Nml)
			after := closure.Provable(passtest.Compile(t, c.source, chain.Nml))
			if result := judgeClosures(t, before, after); result.Exit != 0 {
				t.Fatalf("with no fault: %s", result.Stderr)
			}
			c.plant(after)
			if result := judgeClosures(t, before, after); result.Exit != 1 || !strings.Contains(result.Stderr, "closure is rejected in T") {
				t.Errorf("exit code %d: %s", result.Exit, result.Stderr)
			}
		})
	}
}
