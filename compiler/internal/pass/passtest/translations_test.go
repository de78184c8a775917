package passtest

import (
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

// improved is a set of the passes that keep their improvements.
type improved uint32

const (
	inClosure improved = 1 << iota
	inMonadic
	inLower
)

func pick[F any](keep, pass improved, run, translate F) F {
	if keep&pass != 0 {
		return run
	}
	return translate
}

// toCminor takes u from nML to Cminor, and has every checker and validator judge the way.
func toCminor(u *pipeline.Unit, keep improved, o *pipeline.Options) (*pipeline.Unit, error) {
	units := []*pipeline.Unit{u}
	for _, step := range []struct {
		to  chain.IR
		run func(*term.Unit) *term.Unit
	}{
		{chain.Fml, pick(keep, inClosure, closure.Run, closure.Translate)},
		{chain.Mon, pick(keep, inMonadic, monadic.Run, monadic.Translate)},
		{chain.Fminor, roots.Run},
	} {
		u = &pipeline.Unit{IR: step.to, Term: step.run(u.Term)}
		if err := step.to.Check(u.Term); err != nil {
			return nil, err
		}
		units = append(units, u)
	}
	code := pick(keep, inLower, lower.Run, lower.Translate)(u.Term, lower.Options{Machine: o.Machine(), RootFrames: o.RootFrames()})
	if err := cminor.Check(code); err != nil {
		return nil, err
	}
	u = &pipeline.Unit{IR: chain.Cminor, Cminor: code}
	return u, pipeline.Validate(append(units, u), nil, o)
}

func compile(t *testing.T, p *harness.Program, keep improved, o *pipeline.Options) []byte {
	var sources []pipeline.Source
	for _, name := range p.Sources {
		data, err := os.ReadFile(filepath.Join(p.Dir, name))
		Check(t, err)
		sources = append(sources, pipeline.Source{Path: name, Data: data})
	}
	b := &build.Builder{Options: o, Cache: cache.Open()}
	program, err := b.Check(sources)
	Check(t, err)
	units, err := b.Modules(program, chain.Nml)
	Check(t, err)
	units, err = pipeline.Map(units, func(u *pipeline.Unit) (*pipeline.Unit, error) { return toCminor(u, keep, o) })
	Check(t, err)
	executable, err := b.Link(program, func(as binutils.Tool) ([][]byte, error) { return b.Assemble(as, units...) })
	Check(t, err)
	return executable
}

// Each test program runs with no improvement at all, once from the optimiser's nML and
// once as modules beside the ordinary library; and then with those of some passes alone.
func TestTheTranslationsAloneGiveCorrectPrograms(t *testing.T) {
	t.Setenv("ML_CACHE", t.TempDir())
	root, err := harness.Root()
	Check(t, err)
	programs, err := harness.Load(filepath.Join(root, "tests", "programs"))
	if err != nil || len(programs) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, p := range programs {
		choice := crc32.ChecksumIEEE([]byte(p.Name))
		for i, keep := range []improved{0, 0, improved(1 + choice%6)} {
			o := pipeline.Defaults()
			amd64 := (choice>>8+uint32(i))%2 == 1 && !p.Skip["amd64"] && p.WideStdout == nil
			if o.Optimize = i > 0; amd64 {
				o.Target = pipeline.Targets[1]
			}
			t.Run(fmt.Sprintf("%s/optimize=%v,improved=%03b,amd64=%v", p.Name, o.Optimize, keep, amd64), func(t *testing.T) {
				path := filepath.Join(t.TempDir(), "program")
				Check(t, os.WriteFile(path, compile(t, p, keep, o), 0o700))
				// To keep within a heap is the improvements' work. To keep within a stack is not.
				env := append(slices.Clip(p.Env), "ML_HEAP_LIMIT=1G")
				result, err := harness.Command{Args: append(harness.Launch(amd64, path), p.Args...), Dir: t.TempDir(), Env: env, Stdin: p.Stdin}.Run()
				Check(t, err)
				Check(t, p.Compare(result))
			})
		}
	}
}
