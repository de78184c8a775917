//go:build host

package compare

import (
	"testing"

	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

func TestExecutablesAgreeWithOCaml(t *testing.T) {
	const batch = 100
	for i, target := range pipeline.Targets {
		tester := newTester(t, OCaml{target.Facts().Machine}.Ask)
		tester.Target = target
		mustAgree(t, tester, generate.Range(uint64(2000+i*batch), batch), Executables(uint64(1+i)))
		const endless = 2399
		mustAgree(t, tester, generate.Range(endless, 1), Schedule{}.Stages(target, generate.FamilyOf(endless), 0))
	}
}
