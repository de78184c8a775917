package pipeline

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
)

func TestTheWantedPassesMakeOneChain(t *testing.T) {
	for _, optimize := range []bool{false, true} {
		for _, variant := range CPSVariants {
			o := &Options{Optimize: optimize, CPS: variant}
			var made []chain.IR
			programs := 0
			for _, p := range Passes {
				if !p.Wanted(o) || p.Phase == AsidePhase {
					continue
				}
				if p.From != "" && p.From != made[len(made)-1] {
					t.Errorf("%s reads %s, and follows a pass that gives %s", p.Name, p.From, made[len(made)-1])
				}
				if made = append(made, p.To); p.Phase == ProgramPhase {
					programs++
				}
			}
			if made = slices.Compact(made); programs != 1 || !slices.Equal(made, chain.Links) {
				t.Errorf("%+v: %d passes start the program, and the IRs are %v", o, programs, made)
			}
		}
	}
}
