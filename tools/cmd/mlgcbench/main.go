// Command mlgcbench compares the collectors with ocamlopt's on ppc32, and prints
// Markdown tables. It fails if outputs differ, or if a recursion ten times as
// deep takes more than 15 times the instructions.
//
//	go run ./tools/cmd/mlgcbench
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"rules_ml/runtime"
	"rules_ml/tests/harness"
)

const (
	timedRuns  = 3
	deep       = 5_000_000
	mostGrowth = 15
)

var workloads = []string{"garbage", "map", "mutation", "growth"}

type bench struct{ root, scratch string }

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "mlgcbench:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	var b bench
	if b.root, err = harness.Root(); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "collectors-"); err != nil {
		return err
	}
	return errors.Join(b.collectors(), b.recursion(), os.RemoveAll(b.scratch))
}

func (b bench) program(name string) *harness.Program {
	return &harness.Program{Dir: filepath.Join(b.root, "tests", "runtime", "testdata"), Sources: []string{name + ".ml"}}
}

// buildAll names each executable after its collector.
func (b bench) buildAll(p *harness.Program) error {
	for _, collector := range runtime.Collectors {
		if _, err := harness.Build(p, filepath.Join(b.scratch, collector), "--gc="+collector); err != nil {
			return err
		}
	}
	return nil
}

func (b bench) buildPeer(p *harness.Program) error {
	peer, err := harness.Command{Args: []string{filepath.Join(b.root, "tools", "ocaml-ppc32")}}.Succeed()
	if err = errors.Join(err, harness.CopySources(p, b.scratch)); err != nil {
		return err
	}
	ocamlopt := filepath.Join(strings.TrimSpace(peer.Stdout), "ocamlopt")
	_, err = harness.Command{Args: []string{ocamlopt, "-inline", "200", "-o", "ocamlopt", p.Sources[0]}, Dir: b.scratch}.Succeed()
	return err
}

// figure runs a command, and reads the number that it writes after a label on standard error.
func figure(label string, args ...string) (float64, harness.Result, error) {
	result, err := harness.Command{Args: args}.Succeed()
	if err != nil {
		return 0, result, err
	}
	_, rest, _ := strings.Cut(result.Stderr, label+": ")
	number, _, _ := strings.Cut(rest, "\n")
	value, err := strconv.ParseFloat(number, 64)
	return value, result, err
}

func (b bench) instructions(name, argument string) (float64, harness.Result, error) {
	return figure("instructions", filepath.Join(b.root, "tools", "icount"), harness.Emulator(), filepath.Join(b.scratch, name), argument)
}

func (b bench) collectors() error {
	p := b.program("workloads")
	if err := errors.Join(b.buildAll(p), b.buildPeer(p)); err != nil {
		return err
	}
	fmt.Println("| load | collector | instructions, millions | peak, MB | longest pause, ms |\n|---|---|--:|--:|--:|")
	for _, workload := range workloads {
		want, err := b.row(workload, "ocamlopt")
		if err != nil {
			return err
		}
		for _, collector := range runtime.Collectors {
			got, err := b.row(workload, collector)
			if err = errors.Join(err, harness.Difference(workload+" under "+collector, got, want)); err != nil {
				return err
			}
		}
	}
	return nil
}

// row returns the workload's output.
func (b bench) row(workload, name string) (string, error) {
	count, result, err := b.instructions(name, workload)
	least := math.Inf(1)
	for i := 0; i < timedRuns && err == nil; i++ {
		var pause float64
		pause, result, err = figure("longest pause", harness.Emulator(), filepath.Join(b.scratch, name), workload)
		least = min(least, pause)
	}
	if err == nil {
		fmt.Printf("| %s | %s | %.0f | %d | %.1f |\n", workload, name, count/1e6, result.PeakBytes>>20, least/1e3)
	}
	return result.Stdout, err
}

func (b bench) recursion() (faults error) {
	if err := b.buildAll(b.program("deep_recursion")); err != nil {
		return err
	}
	fmt.Printf("\n| collector | instructions at a depth of %d, millions | ÷ a tenth's |\n|---|--:|--:|\n", deep)
	for _, collector := range runtime.Collectors {
		tenth, _, err := b.instructions(collector, fmt.Sprint(deep/10))
		full, _, fault := b.instructions(collector, fmt.Sprint(deep))
		if err = errors.Join(err, fault); err != nil {
			return err
		}
		fmt.Printf("| %s | %.0f | %.1f |\n", collector, full/1e6, full/tenth)
		if full > mostGrowth*tenth {
			faults = errors.Join(faults, fmt.Errorf("deep recursion under %s passes its bound", collector))
		}
	}
	return faults
}
