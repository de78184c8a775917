package cam_test

import (
	"errors"
	"os"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/cam/camvm"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

var builder *build.Builder

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "cache")
	if err != nil || os.Setenv("ML_CACHE", folder) != nil {
		panic("no folder for the cache")
	}
	defer func() { _ = os.RemoveAll(folder) }()
	builder = &build.Builder{Options: pipeline.Defaults(), Cache: cache.Open()}
	m.Run()
}

func compile(t *testing.T, source string) *build.Program {
	t.Helper()
	p, err := builder.Check([]pipeline.Source{{Path: "t.ml", Data: []byte(source)}})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func translate(t *testing.T, source string) *pipeline.Unit {
	t.Helper()
	units, err := builder.Modules(compile(t, source), chain.CAM)
	if err != nil {
		t.Fatal(err)
	}
	return units[0]
}

// The code is what the rules of Boutin's figure 6 give, with the return that
// Strecker puts at the end of each body.
func TestThePapersCode(t *testing.T) {
	for source, want := range map[string]string{
		"3":                           "quote 3",
		"2 + 3":                       "push; quote 2; swap; quote 3; cons; add",
		"(1, 2)":                      "push; quote 1; swap; quote 2; cons",
		"fun x -> fun y -> x":         "cur(cur(fst; snd; return); return)",
		"fun p -> fst p + 1":          "cur(push; snd; fst; swap; quote 1; cons; add; return)",
		"(fun v -> v) 3":              "push; cur(snd; return); swap; quote 3; cons; app",
		"fun b -> if b then 1 else 2": "cur(push; snd; branch(quote 1; return, quote 2; return); return)",
		"let f = fun n -> n + 2 in f 3": "push; cur(push; snd; swap; quote 2; cons; add; return); cons; " +
			"push; snd; swap; quote 3; cons; app",
		"let rec f = fun x -> f x in f": "push; quote 0; cons; push; cur(push; fst; snd; swap; snd; cons; app; return); swap; rplac; snd",
	} {
		defs := translate(t, "let it = "+source).CAM.Defs
		if got, _ := defs[len(defs)-1].Code.Abridge(1000); got != want {
			t.Errorf("%s\n got %s\nwant %s", source, got, want)
		}
	}
}

func run(t *testing.T, source string, world interp.Config) (string, error) {
	t.Helper()
	var output strings.Builder
	world.Stdout, world.Stderr = &output, &output
	_, err := builder.Eval(compile(t, source), chain.CAM, world)
	return output.String(), err
}

func checkValues(t *testing.T, world interp.Config, values map[string]string) {
	for source, want := range values {
		if got, err := run(t, "let () = print_int ("+source+")", world); got != want || err != nil {
			t.Errorf("%s gives %q, %v; want %s", source, got, err, want)
		}
	}
}

// These are the expressions that Strecker evaluates.
func TestThePapersValues(t *testing.T) {
	const parity = "let rec even = fun n -> n = 0 || odd (n - 1) and odd = fun n -> n <> 0 && even (n - 1) in "
	checkValues(t, interp.Config{}, map[string]string{
		"2 + 3":                               "5",
		"(fun x -> fun y -> x) 2 3":           "2",
		"(fun v -> v) 3":                      "3",
		"(fun x -> fun y -> x * y) (1 + 2) 4": "12",
		"(fun f -> f 2) ((fun x -> fun y -> x * y) 3)":                                                          "6",
		"let rec f = fun n -> n + 1 in (fun g -> f 3) (fun m -> m + 2)":                                         "4",
		"let rec f = fun n -> n + 1 in (fun f -> f 3) (fun m -> m + 2)":                                         "5",
		"let rec f = fun n -> n + 1 in (let rec g = fun n -> n + 2 in let rec f = fun n -> n + 3 in f 4) + f 4": "12",
		"let rec fac n = if n = 0 then 1 else n * fac (n - 1) in fac 5":                                         "120",
		parity + "Bool.to_int (even 7)":                                                                         "0",
		parity + "Bool.to_int (odd 7)":                                                                          "1",
	})
}

// The stack is too small for any of these to save something at each turn.
func TestControlInLittleSpace(t *testing.T) {
	checkValues(t, interp.Config{StackBytes: 4096}, map[string]string{
		"let rec a n = if n = 0 then 1 else b (n - 1) and b n = c n and c n = a n in a 10000":                             "1",
		"let rec f = function 0, 0 -> 2 | (0, n | n, _) -> f (n - 1, 0) in f (0, 10000)":                                  "2",
		"let rec f n = try if n = 0 then 3 else raise Exit with Exit -> f (n - 1) in f 10000":                             "3",
		"let rec f n = match 1 / n with _ -> f (n - 1) | exception Division_by_zero -> 4 in f 10000":                      "4",
		"let n = ref 0 in for i = 1 to 100 do for j = i to 100 do incr n done done; !n":                                   "5050",
		"let rec f n = 1 + f n in try f 0 with Stack_overflow -> 6":                                                       "6",
		"try (match 0 with n -> failwith \"outside\" | exception Failure _ -> 0) with Failure text -> String.length text": "7",
	})
}

func TestEnds(t *testing.T) {
	if got, err := run(t, `let () = print_string "a"; raise Not_found`, interp.Config{}); err != nil || got != "aFatal error: exception Not_found\n" {
		t.Errorf("an escaping exception gives %q, %v", got, err)
	}
	if _, err := run(t, "let () = while true do () done", interp.Config{Fuel: 10000}); !errors.Is(err, interp.ErrFuel) {
		t.Errorf("an endless loop gives %v", err)
	}
	if _, err := run(t, "let wrong = (Obj.magic 1 : int -> int) 2", interp.Config{}); err == nil || !strings.Contains(err.Error(), "stuck in T.wrong") {
		t.Errorf("the call of an int gives %v", err)
	}
}

// The states are those that Strecker's rules go through, on his exercise.
func TestTrace(t *testing.T) {
	var out strings.Builder
	_, err := builder.EvalCAM(compile(t, "let it = (fun v -> v) 3"), interp.Config{}, &camvm.Trace{Out: &out, Units: []string{"T"}})
	want := []string{
		"0 | push; cur(snd; return); swap; quote 3; cons; … | []",
		"0 | cur(snd; return); swap; quote 3; cons; app | [0]",
		"<cur 0> | swap; quote 3; cons; app | [0]",
		"0 | quote 3; cons; app | [<cur 0>]",
		"3 | cons; app | [<cur 0>]",
		"(<cur 0>, 3) | app | []",
		"(0, 3) | snd; return | [<code>]",
		"3 | return | [<code>]",
		"3 | end of T.it | []",
	}
	if got := strings.Join(strings.Fields(out.String()), " "); err != nil || got != strings.Join(want, " ") {
		t.Errorf("the trace ends with %v, and is\n%s", err, &out)
	}
}

func TestLongCodeIsLaidOut(t *testing.T) {
	const want = `unit T

early def T.size =
  cur(
    push; snd; select(
      Leaf: quote 0; return,
      Node: push; snd; fst; cons; push; push; global T.size; swap; snd; cons;
      app; swap; quote 1; cons; add; return
    ); return
  )
`
	var got strings.Builder
	err := translate(t, "type t = Leaf | Node of t\nlet rec size t = match t with Leaf -> 0 | Node u -> size u + 1").Print(&got)
	if err != nil || got.String() != want {
		t.Errorf("Print gives %v, and\n%s", err, &got)
	}
}
