package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rules_ml/tests/harness"
)

// A program of largeLines or more must build in these parts of ocamlopt's processor time, and in mostBytes.
const (
	largeLines = 10_000
	mostBytes  = 2 << 30
)

var mostTime = map[string]float64{"-O0": 0.5, "-O2": 1}

// measure prints a table of the builds for the last of the targets, assembler and linker included.
func measure(programs []program, o options, runs int) (faults error) {
	if len(o.targets) == 0 {
		return errors.New("there is no target")
	}
	heading, rule := "| program | lines of .ml | ocamlopt, s | MB |", "|---|--:|--:|--:|"
	var modes []mode
	for _, level := range o.levels {
		modes = append(modes, mode{o.targets[len(o.targets)-1], level, o.proved})
		heading, rule = heading+" "+level+", s | ÷ ocamlopt | MB |", rule+"--:|--:|--:|"
	}
	if err := fillCache(modes); err != nil {
		return err
	}
	fmt.Printf("%s\n%s\n", heading, rule)
	for _, p := range programs {
		lines, err := p.lines()
		if err != nil {
			return err
		}
		peer, err := fastest(runs, p.buildPeer)
		if err != nil {
			return err
		}
		row := fmt.Sprintf("| %s | %d | %.2f | %d |", p.name, lines, peer.CPU.Seconds(), peer.PeakBytes>>20)
		for _, m := range modes {
			ours, err := fastest(runs, func() (harness.Result, error) { return p.build(m) })
			if err != nil {
				return err
			}
			ratio := ours.CPU.Seconds() / peer.CPU.Seconds()
			row += fmt.Sprintf(" %.2f | %.2f | %d |", ours.CPU.Seconds(), ratio, ours.PeakBytes>>20)
			if !m.proved && lines >= largeLines && (ratio > mostTime[m.level] || ours.PeakBytes > mostBytes) {
				faults = errors.Join(faults, fmt.Errorf("%s %s takes more than %g of ocamlopt's time, or %d MB", p.name, m, mostTime[m.level], mostBytes>>20))
			}
		}
		fmt.Println(row)
	}
	return faults
}

// fillCache has mlc compile its libraries, as ocamlopt's are compiled beforehand.
func fillCache(modes []mode) (err error) {
	dir, err := os.MkdirTemp("", "mlreal-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	empty := program{dir: dir, files: []string{"empty.ml"}, libraries: []string{"str", "unix"}}
	if err := os.WriteFile(empty.path("empty.ml"), nil, 0o666); err != nil {
		return err
	}
	for _, m := range modes {
		if _, err := empty.build(m); err != nil {
			return err
		}
	}
	return nil
}

func fastest(runs int, build func() (harness.Result, error)) (best harness.Result, err error) {
	for i := range runs {
		result, err := build()
		if err != nil {
			return best, err
		}
		if i == 0 || result.CPU < best.CPU {
			best = result
		}
	}
	return best, nil
}

func (p program) lines() (count int, err error) {
	for _, name := range p.files {
		text, err := os.ReadFile(p.path(name))
		if err != nil {
			return 0, err
		}
		if filepath.Ext(name) == ".ml" {
			count += strings.Count(string(text), "\n")
		}
	}
	return count, nil
}
