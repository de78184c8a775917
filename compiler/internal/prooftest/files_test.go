// Package prooftest tests what is extracted from proofs/: that mlcheck accepts what the
// passes make and rejects what they must not, and that the semantics is OCaml's.
// Bazel names the programs in ML_CHECK, ML_MEANING and ML_CAMCHECK.
package prooftest

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/chain"
	driver "rules_ml/compiler/internal/mlcheck"
	"rules_ml/compiler/internal/pass/passtest"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/tests/harness"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

var (
	long = flag.Bool("long", false, "run every program in every IR, and make many more mutations")
	more = flag.String("programs", "", "a folder of programs to use in place of tests/programs")
)

var check = passtest.Check

// irs are those that the semantics covers, in order.
var irs = []chain.IR{chain.Eml, chain.Numbered, chain.Nml, chain.Fml, chain.Mon, chain.Fminor}

// step is a pass that has a proved checker.
type step struct {
	pass     string
	from, to chain.IR
}

var steps = []step{
	{"number", chain.Eml, chain.Numbered},
	{"uncurry", chain.Numbered, chain.Nml},
	{"closure", chain.Nml, chain.Fml},
	{"monadic", chain.Fml, chain.Mon},
	{"roots", chain.Mon, chain.Fminor},
}

// tool gives the path of the program that a variable names.
func tool(t *testing.T, variable string) string {
	t.Helper()
	path := os.Getenv(variable)
	if path == "" {
		t.Skip(variable + " is not set: run ./bazelw test //proofs/...")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(root(t), path)
	}
	return path
}

// checkerOf gives mlcheck as a build runs it.
func checkerOf(t *testing.T, o *pipeline.Options) *driver.Checker {
	t.Helper()
	return &driver.Checker{Path: tool(t, "ML_CHECK"), Options: o}
}

// invoke runs that program.
func invoke(t *testing.T, variable string, c harness.Command) (harness.Result, error) {
	t.Helper()
	c.Args = append([]string{tool(t, variable)}, c.Args...)
	return c.Run()
}

// mlcheck also demands the same verdict of ML_CHECK_PEER, if that names another build of it.
func mlcheck(t *testing.T, args ...string) harness.Result {
	t.Helper()
	result, err := invoke(t, "ML_CHECK", harness.Command{Args: args})
	check(t, err)
	if os.Getenv("ML_CHECK_PEER") != "" {
		peer, err := invoke(t, "ML_CHECK_PEER", harness.Command{Args: args})
		check(t, err)
		if peer.Exit != result.Exit || peer.Stderr != result.Stderr {
			t.Errorf("mlcheck exits %d with %q, and its peer %d with %q", result.Exit, result.Stderr, peer.Exit, peer.Stderr)
		}
	}
	return result
}

func root(t *testing.T) string {
	t.Helper()
	path, err := harness.Root()
	check(t, err)
	return path
}

func programs(t *testing.T) []*harness.Program {
	t.Helper()
	folder := *more
	if folder == "" {
		folder = filepath.Join(root(t), "tests", "programs")
	}
	all, err := harness.Load(folder)
	if err != nil || len(all) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	return all
}

func named(t *testing.T, name string) *harness.Program {
	t.Helper()
	all := programs(t)
	i := slices.IndexFunc(all, func(p *harness.Program) bool { return p.Name == name })
	if i < 0 {
		t.Fatalf("there is no program %s", name)
	}
	return all[i]
}

// separately gives a builder at -O0.
func separately(target int) *build.Builder {
	o := pipeline.Defaults()
	o.Optimize, o.Proved, o.Target = false, true, pipeline.Targets[target]
	return &build.Builder{Options: o, Cache: cache.Open()}
}

func typed(t *testing.T, b *build.Builder, p *harness.Program) *build.Program {
	t.Helper()
	var sources []pipeline.Source
	for _, name := range p.Sources {
		data, err := os.ReadFile(filepath.Join(p.Dir, name))
		check(t, err)
		sources = append(sources, pipeline.Source{Path: name, Data: data})
	}
	program, err := b.Check(sources)
	check(t, err)
	return program
}

// advance takes a module, or the unit that starts a program, on to an IR.
func advance(t *testing.T, u *pipeline.Unit, to chain.IR, o *pipeline.Options) *pipeline.Unit {
	t.Helper()
	u, err := pipeline.Front(u, to, o)
	check(t, err)
	u, err = pipeline.Back(u, to, o)
	check(t, err)
	return u
}

// store writes units to files, and gives their paths.
func store(t *testing.T, units ...*pipeline.Unit) (paths []string) {
	t.Helper()
	folder := t.TempDir()
	for i, u := range units {
		data, err := u.Encode()
		check(t, err)
		paths = append(paths, filepath.Join(folder, fmt.Sprintf("%d.%s.pb", i, u.IR)))
		check(t, os.WriteFile(paths[i], data, 0o600))
	}
	return paths
}
