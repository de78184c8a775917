// Package boards runs programs with no kernel, on qemu's ppce500.
package boards

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/runtime"
	"rules_ml/tests/harness"
)

func mlc(t *testing.T, command string, args ...string) harness.Result {
	t.Helper()
	c, err := harness.Mlc("testdata", slices.Concat([]string{command, "--target=baremetal_ppc32"}, args)...)
	if err != nil {
		t.Fatal(err)
	}
	result, err := c.Run()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func prints(t *testing.T, want string, args ...string) {
	t.Helper()
	if got := mlc(t, "run", args...); got.Exit != 0 || got.Stdout != want {
		t.Errorf("%v gives %d and %q, not %q\n%s", args, got.Exit, got.Stdout, want, got.Stderr)
	}
}

func TestTheSerialPortCarriesBothOutputsAndTheExitCode(t *testing.T) {
	for _, flag := range []string{"-O0", "--validate", "--cpu=e500mc"} {
		got := mlc(t, "run", flag, "streams.ml")
		if got.Exit != 255 || got.Stdout != "a\xff\x00\xffno input\nfile: Function not implemented\n1.41421356237" || got.Stderr != "\xff\x02b\n" {
			t.Errorf("%s gives %d, %q and %q", flag, got.Exit, got.Stdout, got.Stderr)
		}
	}
}

func TestEachCollectorLivesInASmallMemory(t *testing.T) {
	for _, gc := range runtime.Collectors {
		small := []string{"--gc=" + gc, "--linker-script=small.ld"}
		prints(t, strings.Repeat("stack\nheap\nstack\n", 4)+"371100\n", append(small, "limits.ml")...)
		prints(t, "5560940", append(small, "trees.ml")...)
		prints(t, "5560940", append(small, "--board=stress.s", "trees.ml")...)
	}
}

func TestEightQueensFitIn64KBOfCodeAnd128KBOfMemory(t *testing.T) {
	root, err := harness.Root()
	if err != nil {
		t.Fatal(err)
	}
	prints(t, "8 queens: 92 solutions\n", "--linker-script=small.ld", filepath.Join(root, "examples/nqueens/nqueens.ml"))
}

func TestWhatABoardCannotDoIsRefused(t *testing.T) {
	output := filepath.Join(t.TempDir(), "program")
	for want, args := range map[string][]string{
		"the library unix needs an operating system, and the target baremetal_ppc32": {"build", "-o", output, "--lib=unix", "trees.ml"},
		"region `code' overflowed":       {"build", "-o", output, "-O0", "--linker-script=small.ld", "trees.ml"},
		"takes no arguments":             {"run", "trees.ml", "--", "word"},
		"the target ppc32 takes no":      {"run", "--target=ppc32", "--board=stress.s", "trees.ml"},
		"would overwrite the input":      {"build", "-o", "stress.s", "--board=stress.s", "trees.ml"},
		"cannot read no.ld":              {"run", "--linker-script=no.ld", "trees.ml"},
		"ppc32 has no processor \"z80\"": {"run", "--cpu=z80", "trees.ml"},
	} {
		if got := mlc(t, args[0], args[1:]...); got.Exit == 0 || !strings.Contains(got.Stderr, want) {
			t.Errorf("%v gives %d and %q", args, got.Exit, got.Stderr)
		}
	}
}
