// Command mlbench runs each program beside OCaml's compilers for the same target,
// checks its output, and prints the ratios as a Markdown table.
//
//	go run ./tools/cmd/mlbench [FLAGS] [FOLDER...]
//
// A folder holds programs as tests/corpus does, which is the default.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"rules_ml/tests/harness"
)

type settings struct {
	filter   *regexp.Regexp
	mlcFlags []string
	// amd64 measures native code, beside the ocamlopt on PATH. Nothing counts its instructions.
	amd64    bool
	quick    bool
	bytecode bool
	runs     int
	chart    string
	keep     string
	// These each ask for another table than the usual one.
	compile, switches, proved bool
	crowd                     int
}

// otherTable returns what makes the table that is asked for, or nil for the usual one.
func (s settings) otherTable() func(*bench, []benchmark) (string, error) {
	switch {
	case s.proved && s.compile:
		return (*bench).provedTimes
	case s.proved:
		return (*bench).provedCounts
	case s.compile:
		return (*bench).compileTimes
	case s.switches:
		return (*bench).worth
	case s.crowd > 0:
		return (*bench).crowded
	default:
		return nil
	}
}

func main() {
	s := settings{filter: regexp.MustCompile("")}
	flag.Func("only", "measure the programs whose FOLDER/NAME matches this regular expression", func(text string) (err error) {
		s.filter, err = regexp.Compile(text)
		return err
	})
	flag.Func("flags", "more flags for mlc, with spaces between", func(text string) error {
		s.mlcFlags = strings.Fields(text)
		return nil
	})
	flag.Func("target", "ppc32 (default), or amd64 to time native code beside the ocamlopt on PATH", func(name string) error {
		if s.amd64 = name == "amd64"; !s.amd64 && name != "ppc32" {
			return errors.New("the choices are ppc32 and amd64")
		}
		return nil
	})
	flag.BoolVar(&s.quick, "quick", false, "count instructions only, and reuse ocamlopt's counts")
	flag.BoolVar(&s.bytecode, "ocamlc", true, "unless -quick, also measure ocamlc's bytecode, once")
	flag.IntVar(&s.runs, "runs", 3, "how many timed runs to take the best of")
	flag.StringVar(&s.chart, "chart", "", "also draw the instruction ratios in this SVG file")
	flag.StringVar(&s.keep, "keep", "", "leave each program's sources and executables in this folder")
	flag.BoolVar(&s.compile, "compile", false, "time the compilers instead, beside the ocamlopt on PATH")
	flag.BoolVar(&s.switches, "switches", false, "count instructions with each optimisation switched off instead")
	flag.BoolVar(&s.proved, "proved", false, "set --proved beside -O0 instead: its instructions, or with -compile the time to build")
	flag.IntVar(&s.crowd, "crowd", 0, "count instructions alone and with this many lines of unrelated live code instead")
	flag.Parse()
	if err := run(s, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "mlbench:", err)
		os.Exit(1)
	}
}

func run(s settings, folders []string) (err error) {
	if s.amd64 {
		if s.quick || s.chart != "" || s.switches || s.crowd > 0 || s.proved && !s.compile {
			return errors.New("-quick, -chart, -switches, -proved and -crowd need instruction counts, which only ppc32 has")
		}
		s.mlcFlags, s.bytecode = append(s.mlcFlags, "--target=amd64"), false
	}
	root, err := harness.Root()
	if err != nil {
		return err
	}
	if len(folders) == 0 {
		folders = []string{filepath.Join(root, "tests", "corpus")}
	}
	benchmarks, err := find(folders, s.filter)
	if err != nil {
		return err
	}
	b, err := newBench(s, root)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if other := s.otherTable(); other != nil {
		text, err := other(b, benchmarks)
		fmt.Print(text)
		return err
	}
	rows, err := b.compareAll(benchmarks)
	fmt.Print(table(rows, s))
	if s.chart != "" && err == nil {
		return os.WriteFile(s.chart, []byte(chart(rows)), 0o644)
	}
	return err
}
