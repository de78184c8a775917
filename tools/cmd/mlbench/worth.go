package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rules_ml/tests/harness"
)

// worth gives a table of how many more instructions the programs take with each optimisation switched off.
func (b *bench) worth(benchmarks []benchmark) (string, error) {
	switches, err := optimisations()
	if err != nil {
		return "", err
	}
	ratios := make([][]float64, len(switches))
	for _, benchmark := range benchmarks {
		p, err := benchmark.prepare(b.cache)
		if err != nil {
			return "", err
		}
		counts := map[[sha256.Size]byte]float64{}
		all, err := b.countWith(p, counts)
		if err != nil {
			return "", err
		}
		for i, name := range switches {
			count, err := b.countWith(p, counts, "--disable="+name)
			if err != nil {
				return "", fmt.Errorf("%s without %s: %w", p.Name, name, err)
			}
			ratios[i] = append(ratios[i], count/all)
		}
	}
	var text bytes.Buffer
	text.WriteString("| switched off | geometric mean | least | most | program with the most |\n|---|--:|--:|--:|---|\n")
	for i, name := range switches {
		most := slices.Max(ratios[i])
		fmt.Fprintf(&text, "| `%s` | %.3f | %.2f | %.2f | %s |\n",
			name, geometricMean(ratios[i]), slices.Min(ratios[i]), most, benchmarks[slices.Index(ratios[i], most)].title())
	}
	return text.String(), nil
}

// countWith counts the instructions of p built with more flags, unless counts has that very executable.
func (b *bench) countWith(p *harness.Program, counts map[[sha256.Size]byte]float64, flags ...string) (float64, error) {
	executable := filepath.Join(b.scratch, "program")
	if _, err := harness.Build(p, executable, slices.Concat(b.mlcFlags, flags)...); err != nil {
		return 0, err
	}
	data, err := os.ReadFile(executable)
	sum := sha256.Sum256(data)
	if counts[sum] == 0 && err == nil {
		var f figures
		f, err = b.measure(p, executable)
		counts[sum] = instructions(f)
	}
	return counts[sum], err
}

// optimisations reads the switches from mlc's own help.
func optimisations() ([]string, error) {
	mlc, err := harness.Compiler()
	if err != nil {
		return nil, err
	}
	help, err := harness.Command{Args: []string{mlc, "help"}}.Succeed()
	if err != nil {
		return nil, err
	}
	found := regexp.MustCompile(`--disable .*: (.*)`).FindStringSubmatch(help.Stdout)
	if found == nil {
		return nil, errors.New("mlc help lists no optimisations")
	}
	return strings.Split(found[1], ", "), nil
}
