package compare

import (
	"slices"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
	"rules_ml/compiler/internal/random/generate"
)

// Schedule says which batches go through the costlier stages: one in so many, or none if 0.
// Every batch runs at -O2, in nML and as an executable.
type Schedule struct {
	// Variants are -O0, the other collectors and the CAM.
	Variants, Interpreters, CPS uint64
}

// Stages lists those of batch number n.
func (sc Schedule) Stages(target backend.Target, family generate.Family, n uint64) []Stage {
	executables := Executables(n)
	if family.Endless {
		// The interpreters have no limit on the heap.
		return []Stage{{IR: chain.Asm, Optimize: true, GC: collector(n), Limited: true}}
	}
	// The interpreter of nML also sees that each variable holds its kind of number.
	stages := []Stage{{IR: chain.Nml, Optimize: true, Without: executables[0].Without}, executables[0]}
	if family.Measured {
		stages = append(stages, Stage{IR: chain.Fminor, Optimize: true, Without: stages[0].Without, Metered: true})
	}
	due := func(period uint64) bool { return period > 0 && n%period == 0 }
	if due(sc.Variants) {
		stages = slices.Concat(stages, executables[1:], []Stage{CAM})
	}
	if due(sc.CPS) {
		stages = append(stages, CPS(n/sc.CPS))
	}
	if due(sc.Interpreters) {
		stages = append(stages, Interpreters(target, n/sc.Interpreters)...)
	}
	return stages
}

func collector(n uint64) string { return pipeline.Collectors[n%uint64(len(pipeline.Collectors))] }

// Executables lists those of batch number n: -O2 under each collector, and -O0 under one.
// Successive batches start with each collector, put each executable under stress, and find roots in each way.
// Some leave out an optimisation, so that the others meet code that it would have tidied.
func Executables(n uint64) (stages []Stage) {
	const stress = 29
	optimised := Stage{IR: chain.Asm, Optimize: true}
	if n%7 == 3 {
		optimised.Without = pipeline.Optimisations[n/7%uint64(len(pipeline.Optimisations))]
	}
	for i := range pipeline.Collectors {
		optimised.GC = collector(n + uint64(i))
		stages = append(stages, optimised)
	}
	stages = append(stages, Stage{IR: chain.Asm, GC: collector(n)})
	stages[n%uint64(len(stages))].Stress = stress
	for i := range stages {
		if n%5 == 2 {
			stages[i].Roots = rootFrames
		}
	}
	return stages
}

// Interpreters lists the interpreters after FrontEnd, in both modes, for batch number n.
func Interpreters(target backend.Target, n uint64) (stages []Stage) {
	for _, optimize := range []bool{false, true} {
		for _, s := range (Stage{IR: chain.Asm, Optimize: optimize, GC: collector(n)}).route(target) {
			if s != FrontEnd && s.IR != chain.Asm && !slices.Contains(stages, s) {
				stages = append(stages, s)
			}
		}
	}
	return stages
}

// CPS gives an executable in continuation-passing style. Four successive batches have both variants in both modes.
func CPS(n uint64) Stage {
	variants := pipeline.CPSVariants[1:]
	return Stage{IR: chain.Asm, Optimize: n/2%2 == 1, CPS: variants[n%2], GC: collector(n)}
}
