//go:build host

// Package debugger_test drives gdb over programs built with -g, as docs/debugging.md does.
package debugger_test

import (
	"bytes"
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"rules_ml/tests/harness"
)

func build(t *testing.T, flags ...string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "program")
	if _, err := harness.Build(&harness.Program{Dir: "testdata", Sources: []string{"shapes.ml", "main.ml"}}, path, flags...); err != nil {
		t.Fatal(err)
	}
	return path
}

// serve starts a PowerPC executable under qemu's stub, and returns the socket on which that waits.
func serve(t *testing.T, executable string) string {
	t.Helper()
	socket := filepath.Join(t.TempDir(), "s")
	qemu := exec.CommandContext(t.Context(), harness.Emulator(), "-g", socket, executable)
	if err := qemu.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = qemu.Wait() }) // The test's end kills it.
	for range 6000 {
		if _, err := os.Stat(socket); err == nil {
			return socket
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("qemu made no socket")
	return ""
}

// debug runs gdb's commands on a program that has stopped at its first instruction.
func debug(t *testing.T, target, level string, commands ...string) string {
	t.Helper()
	executable, start := build(t, "-g", level, "--target="+target), "starti"
	if target == "ppc32" {
		start = "target remote " + serve(t, executable)
	}
	args := []string{"gdb-multiarch", "-batch", "-nx", executable}
	for _, command := range append([]string{start}, commands...) {
		args = append(args, "-ex", command)
	}
	result, err := harness.Command{Args: args, Dir: "testdata"}.Succeed()
	if err != nil {
		t.Fatal(err)
	}
	return result.Stdout + result.Stderr
}

var frameLine = regexp.MustCompile(`(?m)^#\d+ +(?:0x\w+ in )?(\S+) \(\)(?: at (\S+))?$`)

// frames lists a backtrace as "function file:line", with a run of equal frames as one.
func frames(output string) (list []string, count int) {
	for _, m := range frameLine.FindAllStringSubmatch(output, -1) {
		list = append(list, strings.TrimSpace(m[1]+" "+m[2]))
	}
	return slices.Compact(list), len(list)
}

func onEachTarget(t *testing.T, test func(t *testing.T, target string)) {
	for _, target := range []string{"ppc32", "amd64"} {
		t.Run(target, func(t *testing.T) { test(t, target) })
	}
}

// On ppc32 a frame that the collector has marked shows the line after its call.
const recursion = `Shapes.total shapes.ml:10, (Shapes.total shapes.ml:1[01], )*`

// The line follows a collection, so the backtrace crosses marked return addresses.
func TestBreakOnALineAndBacktrace(t *testing.T) {
	onEachTarget(t, func(t *testing.T, target string) {
		output := debug(t, target, "-O0", "break shapes.ml:4", "continue", "backtrace")
		got, count := frames(output)
		want := regexp.MustCompile(`^Shapes.measure shapes.ml:4, ` + recursion + `Main.report.fun\S* main.ml:5, ` +
			`Stdlib__List.iter list.ml:\d+, Main.report main.ml:4, .*run_on_stack$`)
		if !want.MatchString(strings.Join(got, ", ")) || count < 300 || !strings.Contains(output, "print_int area;") {
			t.Errorf("the frames are %q, in\n%.2000s", got, output)
		}
	})
}

func TestWholeProgramKeepsEachFilesLines(t *testing.T) {
	onEachTarget(t, func(t *testing.T, target string) {
		output := debug(t, target, "-O2", "break shapes.ml:11", "continue", "backtrace")
		got, _ := frames(output)
		if want := regexp.MustCompile(`^Shapes.total shapes.ml:11, ` + recursion + `\S+ main.ml:5, .*run_on_stack$`); !want.MatchString(strings.Join(got, ", ")) {
			t.Errorf("the frames are %q, in\n%.2000s", got, output)
		}
	})
}

// Frames are pushed late and popped early, so each instruction has its own way to unwind.
func TestEveryInstructionUnwinds(t *testing.T) {
	onEachTarget(t, func(t *testing.T, target string) {
		const steps = 150
		commands := append([]string{"break Main.report", "continue"}, slices.Repeat([]string{"stepi", "backtrace -1"}, steps)...)
		output := debug(t, target, "-O0", commands...)
		if got, count := frames(output); count != steps || !slices.Equal(got, []string{"run_on_stack"}) {
			t.Errorf("%d backtraces end in %q", count, got)
		}
	})
}

func TestDebuggingInformationChangesNoCode(t *testing.T) {
	code := func(path string) []byte {
		file, err := elf.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = file.Close() }() // It is only read.
		text, err := file.Section(".text").Data()
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	onEachTarget(t, func(t *testing.T, target string) {
		for _, level := range []string{"-O0", "-O2"} {
			if !bytes.Equal(code(build(t, level, "--target="+target)), code(build(t, level, "--target="+target, "-g"))) {
				t.Errorf("-g changes the code at %s", level)
			}
		}
	})
}
