//go:build host

package compare

import (
	"testing"

	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

func TestExecutablesAgreeWithOCaml(t *testing.T) {
	const batch = 75
	for i, target := range pipeline.Targets {
		tester := newTester(t, OCaml{target.Facts().Machine}.Ask)
		tester.Target = target
		for n := uint64(2 * i); n < uint64(2*i+2); n++ {
			mustAgree(t, tester, generate.Range(2000+n*batch, batch), append(Executables(n), CPS(3-n)))
		}
	}
}
