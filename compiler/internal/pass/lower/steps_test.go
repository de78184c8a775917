package lower_test

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/passtest"
)

var machine = layout.Machine{WordBytes: 4, BigEndian: true}

func text(t *testing.T, u *cminor.Unit) string {
	t.Helper()
	passtest.Check(t, cminor.Check(u))
	var out strings.Builder
	passtest.Check(t, cminor.Print(&out, u))
	return strings.Join(strings.Fields(out.String()), " ")
}

// around gives the text of source's Cminor before and after a step, which must leave its input alone.
func around(t *testing.T, source string, step func(*cminor.Unit, layout.Machine) *cminor.Unit) (before, after string) {
	t.Helper()
	u := lower.Expand(passtest.Compile(t, source, chain.Fminor), lower.Options{Machine: machine})
	before, after = text(t, u), text(t, step(u, machine))
	if text(t, u) != before {
		t.Error("the step has changed its input")
	}
	return before, after
}

func TestMergeTests(t *testing.T) {
	const ten = "(x, x, x, x, x, x, x, x, x)"
	for _, c := range []struct {
		name, source string
		before       int
		// bytes is what each test asks for that is left.
		bytes []string
	}{
		{"small blocks fit in the slack", `let f x = [ x; x; x ]`, 3, []string{"64"}},
		{"a test grows for what follows it", `let f x = let a = ` + ten + ` in let b = ` + ten + ` in (a, b)`, 3, []string{"92"}},
		{"a call uses up the room", `let f g x = let a = [ x ] in g a; [ a ]`, 2, []string{"64", "64"}},
		{"one that never collects does not", `let f x = let a = [ x ] in if compare a a = 0 then [ a ] else []`, 2, []string{"64"}},
		{"a call on one path is enough", `let f g c x = let a = [ x ] in if c then g a; [ a ]`, 2, []string{"64", "64"}},
		{"so is one in an arm", `let f g c x = let a = [ x ] in (match c with 0 -> g a | 1 -> print_int 1 | _ -> ()); [ a ]`, 2, []string{"64", "64"}},
		{"the worst path counts", `let f r c x = let a = ` + ten + ` in if c then r := (x, x, x, x); [ a ]`, 3, []string{"72"}},
		{"a test on one path does not grow for the others", `let f r c x = if c then r := [ x ]; [ x ]`, 2, []string{"64", "64"}},
		{"each turn of a loop tests", `let f r x = r := [ x ]; while x do r := [ x ] done`, 2, []string{"64", "64"}},
		{"so does a handler", `let f g x = let a = [ x ] in try g a with _ -> [ a ]`, 2, []string{"64", "64"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			const test = layout.ReserveSymbol + "("
			before, after := around(t, c.source, lower.MergeTests)
			if strings.Count(before, test) != c.before || strings.Count(after, test) != len(c.bytes) {
				t.Fatalf("want %d tests in\n%s\nand %d in\n%s", c.before, before, len(c.bytes), after)
			}
			for i, call := range strings.Split(after, test)[1:] {
				if !strings.HasPrefix(call, c.bytes[i]+")") {
					t.Errorf("test %d should ask for %s bytes in\n%s", i, c.bytes[i], after)
				}
			}
		})
	}
}

func TestBarriers(t *testing.T) {
	const barrier = layout.SetFieldSymbol + "("
	before, after := around(t, `let f r = r := "static"`, lower.Barriers)
	passtest.Expect(t, before, barrier)
	passtest.Expect(t, after, "!"+barrier, "!%young_start")

	_, after = around(t, `let f r (x : string) = r := x`, lower.Barriers)
	passtest.Expect(t, after, "!"+barrier, "%young_start", layout.RememberedFullSymbol+"(")

	_, after = around(t, `let f r (x : string) = `+strings.Repeat("r := x; ", 503)+"()", lower.Barriers)
	if calls := strings.Count(after, barrier); calls != 3 {
		t.Errorf("%d of 503 stores call the runtime, want 3", calls)
	}
}

func TestRootFrames(t *testing.T) {
	const frames = layout.RootFramesSymbol + "] ="
	for source, want := range map[string]int{
		`let f g x = g (); x`:                     2,
		`let f g = g (); 1`:                       0,
		`let f g = try g (); 1 with _ -> 2`:       3,
		`let f x = try compare x x with _ -> 2`:   0,
		`let f x y = if x = y then [] else x @ y`: 0,
	} {
		_, after := around(t, source, lower.RootFrames)
		passtest.Expect(t, after, "!roots(")
		if got := strings.Count(after, frames); got != want {
			t.Errorf("the newest frame is set %d times, want %d, in\n%s", got, want, after)
		}
	}
}

// A row that says that a primitive is inline is a promise that this package keeps.
func TestEveryInlinePrimitiveHasAnExpansion(t *testing.T) {
	for _, p := range prim.All() {
		imm := 0
		for !p.Accepts(imm) || p.Info().Imm == prim.ImmArrayKind && prim.ArrayKind(imm) == prim.AnyArray {
			imm++
		}
		params := term.NewVars(max(p.Info().Arity, 1))
		body := term.NewIndexed(p, imm, term.NewRefs(params)...)
		f := &term.Func{Name: "T.f", Params: params, Results: []prim.Kind{p.ResultKind(imm)}, Body: body}
		for _, m := range []layout.Machine{machine, {WordBytes: 8}} {
			if err := cminor.Check(lower.Run(&term.Unit{Name: "T", Funcs: []*term.Func{f}}, lower.Options{Machine: m})); err != nil {
				t.Errorf("%s: %v", p, err)
			}
		}
	}
}
