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
	mostTime  = 30 * time.Second
	mostBytes = 2 << 30
)

// sameCollector makes Go collect in proportion to the heap at every size. Left
// to itself, mlc does not collect at all while its heap is small.
const sameCollector = "GOGC=100"

// cost is what some builds took.
type cost struct {
	builds int
	// steps has the processor time of each action, or of the one command.
	steps     map[string]time.Duration
	peakBytes int64
}

func (c *cost) add(step string, cpu time.Duration, peakBytes int64) {
	if c.steps == nil {
		c.steps = map[string]time.Duration{}
	}
	c.steps[step] += cpu
	c.peakBytes = max(c.peakBytes, peakBytes)
}

func (c *cost) addBuild(build cost) {
	c.builds++
	for step, cpu := range build.steps {
		c.add(step, cpu, build.peakBytes)
	}
}

func (c cost) total() (total time.Duration) {
	for _, t := range c.steps {
		total += t
	}
	return total
}

// time and step give means over the builds.
func (c cost) time() time.Duration { return c.total() / time.Duration(max(c.builds, 1)) }

func (c cost) step(name string) time.Duration { return c.steps[name] / time.Duration(max(c.builds, 1)) }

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
	var builds [3]func(*cost) error
	for i, n := range []int{huge.Least, tenth, size} {
		if builds[i], err = b.prepare(shape, n, level); err != nil {
			return err
		}
	}
	// A machine's speed wanders, and a short build meets a fast spell more often than a long one. So each
	// full build stands between ten small ones, which take as long, and all count.
	var fixed, small, full cost
	for full.builds == 0 || full.total() < b.duration {
		for i := range 10 {
			if i == 5 {
				err = errors.Join(err, builds[2](&full))
			}
			// The fixed cost is a large part of a quick build, so it is measured as often.
			if i == 0 || full.time() < 2*time.Second {
				err = errors.Join(err, builds[0](&fixed))
			}
			if err = errors.Join(err, builds[1](&small)); err != nil {
				return err
			}
		}
	}
	words := float64(shape.Words(size)) / float64(shape.Words(tenth))
	growth := func(fixed, small, full time.Duration) float64 {
		return float64(full-fixed) / float64(max(small-fixed, time.Millisecond)) * 10 / words
	}
	whole := growth(fixed.time(), small.time(), full.time())
	fmt.Printf("| %s | %d | %s | %.2f | %d | %.1f |\n", shape.Name, size, level, full.time().Seconds(), full.peakBytes>>20, whole)
	if b.actions {
		for _, step := range slices.Sorted(maps.Keys(full.steps)) {
			if t := full.step(step); t > full.time()/20 {
				fmt.Printf("| … %s | | | %.2f | | %.1f |\n", step, t.Seconds(), growth(fixed.step(step), small.step(step), t))
			}
		}
	} else if full.time() > mostTime || full.peakBytes > mostBytes || whole > b.mostGrowth {
		return errors.New("a bound is passed")
	}
	return nil
}

// prepare writes a program, and returns what builds it and adds the cost. The first build also runs it.
func (b bench) prepare(shape huge.Shape, size int, level string) (func(*cost) error, error) {
	dir := filepath.Join(b.folder, fmt.Sprint(shape.Name, "-", size))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	p, err := shape.Write(dir, size)
	if err != nil {
		return nil, err
	}
	build, executable := b.buildAtOnce, filepath.Join(dir, "program"+level)
	if b.actions {
		build = buildByActions
	}
	if size == huge.Least {
		// This may fill the compiler's cache.
		_, err = build(p, level, executable)
	}
	return func(sum *cost) error {
		c, err := build(p, level, executable)
		if sum.addBuild(c); err != nil || sum.builds > 1 {
			return err
		}
		result, err := harness.Command{Args: harness.Launch(slices.Contains(b.flags, "--target=amd64"), executable)}.Run()
		if err != nil {
			return err
		}
		return p.Compare(result)
	}, err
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
	c.add(step, result.CPU, result.PeakBytes)
	return err
}
