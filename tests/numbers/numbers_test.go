// Package numbers tests the libraries of lib/. The expected outputs are Zarith's: see peers_test.go.
package numbers

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

// trials says how the program zarith_trials.ml is to run.
type trials struct {
	name              string
	seed, count, bits int
}

// Each size has its output in testdata/NAME.expected.
var (
	few  = trials{"few", 1, 2, 300}
	many = trials{"many", 2, 150, 700}
	// long numbers reach the methods that split their operands, on both targets.
	long = trials{"long", 3, 16, 40000}
)

func (r trials) program() *harness.Program {
	dir, _ := filepath.Abs("testdata")
	return &harness.Program{
		Dir: dir, Sources: []string{"trial.ml", "zarith_trials.ml"},
		Args: []string{strconv.Itoa(r.seed), strconv.Itoa(r.count), strconv.Itoa(r.bits)},
	}
}

func (r trials) expectedFile() string { return filepath.Join("testdata", r.name+".expected") }

// using gives the modes of those names, with a library.
func using(t *testing.T, library string, names ...string) (modes []harness.Mode) {
	for _, m := range slices.Concat(harness.Basic, harness.Matrix) {
		if slices.Contains(names, m.Name) {
			m.Flags = append(slices.Clone(m.Flags), "--lib="+library)
			modes = append(modes, m)
		}
	}
	if len(modes) != len(names) {
		t.Fatalf("not all of %v are modes", names)
	}
	return modes
}

func TestZarithGivesItsPeersResults(t *testing.T) {
	for r, modes := range map[trials][]string{
		few:  {"O0-frames-stress", "amd64-O2-marksweep-stress", "O2-cps-onepass", "eval-O0-eml", "eval-O2-fminor", "eval-O2-cminor"},
		many: {"O2", "amd64-O0", "amd64-O2", "amd64-O2-copying"},
		long: {"O2", "amd64-O2"},
	} {
		t.Run(r.name, func(t *testing.T) {
			t.Parallel()
			expected, err := os.ReadFile(r.expectedFile())
			if err != nil {
				t.Fatal(err)
			}
			p := r.program()
			p.Stdout = string(expected)
			harness.Test(t, p, using(t, "zarith", modes...)...)
		})
	}
}

// source makes a program of one file.
func source(t *testing.T, text, output string) *harness.Program {
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"main.ml"}, Stdout: output}
	if err := os.WriteFile(filepath.Join(p.Dir, "main.ml"), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLiteralsOfA64BitCoqKeepTheirValues(t *testing.T) {
	p := source(t, `module U = Uint63
		let () = List.iter (fun x -> print_endline (U.to_string x)) [
		  Uint63.of_int (4611686018427387903); Uint63.of_int (-4611686018427387904); Uint63.of_int (-1);
		  Uint63.of_int (1073741823); Uint63.of_int (1073741824); Uint63.of_int (-1073741825);
		  U.of_int 0x7fffffff; U.(of_int 4294967296); Uint63.of_int @@ 2147483648]`,
		"4611686018427387903\n4611686018427387904\n9223372036854775807\n1073741823\n1073741824\n9223372035781033983\n"+
			"2147483647\n4294967296\n2147483648\n")
	harness.Test(t, p, using(t, "coq_primitives", "O0", "O2", "amd64-O2", "eval-O0-cam")...)
}

func TestFaultsAreReported(t *testing.T) {
	const tooGreat = "Integer literal exceeds the range"
	for _, c := range []struct{ flag, text, want string }{
		{"--lib=coq_primitives", "let x = Uint63.of_int (9223372036854775807)", tooGreat},
		{"--lib=coq_primitives", "let x = Uint63.of_int (succ 4294967296)", tooGreat},
		{"--lib=zarith", "let x = Z.of_int 4294967296", tooGreat},
		{"--lib=zarith", `external add : Z.t -> Z.t -> Z.t = "mlc:integer_add"`, "external"},
		{"--lib=coq_primitives", "let x = Z.one", "Unbound module Z"},
		{"--lib=gmp", "", "the choices are coq_primitives"},
	} {
		p := source(t, c.text, "")
		result, err := harness.Build(p, filepath.Join(p.Dir, "main"), c.flag)
		if err == nil || !strings.Contains(result.Stderr, c.want) {
			t.Errorf("%s %q: got %q, want %q", c.flag, c.text, result.Stderr, c.want)
		}
	}
}

func TestANumberBeyondTheHeapRaisesOutOfMemory(t *testing.T) {
	p := source(t, `let attempt f = print_endline (try ignore (Sys.opaque_identity (f ())); "fits" with Out_of_memory -> "refused")
		let () =
		  attempt (fun () -> Z.shift_left Z.one max_int);
		  attempt (fun () -> Z.shift_left Z.one 120_000_000);
		  attempt (fun () -> Z.pow (Z.of_int 4) 500_000_000);
		  attempt (fun () -> Z.extract Z.minus_one 0 max_int);
		  attempt (fun () -> Z.extract Z.one 0 max_int);
		  print_endline (Z.to_string (Z.pow (Z.of_int 10) 20))`,
		"refused\nrefused\nrefused\nrefused\nfits\n100000000000000000000\n")
	p.Env = []string{"ML_HEAP_LIMIT=8M"}
	harness.Test(t, p, using(t, "zarith", "O2", "amd64-O2", "amd64-O2-marksweep")...)
}
