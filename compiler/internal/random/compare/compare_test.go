package compare

import (
	_ "embed"
	"strings"
	"testing"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/asm"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

// recorded is what ocamlopt makes of some programs. After a change to the generator:
//
//	go run ./compiler/cmd/mlrandom -record -seed 475 -count 50 > compiler/internal/random/compare/testdata/ocamlopt.txt
//
//go:embed testdata/ocamlopt.txt
var recorded string

func newTester(t *testing.T, oracle Oracle) *Tester {
	t.Setenv("ML_CACHE", t.TempDir())
	return &Tester{Target: pipeline.Targets[0], Oracle: oracle, Cache: cache.Open()}
}

func mustAgree(t *testing.T, tester *Tester, programs []*generate.Program, stages []Stage) {
	t.Helper()
	outcome, err := tester.Test(programs, stages)
	if err != nil {
		t.Fatal(err)
	}
	if outcome.Difference != nil {
		t.Fatal(tester.Report(outcome.Difference))
	}
	if len(outcome.Agreed) < len(programs) {
		t.Errorf("only %d of %d programs were compared", len(outcome.Agreed), len(programs))
	}
}

func TestEveryInterpreterAgreesWithOCaml(t *testing.T) {
	tester := newTester(t, Recorded(recorded))
	stages := append(Interpreters(tester.Target, 0), CAM, Stage{IR: chain.Fminor, CPS: "onepass"}, Stage{IR: chain.Nml, Optimize: true, CPS: "naive"},
		Stage{IR: chain.Fminor, Optimize: true, Metered: true})
	mustAgree(t, tester, generate.Range(475, 50), stages)
}

func TestADifferenceIsFoundAndShrunk(t *testing.T) {
	// This oracle objects to any program that collects.
	tester := newTester(t, func(programs []*generate.Program, proposed string) (string, error) {
		if strings.Contains(generate.Source(programs...), "Gc.minor") {
			return proposed + "!", nil
		}
		return proposed, nil
	})
	outcome, err := tester.Test(generate.Range(0, 24), nil)
	if err != nil || outcome.Difference == nil {
		t.Fatalf("got %+v, %v", outcome, err)
	}
	report := tester.Report(outcome.Difference)
	// The fixed text of a template stays whole, so the size is judged beside the original's.
	shrunk := outcome.Difference.Programs
	size := func(programs ...*generate.Program) int {
		_, afterPrelude, _ := strings.Cut(generate.Source(programs...), "module Program")
		return len(afterPrelude)
	}
	before, after := size(generate.New(shrunk[0].Seed)), size(shrunk...)
	t.Logf("%d bytes are left of %d", after, before)
	if !strings.HasPrefix(report, "(* the front end changes") || !strings.Contains(report, "Gc.minor") || after > before/3 {
		t.Errorf("the report is:\n%s", report)
	}
	if refusal := tester.newCompilation(report).refusal; refusal != nil {
		t.Errorf("the report is no program: %v", refusal)
	}
}

// crashing is a target whose code generator panics.
type crashing struct{ backend.Target }

func (crashing) Emit(*asm.Code, *mach.Func) { panic("a planted crash") }

func TestACrashOfTheCompilerIsADifference(t *testing.T) {
	tester := newTester(t, func(_ []*generate.Program, proposed string) (string, error) { return proposed, nil })
	tester.Target = crashing{tester.Target}
	found, err := tester.first(generate.Range(0, 1), []Stage{{IR: chain.Asm, Optimize: true}})
	if err != nil || found == nil || !strings.Contains(found.Detail, "a planted crash") {
		t.Errorf("got %+v, %v", found, err)
	}
}

func TestARouteNamesEachPassInOrder(t *testing.T) {
	var passes []string
	for _, s := range (Stage{IR: chain.Asm, Optimize: true, CPS: "naive"}).route(pipeline.Targets[0])[1:] {
		_, pass := s.source()
		passes = append(passes, pass)
	}
	if got, want := strings.Join(passes, " "), "number uncurry optimize cps closure monadic roots cminor codegen"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
