package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"rules_ml/tests/harness"
)

// figures are the measurements of one compiler on one program.
type figures struct {
	instructions, peakBytes, fileBytes int64
	time                               time.Duration
}

type row struct {
	title                  string
	ours, native, bytecode figures
}

type bench struct {
	settings
	// icount is the counting script, and peer the folder of OCaml's compilers.
	icount, peer   string
	cache, scratch string
}

func findPeer(s settings, root string) (string, error) {
	if s.otherTable() != nil {
		return "", nil
	}
	if s.amd64 {
		path, err := exec.LookPath("ocamlopt")
		return filepath.Dir(path), err
	}
	result, err := harness.Command{Args: []string{filepath.Join(root, "tools", "ocaml-ppc32")}}.Succeed()
	return strings.TrimSpace(result.Stdout), err
}

func (b *bench) command(executable ...string) []string { return harness.Launch(b.amd64, executable...) }

func newBench(s settings, root string) (*bench, error) {
	peer, err := findPeer(s, root)
	if err != nil {
		return nil, err
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return nil, err
	}
	b := &bench{settings: s, icount: filepath.Join(root, "tools", "icount"), peer: peer, cache: filepath.Join(cache, "mlc-bench")}
	if err := os.MkdirAll(b.cache, 0o777); err != nil {
		return nil, err
	}
	if _, err := harness.Compiler(); err != nil {
		return nil, err
	}
	b.scratch, err = os.MkdirTemp("", "bench-")
	return b, err
}

// compareAll returns the rows of the programs that ran right, and the faults of the others.
func (b *bench) compareAll(benchmarks []benchmark) ([]*row, error) {
	rows, faults := make([]*row, len(benchmarks)), make([]error, len(benchmarks))
	var group errgroup.Group
	// Counts do not depend on what else is running, but times do.
	group.SetLimit(1)
	if b.quick {
		group.SetLimit(runtime.NumCPU())
	}
	for i, benchmark := range benchmarks {
		group.Go(func() error {
			var err error
			if rows[i], err = b.compare(benchmark); err != nil {
				rows[i], faults[i] = nil, fmt.Errorf("%s: %w", benchmark.title(), err)
			}
			return nil
		})
	}
	err := errors.Join(append(faults, group.Wait())...)
	return slices.DeleteFunc(rows, func(r *row) bool { return r == nil }), err
}

func (b *bench) compare(benchmark benchmark) (*row, error) {
	p, err := benchmark.prepare(b.cache)
	if err != nil {
		return nil, err
	}
	ours := filepath.Join(b.scratch, filepath.Base(p.Dir))
	if _, err := harness.Build(p, ours, b.mlcFlags...); err != nil {
		return nil, err
	}
	native, err := b.buildPeer(p, "ocamlopt", "-inline", "200")
	if err != nil {
		return nil, err
	}
	if err := b.keepFiles(benchmark, p, ours, native); err != nil {
		return nil, err
	}
	r := &row{title: p.Name}
	if r.ours, err = b.measure(p, ours); err != nil {
		return nil, err
	}
	if b.quick {
		r.native, err = b.remembered(p, native)
		return r, err
	}
	if r.native, err = b.measure(p, native); err != nil {
		return nil, err
	}
	// The two take turns, so that a slow spell of the machine falls on both.
	for range max(b.runs, 1) {
		if err := errors.Join(r.ours.clock(p, b.command(ours)), r.native.clock(p, b.command(native))); err != nil {
			return nil, err
		}
	}
	if b.bytecode {
		r.bytecode, err = b.measureBytecode(p)
	}
	return r, err
}

// buildPeer returns the executable that one of OCaml's compilers makes of p.
func (b *bench) buildPeer(p *harness.Program, compiler string, flags ...string) (string, error) {
	folder := filepath.Join(p.Dir, compiler)
	if b.amd64 {
		folder += "-amd64"
	}
	return filepath.Join(folder, "program"), once(folder, func(dir string) error {
		if err := harness.CopySources(p, dir); err != nil {
			return err
		}
		args := slices.Concat([]string{filepath.Join(b.peer, compiler), "-w", "-a", "-o", "program"}, flags, p.Sources)
		_, err := harness.Command{Args: args, Dir: dir}.Succeed()
		return err
	})
}

func (b *bench) keepFiles(benchmark benchmark, p *harness.Program, ours, native string) error {
	if b.keep == "" {
		return nil
	}
	dir := filepath.Join(b.keep, benchmark.name)
	err := errors.Join(os.MkdirAll(dir, 0o777), harness.CopySources(p, dir))
	for name, path := range map[string]string{"mlc.elf": ours, "ocamlopt.elf": native} {
		data, fault := os.ReadFile(path)
		err = errors.Join(err, fault, os.WriteFile(filepath.Join(dir, name), data, 0o755))
	}
	return err
}

// execute runs a command that must behave as p.
func execute(p *harness.Program, args ...string) (harness.Result, error) {
	result, err := harness.Command{Args: args}.Run()
	if err == nil {
		err = p.Compare(result)
	}
	return result, err
}

// measure counts the instructions of an executable, and its bytes.
func (b *bench) measure(p *harness.Program, executable ...string) (f figures, err error) {
	info, err := os.Stat(executable[0])
	if err != nil {
		return f, err
	}
	if f.fileBytes = info.Size(); b.amd64 {
		return f, nil
	}
	result, err := execute(p, append([]string{b.icount}, b.command(executable...)...)...)
	if err != nil {
		return f, err
	}
	_, count, _ := strings.Cut(result.Stderr, "instructions: ")
	f.instructions, err = strconv.ParseInt(strings.TrimSpace(count), 10, 64)
	return f, err
}

// remembered is measure for an executable in the cache, which is counted only once.
func (b *bench) remembered(p *harness.Program, executable string) (f figures, err error) {
	const name = "instructions-and-bytes"
	folder := filepath.Join(filepath.Dir(executable), "count")
	err = once(folder, func(dir string) error {
		f, err := b.measure(p, executable)
		return errors.Join(err, os.WriteFile(filepath.Join(dir, name), fmt.Append(nil, f.instructions, f.fileBytes), 0o644))
	})
	if err != nil {
		return f, err
	}
	text, err := os.ReadFile(filepath.Join(folder, name))
	if err == nil {
		_, err = fmt.Sscan(string(text), &f.instructions, &f.fileBytes)
	}
	return f, err
}

// clock runs an executable once more, and keeps the least time and the most memory.
func (f *figures) clock(p *harness.Program, command []string) error {
	result, err := execute(p, command...)
	if f.time == 0 || result.CPU < f.time {
		f.time = result.CPU
	}
	f.peakBytes = max(f.peakBytes, result.PeakBytes)
	return err
}

func (b *bench) measureBytecode(p *harness.Program) (f figures, err error) {
	program, err := b.buildPeer(p, "ocamlc")
	if err != nil {
		return f, err
	}
	interpreter := filepath.Join(b.peer, "ocamlrun")
	if f, err = b.measure(p, interpreter, program); err != nil {
		return f, err
	}
	err = f.clock(p, b.command(interpreter, program))
	return f, err
}
