// Command mlrandom tests mlc on random programs. docs/trust.md describes it.
//
//	mlrandom [-seed N] [-count N] [-target T] [-o DIR]   compares OCaml, every interpreter and the executables
//	mlrandom -print [-seed N] [-count N]                 prints the programs as one file
//	mlrandom -record [-seed N] [-count N] [-target T]    prints what OCaml makes of that file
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
	"time"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
)

type settings struct {
	seed, count, batch uint64
	// One batch in so many also runs in the interpreters, and under CPS.
	interpreters, cps uint64
	most              int
	limit             time.Duration
	target            backend.Target
	dir               string
	print, record     bool
	quick             bool
}

func main() {
	s := settings{target: pipeline.Targets[0]}
	flag.Uint64Var(&s.seed, "seed", 0, "the first program's seed")
	flag.Uint64Var(&s.count, "count", 1000, "how many programs")
	flag.Uint64Var(&s.batch, "batch", 50, "how many programs share a compilation")
	flag.Uint64Var(&s.interpreters, "interpreters", 1, "run one batch in `N` in every interpreter; none if 0")
	flag.Uint64Var(&s.cps, "cps", 1, "compile one batch in `N` with a CPS variant too; none if 0")
	flag.IntVar(&s.most, "most", 1, "stop after this many differences")
	flag.DurationVar(&s.limit, "for", 0, "start no batch after this long")
	flag.Func("target", "the machine to compile for (default "+s.target.Facts().Name+")", s.chooseTarget)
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
	s.target = pipeline.Targets[i]
	return nil
}

func (s *settings) run() error {
	ocaml := compare.OCaml{Machine: s.target.Facts().Machine}
	switch {
	case s.print:
		_, err := fmt.Print(generate.Prelude, generate.Source(generate.Range(s.seed, s.count)...))
		return err
	case s.record:
		return s.printAnswers(ocaml)
	default:
		return s.compare(ocaml.Ask)
	}
}

func (s *settings) programs(done uint64) []*generate.Program {
	return generate.Range(s.seed+done, min(s.batch, s.count-done))
}

func (s *settings) printAnswers(ocaml compare.OCaml) error {
	for done := uint64(0); done < s.count; done += s.batch {
		output, err := ocaml.Run("ocamlopt", s.programs(done))
		if err == nil {
			_, err = fmt.Print(output)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// stages chooses those of batch number n.
func (s *settings) stages(n uint64) []compare.Stage {
	stages := compare.Executables(n)
	slices.Reverse(stages) // -O2 shows most faults, and is the quickest to build.
	if s.cps > 0 && n%s.cps == 0 {
		stages = append(stages, compare.CPS(n/s.cps))
	}
	if s.interpreters > 0 && n%s.interpreters == 0 {
		stages = append(stages, compare.Interpreters(s.target, n/s.interpreters)...)
	}
	return append(stages, compare.CAM)
}

func (s *settings) compare(oracle compare.Oracle) error {
	tester := &compare.Tester{Target: s.target, Oracle: oracle, Cache: cache.Open(), Quick: s.quick}
	total, differences, start := &tally{uses: map[string]int{}, runs: map[string]int{}}, 0, time.Now()
	for done := uint64(0); done < s.count && differences < s.most && (s.limit == 0 || time.Since(start) < s.limit); done += s.batch {
		stages := s.stages((s.seed + done) / s.batch)
		outcome, err := tester.Test(s.programs(done), stages)
		if err != nil {
			return fmt.Errorf("in the batch from seed %d: %w", s.seed+done, err)
		}
		total.add(outcome, stages)
		if d := outcome.Difference; d != nil {
			differences++
			path := filepath.Join(s.dir, fmt.Sprintf("random_%d.ml", d.Programs[0].Seed))
			fmt.Printf("%s %s\n%s\n", tester.Describe(d), path, d.Detail)
			if err := os.WriteFile(path, []byte(tester.Report(d)), 0o666); err != nil {
				return err
			}
		}
	}
	total.print()
	if differences > 0 {
		return errors.New("the compiler changed the meaning of a program")
	}
	return nil
}

// tally counts the programs that agreed: in all, by construct and by kind of stage.
type tally struct {
	agreed, skipped int
	uses, runs      map[string]int
}

func (t *tally) add(outcome compare.Outcome, stages []compare.Stage) {
	t.agreed, t.skipped = t.agreed+len(outcome.Agreed), t.skipped+outcome.Skipped
	for _, p := range outcome.Agreed {
		for _, construct := range p.Constructs() {
			t.uses[construct]++
		}
	}
	kinds := map[string]bool{compare.FrontEnd.Kind(): true}
	for _, stage := range stages {
		kinds[stage.Kind()] = true
	}
	for kind := range kinds {
		t.runs[kind] += len(outcome.Agreed)
	}
}

func (t *tally) print() {
	for _, construct := range slices.Sorted(maps.Keys(t.uses)) {
		fmt.Printf("%5.1f%%  %s\n", 100*float64(t.uses[construct])/float64(t.agreed), construct)
	}
	for _, kind := range slices.Sorted(maps.Keys(t.runs)) {
		fmt.Printf("%6d  mlc %s\n", t.runs[kind], kind)
	}
	fmt.Printf("%d programs show no difference; %d more ran too long, or broke OCaml\n", t.agreed, t.skipped)
}
