package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
)

// campaign tests batches on all cores.
type campaign struct {
	*settings
	// testers has one for each target.
	testers []*compare.Tester
	start   time.Time

	lock   sync.Mutex
	total  *tally
	broken bool
}

func (s *settings) compare() error {
	c := &campaign{settings: s, start: time.Now(), total: newTally()}
	for _, target := range s.targets {
		ocaml := compare.OCaml{Machine: target.Facts().Machine}
		c.testers = append(c.testers, &compare.Tester{Target: target, Oracle: ocaml.Ask, Cache: cache.Open(), Quick: s.quick})
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, batch := range s.Batches(s.batch) {
		group.Go(func() error { return c.test(batch) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return errors.Join(c.total.print(os.Stdout), c.total.verdict())
}

func (c *campaign) over() bool {
	c.lock.Lock()
	defer c.lock.Unlock()
	return c.broken || c.total.differences >= c.most || c.limit > 0 && time.Since(c.start) > c.limit
}

// plan gives the target and the stages of a batch. They follow from its seeds, so that it can be run again alone.
func (c *campaign) plan(batch generate.Span) (*compare.Tester, []compare.Stage) {
	n, family := batch.First/c.batch, generate.FamilyOf(batch.First)
	tester := c.testers[n%uint64(len(c.testers))]
	if family.Endless {
		// The widest ints leave a count the most room to run away in.
		tester = slices.MaxFunc(c.testers, func(a, b *compare.Tester) int {
			return a.Target.Facts().Machine.WordBits() - b.Target.Facts().Machine.WordBits()
		})
	}
	return tester, c.Stages(tester.Target, family, n/uint64(len(c.testers)))
}

func (c *campaign) test(batch generate.Span) error {
	if c.over() {
		return nil
	}
	tester, stages := c.plan(batch)
	outcome, err := tester.Test(generate.Range(batch.First, batch.Count), stages)
	c.lock.Lock()
	defer c.lock.Unlock()
	if err != nil {
		c.broken = true
		return fmt.Errorf("in the batch from seed %d: %w", batch.First, err)
	}
	c.total.add(outcome, tester.Target.Facts().Name, stages)
	d := outcome.Difference
	if d == nil {
		return nil
	}
	path := filepath.Join(c.dir, fmt.Sprintf("random_%d.ml", d.Programs[0].Seed))
	fmt.Printf("%s %s\n%s\n", tester.Describe(d), path, d.Detail)
	return os.WriteFile(path, []byte(tester.Report(d)), 0o666)
}
