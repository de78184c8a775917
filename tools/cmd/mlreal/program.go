package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/tests/harness"
)

// program is a folder that tools/real-programs has prepared.
type program struct {
	name, dir        string
	files, libraries []string
}

// mode is one way to build a program.
type mode struct {
	target, level string
	proved        bool
}

func (m mode) flags() []string {
	flags := []string{"--target=" + m.target, m.level}
	if m.proved {
		flags = append(flags, "--proved")
	}
	return flags
}

func (m mode) String() string { return strings.TrimPrefix(strings.Join(m.flags(), " "), "--target=") }

func script(args ...string) (string, error) {
	root, err := harness.Root()
	if err != nil {
		return "", err
	}
	// Under an emulator a workload may take longer than the harness waits.
	command := exec.Command(filepath.Join(root, "tools", "real-programs"), args...)
	output, err := command.Output()
	if failure, is := errors.AsType[*exec.ExitError](err); is {
		err = fmt.Errorf("%s: %w\n%s", command, err, failure.Stderr)
	}
	return string(output), err
}

// prepare fetches the programs that are not in dir yet. No name means all.
func prepare(dir string, names []string) (programs []program, err error) {
	if dir, err = filepath.Abs(dir); err != nil {
		return nil, err
	}
	if len(names) == 0 {
		all, err := script("list")
		if err != nil {
			return nil, err
		}
		names = strings.Fields(all)
	}
	for _, name := range names {
		p := program{name: name, dir: filepath.Join(dir, name)}
		// The workload's input is the last thing to be put there.
		if missing(p.path("input")) {
			if _, err := script("prepare", name, p.dir); err != nil {
				return nil, err
			}
		}
		files, err := os.ReadFile(p.path("files"))
		libraries, other := os.ReadFile(p.path("libraries"))
		if err := errors.Join(err, other); err != nil {
			return nil, err
		}
		p.files, p.libraries = strings.Fields(string(files)), strings.Fields(string(libraries))
		programs = append(programs, p)
	}
	return programs, nil
}

func missing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}

func (p program) path(name string) string { return filepath.Join(p.dir, name) }

func (p program) executable(m mode) string { return p.path("program" + strings.Join(m.flags(), "")) }

// launch gives the command that runs the result of build.
func (p program) launch(m mode) []string { return harness.Launch(m.target == "amd64", p.executable(m)) }

func (p program) build(m mode) (harness.Result, error) {
	args := append([]string{"build", "-o", p.executable(m)}, m.flags()...)
	if len(p.libraries) > 0 {
		args = append(args, "--lib="+strings.Join(p.libraries, ","))
	}
	command, err := harness.Mlc(p.dir, append(args, p.files...)...)
	if err != nil {
		return harness.Result{}, err
	}
	result, err := command.Run()
	if err == nil && result.Exit != 0 {
		// Warnings come before the error.
		err = fmt.Errorf("mlc failed:\n%s", result.Stderr[max(0, len(result.Stderr)-shownBytes):])
	}
	return result, err
}

const shownBytes = 1500

// buildPeer has ocamlopt make the executable "peer", from a copy of the sources.
func (p program) buildPeer() (_ harness.Result, err error) {
	scratch, err := os.MkdirTemp("", "mlreal-")
	if err != nil {
		return harness.Result{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	if err := harness.CopySources(&harness.Program{Dir: p.dir, Sources: p.files}, scratch); err != nil {
		return harness.Result{}, err
	}
	args := []string{"ocamlopt", "-w", "-a", "-no-alias-deps", "-o", p.path("peer")}
	for _, library := range p.libraries {
		args = append(args, library+".cmxa")
	}
	return harness.Command{Args: append(args, p.files...), Dir: scratch}.Succeed()
}

// expected gives the digests of what the peer's workload writes.
func (p program) expected() (string, error) {
	if kept, err := os.ReadFile(p.path("expected")); err == nil {
		return string(kept), nil
	}
	if missing(p.path("peer")) {
		if _, err := p.buildPeer(); err != nil {
			return "", err
		}
	}
	digests, err := script("run", p.name, p.dir, p.path("peer"))
	if err != nil {
		return "", err
	}
	return digests, os.WriteFile(p.path("expected"), []byte(digests), 0o666)
}

// check builds the program, and compares its workload's outputs with the peer's.
func (p program) check(m mode) error {
	want, err := p.expected()
	if err != nil {
		return err
	}
	if _, err := p.build(m); err != nil {
		return err
	}
	got, err := script(slices.Concat([]string{"run", p.name, p.dir}, p.launch(m))...)
	if err != nil {
		return err
	}
	return harness.Difference("the list of digests", got, want)
}
