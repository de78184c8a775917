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
	"sync"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

// Tester compares programs for one target. Several goroutines may use it at once.
type Tester struct {
	Target backend.Target
	// Oracle says what programs should print.
	Oracle Oracle
	Cache  cache.Cache
	// Quick leaves the programs of a difference as they are.
	Quick bool

	lock      sync.Mutex
	libraries map[libraryKey][]*pipeline.Unit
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
	// Skipped counts those that need too many steps, or for which OCaml has no answer.
	Skipped int
	// Difference is the first one found, after which the test stops.
	Difference *Difference
}

// Test compares a batch at FrontEnd and at stages. Its error is that of a tool, and not of a program.
func (t *Tester) Test(programs []*generate.Program, stages []Stage) (Outcome, error) {
	found, err := t.first(programs, append([]Stage{FrontEnd}, stages...))
	if errors.Is(err, interp.ErrFuel) || errors.Is(err, ErrNoAnswer) {
		return t.testHalves(programs, stages)
	} else if err != nil {
		return Outcome{}, err
	} else if found == nil {
		return Outcome{Agreed: programs}, nil
	}
	if found.Stage.Limited {
		// Each trial of a program that does not stop would take all the time that it is allowed.
		return Outcome{Difference: found}, nil
	}
	return Outcome{Difference: t.reduce(t.earliest(found))}, nil
}

func (t *Tester) testHalves(programs []*generate.Program, stages []Stage) (Outcome, error) {
	if len(programs) == 1 {
		return Outcome{Skipped: 1}, nil
	}
	first, err := t.Test(programs[:len(programs)/2], stages)
	if err != nil || first.Difference != nil {
		return first, err
	}
	second, err := t.Test(programs[len(programs)/2:], stages)
	second.Agreed, second.Skipped = slices.Concat(first.Agreed, second.Agreed), first.Skipped+second.Skipped
	return second, err
}

// first returns the first of stages that prints something else than εML; or
// εML itself, if that is among them and the oracle disagrees.
func (t *Tester) first(programs []*generate.Program, stages []Stage) (*Difference, error) {
	c := t.newCompilation(generate.Source(programs...))
	c.endless = generate.FamilyOf(programs[0].Seed).Endless
	meaning, err := c.run(FrontEnd)
	if errors.Is(err, interp.ErrFuel) {
		return nil, err
	}
	for _, stage := range stages {
		got, want := meaning, meaning
		switch {
		case stage == FrontEnd:
			var refusal error
			if want, refusal = t.Oracle(programs, meaning); refusal != nil {
				return nil, refusal
			}
		case err != nil:
			return nil, err
		default:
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

// earliest looks for the first stage that shows d on the way to its own.
func (t *Tester) earliest(d *Difference) *Difference {
	if d.Stage == FrontEnd {
		return d
	}
	// If the search fails, d stands.
	if found, _ := t.first(d.Programs, d.Stage.route(t.Target)[1:]); found != nil {
		return found
	}
	return d
}

// reduce makes a difference small.
func (t *Tester) reduce(d *Difference) *Difference {
	if t.Quick {
		return d
	}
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
	if d = t.earliest(d); d.Stage.Optimize {
		d.Detail += fmt.Sprint("\nit goes away without any one of the optimisations ", t.needed(d))
	}
	return d
}

// needed lists the optimisations without which d does not show.
func (t *Tester) needed(d *Difference) []string {
	return slices.DeleteFunc(slices.Clone(pipeline.Optimisations), func(name string) bool {
		stage := d.Stage
		stage.Without += " " + name
		found, err := t.first(d.Programs, []Stage{stage})
		return found != nil || err != nil
	})
}

// Report returns a whole program that shows d, headed by a comment that explains it.
func (t *Tester) Report(d *Difference) string {
	detail := strings.NewReplacer("*)", "* )", "(*", "( *", `"`, "'").Replace(d.Detail)
	return fmt.Sprintf("(* %s\n%s *)\n%s", t.Describe(d), detail, generate.Source(d.Programs...))
}

// Describe names the pass that made d, and the command that shows it.
func (t *Tester) Describe(d *Difference) string {
	return fmt.Sprintf("%s changes the meaning of program %d: %s", d.Stage.culprit(), d.Programs[0].Seed, t.command(d.Stage))
}
