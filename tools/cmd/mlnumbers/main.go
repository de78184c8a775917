// Command mlnumbers times lib/zarith beside ocamlopt with Zarith and GMP, on x86-64, and
// prints a Markdown table. It fails if outputs differ, or if a load passes its bound.
//
//	go run ./tools/cmd/mlnumbers [-runs N] [-only REGEXP]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"rules_ml/tests/harness"
)

var (
	runs = flag.Int("runs", 3, "how often each program runs; the least processor time counts")
	only = flag.String("only", "", "a regular expression for the names of the loads to run")
)

// nursery gives OCaml a minor heap of 8 MB, the size that our nursery grows to.
const nursery = "OCAMLRUNPARAM=s=1M"

func main() {
	flag.Parse()
	scratch, err := os.MkdirTemp("", "numbers-")
	if err == nil {
		err = errors.Join(run(scratch), os.RemoveAll(scratch))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "mlnumbers:", err)
		os.Exit(1)
	}
}

func build(scratch string) (ours, peer string, err error) {
	root, err := harness.Root()
	if err != nil {
		return "", "", err
	}
	p := &harness.Program{Dir: filepath.Join(root, "tests", "numbers", "testdata"), Sources: []string{"benchmarks.ml"}}
	ours = filepath.Join(scratch, "ours")
	if _, err = harness.Build(p, ours, "--target=amd64", "--lib=zarith"); err != nil {
		return "", "", err
	}
	peer, err = harness.BuildWithZarith(p, scratch)
	return ours, peer, err
}

func run(scratch string) (faults error) {
	chosen, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	ours, peer, err := build(scratch)
	if err != nil {
		return err
	}
	list, err := harness.Command{Args: []string{peer}}.Succeed()
	if err != nil {
		return err
	}
	fmt.Println("| load | ours, s | Zarith, s | ratio | with 8 MB | peak, MB: ours / Zarith |\n|---|--:|--:|--:|--:|--:|")
	for line := range strings.Lines(list.Stdout) {
		if name, bound, _ := strings.Cut(strings.TrimSpace(line), "\t"); chosen.MatchString(name) {
			faults = errors.Join(faults, row(name, bound, ours, peer))
		}
	}
	return faults
}

func row(name, bound, ours, peer string) error {
	most, err := strconv.ParseFloat(bound, 64)
	if err != nil {
		return err
	}
	best, err := fastest(
		harness.Command{Args: []string{ours, name}},
		harness.Command{Args: []string{peer, name}},
		harness.Command{Args: []string{peer, name}, Env: []string{nursery}})
	if err != nil {
		return err
	}
	ratio := func(i int) float64 { return best[0].CPU.Seconds() / best[i].CPU.Seconds() }
	fmt.Printf("| %s | %.2f | %.2f | %.2f | %.2f | %d / %d |\n",
		name, best[0].CPU.Seconds(), best[1].CPU.Seconds(), ratio(1), ratio(2), best[0].PeakBytes>>20, best[1].PeakBytes>>20)
	if ratio(1) > most {
		err = fmt.Errorf("%s passes its bound of %s", name, bound)
	}
	return errors.Join(err, harness.Difference(name, best[0].Stdout, best[1].Stdout))
}

// fastest runs the commands in turns, and gives the best run of each.
func fastest(commands ...harness.Command) ([]harness.Result, error) {
	best := make([]harness.Result, len(commands))
	for turn := range max(*runs, 1) {
		for i, command := range commands {
			result, err := command.Succeed()
			if err != nil {
				return nil, err
			}
			if turn == 0 || result.CPU < best[i].CPU {
				best[i] = result
			}
		}
	}
	return best, nil
}
