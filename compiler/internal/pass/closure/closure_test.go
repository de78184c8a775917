package closure_test

import (
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/nml"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/passtest"
)

func named(t *testing.T, source string) *term.Unit {
	return passtest.Compile(t, source, chain.Nml).MapDefs(term.Open)
}

func TestHoist(t *testing.T) {
	for _, c := range []struct {
		name, source string
		// funs and blocks are those that are still made inside a function.
		funs, blocks int
	}{
		{"a closed function", `let f g = g (fun x -> x + 1)`, 0, 0},
		{"one that uses constants", `let k = [ 1 ] let f g = let l = 2 :: k in let h x = x :: l in g (fun x -> h x)`, 0, 1},
		{"functions that only name each other", `let f g = let rec a x = b x and b x = a x in g a`, 0, 0},
		{"not those that reach a variable through another", `let f g y = let rec a x = b x and b x = a y and c x = c x in g a c`, 2, 0},
		{"nor those between a variable's binder and its use", `let f g y = g (fun a -> ignore (g (fun c -> c)); g (fun b -> y))`, 2, 0},
		{"nor a block with such a function in it", `let f g y = let p = ((fun x -> y), 1) in g (fun x -> p)`, 2, 1},
		{"nor a mutable block", `let f g = let r = ref 0 in g (fun () -> r)`, 1, 1},
		{"nor a block of a global that is computed", `let k = Random.int 2 let f g = let p = (k, 1) in g (fun () -> p)`, 1, 1},
		{"a function may read such a global", `let k = Random.int 2 let f g = g (fun () -> k)`, 0, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := passtest.Step(t, closure.Hoist, named(t, c.source))
			passtest.Check(t, nml.Check(u.MapDefs(term.Close)))
			inside := u.MapDefs(func(body *term.Term) *term.Term {
				if body.Op == term.Fun {
					return body.Last()
				}
				return nil
			})
			funs, blocks := passtest.Count(inside, passtest.Is(term.Fun)), passtest.Count(inside, passtest.Is(term.Block))
			if funs != c.funs || blocks != c.blocks {
				t.Errorf("%d functions and %d blocks are left, want %d and %d", funs, blocks, c.funs, c.blocks)
			}
		})
	}
}

func TestMarkCalls(t *testing.T) {
	for _, c := range []struct {
		name, source   string
		calls, applies int
	}{
		{"a full call", `let f a b = a + b let g x = f x x`, 1, 0},
		{"a partial one", `let f a b = a + b let g x = f x`, 0, 1},
		{"one with more arguments", `let f a = a let g h x = f h x`, 1, 1},
		{"second names", `let f a = a let h = f let g y = let k x = h y in let l = k in l 1`, 2, 0},
		{"a parameter", `let g f x = f x`, 0, 1},
		{"another unit's function", `let g l = List.rev l`, 0, 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := passtest.Step(t, closure.MarkCalls, named(t, c.source))
			calls, applies := passtest.Count(u, passtest.Is(term.Call)), passtest.Count(u, passtest.Is(term.Apply))
			if calls != c.calls || applies != c.applies {
				t.Errorf("%d calls and %d applications, want %d and %d", calls, applies, c.calls, c.applies)
			}
		})
	}
}

// Only the optimiser makes mutable variables.
func TestAVariableThatChangesIsNoKnownFunction(t *testing.T) {
	f, x := &term.Var{Mutable: true}, &term.Var{}
	body := term.NewLet(f, term.NewFun([]*term.Var{x}, term.NewRef(x)),
		term.NewSeq(term.NewAssign(f, term.NewGlobal("U.g")), term.NewApply(term.NewRef(f), term.NewInt(1))))
	u := closure.Run(&term.Unit{Name: "T", Main: term.Close(body)})
	passtest.Check(t, fml.Check(u))
	passtest.Expect(t, passtest.Text(u), "apply(", "!call ")
}

func TestNarrow(t *testing.T) {
	const wide = `a b c d e f g = a + b + c + d + e + f + g`
	for _, c := range []struct {
		name, source string
		wrappers     int
	}{
		{"a function that is only called has no wrapper", `let k x = let w ` + wide + ` + x in w 1 2 3 4 5 6 7`, 0},
		{"an exported one has", `let w ` + wide, 1},
		{"two uses share one", `let k x = let w ` + wide + ` + x in (w, w, w 1 2 3 4 5 6 7)`, 1},
		{"one with no name has one", `let k h x = h (fun a b c d e f g -> x)`, 1},
		{"a long application is staged", `let k h = h 1 2 3 4 5 6 7 8 9 10 11 12 13`, 0},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := passtest.Step(t, closure.Narrow, closure.MarkCalls(named(t, c.source)))
			wrappers := passtest.Count(u, func(t *term.Term) bool { return t.Op == term.Fun && len(t.Vars) == layout.MaxApply })
			if wrappers != c.wrappers {
				t.Errorf("%d wrappers, want %d", wrappers, c.wrappers)
			}
			passtest.Check(t, fml.Check(closure.Convert(u)))
		})
	}
}

func TestConvert(t *testing.T) {
	u := passtest.Step(t, closure.Convert, named(t, `
		let table = [ 1 ] let count = ref (Random.int 2)
		let f a b c = ignore b; let k = 1 in let rec go x = if x then go false else fun y -> y + c + a + k in go`))
	passtest.Check(t, fml.Check(u))
	passtest.Expect(t, passtest.Text(u), "def T.table = block[0](1, 0)", "set_global T.count", "closure T.f.1(c%3, a%1, k%4)",
		"apply(go%2, 0)", "closure T.f.2(captured[0](go%2), captured[1](go%2), captured[2](go%2))", "!call ")
}

func TestSweep(t *testing.T) {
	u := closure.Convert(closure.MarkCalls(closure.Hoist(named(t, `let f y = let unused x = x in let called x = x in called y`))))
	swept := passtest.Step(t, closure.Sweep, u)
	passtest.Check(t, fml.Check(swept))
	if len(u.Funcs)-len(swept.Funcs) != 1 || len(u.Defs)-len(swept.Defs) != 2 {
		t.Errorf("one function and two closures should go from\n%s\nwhich became\n%s", passtest.Text(u), passtest.Text(swept))
	}
}
