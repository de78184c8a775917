package prooftest

import (
	"math/rand/v2"
	"strings"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pipeline"
)

var variants = []cps.Variant{cps.OnePass, cps.Naive}

func converted(u *pipeline.Unit, variant cps.Variant) *pipeline.Unit {
	return &pipeline.Unit{IR: chain.Nml, Term: cps.Run(u.Term, variant)}
}

func TestBothVariantsOfCPSAreAccepted(t *testing.T) {
	b := separately(0)
	_, code, err := pipeline.Stdlib(chain.Nml, b.Options)
	check(t, err)
	library, err := pipeline.DecodeStdlib(code)
	check(t, err)
	units, err := (&pipeline.Plan{Library: library.Members}).LibraryUnits(b.Options)
	check(t, err)
	for i, p := range programs(t) {
		program := typed(t, b, p)
		modules, err := b.Modules(program, chain.Nml)
		check(t, err)
		if units = append(units, modules...); i == 0 {
			units = append(units, entryOf(t, b, program))
		}
	}
	for _, u := range units {
		for _, variant := range variants {
			if result := mlcheck(t, store(t, u, converted(u, variant))...); result.Exit != 0 {
				t.Errorf("%s: exit code %d: %s", variant, result.Exit, result.Stderr)
			}
		}
	}
}

func TestNoMutationOfCPSThatChangesTheMeaningIsAccepted(t *testing.T) {
	rounds, rejected := mutations()/len(variants), 0
	r, b := rand.New(rand.NewPCG(3, 4)), separately(0)
	units := whole(t, b, typed(t, b, named(t, "exceptions_keep_their_identity")), chain.Nml)
	last := len(units) - 1
	source := store(t, units[last])[0]
	for _, variant := range variants {
		var after []*pipeline.Unit
		for _, u := range units {
			after = append(after, converted(u, variant))
		}
		want, original := conduct(b, after, chain.Nml), after[last]
		for range rounds {
			after[last] = mutant(t, r, original)
			result := mlcheck(t, source, store(t, after[last])[0])
			if result.Exit == 1 && strings.Contains(result.Stderr, "cps is rejected in ") {
				rejected++
				continue
			}
			if result.Exit != 0 || conduct(b, after, chain.Nml) != want {
				t.Errorf("%s: exit code %d for a mutant that behaves otherwise: %s", variant, result.Exit, result.Stderr)
			}
		}
	}
	t.Logf("cps: %d of %d mutants are rejected", rejected, rounds*len(variants))
}
