package build

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pipeline"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

// sample is the module Test, checked, and the builder that validates each of its passes.
type sample struct {
	*Builder
	program *Program
	t       *testing.T
}

func check(t *testing.T, source string, optimize bool, disabled ...string) sample {
	t.Helper()
	options := pipeline.Defaults()
	options.Optimize, options.Disabled, options.Validate = optimize, disabled, true
	b := &Builder{Options: options, Cache: cache.Open()}
	program, err := b.Check([]pipeline.Source{{Path: "test.ml", Data: []byte(source)}})
	if err != nil {
		t.Fatal(err)
	}
	return sample{b, program, t}
}

func (s sample) unit(ir chain.IR) *term.Unit {
	s.t.Helper()
	units, err := s.Modules(s.program, ir)
	if err != nil {
		s.t.Fatal(err)
	}
	return units[0].Term
}

// count gives the number of nodes that pass a test, in the code that came from the module Test.
func (s sample) count(ir chain.IR, test func(*term.Term) bool) (n int) {
	s.t.Helper()
	visit := func(name string, body *term.Term) {
		term.Walk(body, func(t *term.Term) {
			if naming.UnitOf(name) == "Test" && test(t) {
				n++
			}
		})
	}
	u := s.unit(ir)
	for _, d := range u.Defs {
		visit(d.Name, d.Body)
	}
	for _, f := range u.Funcs {
		visit(f.Name, f.Body)
	}
	return n
}

func (s sample) output(ir chain.IR) string {
	s.t.Helper()
	var out strings.Builder
	if exit, err := s.Eval(s.program, ir, interp.Config{Stdout: &out, Stderr: &out}); exit != 0 || err != nil {
		s.t.Fatalf("exit code %d, error %v, after printing %q", exit, err, out.String())
	}
	return out.String()
}

func isOp(op term.Op) func(*term.Term) bool { return func(t *term.Term) bool { return t.Op == op } }
