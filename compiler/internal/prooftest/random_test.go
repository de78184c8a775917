package prooftest

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"rules_ml/compiler/internal/build"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/compare"
	"rules_ml/compiler/internal/random/generate"
	"rules_ml/tests/harness"
)

var (
	judgedCount = flag.Uint64("random", 20, "how many random programs mlcheck must accept")
	meantCount  = flag.Uint64("random-meaning", 0, "how many to run in the semantics, beside the OCaml on PATH")
)

func typedBatch(t *testing.T, b *build.Builder, programs []*generate.Program) *build.Program {
	t.Helper()
	p, err := b.Check([]pipeline.Source{{Path: "generated.ml", Data: []byte(generate.Source(programs...))}})
	check(t, err)
	return p
}

// Each variant of CPS takes one batch in so many, since it makes the code up to twelve times as large.
const cpsPeriod = 13

// The batches take turns with the targets and the ways of finding roots.
func TestRandomProgramsAreAccepted(t *testing.T) {
	for i, batch := range (generate.Span{Count: *judgedCount}).Batches(100) {
		b := separately(i % 2)
		b.Options.Roots = pipeline.RootFinders[i/2%2]
		if variant := i % cpsPeriod; variant < len(pipeline.CPSVariants) {
			b.Options.CPS = pipeline.CPSVariants[variant]
		}
		t.Run(fmt.Sprint(batch.First), func(t *testing.T) {
			t.Parallel()
			check(t, b.ProveWith(checkerOf(t, b.Options)))
			_, err := b.Modules(typedBatch(t, b, generate.Range(batch.First, batch.Count)), chain.Cminor)
			check(t, err)
		})
	}
}

// The batches take turns with the targets and the IRs. They are spread out, so as to meet each family.
func TestTheSemanticsRunsRandomProgramsAsOCamlDoes(t *testing.T) {
	const size, stride = 25, 100
	if *meantCount == 0 {
		t.Skip("needs -random-meaning")
	}
	for i := range int(*meantCount / size) {
		b, ir, programs := separately(i/len(irs)%2), irs[i%len(irs)], generate.Range(uint64(i*stride), size)
		t.Run(fmt.Sprint(i*stride, "/", ir), func(t *testing.T) {
			t.Parallel()
			// These programs apply == to an immutable value only to compare it with itself.
			result, err := mlmeaning(t, b, "", append(store(t, whole(t, b, typedBatch(t, b, programs), ir)...), "--same"))
			check(t, err)
			if result.Exit != 0 {
				t.Fatalf("exit code %d after %q: %s", result.Exit, result.Stdout[max(len(result.Stdout)-200, 0):], result.Stderr)
			}
			want, err := compare.OCaml{Machine: b.Options.Machine()}.Ask(programs, result.Stdout)
			if errors.Is(err, compare.ErrNoAnswer) {
				t.Skip(err)
			}
			check(t, errors.Join(err, harness.Difference("the output", result.Stdout, want)))
		})
	}
}
