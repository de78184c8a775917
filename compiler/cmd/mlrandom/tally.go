package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"

	"rules_ml/compiler/internal/random/compare"
)

// tally counts the programs that agreed: in all, by construct and by kind of stage.
type tally struct {
	agreed, skipped, differences int
	uses, runs                   map[string]int
}

func newTally() *tally { return &tally{uses: map[string]int{}, runs: map[string]int{}} }

func (t *tally) add(outcome compare.Outcome, target string, stages []compare.Stage) {
	t.agreed, t.skipped = t.agreed+len(outcome.Agreed), t.skipped+outcome.Skipped
	if outcome.Difference != nil {
		t.differences++
	}
	for _, p := range outcome.Agreed {
		for _, construct := range p.Constructs() {
			t.uses[construct]++
		}
	}
	kinds := map[string]bool{"mlc " + compare.FrontEnd.Kind(): true, "for " + target: true}
	for _, stage := range stages {
		if kinds["mlc "+stage.Kind()] = true; stage.Metered {
			kinds["with stack and heap compared"] = true
		}
	}
	for kind := range kinds {
		t.runs[kind] += len(outcome.Agreed)
	}
}

func (t *tally) print(w io.Writer) error {
	var text []byte
	for _, construct := range slices.Sorted(maps.Keys(t.uses)) {
		text = fmt.Appendf(text, "%5.1f%%  %s\n", 100*float64(t.uses[construct])/float64(t.agreed), construct)
	}
	for _, kind := range slices.Sorted(maps.Keys(t.runs)) {
		text = fmt.Appendf(text, "%6d  %s\n", t.runs[kind], kind)
	}
	_, err := fmt.Fprintf(w, "%s%d programs show no difference; %d more ran too long, or broke OCaml\n", text, t.agreed, t.skipped)
	return err
}

// verdict fails on a difference, and on a run that says too little of the programs that it was given.
func (t *tally) verdict() error {
	switch {
	case t.differences > 0:
		return errors.New("the compiler changed the meaning of a program")
	case 100*t.skipped > t.agreed+t.skipped:
		return errors.New("more than 1% of the programs were left out")
	default:
		return nil
	}
}
