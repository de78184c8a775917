package backendtest

import (
	_ "embed"
	"os"
	"testing"

	"github.com/aymanbagabas/go-udiff"

	"rules_ml/compiler/internal/backend"
)

//go:embed sample.cm
var sample string

// Snapshot compares the sample's assembly with testdata/sample.golden, or rewrites that file.
func Snapshot(t *testing.T, target backend.Target, update bool) {
	t.Helper()
	const path = "testdata/sample.golden"
	got, err := backend.Generate(Parse(t, target, sample), target, backend.Options{NearBytes: 100, Validate: true})
	if err == nil && update {
		err = os.WriteFile(path, got, 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := udiff.Unified(path, "now", string(want), string(got)); diff != "" {
		t.Errorf("the assembly has changed; if rightly, run this test with -update\n%s", diff)
	}
}
