package compare

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/pipeline"
)

// Stage is a way to run a program: in an IR's interpreter, or for pipeline.Asm as an executable.
type Stage struct {
	IR       codec.IR
	Optimize bool
}

// FrontEnd is the first stage, which is judged by OCaml and judges the others.
var FrontEnd = Stage{IR: codec.Eml}

// Stages lists those of both modes, in the order of the passes, up to the IR last.
func Stages(last codec.IR) []Stage {
	var stages []Stage
	for _, optimize := range []bool{false, true} {
		for _, ir := range pipeline.IRs {
			if !pipeline.Before(last, ir) && (!optimize || !pipeline.Before(ir, codec.Nml)) {
				stages = append(stages, Stage{ir, optimize})
			}
		}
	}
	return stages
}

// culprit names what is at fault if s is the first stage to go wrong.
func (s Stage) culprit() string {
	switch {
	case s == FrontEnd:
		return "the front end"
	case s.IR == pipeline.Asm:
		return "the pass codegen, or the runtime,"
	case s == Stage{codec.Nml, true}:
		return "the pass optimize"
	default:
		row := slices.IndexFunc(pipeline.Passes, func(p *pipeline.Pass) bool { return p.To == s.IR })
		return "the pass " + pipeline.Passes[row].Name
	}
}

// command returns the command line that runs a file at that stage.
func (t *Tester) command(s Stage) string {
	verb, mode := "mlc eval --ir="+string(s.IR), "-O0"
	if s.IR == pipeline.Asm {
		verb = "mlc run"
	}
	if s.Optimize {
		mode = "-O2"
	}
	words := append(t.environment(), verb, mode, "--validate", "--gc="+t.Options.GC, "--roots="+t.Options.Roots)
	return strings.Join(words, " ")
}

func (t *Tester) environment() []string {
	if t.Stress <= 0 {
		return nil
	}
	return []string{fmt.Sprint("ML_GC_STRESS=", t.Stress)}
}

const (
	sourceName = "random.ml"
	// fuel bounds the calls of a batch in εML. A later stage that takes ten times that never ends.
	fuel = 5_000_000
	// cminorFuel allows for the collector too.
	cminorFuel = 100 * fuel
	// patience bounds the run of an executable, for the same purpose.
	patience = time.Minute
)

// compilation takes a source through the stages. Each goes on from the one before, if it can.
type compilation struct {
	*Tester
	program *build.Program
	// refusal is the front end's error.
	refusal error
	reached Stage
	units   []*pipeline.Unit
}

func (t *Tester) newCompilation(source string) *compilation {
	c := &compilation{Tester: t}
	c.program, c.refusal = t.builder(FrontEnd).Check([]pipeline.Source{{Path: sourceName, Data: []byte(source)}})
	return c
}

func (t *Tester) builder(s Stage) *build.Builder {
	options := t.Options
	options.Optimize, options.Validate = s.Optimize, true
	return &build.Builder{Options: &options, Cache: t.Cache}
}

// run returns what the program prints at a stage.
func (c *compilation) run(s Stage) (output string, err error) {
	b := c.builder(s)
	switch {
	case c.refusal != nil:
		return "", c.refusal
	case s.IR == pipeline.Asm:
		return c.execute(b)
	case s.IR == codec.Cminor:
		// Frame tables describe machine code, so this interpreter needs root frames.
		b.Options.Roots = "frames"
		return c.capture(cminorFuel, func(world interp.Config) (int, error) { return b.Eval(c.program, s.IR, world) })
	case c.reached.Optimize == s.Optimize && !pipeline.Before(c.reached.IR, codec.Nml) && pipeline.Before(c.reached.IR, s.IR):
		c.units, err = pipeline.Map(c.units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return pipeline.Back(u, s.IR, b.Options) })
	default:
		c.units, err = b.Whole(c.program, s.IR)
	}
	if c.reached = s; err != nil {
		return "", err
	}
	limit := int64(fuel)
	if s != FrontEnd {
		limit *= 10
	}
	return c.capture(limit, func(world interp.Config) (int, error) {
		return interp.Run(interp.IR(slices.Index(pipeline.IRs, s.IR)), pipeline.Terms(c.units), world)
	})
}

// capture returns the output of an interpreter.
func (c *compilation) capture(fuel int64, run func(interp.Config) (int, error)) (string, error) {
	var stdout, stderr strings.Builder
	exit, err := run(interp.Config{Machine: c.Options.Machine(), Stdout: &stdout, Stderr: &stderr, Args: []string{"random"}, Fuel: fuel})
	if err == nil && exit != 0 {
		err = fmt.Errorf("exit status %d: %s", exit, &stderr)
	}
	return stdout.String(), err
}

func (c *compilation) execute(b *build.Builder) (output string, err error) {
	executable, err := b.Executable(c.program)
	if err != nil {
		return "", err
	}
	emulator, err := binutils.Emulator(c.Options.Target.Facts())
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "mlrandom-")
	if err != nil {
		return "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "random")
	if err := os.WriteFile(path, executable, 0o700); err != nil {
		return "", err
	}
	command := emulator.Command(path)
	command.Dir, command.Env = dir, append(os.Environ(), c.environment()...)
	return outputOf(command)
}

// outputOf runs a command, which must succeed in time.
func outputOf(command *exec.Cmd) (string, error) {
	stdout, stderr := &bounded{}, &bounded{}
	command.Stdout, command.Stderr = stdout, stderr
	if err := command.Start(); err != nil {
		return "", err
	}
	timer := time.AfterFunc(patience, func() { _ = command.Process.Kill() }) // It may have ended just now.
	defer timer.Stop()
	if err := command.Wait(); err != nil {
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
