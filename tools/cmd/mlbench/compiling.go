package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rules_ml/tests/harness"
)

// compileTimes gives a table of the processor time from sources to executable,
// for both of our modes and for the host's native ocamlopt, assembler and linker included.
func (b *bench) compileTimes(benchmarks []benchmark) (string, error) {
	ocamlopt, err := exec.LookPath("ocamlopt")
	if err != nil {
		return "", err
	}
	mlc, err := harness.Compiler()
	if err != nil {
		return "", err
	}
	commands := [][]string{
		{ocamlopt, "-w", "-a", "-o", "native"},
		slices.Concat([]string{mlc, "build", "-O0", "-o", "separate"}, b.mlcFlags),
		slices.Concat([]string{mlc, "build", "-O2", "-o", "whole"}, b.mlcFlags),
	}
	text := "| program | lines of .ml | ocamlopt, s | -O0, s | ÷ ocamlopt | -O2, s | ÷ ocamlopt |\n|---|--:|--:|--:|--:|--:|--:|\n"
	for _, benchmark := range benchmarks {
		p, err := benchmark.prepare(b.cache)
		if err != nil {
			return text, err
		}
		lines, err := countLines(p)
		if err != nil {
			return text, err
		}
		best, err := b.bestTimes(p, commands)
		if err != nil {
			return text, err
		}
		peer, separate, whole := best[0].Seconds(), best[1].Seconds(), best[2].Seconds()
		text += fmt.Sprintf("| %s | %d | %.2f | %.2f | %.2f | %.2f | %.2f |\n", p.Name, lines, peer, separate, separate/peer, whole, whole/peer)
	}
	return text, nil
}

// bestTimes has the commands take turns. One more round than asked for fills mlc's cache of the standard library.
func (b *bench) bestTimes(p *harness.Program, commands [][]string) ([]time.Duration, error) {
	dir := filepath.Join(b.scratch, filepath.Base(p.Dir))
	if err := errors.Join(os.Mkdir(dir, 0o777), harness.CopySources(p, dir)); err != nil {
		return nil, err
	}
	best := make([]time.Duration, len(commands))
	for round := range 1 + max(b.runs, 1) {
		for i, command := range commands {
			result, err := harness.Command{Args: slices.Concat(command, p.Sources), Dir: dir}.Succeed()
			if err != nil {
				return nil, err
			}
			if round <= 1 || result.CPU < best[i] {
				best[i] = result.CPU
			}
		}
	}
	return best, nil
}

func countLines(p *harness.Program) (lines int, err error) {
	for _, name := range p.Sources {
		text, err := os.ReadFile(filepath.Join(p.Dir, name))
		if err != nil {
			return 0, err
		}
		if filepath.Ext(name) == ".ml" {
			lines += strings.Count(string(text), "\n")
		}
	}
	return lines, nil
}
