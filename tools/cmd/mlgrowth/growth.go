package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"rules_ml/tests/harness"
	"rules_ml/tests/huge"
)

// The bounds on a shape.
const (
	mostTime   = 30 * time.Second
	mostBytes  = 2 << 30
	mostGrowth = 13
)

// sameCollector makes Go collect in proportion to the heap at every size. Left
// to itself, mlc does not collect at all while its heap is small.
const sameCollector = "GOGC=100"

// cost is what a build took.
type cost struct {
	// steps has the processor time of each action, or of the one command.
	steps     map[string]time.Duration
	peakBytes int64
}

func (c *cost) add(step string, r harness.Result) {
	if c.steps == nil {
		c.steps = map[string]time.Duration{}
	}
	c.steps[step] += r.CPU
	c.peakBytes = max(c.peakBytes, r.PeakBytes)
}

func (c cost) time() (total time.Duration) {
	for _, t := range c.steps {
		total += t
	}
	return total
}

func (b bench) shapes() (faults error) {
	fmt.Println("| shape | size | level | time, s | peak, MB | growth |\n|---|--:|---|--:|--:|--:|")
	for _, shape := range huge.Shapes {
		for _, level := range b.levels {
			if !b.only.MatchString(shape.Name) {
				continue
			}
			if err := b.row(shape, level); err != nil {
				faults = errors.Join(faults, fmt.Errorf("%s at %s: %w", shape.Name, level, err))
			}
		}
	}
	return faults
}

func (b bench) row(shape huge.Shape, level string) (err error) {
	size := max(int(float64(shape.Size)*b.scale), 20*huge.Least)
	tenth := shape.Tenth(size)
	var fixed, small, full cost
	// Both sizes get as many builds, since the least of more would be less. The very first may fill the compiler's cache.
	if fixed, err = b.least(shape, huge.Least, level, b.runs+1); err != nil {
		return err
	}
	if small, err = b.least(shape, tenth, level, b.runs); err != nil {
		return err
	}
	if full, err = b.least(shape, size, level, b.runs); err != nil {
		return err
	}
	words := float64(shape.Words(size)) / float64(shape.Words(tenth))
	growth := func(fixed, small, full time.Duration) float64 {
		return float64(full-fixed) / float64(max(small-fixed, time.Millisecond)) * 10 / words
	}
	whole := growth(fixed.time(), small.time(), full.time())
	fmt.Printf("| %s | %d | %s | %.2f | %d | %.1f |\n", shape.Name, size, level, full.time().Seconds(), full.peakBytes>>20, whole)
	if b.actions {
		for _, step := range slices.Sorted(maps.Keys(full.steps)) {
			if t := full.steps[step]; t > full.time()/20 {
				fmt.Printf("| … %s | | | %.2f | | %.1f |\n", step, t.Seconds(), growth(fixed.steps[step], small.steps[step], t))
			}
		}
	} else if full.time() > mostTime || full.peakBytes > mostBytes || whole > mostGrowth {
		return errors.New("a bound is passed")
	}
	return nil
}

// least returns the cheapest of some builds, once the program has run right.
func (b bench) least(shape huge.Shape, size int, level string, runs int) (best cost, err error) {
	dir := filepath.Join(b.folder, fmt.Sprint(shape.Name, "-", size))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return best, err
	}
	p, err := shape.Write(dir, size)
	if err != nil {
		return best, err
	}
	build, executable := b.buildAtOnce, filepath.Join(dir, "program"+level)
	if b.actions {
		build = buildByActions
	}
	for run := range runs {
		c, err := build(p, level, executable)
		if err != nil {
			return best, err
		}
		if run == 0 || c.time() < best.time() {
			best = c
		}
	}
	result, err := harness.Command{Args: harness.Launch(slices.Contains(b.flags, "--target=amd64"), executable)}.Run()
	if err == nil {
		err = p.Compare(result)
	}
	return best, err
}

func (b bench) buildAtOnce(p *harness.Program, level, executable string) (c cost, err error) {
	err = c.run("build", p.Dir, slices.Concat([]string{"build", level, "-o", executable}, b.flags, p.Sources))
	return c, err
}

// run adds a run of mlc to c.
func (c *cost) run(step, dir string, args []string) error {
	command, err := harness.Mlc(dir, args...)
	if err != nil {
		return err
	}
	command.Env = append(command.Env, sameCollector)
	result, err := command.Succeed()
	c.add(step, result)
	return err
}
