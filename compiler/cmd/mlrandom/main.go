// Command mlrandom tests mlc on random programs. docs/trust.md describes it.
//
//	mlrandom [-seed N] [-count N] [-target T] [-o DIR]   compares OCaml, the interpreters and the executables
//	mlrandom -print [-seed N] [-count N]                 prints the programs as one file
//	mlrandom -record [-seed N] [-count N] [-target T]    prints what OCaml makes of that file
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
)

type settings struct {
	generate.Span
	compare.Schedule
	batch         uint64
	most          int
	limit         time.Duration
	targets       []backend.Target
	dir           string
	print, record bool
	quick         bool
}

func main() {
	s := settings{targets: pipeline.Targets}
	flag.Uint64Var(&s.First, "seed", 0, "the first program's seed")
	flag.Uint64Var(&s.Count, "count", 1000, "how many programs")
	flag.Uint64Var(&s.batch, "batch", 100, "how many programs may share a compilation")
	// These periods have no factor in common with those by which batches take turns.
	flag.Uint64Var(&s.Variants, "variants", 13, "run one batch in `N` at -O0, under every collector and on the CAM too; none if 0")
	flag.Uint64Var(&s.Interpreters, "interpreters", 47, "run one batch in `N` in every interpreter; none if 0")
	flag.Uint64Var(&s.CPS, "cps", 29, "compile one batch in `N` with a CPS variant too; none if 0")
	flag.IntVar(&s.most, "most", 1, "stop after this many differences")
	flag.DurationVar(&s.limit, "for", 0, "start no batch after this long")
	flag.Func("target", "the machine to compile for (default each in turn)", s.chooseTarget)
	flag.StringVar(&s.dir, "o", ".", "the folder for the programs that show a difference")
	flag.BoolVar(&s.quick, "quick", false, "do not shrink")
	flag.BoolVar(&s.print, "print", false, "print the programs")
	flag.BoolVar(&s.record, "record", false, "print OCaml's output")
	flag.Parse()
	if flag.NArg() > 0 || s.batch == 0 {
		flag.Usage()
		os.Exit(2)
	}
	debug.SetGCPercent(400)
	if err := s.run(); err != nil {
		fmt.Fprintln(os.Stderr, "mlrandom:", err)
		os.Exit(1)
	}
}

func (s *settings) chooseTarget(name string) error {
	i := slices.IndexFunc(pipeline.Targets, func(t backend.Target) bool { return t.Facts().Name == name })
	if i < 0 {
		return errors.New("there is no such target")
	}
	s.targets = pipeline.Targets[i : i+1]
	return nil
}

func (s *settings) run() error {
	switch {
	case s.print:
		_, err := fmt.Print(generate.Source(generate.Range(s.First, s.Count)...))
		return err
	case s.record:
		return s.printAnswers()
	default:
		return s.compare()
	}
}

func (s *settings) printAnswers() error {
	ocaml := compare.OCaml{Machine: s.targets[0].Facts().Machine}
	for _, batch := range s.Batches(s.batch) {
		output, err := ocaml.Run("ocamlopt", generate.Range(batch.First, batch.Count))
		if err == nil {
			_, err = fmt.Print(output)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
