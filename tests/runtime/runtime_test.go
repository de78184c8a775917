// Package runtime_test tests what the runtime does beyond OCaml's, or at the edge
// of the system: its limits, its settings, and failures of input and output.
package runtime_test

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rules_ml/runtime"
	"rules_ml/tests/harness"
)

// executable is the command that runs a compiled program of testdata.
type executable []string

const native = "--target=amd64"

func build(t *testing.T, name string, flags ...string) executable {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if _, err := harness.Build(&harness.Program{Dir: "testdata", Sources: []string{name + ".ml"}}, path, flags...); err != nil {
		t.Fatal(err)
	}
	if slices.Contains(flags, native) {
		return executable{path}
	}
	return executable{harness.Emulator(), path}
}

func (e executable) emulated() bool { return len(e) > 1 }

// run takes settings, which hold an equals sign, and arguments.
func (e executable) run(t *testing.T, words ...string) harness.Result {
	t.Helper()
	command := harness.Command{Args: slices.Clone(e)}
	for _, word := range words {
		if strings.Contains(word, "=") {
			command.Env = append(command.Env, word)
		} else {
			command.Args = append(command.Args, word)
		}
	}
	result, err := command.Run()
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expect(t *testing.T, got harness.Result, exit int, stdout, stderr string) {
	t.Helper()
	if err := (&harness.Program{Exit: exit, Stdout: stdout, Stderr: &stderr}).Compare(got); err != nil {
		t.Error(err)
	}
}

// inEach checks a program with each set of flags.
func inEach(t *testing.T, name string, flagSets []string, check func(*testing.T, executable)) {
	for _, flags := range flagSets {
		t.Run(strings.ReplaceAll(flags, "--", ""), func(t *testing.T) {
			t.Parallel()
			check(t, build(t, name, strings.Fields(flags)...))
		})
	}
}

var targets = []string{"--target=ppc32", native}

// inEachRuntime checks a program on each target under each collector, and under the default one with root frames too.
func inEachRuntime(t *testing.T, name string, check func(*testing.T, executable)) {
	var flagSets []string
	for _, target := range targets {
		flagSets = append(flagSets, target+" --roots=frames")
		for _, collector := range runtime.Collectors {
			flagSets = append(flagSets, target+" --gc="+collector)
		}
	}
	inEach(t, name, flagSets, check)
}

const outOfMemory = "Fatal error: exception Out_of_memory\n"

func TestDeepRecursion(t *testing.T) {
	inEachRuntime(t, "deep_recursion", func(t *testing.T, e executable) {
		expect(t, e.run(t, "500000"), 0, "10490800\n", "")
		expect(t, e.run(t, "500000", "ML_STACK_LIMIT=1M"), 2, "", "Fatal error: exception Stack_overflow\n")
	})
}

func TestFiveMillionDeep(t *testing.T) {
	expect(t, build(t, "deep_recursion").run(t, "5000000"), 0, "8501472\n", "")
}

func TestDeepData(t *testing.T) {
	inEachRuntime(t, "deep_data", func(t *testing.T, e executable) {
		expect(t, e.run(t), 0, "0 -1 1 true true\n177369366 199191931\n", "")
	})
}

func TestStackOverflowCanBeCaughtAnywhere(t *testing.T) {
	inEachRuntime(t, "overflow", func(t *testing.T, e executable) {
		expect(t, e.run(t, "ML_STACK_LIMIT=64K"), 2, "70 true true\nflushed", "Fatal error: exception Stack_overflow\n")
	})
}

func TestOutOfMemoryCanBeCaught(t *testing.T) {
	var want string
	for _, size := range []string{"small", "strings", "large"} {
		want += strings.Repeat(size+" 50000\n", 3)
	}
	want += "at exit 1000"
	inEachRuntime(t, "exhaustion", func(t *testing.T, e executable) {
		expect(t, e.run(t, "ML_HEAP_LIMIT=8M"), 2, want, outOfMemory)
	})
}

// runCramped gives the program far fewer addresses than its stack would take.
func (e executable) runCramped(t *testing.T) harness.Result {
	t.Helper()
	if !e.emulated() {
		e = append(executable{"sh", "-c", `ulimit -v 100000 && exec "$0"`}, e...)
	}
	return e.run(t, "QEMU_RESERVED_VA=0x16000000")
}

func TestTheSystemRefusesMemory(t *testing.T) {
	inEachRuntime(t, "hoard", func(t *testing.T, e executable) {
		expect(t, e.runCramped(t), 2, "recovered true\nagain", outOfMemory)
	})
}

func TestHeapsGrowAndShrink(t *testing.T) {
	inEachRuntime(t, "grow_and_shrink", func(t *testing.T, e executable) {
		expect(t, e.run(t), 0, "2000000 true\ntrue true\n", "")
	})
}

func TestRememberedSetFills(t *testing.T) {
	inEach(t, "remembered", targets, func(t *testing.T, e executable) { expect(t, e.run(t), 0, "true true\n", "") })
}

// This is native only: qemu's cramped addresses keep holes in which the set finds room.
func TestRememberedSetCannotGrow(t *testing.T) {
	expect(t, build(t, "remembered_refused", native).runCramped(t), 0, "begun true true true\ntrue true true\n", "")
}

// figures reads what ML_GC_STATS prints.
func figures(stats string) map[string]int {
	all := map[string]int{}
	for _, line := range regexp.MustCompile(`(?m)^(.*): (\d+)$`).FindAllStringSubmatch(stats, -1) {
		all[line[1]], _ = strconv.Atoi(line[2])
	}
	return all
}

func TestStatsAndStress(t *testing.T) {
	inEachRuntime(t, "allocate", func(t *testing.T, e executable) {
		expect(t, e.run(t, "ML_GC_STATS=0", "ML_GC_STRESS=0", "ML_HEAP_LIMIT=", "ML_STACK_LIMIT=99999999999g"), 0, "done\n", "")
		stats := e.run(t, "ML_GC_STATS=1", "ML_GC_STRESS=100").Stderr
		f := figures(stats)
		words, collections := f["allocated words"], max(f["minor collections"], f["major collections"])
		if words < 30_000 || words > 31_000 || collections < 100 || collections > 120 || f["peak heap words"] == 0 {
			t.Errorf("10,000 blocks of 3 words, and a collection every 100, give:\n%s", stats)
		}
		if longest := f["longest pause (us)"]; longest == 0 || longest > f["total pause (us)"] {
			t.Errorf("the pauses are wrong in:\n%s", stats)
		}
	})
}

func TestMalformedSettingsAreNamed(t *testing.T) {
	e := build(t, "allocate")
	for name, values := range map[string][]string{
		"ML_HEAP_LIMIT":  {"lots", "0", "-1M", "64MM", "M", "1.5G", "64 M"},
		"ML_STACK_LIMIT": {"0x100", "0K"},
		"ML_GC_STATS":    {"2", "yes"},
		"ML_GC_STRESS":   {"-1", "1K"},
	} {
		for _, value := range values {
			got := e.run(t, name+"="+value)
			if got.Exit != 2 || got.Stdout != "" || !strings.HasPrefix(got.Stderr, "Fatal error: "+name+" is "+strconv.Quote(value)+", but must be ") {
				t.Errorf("%s=%s gives %+v", name, value, got)
			}
		}
	}
}
