//go:build peer

package numbers

import (
	"flag"
	"fmt"
	"math/bits"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

// These tests need the machine's Zarith and Coq: Debian's libzarith-ocaml-dev and coq.

var (
	write = flag.Bool("write", false, "store Zarith's outputs as the expected ones")
	seed  = flag.Int("seed", 1, "the seed of the fresh trials")
	count = flag.Int("trials", 2000, "how many fresh trials each property gets")
)

func succeed(t *testing.T, dir string, args ...string) string {
	result, err := harness.Command{Args: args, Dir: dir}.Succeed()
	if err != nil {
		t.Fatal(err)
	}
	return result.Stdout
}

func zarithsOutput(t *testing.T, p *harness.Program) string {
	peer, err := harness.BuildWithZarith(p, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return succeed(t, "", append([]string{peer}, p.Args...)...)
}

func read(t *testing.T, path ...string) string {
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func store(t *testing.T, text string, path ...string) {
	if err := os.WriteFile(filepath.Join(path...), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestTheExpectedOutputsAreZariths(t *testing.T) {
	for _, r := range []trials{few, many, long} {
		output := zarithsOutput(t, r.program())
		if *write {
			store(t, output, r.expectedFile())
		}
		if err := harness.Difference(r.name, read(t, r.expectedFile()), output); err != nil {
			t.Error(err)
		}
	}
}

func TestFreshTrialsAgreeWithZarith(t *testing.T) {
	for _, r := range []trials{{"short", *seed, *count, 300}, {"middling", *seed, *count / 10, 6000}, {"long", *seed, *count / 100, 100000}} {
		t.Run(r.name, func(t *testing.T) {
			p := r.program()
			p.Stdout = zarithsOutput(t, p)
			harness.Test(t, p, using(t, "zarith", "O2", "amd64-O2")...)
		})
	}
}

func TestFreshTrialsAgreeWithCoq(t *testing.T) {
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"agreement.ml", "primitives.ml", "compare_primitives.ml"}, Stdout: read(t, "coq", "compare_primitives.expected")}
	if err := os.CopyFS(p.Dir, os.DirFS("coq")); err != nil {
		t.Fatal(err)
	}
	const usual = "results 1%uint63 11"
	before, after, found := strings.Cut(read(t, "coq", "Compare.v"), usual)
	if !found {
		t.Fatalf("Compare.v has no %q", usual)
	}
	store(t, fmt.Sprintf("%sresults %d%%uint63 %d%s", before, *seed+1, bits.Len(uint(*count)), after), p.Dir, "Compare.v")
	succeed(t, p.Dir, "coqc", "Primitives.v")
	succeed(t, p.Dir, "coqc", "Compare.v")
	harness.Test(t, p, using(t, "coq_primitives", "O0", "O2", "amd64-O0", "amd64-O2")...)
}

// Each of Zarith's interfaces, with its C functions as plain values, must describe our module.
func TestTheInterfacesAreZariths(t *testing.T) {
	folder := filepath.Join(strings.TrimSpace(succeed(t, "", "ocamlopt", "-where")), "zarith")
	external := regexp.MustCompile(`(?s)external(\s.*?)=\s*"[^"]*"( \[@@noalloc\])?`)
	var source strings.Builder
	for module, file := range map[string]string{"Z": "z.mli", "Q": "q.mli", "Big_int_Z": "big_int_Z.mli"} {
		fmt.Fprintf(&source, "module _ : sig\n%s\nend = %s\n", external.ReplaceAllString(read(t, folder, file), "val$1"), module)
	}
	dir := t.TempDir()
	store(t, source.String(), dir, "interfaces.ml")
	check, err := harness.Mlc(dir, "check", "--lib=zarith", "interfaces.ml")
	if err != nil {
		t.Fatal(err)
	}
	succeed(t, dir, check.Args...)
}
