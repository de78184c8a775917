// Package processors tests the code for each kind of PowerPC, under qemu as that model.
package processors

import (
	"debug/elf"
	"encoding/binary"
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/tests/harness"
)

var cases = flag.Int("cases", 50_000, "how many random pairs of floats to try")

func program(t *testing.T, name string) *harness.Program {
	t.Helper()
	dir, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	return &harness.Program{Dir: dir, Sources: []string{name}}
}

var operations = []string{"+.", "-.", "*.", "/.", "sqrt", "Int32.to_float", "Int32.of_float", "comparisons", "-. abs_float"}

// ieee gives Go's results for the operations, and tells which the standard leaves open.
func ieee(a, b float64) (results []uint64, open []bool) {
	for _, x := range []float64{a + b, a - b, a * b, a / b, math.Sqrt(a), float64(int32(math.Float64bits(a)))} {
		results, open = append(results, math.Float64bits(x)), append(open, math.IsNaN(x))
	}
	var order uint64
	for n, holds := range []bool{a < b, a <= b, a == b, a != b, a > b, a >= b} {
		if holds {
			order |= 1 << n
		}
	}
	return append(results, uint64(int64(a)), order, math.Float64bits(a)|1<<63), append(open, !(math.Abs(a) < 1<<31), false, false)
}

func TestSoftwareFloatsHaveTheHardwaresBits(t *testing.T) {
	hard := hardRoots()
	if len(hard) < 1000 {
		t.Fatalf("only %d hard roots", len(hard))
	}
	pairs := slices.Concat(edgePairs(), hard, randomPairs(*cases))
	var input []byte
	for _, p := range pairs {
		input = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(input, math.Float64bits(p.a)), math.Float64bits(p.b))
	}
	p := program(t, "operations.ml")
	p.Stdin = string(input)
	var outputs [2][]byte
	for i, cpu := range []string{"e300", "405"} {
		result, err := harness.OnProcessor(harness.Mode{}, cpu).Run(p, t.TempDir())
		if outputs[i] = []byte(result.Stdout); err != nil || len(result.Stdout) != 8*len(operations)*len(pairs) {
			t.Fatalf("the %s writes %d bytes: %v %s", cpu, len(result.Stdout), err, result.Stderr)
		}
	}
	faults := 0
	for i, p := range pairs {
		want, open := ieee(p.a, p.b)
		for j, name := range operations {
			at := 8 * (i*len(operations) + j)
			hardware, software := binary.BigEndian.Uint64(outputs[0][at:]), binary.BigEndian.Uint64(outputs[1][at:])
			if hardware != software || hardware != want[j] && !open[j] {
				t.Errorf("%s of %#x and %#x: hardware %#x, software %#x, Go %#x", name, math.Float64bits(p.a), math.Float64bits(p.b), hardware, software, want[j])
				if faults++; faults == 10 {
					return
				}
			}
		}
	}
}

func TestEveryModelOfQemuIsKnownAndRunsItsCode(t *testing.T) {
	listing, err := harness.Command{Args: []string{harness.Emulator(), "-cpu", "help"}}.Run()
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	source := filepath.Join(dir, "a.ml")
	if err := os.WriteFile(source, []byte("let () = exit (truncate (sqrt (float (49 * Array.length Sys.argv))))"), 0o600); err != nil {
		t.Fatal(err)
	}
	models := 0
	for line := range strings.Lines(listing.Stdout) {
		words := strings.Fields(line)
		if len(words) < 2 || words[0] != "PowerPC" {
			continue
		}
		if models++; models%8 != 0 && *cases < 1_000_000 {
			continue
		}
		run, err := harness.Mlc(dir, "run", "--cpu="+words[1], source)
		if err != nil {
			t.Fatal(err)
		}
		// qemu 7.2 cannot start as a 745 or a 755, whatever the program.
		if result, err := run.Run(); err != nil || result.Exit != 7 && !strings.Contains(result.Stderr, "_spr_register: Assertion") {
			t.Errorf("%s gives %d: %v %s", words[1], result.Exit, err, result.Stderr)
		}
	}
	if models < 100 {
		t.Errorf("qemu lists %d models", models)
	}
}

func TestSegmentsLoadOnPagesOf64KB(t *testing.T) {
	const page = 1 << 16
	for _, level := range []string{"-O0", "-O2"} {
		path := filepath.Join(t.TempDir(), "program")
		if _, err := harness.Build(program(t, "operations.ml"), path, level); err != nil {
			t.Fatal(err)
		}
		file, err := elf.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		var end uint64
		for _, p := range file.Progs {
			if p.Type != elf.PT_LOAD {
				continue
			}
			if p.Vaddr%page != p.Off%page || p.Vaddr/page*page < end {
				t.Errorf("at %s a segment has the address %#x and the offset %#x, after one that ends at %#x", level, p.Vaddr, p.Off, end)
			}
			end = p.Vaddr + p.Memsz
		}
		if err := file.Close(); err != nil || end == 0 {
			t.Errorf("no segment: %v", err)
		}
	}
}
