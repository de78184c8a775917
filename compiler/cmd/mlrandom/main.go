// Command mlrandom tests mlc on random programs. docs/trust.md describes it.
//
//	mlrandom [-seed N] [-count N] [-o DIR]    compares OCaml, every interpreter and the executables
//	mlrandom -print [-seed N] [-count N]      prints the programs as one file
//	mlrandom -record [-seed N] [-count N]     prints what OCaml makes of that file
package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"

	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
)

type settings struct {
	seed, count, batch uint64
	most               int
	last, dir          string
	print, record      bool
}

func main() {
	var s settings
	flag.Uint64Var(&s.seed, "seed", 0, "the first program's seed")
	flag.Uint64Var(&s.count, "count", 1000, "how many programs")
	flag.Uint64Var(&s.batch, "batch", 50, "how many programs share a compilation")
	flag.IntVar(&s.most, "most", 1, "stop after this many differences")
	flag.StringVar(&s.last, "last", string(pipeline.Asm), "the last IR to compare")
	flag.StringVar(&s.dir, "o", ".", "the folder for the programs that show a difference")
	flag.BoolVar(&s.print, "print", false, "print the programs")
	flag.BoolVar(&s.record, "record", false, "print OCaml's output")
	flag.Parse()
	if flag.NArg() > 0 || s.batch == 0 || !slices.Contains(pipeline.IRs, codec.IR(s.last)) {
		flag.Usage()
		os.Exit(2)
	}
	debug.SetGCPercent(400)
	if err := s.run(); err != nil {
		fmt.Fprintln(os.Stderr, "mlrandom:", err)
		os.Exit(1)
	}
}

func (s *settings) run() error {
	switch {
	case s.print:
		_, err := fmt.Print(generate.Prelude, generate.Source(generate.Range(s.seed, s.count)...))
		return err
	case s.record:
		output, err := compare.RunOCaml("ocamlopt", generate.Range(s.seed, s.count))
		if err == nil {
			_, err = fmt.Print(output)
		}
		return err
	default:
		return s.compare()
	}
}

func (s *settings) compare() error {
	agreed, tooLong, differences, uses := 0, 0, 0, map[string]int{}
	for done := uint64(0); done < s.count && differences < s.most; done += s.batch {
		tester := &compare.Tester{Stages: compare.Stages(codec.IR(s.last)), Oracle: compare.OCaml, Cache: cache.Open()}
		tester.Vary((s.seed + done) / s.batch)
		outcome, err := tester.Test(generate.Range(s.seed+done, min(s.batch, s.count-done)))
		if err != nil {
			return fmt.Errorf("in the batch from seed %d: %w", s.seed+done, err)
		}
		agreed, tooLong = agreed+len(outcome.Agreed), tooLong+outcome.TooLong
		for _, p := range outcome.Agreed {
			for _, construct := range p.Constructs() {
				uses[construct]++
			}
		}
		if d := outcome.Difference; d != nil {
			differences++
			path := filepath.Join(s.dir, fmt.Sprintf("random_%d.ml", d.Programs[0].Seed))
			fmt.Printf("%s %s\n%s\n", tester.Describe(d), path, d.Detail)
			if err := os.WriteFile(path, []byte(tester.Report(d)), 0o666); err != nil {
				return err
			}
		}
	}
	if differences > 0 {
		return errors.New("the compiler changed the meaning of a program")
	}
	for _, construct := range slices.Sorted(maps.Keys(uses)) {
		fmt.Printf("%5.1f%%  %s\n", 100*float64(uses[construct])/float64(agreed), construct)
	}
	fmt.Printf("%d programs show no difference; %d more ran too long to be compared\n", agreed, tooLong)
	return nil
}
