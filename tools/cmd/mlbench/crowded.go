package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"

	"rules_ml/tests/harness"
	"rules_ml/tests/huge"
)

// mostChange bounds, in percent, what unrelated code may do to a program's count.
const mostChange = 2

// crowded gives a table of each program's instructions, alone and with a module of unrelated live code.
func (b *bench) crowded(benchmarks []benchmark) (text string, faults error) {
	unrelated := filepath.Join(b.scratch, "unrelated.ml")
	if err := os.WriteFile(unrelated, []byte(huge.Unrelated(b.crowd)), 0o644); err != nil {
		return "", err
	}
	text = fmt.Sprintf("| program | instructions alone | with %d more lines | change |\n|---|--:|--:|--:|\n", b.crowd)
	for _, benchmark := range benchmarks {
		p, err := benchmark.prepare(b.cache)
		if err != nil {
			return text, err
		}
		var counts [2]int64
		for i, sources := range [][]string{p.Sources, append([]string{unrelated}, p.Sources...)} {
			p.Sources = sources
			if counts[i], err = b.count(p); err != nil {
				return text, fmt.Errorf("%s: %w", p.Name, err)
			}
		}
		change := 100 * (float64(counts[1])/float64(counts[0]) - 1)
		text += fmt.Sprintf("| %s | %d | %d | %+.2f%% |\n", p.Name, counts[0], counts[1], change)
		if math.Abs(change) >= mostChange {
			faults = errors.Join(faults, fmt.Errorf("%s changes by %d%% or more", p.Name, mostChange))
		}
	}
	return text, faults
}

func (b *bench) count(p *harness.Program) (int64, error) {
	executable := filepath.Join(b.scratch, "program")
	if _, err := harness.Build(p, executable, b.mlcFlags...); err != nil {
		return 0, err
	}
	f, err := b.measure(p, executable)
	return f.instructions, err
}
