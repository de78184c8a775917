package prooftest

import (
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

var also = flag.String("also", "", "with -long, a folder that has a folder of sources for each of some more programs")

// accepted demands that mlcheck accepts all the steps of a unit in its first IR, under each
// variant of CPS and with each way of finding roots. Only the last step depends on that.
func accepted(t *testing.T, u *pipeline.Unit, b *build.Builder) {
	t.Helper()
	judge := func(o *pipeline.Options, units ...*pipeline.Unit) {
		if err := checkerOf(t, o).Files(store(t, units...)); err != nil {
			t.Errorf("for %s with --cps=%s --roots=%s: %v", o.Target.Facts().Name, o.CPS, o.Roots, err)
		}
	}
	front := []*pipeline.Unit{u}
	for _, ir := range []chain.IR{chain.Numbered, chain.Nml} {
		if u.IR.Before(ir) {
			u = advance(t, u, ir, b.Options)
			front = append(front, u)
		}
	}
	for _, variant := range pipeline.CPSVariants {
		o, units := *b.Options, slices.Clone(front)
		o.CPS = variant
		for _, ir := range []chain.IR{chain.Nml, chain.Fml, chain.Mon, chain.Fminor, pipeline.LastProved} {
			units = slices.Compact(append(units, advance(t, units[len(units)-1], ir, &o)))
		}
		judge(&o, units...)
		if o.Roots = pipeline.RootFinders[1]; pipeline.LastProved == chain.Cminor {
			fminor := units[len(units)-2]
			judge(&o, fminor, advance(t, fminor, chain.Cminor, &o))
		}
		front = front[len(front)-1:]
	}
}

func needsLong(t *testing.T) {
	t.Helper()
	if !*long {
		t.Skip("needs -long; the tests of the command try some of these")
	}
}

func TestTheLibrariesAreAccepted(t *testing.T) {
	needsLong(t)
	for target := range pipeline.Targets {
		b := separately(target)
		interfaces, code, err := pipeline.Stdlib(chain.Eml, b.Options)
		check(t, err)
		standard, err := pipeline.DecodeStdlib(code)
		check(t, err)
		units, err := (&pipeline.Plan{Library: standard.Members}).LibraryUnits(b.Options)
		check(t, err)
		visible, err := pipeline.DecodeInterfaces(interfaces)
		check(t, err)
		for _, name := range pipeline.BundledLibraries() {
			library, _, err := pipeline.Bundled(name, visible, b.Options)
			check(t, err)
			units = append(units, library.Units...)
		}
		for _, u := range units {
			t.Run(u.Name(), func(t *testing.T) {
				t.Parallel()
				accepted(t, u, b)
			})
		}
		t.Logf("%d units for %s", len(units), b.Options.Target.Facts().Name)
	}
}

// everyProgram gives those of all the folders of test programs, and of -also.
func everyProgram(t *testing.T) (all []*harness.Program) {
	t.Helper()
	for _, folder := range []string{"programs", "stdlib/testdata", "faults/testdata"} {
		some, err := harness.Load(filepath.Join(root(t), "tests", folder))
		check(t, err)
		all = append(all, some...)
	}
	if *also == "" {
		return all
	}
	folders, err := os.ReadDir(*also)
	check(t, err)
	for _, folder := range folders {
		p := &harness.Program{Name: folder.Name(), Dir: filepath.Join(*also, folder.Name())}
		p.Sources, err = fs.Glob(os.DirFS(p.Dir), "*.ml*")
		check(t, err)
		all = append(all, p)
	}
	return all
}

func TestProgramsAreAccepted(t *testing.T) {
	needsLong(t)
	all := everyProgram(t)
	for _, p := range all {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			for target := range pipeline.Targets {
				if target > 0 && p.Skip["amd64"] {
					continue
				}
				b := separately(target)
				for _, flag := range p.Flags {
					if names, is := strings.CutPrefix(flag, "--lib="); is {
						b.Options.Libraries = strings.Split(names, ",")
					}
				}
				program := typed(t, b, p)
				for _, u := range append(program.Units, entryOf(t, b, program)) {
					accepted(t, u, b)
				}
			}
		})
	}
	t.Logf("%d programs", len(all))
}
