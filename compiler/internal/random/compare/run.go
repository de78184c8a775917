package compare

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

const (
	sourceName = "generated.ml"
	// fuel bounds the calls of a batch in εML. A later stage that takes slack times that never ends.
	// Under CPS, or with a collector to run, it has slack times more again.
	fuel  = 5_000_000
	slack = 10
	// stackBytes ends a recursion without end in εML long before the fuel does. Any other may be deeper.
	stackBytes = 4 << 20
	// limited runs a command for at most some seconds of processor time, for the same purpose.
	limited = `ulimit -c 0 && ulimit -t 30 && exec "$@"`
)

// compilation takes a source through the stages, and runs no pass twice.
type compilation struct {
	*Tester
	program *build.Program
	// refusal is the front end's error.
	refusal error
	// endless is set if the program recurses without end.
	endless bool
	modules map[Stage][]*pipeline.Unit
	objects map[Stage][][]byte
	meters  map[Stage]*interp.Meter
}

func (t *Tester) newCompilation(source string) *compilation {
	c := &compilation{Tester: t, modules: map[Stage][]*pipeline.Unit{}, objects: map[Stage][][]byte{}, meters: map[Stage]*interp.Meter{}}
	c.program, c.refusal = t.builder(FrontEnd).Check([]pipeline.Source{{Path: sourceName, Data: []byte(source)}})
	return c
}

func (t *Tester) builder(s Stage) *build.Builder {
	return &build.Builder{Options: t.options(s), Cache: t.Cache}
}

// code gives the program's own units at a stage.
func (c *compilation) code(s Stage) (units []*pipeline.Unit, err error) {
	s = s.compiled()
	if c.modules[s] != nil {
		return c.modules[s], nil
	}
	if s.CPS == "" && !chain.Nml.Before(s.IR) {
		units, err = c.builder(s).Modules(c.program, s.IR)
	} else {
		before, _ := s.source()
		if units, err = c.code(before); err == nil {
			units, err = pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pipeline.Back(u, s.IR, c.options(s)) })
		}
	}
	c.modules[s] = units
	return units, err
}

// libraryKey says what a program needs of the standard library, and in which form.
type libraryKey struct {
	Stage
	imports string
}

// library gives the other units, which most batches share.
func (c *compilation) library(s Stage) (_ []*pipeline.Unit, err error) {
	s = s.compiled()
	s.Without = ""
	c.lock.Lock()
	defer c.lock.Unlock()
	key := libraryKey{s, fmt.Sprint(c.program.Manifest.Modules[0].Imports)}
	if c.libraries[key] == nil {
		const most = 40
		if c.libraries == nil || len(c.libraries) > most {
			c.libraries = map[libraryKey][]*pipeline.Unit{}
		}
		c.libraries[key], err = c.builder(s).Library(c.program, s.IR)
	}
	return c.libraries[key], err
}

// run returns what the program prints at a stage.
func (c *compilation) run(s Stage) (string, error) {
	if c.refusal != nil {
		return "", c.refusal
	}
	if s.IR == chain.Asm {
		return c.execute(s)
	}
	var stdout, stderr bounded
	world := interp.Config{Stdout: &stdout, Stderr: &stderr, Args: []string{"generated"}, Env: s.environment(), Fuel: slack * fuel}
	if s == FrontEnd {
		if world.Fuel = fuel; c.endless {
			world.StackBytes = stackBytes
		}
	} else if s.CPS != "" || s.IR == chain.Cminor {
		world.Fuel *= slack
	}
	if s.Metered {
		c.meters[s] = &interp.Meter{Least: generate.PayloadBytes}
		world.Meter = c.meters[s]
	}
	exit, err := c.interpret(s, world)
	if err == nil && exit != 0 {
		err = fmt.Errorf("exit status %d: %s", exit, &stderr.text)
	}
	if err == nil && s.Metered && s.Optimize {
		err = c.checkSpace(s)
	}
	return stdout.text.String(), err
}

func (c *compilation) interpret(s Stage, world interp.Config) (exit int, err error) {
	if s.IR == chain.CAM {
		return c.builder(s).Eval(c.program, s.IR, world)
	}
	modules, err := c.code(s)
	if err != nil {
		return 0, err
	}
	library, err := c.library(s)
	if err != nil {
		return 0, err
	}
	return c.builder(s).Interpret(slices.Concat(library, modules), s.IR, world)
}

func (c *compilation) assemble(s Stage, as binutils.Tool) ([][]byte, error) {
	s = s.compiled()
	units, err := c.code(s)
	if err == nil && c.objects[s] == nil {
		c.objects[s], err = c.builder(s).Assemble(as, units...)
	}
	return c.objects[s], err
}

func (c *compilation) execute(s Stage) (output string, err error) {
	executable, err := c.builder(s).Link(c.program, func(as binutils.Tool) ([][]byte, error) { return c.assemble(s, as) })
	if err != nil {
		return "", err
	}
	emulator, err := binutils.Emulator(c.Target.Facts())
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "mlrandom-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "generated")
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		return "", err
	}
	return outputOf(s.environment(), append(emulator, path)...)
}

// outputOf runs a command, which must succeed in time.
func outputOf(environment []string, words ...string) (string, error) {
	command := exec.Command("sh", append([]string{"-c", limited, "sh"}, words...)...)
	command.Env = append(os.Environ(), environment...)
	stdout, stderr := &bounded{}, &bounded{}
	command.Stdout, command.Stderr = stdout, stderr
	if err := command.Run(); err != nil {
		return "", fmt.Errorf("%w: %s", err, &stderr.text)
	}
	return stdout.text.String(), nil
}

// bounded gathers output, but not that of a program that prints for ever.
type bounded struct{ text strings.Builder }

func (b *bounded) Write(data []byte) (int, error) {
	const most = 64 << 20
	if b.text.Len() > most {
		return 0, errors.New("too much output")
	}
	return b.text.Write(data)
}
