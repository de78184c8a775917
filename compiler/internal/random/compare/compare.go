// Package compare runs generated programs in OCaml, in the interpreter of each
// IR and as executables, and finds the first pass that changes what they print.
//
// Many programs share one compilation. If that shows a difference, it is halved
// until one program is left, and that program is shrunk.
package compare

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/pass/optimize"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

// Tester compares programs under one choice of options.
type Tester struct {
	// Options are those of every stage, but for the mode.
	Options pipeline.Options
	// Stress, if positive, is the executables' ML_GC_STRESS.
	Stress int
	Stages []Stage
	// Oracle says what programs should print.
	Oracle Oracle
	Cache  cache.Cache
}

// Difference is a stage at which some programs first go wrong.
type Difference struct {
	Programs []*generate.Program
	Stage    Stage
	// Detail gives the error, or the two outputs.
	Detail string
}

// Outcome is what became of a batch of programs.
type Outcome struct {
	// Agreed lists the programs that print the same everywhere.
	Agreed []*generate.Program
	// TooLong counts those left out because they need too many steps.
	TooLong int
	// Difference is the first one found, after which the test stops.
	Difference *Difference
}

// Test compares a batch. Its error is that of a tool, and not of a program.
func (t *Tester) Test(programs []*generate.Program) (outcome Outcome, err error) {
	found, err := t.first(programs, t.Stages)
	if errors.Is(err, interp.ErrFuel) {
		return t.testHalves(programs)
	} else if err != nil {
		return outcome, err
	} else if found == nil {
		return Outcome{Agreed: programs}, nil
	}
	outcome.Difference = t.reduce(found)
	return outcome, nil
}

func (t *Tester) testHalves(programs []*generate.Program) (Outcome, error) {
	if len(programs) == 1 {
		return Outcome{TooLong: 1}, nil
	}
	first, err := t.Test(programs[:len(programs)/2])
	if err != nil || first.Difference != nil {
		return first, err
	}
	second, err := t.Test(programs[len(programs)/2:])
	second.Agreed, second.TooLong = slices.Concat(first.Agreed, second.Agreed), first.TooLong+second.TooLong
	return second, err
}

// first returns the first of stages that prints something else than εML; or
// εML itself, if that is among them and the oracle disagrees.
func (t *Tester) first(programs []*generate.Program, stages []Stage) (*Difference, error) {
	c := t.newCompilation(generate.Prelude + generate.Source(programs...))
	meaning, err := c.run(FrontEnd)
	if errors.Is(err, interp.ErrFuel) {
		return nil, err
	}
	for _, stage := range stages {
		got, want := meaning, meaning
		if stage == FrontEnd {
			var refusal error
			if want, refusal = t.Oracle(programs, meaning); refusal != nil {
				return nil, refusal
			}
		} else if err != nil {
			return nil, err
		} else {
			got, err = c.run(stage)
		}
		if err != nil {
			return &Difference{programs, stage, err.Error()}, nil
		} else if got != want {
			return &Difference{programs, stage, contrast(got, want)}, nil
		}
	}
	return nil, nil
}

// contrast shows two outputs around their first difference.
func contrast(got, want string) string {
	at := 0
	for at < len(got) && at < len(want) && got[at] == want[at] {
		at++
	}
	const margin = 60
	around := func(s string) string { return s[max(at-margin, 0):min(at+margin, len(s))] }
	return fmt.Sprintf("it prints %q\nand not  %q", around(got), around(want))
}

// reduce makes a difference small, and then looks again for the first stage that shows it.
func (t *Tester) reduce(d *Difference) *Difference {
	shows := func(programs ...*generate.Program) bool {
		// A candidate that cannot be judged is of no use, whatever the reason.
		found, _ := t.first(programs, []Stage{d.Stage})
		if found != nil {
			d = found
		}
		return found != nil
	}
	for size := len(d.Programs) / 2; size > 0; size = min(size/2, len(d.Programs)-1) {
		for at := 0; at < len(d.Programs) && size < len(d.Programs); {
			if !shows(slices.Concat(d.Programs[:at], d.Programs[min(at+size, len(d.Programs)):])...) {
				at += size
			}
		}
	}
	for i, p := range d.Programs {
		others := slices.Clone(d.Programs)
		others[i] = p.Shrink(func(small *generate.Program) bool {
			return shows(slices.Concat(others[:i], []*generate.Program{small}, others[i+1:])...)
		})
		d.Programs = others
	}
	if earliest, _ := t.first(d.Programs, t.Stages); earliest != nil {
		d = earliest
	}
	if d.Stage.Optimize {
		d.Detail += fmt.Sprint("\nit goes away without any one of the optimisations ", t.needed(d))
	}
	return d
}

// needed lists the optimisations without which d does not show.
func (t *Tester) needed(d *Difference) []string {
	return slices.DeleteFunc(optimize.Switches(), func(name string) bool {
		without := *t
		without.Options.Disabled = []string{name}
		found, err := without.first(d.Programs, []Stage{d.Stage})
		return found != nil || err != nil
	})
}

// Report returns a whole program that shows d, headed by a comment that explains it.
func (t *Tester) Report(d *Difference) string {
	detail := strings.NewReplacer("*)", "* )", "(*", "( *", `"`, "'").Replace(d.Detail)
	source := generate.Source(d.Programs...)
	return fmt.Sprintf("(* %s\n%s *)\n%s%s", t.Describe(d), detail, generate.PreludeOf(source), source)
}

// Describe names the pass that made d, and the command that shows it.
func (t *Tester) Describe(d *Difference) string {
	return fmt.Sprintf("%s changes the meaning of program %d: %s", d.Stage.culprit(), d.Programs[0].Seed, t.command(d.Stage))
}

// Vary chooses the options and the stress of batch number n. Successive batches
// go through all their combinations.
func (t *Tester) Vary(n uint64) {
	next := func(choices int) uint64 {
		choice := n % uint64(choices)
		n = n/uint64(choices) + choice
		return choice
	}
	t.Options = *pipeline.Defaults()
	t.Options.GC = pipeline.Collectors[next(len(pipeline.Collectors))]
	t.Stress = []int{0, 29}[next(2)]
	t.Options.Roots = pipeline.RootFinders[next(len(pipeline.RootFinders))]
}
