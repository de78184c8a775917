package monadic_test

import (
	"fmt"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/fml"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/passtest"
)

type step = func(*term.Unit) *term.Unit

// after applies the steps to the Fml of source. Each must give well-scoped code.
func after(t *testing.T, source string, steps ...step) *term.Unit {
	t.Helper()
	u := passtest.Compile(t, source, chain.Fml)
	for _, s := range steps {
		u = passtest.Step(t, s, u)
		passtest.Check(t, fml.Check(u))
	}
	return u
}

func TestEachStep(t *testing.T) {
	conditions, name := []step{monadic.Conditions}, []step{monadic.Name}
	unpack, unbox := []step{monadic.Name, monadic.Unpack}, []step{monadic.Name, monadic.Unbox}
	for _, c := range []struct {
		name, source string
		steps        []step
		parts        []string
	}{
		{"a conjunction jumps", `let f a b g = if a && not b then g 1 else g 2`, conditions,
			[]string{"if b%2 then jump[2] else jump[1]", "apply(g%3, 1)", "apply(g%3, 2)", "!not("}},

		{"a call is named, and arithmetic is not", `let f g x = (g x, x + 1)`, name,
			[]string{"let %3 = apply(g%1, x%2) block[0](%3, add(x%2, 1))"}},
		{"an atom is named before a call to its right", `let f g s = String.length s + g ()`, name,
			[]string{"let %3 = string_length(s%2) let %4 = apply(g%1, 0) add(%3, %4)"}},

		{"a slot is read before a call", `let f g a = ignore 0; fun x -> g x + a`, unpack,
			[]string{"= captured[1](", "apply(captured[0]("}},
		{"a slot is read before a handler's body", `let f g a = ignore 0; fun x -> try g x with Exit -> a`, unpack,
			[]string{"= captured[1](", "try"}},
		{"a slot is read before a loop that allocates", `let f r a = ignore 0; fun x -> let r = r 0 in while x do r := [ a ] done`, unpack,
			[]string{"= captured[1](", "loop"}},
		{"not before a tail call", `let f g a = ignore 0; fun x -> if x then g x else a`, unpack, []string{"!= captured"}},
		{"nor if all are needed later", `let f g a = ignore 0; fun x -> g (g x + a)`, unpack, []string{"!= captured"}},
		{"nor if the closure is", `let f g a = let rec go x = go (g x + a) in go`, unpack, []string{"!= captured"}},

		{"a computed float is raw", `let f x = let y = x *. x in y +. y`, unbox, []string{"y%2:float", "!x%1:float"}},
		{"so are a direct call's", `let f x = let sq y = y *. y in sq (x +. 1.) +. 1.`, unbox, []string{"(y%1:float)", ": float"}},
		{"not what a function gives that jumps to a boxed result", `let f r x = let rec a y = if y > 0. then y *. y else b y and b y = !r in a x +. 1.`,
			unbox, []string{"!: float"}},
		{"nor a float that may be something else", `let f c x = let y : float = if c then x *. x else Obj.magic 0 in if c then y +. y else 0.`,
			unbox, []string{"!:float"}},
		{"nor, in one module, what only its type calls a float", `let f c x z = let y : float = if c then x *. x else z in if c then y +. y else 0.`,
			unbox, []string{"!:float"}},

		{"a store of an int has no barrier", `let f r a x = r := Obj.magic (x + 1); a.(0) <- Obj.magic 1; r := a`,
			[]step{monadic.Name, monadic.Unbox, monadic.Stores}, []string{"set_int_field", "array_set[2]", "set_field"}},

		{"an array of unknown kind is tested", `let f a = [| a.(0) |]`, []step{monadic.Name, monadic.Arrays},
			[]string{"tag(a%1)", "array_get[1]", "array_get[3]", "make_array[1]", "array_flatten"}},

		{"a raw number is boxed for a block", `let f x = let y = x *. x in (y, y > 0.)`, []step{monadic.Name, monadic.Unbox, monadic.Box},
			[]string{"let %3 = box[2](y%2) block[0](%3, float_gt(y%2, "}},
		{"the translation boxes every number that it names", `let f x = let y = x *. x in y +. y`, []step{monadic.Translate},
			[]string{"let y%2 = box[2](float_mul(", "box[2](float_add(", "!:float"}},
	} {
		t.Run(c.name, func(t *testing.T) { passtest.Expect(t, passtest.Text(after(t, c.source, c.steps...)), c.parts...) })
	}
}

func TestAWholeProgramsTypesAreBelievedOnlyOfTheUnknown(t *testing.T) {
	for other, want := range map[*term.Term]prim.Kind{term.NewGlobal("T.cell"): prim.Float, term.NewInt(0): prim.Value} {
		x := &term.Var{Kind: prim.Float}
		choice := term.NewIf(term.NewGlobal("T.cell"), term.NewPrim(prim.FloatOfInt, term.NewInt(1)), other)
		main := &term.Func{Name: layout.MainSymbol, Exported: true, Results: []prim.Kind{prim.Value}, Body: term.NewLet(x, choice, term.NewRef(x))}
		u := monadic.Unbox(&term.Unit{Name: "T", Defs: []*term.Def{{Name: "T.cell"}}, Funcs: []*term.Func{main}})
		if got := u.Funcs[0].Body.Vars[0].Kind; got != want {
			t.Errorf("with a %s on the other path, the variable is a %s, want a %s", other.Op, got, want)
		}
	}
}

// crowded has n variables that are all live at once, and then uses each in the form of use.
func crowded(n int, open, use, end string) string {
	var text strings.Builder
	text.WriteString("let f g h =\n")
	for i := range n {
		fmt.Fprintf(&text, "let x%d : string = g %d in\n", i, i)
	}
	text.WriteString(open)
	for i := range n {
		fmt.Fprintf(&text, use, i)
	}
	return text.String() + end
}

func TestRelieve(t *testing.T) {
	const n, kept = 300, 128
	isClear := func(t *term.Term) bool { return t.IsPrim(prim.SetField) && t.Args[1].Op == term.Const }
	for _, c := range []struct {
		name, source string
		parts        []string
	}{
		{"a slot is cleared before the call that takes it", crowded(n, "", "h x%d;\n", "0"), []string{"= mutable_field[0](", "set_field[0](%3, 0)", "apply(h"}},
		{"or else after its last use", crowded(n, "", "h := x%d;\n", "0"), []string{"mutable_field[0](%3))", "set_field[0](%3, 0)"}},
		{"but not inside a loop", crowded(n, `while g 0 = "" do `, "h x%d;\n", "done; 0"), []string{"loop", "mutable_field[171]", "jump", "set_field[0](%3, 0)"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			u := after(t, c.source, monadic.Name, monadic.Unbox, monadic.Relieve)
			passtest.Check(t, mon.Check(u))
			passtest.Expect(t, passtest.Text(u), c.parts...)
			if clears := passtest.Count(u, isClear); clears != n-kept {
				t.Errorf("%d slots are cleared, want %d", clears, n-kept)
			}
		})
	}
}
