// Command mlmutate changes a few tokens of real sources, and compares the verdict of
// mlc's front end on each result, and the line of its error, with ocamlc's.
//
//	mlmutate [-seed N] [-count N] [-o DIR] FILE...
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"rules_ml/compiler/internal/random/mutate"
)

func main() {
	seed := flag.Uint64("seed", 0, "the seed of the changes")
	count := flag.Int("count", 1000, "how many mutants")
	dir := flag.String("o", "", "a folder for the mutants that show a difference")
	if flag.Parse(); flag.NArg() == 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(flag.Args(), *seed, *count, *dir); err != nil {
		fmt.Fprintln(os.Stderr, "mlmutate:", err)
		os.Exit(1)
	}
}

func run(paths []string, seed uint64, count int, dir string) error {
	outcome, err := mutate.Run(paths, seed, count)
	for _, reason := range outcome.LeftOut {
		fmt.Println("left out  ", reason)
	}
	if err != nil {
		return err
	}
	elsewhere := 0
	for i, d := range outcome.Differences {
		fmt.Printf("%-10s  %d, %s\n  ocamlc: %v\n  mlc: %v\n", d.Kind(), i, d.Change, d.Theirs, d.Ours)
		if d.Kind() == mutate.OtherLine {
			elsewhere++
		}
		if dir == "" {
			continue
		}
		if err := os.WriteFile(filepath.Join(dir, fmt.Sprintf("mutant_%d.txt", i)), []byte(d.Source), 0o644); err != nil {
			return err
		}
	}
	fmt.Printf("%d mutants, of which ocamlc refuses %d; %d get another verdict, and %d another line\n",
		outcome.Mutants, outcome.Refused, len(outcome.Differences)-elsewhere, elsewhere)
	if len(outcome.Differences) > 0 {
		return fmt.Errorf("the compilers differ on %d", len(outcome.Differences))
	}
	return nil
}
