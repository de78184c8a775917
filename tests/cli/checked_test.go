package cli

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

// operations gives the true result of each checked operation, or nil if it has none that could be an int.
var operations = []struct {
	text  string
	exact func(a, b *big.Int) *big.Int
}{
	{"a + b", func(a, b *big.Int) *big.Int { return new(big.Int).Add(a, b) }},
	{"a - b", func(a, b *big.Int) *big.Int { return new(big.Int).Sub(a, b) }},
	{"a * b", func(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }},
	{"if b = 0 then 0 else a / b", func(a, b *big.Int) *big.Int {
		if b.Sign() == 0 {
			return b
		}
		return new(big.Int).Quo(a, b)
	}},
	{"a lsl b", func(a, b *big.Int) *big.Int {
		if b.Sign() < 0 {
			return nil
		}
		return new(big.Int).Lsh(a, uint(min(b.Int64(), 100)))
	}},
	{"- a", func(a, _ *big.Int) *big.Int { return new(big.Int).Neg(a) }},
	{"abs a", func(a, _ *big.Int) *big.Int { return new(big.Int).Abs(a) }},
	{"succ a", func(a, _ *big.Int) *big.Int { return new(big.Int).Add(a, big.NewInt(1)) }},
	{"pred a", func(a, _ *big.Int) *big.Int { return new(big.Int).Sub(a, big.NewInt(1)) }},
	{"let r = ref a in incr r; !r", func(a, _ *big.Int) *big.Int { return new(big.Int).Add(a, big.NewInt(1)) }},
	{"let r = ref a in decr r; !r", func(a, _ *big.Int) *big.Int { return new(big.Int).Sub(a, big.NewInt(1)) }},
}

var intBits = map[string]int{"ppc32": 31, "amd64": 63}

// edges are the ints around zero, the ends of the range, their halves and roots, and the greatest shift.
func edges(bits int) (values []int64) {
	top := int64(1) << (bits - 1)
	for _, centre := range []int64{1, int64(bits), 1 << (bits/2 - 1), 1 << (bits / 2), top / 3, top / 2} {
		values = append(values, centre-1, centre, centre+1, 1-centre, -centre, -1-centre)
	}
	return append(values, top-2, top-1, 1-top, -top)
}

func outcome(exact *big.Int, bits int) string {
	if exact == nil || !exact.IsInt64() || exact.Int64()<<(64-bits)>>(64-bits) != exact.Int64() {
		return "overflow\n"
	}
	return exact.String() + "\n"
}

// edgeProgram tries each operation on all pairs of edges, and again on some that the optimiser sees as constants.
func edgeProgram(bits int) (source, expected string) {
	var text, want strings.Builder
	values, top := edges(bits), int64(1)<<(bits-1)
	fmt.Fprintf(&text, "let edges = %s\n", strings.ReplaceAll(fmt.Sprint(values), " ", "; "))
	text.WriteString("let show f = print_endline (try string_of_int (f ()) with Checked_int.Overflow _ -> \"overflow\")\n")
	for _, op := range operations {
		fmt.Fprintf(&text, "let () = List.iter (fun a -> List.iter (fun b -> show (fun () -> %s)) edges) edges\n", op.text)
		for _, a := range values {
			for _, b := range values {
				want.WriteString(outcome(op.exact(big.NewInt(a), big.NewInt(b)), bits))
			}
		}
		for _, pair := range [][2]int64{{top - 1, 1}, {top - 1, -1}, {-top, 1}, {-top, -1}, {-1, -top}, {top / 2, 2}, {1, int64(bits - 1)}, {7, 3}} {
			fmt.Fprintf(&text, "let () = show (fun () -> let a = %d and b = %d in %s)\n", pair[0], pair[1], op.text)
			want.WriteString(outcome(op.exact(big.NewInt(pair[0]), big.NewInt(pair[1])), bits))
		}
	}
	return text.String(), want.String()
}

func TestCheckedIntsGiveTheTrueResultOrRaise(t *testing.T) {
	f := newFolder(t)
	for target, bits := range intBits {
		source, expected := edgeProgram(bits)
		f.write("a.ml", source)
		for _, mode := range []string{"-O0", "-O2"} {
			f.must(harness.Difference(target+" at "+mode, f.line("run --checked-ints a.ml", mode, "--target="+target), expected))
		}
	}
}

// In each of these, the operation that overflows begins at the mark.
var spellings = []string{
	"1 + (§max_int + 1)", "§Stdlib.( + ) max_int 1", "§Stdlib.Int.succ max_int", "§Pervasives.pred min_int", "§Int.mul max_int 2",
	"§Int.neg min_int", "§Int.div min_int (-1)", "§Int.shift_left max_int 1", "§Int.sub min_int 1", "§Int.add max_int 1",
	"§abs min_int", "§Int.abs min_int", "§Pervasives.abs min_int", "min_int |> §abs", "§succ @@ max_int",
	"let add = §(+) in add max_int 1", "let opp = §(~-) in opp min_int", "let twice = §( * ) 2 in twice max_int",
	"let size = §Pervasives.abs in size min_int", "List.fold_left §(+) 1 [max_int]", "List.hd (List.map §abs [min_int])",
	"let module I = Int in §I.abs min_int", "let module I = struct include Int end in §I.abs min_int",
	"let module F (N : sig val abs : int -> int end) = struct let n = N.abs min_int end in let module M = F (§Int) in M.n",
	"let module M = struct external plus : int -> int -> int = \"%addint\" end in §M.plus max_int 1",
	"let _ = §max_int + 1 in 0", "(§max_int + 1) - 1", "0 * (§max_int + 1)", "if §max_int + 1 > 0 then 1 else 0",
}

func TestCheckedIntsNameThePlaceHoweverAnOperationIsWritten(t *testing.T) {
	var source, want strings.Builder
	source.WriteString(`let show f = try print_int (f ()) with Checked_int.Overflow (f, l, c) -> Printf.printf "%s:%d:%d\n" f l c` + "\n")
	for i, text := range spellings {
		before, after, _ := strings.Cut("let () = show (fun () -> "+text+")\n", "§")
		source.WriteString(before + after)
		// As in OCaml, an expression's place takes in its parentheses.
		if strings.HasSuffix(before, " (") && strings.HasPrefix(after, "max_int") {
			before = before[:len(before)-1]
		}
		fmt.Fprintf(&want, "src/a.ml:%d:%d\n", i+2, len(before))
	}
	f := newFolder(t, "src/a.ml", source.String())
	for _, mode := range []string{"-O0", "-O2"} {
		f.must(harness.Difference("the output at "+mode, f.line("run --checked-ints src/a.ml", mode), want.String()))
	}
}

func TestOnlyCheckedSourcesRaise(t *testing.T) {
	f := newFolder(t, "hash.ml", "let mix n = n * max_int", "big.ml", "let n = 1073741824", "main.ml",
		"let say n = print_int n; n\nlet n = say 1 + say 2 * say 3\nlet () = print_int (Hash.mix 3); print_int (n * max_int)")
	got, err := f.command("run", "--checked-ints-in=./main.ml", "hash.ml", "main.ml").Run()
	f.must(err)
	if got.Stdout != "3211073741821" || got.Stderr != "Fatal error: exception Stdlib.Checked_int.Overflow(\"main.ml\", 3, 43)\n" || got.Exit != 2 {
		t.Errorf("got %+v", got)
	}
	f.line("check big.ml")
	f.line("check --checked-ints --target=amd64 big.ml")
	if got, _ := f.command("check", "--checked-ints", "big.ml").Run(); !strings.Contains(got.Stderr, "Integer literal exceeds") {
		t.Errorf("of max_int + 1: %+v", got)
	}
}
