// Command bench builds each huge program at a tenth of its size and in full, in
// both modes, runs it, and prints the compiler's time and memory as a Markdown
// table. It fails if a program is wrong or a bound is passed.
//
//	go run ./tests/huge/bench [-only REGEXP] [-flags "--validate" | -actions] [-keep FOLDER]
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"rules_ml/tests/harness"
	"rules_ml/tests/huge"
)

// The bounds.
const (
	mostTime   = 30 * time.Second
	mostBytes  = 2 << 30
	mostGrowth = 15

	monsterTime      = 10 * time.Second
	monsterKilobytes = 4 << 20
)

type bench struct {
	only   *regexp.Regexp
	flags  []string
	folder string
	// actions builds as Bazel does. That does more than a build, so its cost has no bound.
	actions bool
}

func main() {
	only := flag.String("only", "", "measure the programs whose name matches this regular expression")
	flags := flag.String("flags", "", "more flags for mlc, with spaces between")
	keep := flag.String("keep", "", "leave the programs in this folder")
	actions := flag.Bool("actions", false, "build at full size by Bazel's actions, so that every IR is encoded and validated")
	flag.Parse()
	if err := (bench{flags: strings.Fields(*flags), actions: *actions}).run(*only, *keep); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b bench) run(only, keep string) (err error) {
	if b.actions && len(b.flags) > 0 {
		return errors.New("-actions takes no -flags")
	}
	if b.only, err = regexp.Compile(only); err != nil {
		return err
	}
	if keep != "" {
		b.folder, err = filepath.Abs(keep)
	} else if b.folder, err = os.MkdirTemp("", "huge-"); err == nil {
		defer func() { err = errors.Join(err, os.RemoveAll(b.folder)) }()
	}
	if err == nil {
		err = os.MkdirAll(b.folder, 0o777)
	}
	if err == nil && b.actions {
		err = makeToolchain(b.folder)
	}
	if err != nil {
		return err
	}
	return errors.Join(b.shapes(), b.monsters())
}

func (b bench) shapes() (faults error) {
	fmt.Println("| program | size | mode | time, s | peak, MB | time ÷ a tenth's | peak ÷ a tenth's |\n|---|--:|---|--:|--:|--:|--:|")
	for _, shape := range huge.Shapes {
		if !b.only.MatchString(shape.Name) {
			continue
		}
		for _, mode := range harness.Basic {
			if err := b.row(shape, mode); err != nil {
				faults = errors.Join(faults, fmt.Errorf("%s at %s: %w", shape.Name, mode.Name, err))
			}
		}
	}
	return faults
}

func (b bench) row(shape huge.Shape, mode harness.Mode) error {
	if b.actions {
		cost, err := b.build(shape, shape.Size, mode)
		if err == nil {
			fmt.Printf("| %s | %d | %s | %.2f | %d | | |\n", shape.Name, shape.Size, mode.Name, cost.CPU.Seconds(), cost.PeakBytes>>20)
		}
		return err
	}
	// The first build may fill the compiler's cache, so it is not the one that counts.
	var small harness.Result
	for range 2 {
		var err error
		if small, err = b.build(shape, shape.Size/10, mode); err != nil {
			return err
		}
	}
	full, err := b.build(shape, shape.Size, mode)
	if err != nil {
		return err
	}
	slower, larger := float64(full.CPU)/float64(small.CPU), float64(full.PeakBytes)/float64(small.PeakBytes)
	fmt.Printf("| %s | %d | %s | %.2f | %d | %.1f | %.1f |\n", shape.Name, shape.Size, mode.Name, full.CPU.Seconds(), full.PeakBytes>>20, slower, larger)
	if full.CPU > mostTime || full.PeakBytes > mostBytes || max(slower, larger) > mostGrowth {
		return errors.New("a bound is passed")
	}
	return nil
}

// build returns what the compiler took, once the program has run right.
func (b bench) build(shape huge.Shape, size int, mode harness.Mode) (cost harness.Result, err error) {
	dir := filepath.Join(b.folder, fmt.Sprint(shape.Name, "-", size))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cost, err
	}
	p, err := shape.Write(dir, size)
	if err != nil {
		return cost, err
	}
	executable := filepath.Join(dir, mode.Name)
	if b.actions {
		cost, err = buildByActions(p, mode)
	} else {
		cost, err = harness.Build(p, executable, slices.Concat(b.flags, mode.Flags)...)
	}
	if err != nil {
		return cost, err
	}
	result, err := harness.Command{Args: harness.Launch(slices.Contains(b.flags, "--target=amd64"), executable)}.Run()
	if err == nil {
		err = p.Compare(result)
	}
	return cost, err
}

func (b bench) monsters() (faults error) {
	fmt.Println("\n| source | time, s | answer |\n|---|--:|---|")
	for _, m := range huge.Monsters {
		if b.only.MatchString(m.Name) {
			faults = errors.Join(faults, b.monster(m))
		}
	}
	return faults
}

func (b bench) monster(m huge.Monster) error {
	mlc, err := harness.Compiler()
	if err = errors.Join(err, os.WriteFile(filepath.Join(b.folder, "monster.ml"), []byte(m.Text()), 0o644)); err != nil {
		return err
	}
	capped := fmt.Sprintf(`ulimit -v %d && exec "$0" build -o monster monster.ml`, monsterKilobytes)
	result, err := harness.Command{Args: []string{"sh", "-c", capped, mlc}, Dir: b.folder}.Run()
	if err != nil {
		return err
	}
	_, answer, refused := strings.Cut(result.Stderr, "Error: ")
	if result.Exit == 0 {
		answer = "compiled"
	} else if !refused || result.Exit != 1 {
		return fmt.Errorf("%s: exit code %d: %.300s", m.Name, result.Exit, result.Stderr)
	}
	fmt.Printf("| %s | %.2f | %s |\n", m.Name, result.CPU.Seconds(), strings.Join(strings.Fields(answer), " "))
	if result.CPU > monsterTime {
		return fmt.Errorf("%s: a bound is passed", m.Name)
	}
	return nil
}
