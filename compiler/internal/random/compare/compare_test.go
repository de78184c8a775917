package compare

import (
	_ "embed"
	"strings"
	"testing"

	"rules_ml/compiler/internal/cache"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

// recorded is what ocamlopt makes of some programs. After a change to the generator:
//
//	go run ./compiler/cmd/mlrandom -record -seed 1100 -count 50 > compiler/internal/random/compare/testdata/ocamlopt.txt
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
	if len(outcome.Agreed) < len(programs)*9/10 {
		t.Errorf("only %d of %d programs were compared", len(outcome.Agreed), len(programs))
	}
}

func TestEveryInterpreterAgreesWithOCaml(t *testing.T) {
	tester := newTester(t, Recorded(recorded))
	stages := append(Interpreters(tester.Target, 0), CAM, Stage{IR: chain.Fminor, CPS: "onepass"}, Stage{IR: chain.Nml, Optimize: true, CPS: "naive"})
	mustAgree(t, tester, generate.Range(1100, 50), stages)
}

func TestADifferenceIsFoundAndShrunk(t *testing.T) {
	// This oracle objects to any program that collects.
	tester := newTester(t, func(programs []*generate.Program, proposed string) (string, error) {
		if strings.Contains(generate.Source(programs...), "Gc.minor") {
			return proposed + "!", nil
		}
		return proposed, nil
	})
	outcome, err := tester.Test(generate.Range(0, 8), nil)
	if err != nil || outcome.Difference == nil {
		t.Fatalf("got %+v, %v", outcome, err)
	}
	report := tester.Report(outcome.Difference)
	// The fixed text of a template stays whole, so the size is judged beside the original's.
	shrunk := outcome.Difference.Programs
	before, after := len(generate.Source(generate.Range(shrunk[0].Seed, 1)...)), len(generate.Source(shrunk...))
	t.Logf("%d bytes are left of %d", after, before)
	if !strings.HasPrefix(report, "(* the front end changes") || !strings.Contains(report, "Gc.minor") || after > before/3 {
		t.Errorf("the report is:\n%s", report)
	}
	if refusal := tester.newCompilation(report).refusal; refusal != nil {
		t.Errorf("the report is no program: %v", refusal)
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
