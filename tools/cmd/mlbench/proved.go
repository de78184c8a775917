package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"rules_ml/tests/harness"
)

// The bounds on --proved, as multiples of what -O0 takes.
const (
	mostProvedTime         = 3
	mostProvedInstructions = 1.1
)

// provedTimes gives a table of the processor time of a build at -O0, without and with --proved.
func (b *bench) provedTimes(benchmarks []benchmark) (text string, faults error) {
	mlc, err := harness.Compiler()
	if err != nil {
		return "", err
	}
	build := func(flag string) []string {
		return append([]string{mlc, "build", flag, "-o", "program"}, b.mlcFlags...)
	}
	text = "| program | -O0, s | --proved, s | ratio |\n|---|--:|--:|--:|\n"
	for _, benchmark := range benchmarks {
		p, err := benchmark.prepare(b.cache)
		if err != nil {
			return text, err
		}
		best, err := b.bestTimes(p, [][]string{build("-O0"), build("--proved")})
		if err != nil {
			return text, err
		}
		plain, proved := best[0].Seconds(), best[1].Seconds()
		text += fmt.Sprintf("| %s | %.2f | %.2f | %.2f |\n", p.Name, plain, proved, proved/plain)
		if proved > mostProvedTime*plain {
			faults = errors.Join(faults, fmt.Errorf("%s passes the bound", p.Name))
		}
	}
	return text, faults
}

// provedCounts gives a table of the instructions that the two executables take.
func (b *bench) provedCounts(benchmarks []benchmark) (text string, faults error) {
	text = "| program | -O0, millions | --proved, millions | ratio |\n|---|--:|--:|--:|\n"
	for _, benchmark := range benchmarks {
		p, err := benchmark.prepare(b.cache)
		if err != nil {
			return text, err
		}
		var counts [2]float64
		for i, flag := range []string{"-O0", "--proved"} {
			executable := filepath.Join(b.scratch, "program")
			if _, err := harness.Build(p, executable, append([]string{flag}, b.mlcFlags...)...); err != nil {
				return text, err
			}
			f, err := b.measure(p, executable)
			if err != nil {
				return text, err
			}
			counts[i] = float64(f.instructions) / 1e6
		}
		text += fmt.Sprintf("| %s | %.1f | %.1f | %.3f |\n", p.Name, counts[0], counts[1], counts[1]/counts[0])
		if counts[1] > mostProvedInstructions*counts[0] {
			faults = errors.Join(faults, fmt.Errorf("%s passes the bound", p.Name))
		}
	}
	return text, faults
}
