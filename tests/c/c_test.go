//go:build host

// Package c_test links ML with C that the machine's gcc compiles. Each .expected file is what ocamlopt makes of the same sources.
package c_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

const bare = "baremetal_ppc32"

var compilers = map[string][]string{
	"amd64": {"gcc"},
	"ppc32": {"powerpc-linux-gnu-gcc", "-static"},
	bare:    {"powerpc-linux-gnu-gcc", "-ffreestanding", "-fno-pic", "-msoft-float"},
}

// project is a scratch folder with the headers, for one target.
type project struct {
	*testing.T
	target, dir string
}

func newProject(t *testing.T, target string) project {
	t.Helper()
	p := project{t, target, t.TempDir()}
	p.succeed(p.mlc("headers", p.dir))
	return p
}

func onBothTargets(t *testing.T, test func(project)) {
	t.Helper()
	for _, target := range []string{"ppc32", "amd64"} {
		t.Run(target, func(t *testing.T) { test(newProject(t, target)) })
	}
}

func (p project) run(c harness.Command) harness.Result {
	p.Helper()
	result, err := c.Run()
	if err != nil {
		p.Fatal(err)
	}
	return result
}

func (p project) succeed(result harness.Result) {
	p.Helper()
	if result.Exit != 0 {
		p.Fatal(result.Stderr)
	}
}

func (p project) mlc(args ...string) harness.Result {
	p.Helper()
	c, err := harness.Mlc("testdata", args...)
	if err != nil {
		p.Fatal(err)
	}
	return p.run(c)
}

// cc runs the C compiler, and gives the path of its output.
func (p project) cc(output string, args ...string) string {
	p.Helper()
	output = filepath.Join(p.dir, output)
	flags := []string{"-O2", "-g", "-Wall", "-Wextra", "-Werror", "-I", p.dir, "-o", output}
	p.succeed(p.run(harness.Command{Args: slices.Concat(compilers[p.target], flags, args), Dir: "testdata"}))
	return output
}

func (p project) stub(name string, flags ...string) string {
	p.Helper()
	return p.cc(name+".o", append(flags, "-c", name+".c")...)
}

func (p project) build(output string, args ...string) string {
	p.Helper()
	output = filepath.Join(p.dir, output)
	p.succeed(p.mlc(append([]string{"build", "--target=" + p.target, "-o", output}, args...)...))
	return output
}

func (p project) launch(env string, executable ...string) harness.Result {
	p.Helper()
	return p.run(harness.Command{Args: harness.Launch(p.target == "amd64", executable...), Dir: p.dir, Env: strings.Fields("ML_STACK_LIMIT=1M " + env)})
}

func (p project) expect(name, how string, got harness.Result) {
	p.Helper()
	want, err := os.ReadFile(filepath.Join("testdata", name+".expected"))
	if err != nil {
		p.Fatal(err)
	}
	if got.Exit != 0 || got.Stdout != string(want) {
		p.Errorf("%s with %s ends with %d, and prints\n%s%s", name, how, got.Exit, got.Stdout, got.Stderr)
	}
}

func TestStubsDoWhatTheyDoWithOCaml(t *testing.T) {
	modes := map[string][]string{
		"ppc32": {"--validate", "-O0 --gc=copying --roots=frames", "--gc=marksweep --cps=onepass"},
		"amd64": {"-O0", "--gc=marksweep --validate", "--gc=copying --cps=naive --roots=frames"},
	}
	onBothTargets(t, func(p project) {
		for _, name := range []string{"calls", "values", "custom"} {
			object := p.stub(name)
			for _, mode := range modes[p.target] {
				executable := p.build(name, append(strings.Fields(mode), name+".ml", object)...)
				for _, stress := range []string{"ML_GC_STRESS=0", "ML_GC_STRESS=3"} {
					p.expect(name, mode+" "+stress, p.launch(stress, executable))
				}
			}
		}
	})
}

func TestALibraryServesAProgramOfC(t *testing.T) {
	onBothTargets(t, func(p project) {
		executable := p.cc("host", "-no-pie", "host.c", p.build("libhost.a", "--c-library", "host.ml"))
		p.expect("host", "a library", p.launch("", executable))
		p.expect("host", "its own main", p.launch("ML_GC_STRESS=100", p.build("own", "host.ml", p.stub("host"))))
	})
}

func TestAFullStackOrHeapIsAnException(t *testing.T) {
	onBothTargets(t, func(p project) {
		executable := p.build("limits", "limits.ml", p.stub("limits"))
		want := strings.Repeat("Stack overflow\nStack overflow\nOut of memory\nOut of memory\n", 2) + "Stdlib.Exit\nC's own output\n"
		if got := p.launch("ML_HEAP_LIMIT=4M", executable); got.Exit != 3 || got.Stdout != want {
			p.Errorf("it ends with %d, and prints\n%s%s", got.Exit, got.Stdout, got.Stderr)
		}
		if got := p.launch("ML_HEAP_LIMIT=4M", executable, "greedy"); got.Exit == 0 || !strings.Contains(got.Stderr, "the stack overflowed in C code") {
			p.Errorf("an overflow in C ends with %d and %q", got.Exit, got.Stderr)
		}
	})
}

// The default board has no floating-point unit, so this is also the test of floats as words.
func TestCRunsOnABareBoard(t *testing.T) {
	p := newProject(t, bare)
	for _, name := range []string{"words", "host"} {
		p.expect(name, "no kernel", p.mlc("run", "--target="+bare, name+".ml", p.stub(name)))
	}
	p.expect("calls", "no kernel", p.mlc("run", "--target="+bare, "--cpu=e500mc", "calls.ml", p.stub("calls", "-mhard-float")))
}

func TestErrorsNameTheSymbolOrTheFileAndTheTarget(t *testing.T) {
	p := newProject(t, "ppc32")
	output, calls, other := filepath.Join(p.dir, "out"), p.stub("calls"), newProject(t, "amd64")
	archive := filepath.Join(p.dir, "libother.a")
	p.succeed(p.run(harness.Command{Args: []string{"ar", "rc", archive, other.cc("a_member_with_a_long_name.o", "-c", "host.c")}, Dir: p.dir}))
	for want, args := range map[string][]string{
		"the C symbol ask is not defined for the target ppc32\nHint: The program has no C": {"host.ml"},
		"the C symbol ask is not defined for the target ppc32\nHint: Add the object":       {"host.ml", calls},
		"calls.o was built for ppc32, but the target is amd64":                             {"--target=amd64", "calls.ml", calls},
		"libother.a(a_member_with_a_long_name.o) was built for amd64, but the target is":   {"host.ml", archive},
		"calls.o passes floats in a floating-point unit, but this processor of the target": {"--cpu=405", "calls.ml", calls},
		"a library holds only ML":   {"--c-library", "calls.ml", calls},
		"would overwrite the input": {"-o", calls, "calls.ml", calls},
	} {
		if got := p.mlc(append([]string{"build", "-o", output}, args...)...); got.Exit == 0 || !strings.Contains(got.Stderr, want) {
			t.Errorf("%v gives %d and %q", args, got.Exit, got.Stderr)
		}
	}
	if _, err := os.Stat(output); err == nil {
		t.Error("a failed build has left an output")
	}
}

func TestEachHeaderStandsAloneInOldC(t *testing.T) {
	p := newProject(t, "amd64")
	headers, err := filepath.Glob(filepath.Join(p.dir, "caml", "*.h"))
	if err != nil || len(headers) == 0 {
		t.Fatal("there are no headers", err)
	}
	for _, header := range headers {
		p.cc("none", "-std=gnu89", "-fsyntax-only", "-x", "c", header)
	}
}
