//go:build host

package huge

import (
	"testing"

	"rules_ml/tests/harness"
)

// The expected numbers are computed in Go, so OCaml vouches for them at a size that it can take.
func TestOCamlAgreesWithTheGenerators(t *testing.T) {
	for _, shape := range Shapes {
		p, err := shape.Write(t.TempDir(), 11)
		if err != nil {
			t.Fatal(err)
		}
		result, err := harness.Command{Args: []string{"ocaml", p.Sources[0]}, Dir: p.Dir}.Run()
		if err == nil {
			err = p.Compare(result)
		}
		if err != nil {
			t.Errorf("%s: %v", shape.Name, err)
		}
	}
}
