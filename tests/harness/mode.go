package harness

import (
	"flag"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// Mode is one way to run a program.
type Mode struct {
	Name string
	// Kind is the word by which a program's .skip file names this mode and its like.
	Kind  string
	Flags []string
	Env   []string
	// IR, if set, is the IR in whose interpreter the program runs.
	IR string
	// Amd64 compiles for x86-64, and runs with no emulator.
	Amd64 bool
}

// Basic holds the modes in which every program always runs.
var Basic = []Mode{
	{Name: "O0", Flags: []string{"-O0"}},
	{Name: "O2", Flags: []string{"-O2"}},
}

// Matrix holds the other modes.
var Matrix = matrix()

func matrix() (modes []Mode) {
	stress := []string{"ML_GC_STRESS=7"}
	for _, basic := range Basic {
		add := func(name, kind string, env []string, flags ...string) {
			modes = append(modes, Mode{Name: basic.Name + "-" + name, Kind: kind, Flags: slices.Concat(basic.Flags, flags), Env: env})
		}
		add("stress", "stress", stress)
		add("frames", "frames", nil, "--roots=frames")
		add("frames-stress", "stress", stress, "--roots=frames")
		add("cps-naive", "cps", nil, "--cps=naive")
		add("cps-onepass", "cps", nil, "--cps=onepass")
		for _, gc := range []string{"copying", "marksweep"} {
			add(gc, gc, nil, "--gc="+gc)
			add(gc+"-stress", "stress", stress, "--gc="+gc)
		}
	}
	for _, m := range slices.Concat(Basic, modes) {
		if m.Kind != "cps" {
			m.Name, m.Flags, m.Amd64 = "amd64-"+m.Name, slices.Concat(m.Flags, []string{"--target=amd64"}), true
			modes = append(modes, m)
		}
	}
	modes = append(modes, OnProcessor(Basic[0], "405"), OnProcessor(Basic[1], "e500v2"))
	for _, ir := range []string{"eml", "numbered", "nml", "fml", "mon", "fminor", "cminor", "cam"} {
		modes = append(modes, Mode{Name: "eval-O0-" + ir, Kind: "eval", Flags: []string{"-O0"}, IR: ir})
	}
	for _, ir := range []string{"nml", "fminor", "cminor"} {
		modes = append(modes, Mode{Name: "eval-O2-" + ir, Kind: "eval", Flags: []string{"-O2"}, IR: ir})
	}
	return modes
}

// OnProcessor gives the mode that compiles for a model of PowerPC, and runs as that model.
func OnProcessor(m Mode, cpu string) Mode {
	return Mode{Name: m.Name + "-" + cpu, Kind: "cpu", Flags: append(slices.Clone(m.Flags), "--cpu="+cpu), Env: []string{"QEMU_CPU=" + cpu}}
}

// Launch gives the words that run an executable, for PowerPC or else for amd64.
func Launch(amd64 bool, executable ...string) []string {
	if amd64 {
		return executable
	}
	return append([]string{Emulator()}, executable...)
}

// Run compiles p, with every pass validated, and runs it in the empty folder scratch.
func (m Mode) Run(p *Program, scratch string) (Result, error) {
	flags := append([]string{"--validate"}, m.Flags...)
	run := Command{Dir: scratch, Env: slices.Concat(m.Env, p.Env), Stdin: p.Stdin}
	if m.IR != "" {
		if err := CopySources(p, scratch); err != nil {
			return Result{}, err
		}
		eval, err := Mlc(scratch, slices.Concat([]string{"eval", "--ir=" + m.IR}, flags, p.Flags, p.Sources, []string{"--"}, p.Args)...)
		if err != nil {
			return Result{}, err
		}
		run.Args = eval.Args
		return m.interpret(run, p)
	}
	executable := filepath.Join(scratch, "program")
	if _, err := Build(p, executable, flags...); err != nil {
		return Result{}, err
	}
	run.Args = append(Launch(m.Amd64, executable), p.Args...)
	return run.Run()
}

// interpret runs mlc eval, and takes the compiler's warnings out of standard error.
func (m Mode) interpret(eval Command, p *Program) (Result, error) {
	result, err := eval.Run()
	if err != nil || p.Stderr == nil {
		return result, err
	}
	eval.Args = slices.Concat([]string{eval.Args[0], "check"}, p.Flags, p.Sources)
	check, err := eval.Succeed()
	result.Stderr = result.Stderr[min(len(check.Stderr), len(result.Stderr)):]
	return result, err
}

// CopySources copies the sources of p to a folder.
func CopySources(p *Program, folder string) error {
	for _, name := range p.Sources {
		data, err := os.ReadFile(filepath.Join(p.Dir, name))
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name), data, 0o600)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// Build compiles p to an executable.
func Build(p *Program, executable string, flags ...string) (Result, error) {
	build, err := Mlc(p.Dir, slices.Concat([]string{"build", "-o", executable}, flags, p.Flags, p.Sources)...)
	if err != nil {
		return Result{}, err
	}
	return build.Succeed()
}

// full is nil outside a test.
var full = func() *bool {
	if !testing.Testing() {
		return nil
	}
	return flag.Bool("full", false, "run every program in every mode")
}()

// sampled is how many modes of the Matrix a program runs in without -full.
const sampled = 3

// modesOf picks by the program's name, so that the choice stays when other programs come and go.
func modesOf(p *Program) []Mode {
	others := slices.DeleteFunc(slices.Clone(Matrix), func(m Mode) bool { return p.Skip[m.Kind] || m.Amd64 && p.Skip["amd64"] })
	if !*full {
		rank := func(m Mode) int { return int(crc32.ChecksumIEEE([]byte(m.Name+p.Name)) * 0x9e3779b1 >> 1) }
		slices.SortFunc(others, func(a, b Mode) int { return rank(a) - rank(b) })
		others = others[:min(sampled, len(others))]
	}
	return slices.Concat(Basic, others)
}

// RunFolder tests each program of a folder, in the Basic modes and a few of the
// Matrix; with the test flag -full, in all.
func RunFolder(t *testing.T, folder string) {
	programs, err := Load(folder)
	if err != nil || len(programs) == 0 {
		t.Fatalf("no programs in %s: %v", folder, err)
	}
	for _, p := range programs {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			Test(t, p, modesOf(p)...)
		})
	}
}

// Test checks what p does in each of the modes.
func Test(t *testing.T, p *Program, modes ...Mode) {
	for _, m := range modes {
		t.Run(m.Name, func(t *testing.T) {
			result, err := m.Run(p, t.TempDir())
			if err == nil {
				err = p.in(m).Compare(result)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
