package prooftest

import (
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// accepted demands that mlcheck accepts each step that u has yet to take.
func accepted(t *testing.T, u *pipeline.Unit, o *pipeline.Options) {
	t.Helper()
	for _, s := range steps {
		if s.from.Before(u.IR) {
			continue
		}
		before := advance(t, u, s.from, o)
		u = advance(t, before, s.to, o)
		if result := mlcheck(t, store(t, before, u)...); result.Exit != 0 {
			t.Errorf("%s, in %s: exit code %d: %s", s.pass, u.Name(), result.Exit, result.Stderr)
		}
	}
}

func TestTheStandardLibraryIsAccepted(t *testing.T) {
	for target := range pipeline.Targets {
		o := separately(target).Options
		_, code, err := pipeline.Stdlib(chain.Eml, o)
		check(t, err)
		library, err := pipeline.DecodeStdlib(code)
		check(t, err)
		for _, member := range library.Members {
			u, err := pipeline.Decode(member.Content)
			check(t, err)
			accepted(t, u, o)
		}
	}
}

func TestProgramsAreAccepted(t *testing.T) {
	for i, p := range programs(t) {
		t.Run(p.Name, func(t *testing.T) {
			b := separately(i % len(pipeline.Targets))
			if p.Skip["amd64"] {
				b = separately(0)
			}
			program := typed(t, b, p)
			for _, u := range append(program.Units, entryOf(t, b, program)) {
				accepted(t, u, b.Options)
			}
		})
	}
}
