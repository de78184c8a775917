package live_test

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/live"
	"rules_ml/compiler/internal/backend/mach"
)

func TestSets(t *testing.T) {
	work := live.NewWork(&mach.Func{Values: make([]mach.Value, 1000)})
	for _, r := range []mach.Reg{900, 64, 127, 300, 128} {
		work.Add(r)
	}
	work.Remove(300)
	work.Add(301)
	s := work.Take()
	if got := slices.Collect(s.All()); !slices.Equal(got, []mach.Reg{64, 127, 128, 301, 900}) || s.Len() != 5 || s.Has(300) || !s.Has(900) {
		t.Errorf("the set is %v", got)
	}
	work.Add(128)
	work.Add(129)
	if common := work.Extract(s); common.Len() != 1 || !common.Has(128) || work.Has(128) || !work.Has(129) || work.Has(64) {
		t.Error("Extract takes the wrong registers")
	}
}

func TestUselessCounterAndRootGo(t *testing.T) {
	f := backendtest.Select(t, `func f(kept, dead): word { loop { dead = dead * 3; if g() roots(kept, dead) { return kept; } } }`)
	in := live.Prune(f)
	const kept = mach.FirstVirtual
	if roots := backendtest.WithOp(f.Blocks, mach.Call)[0].Site.Roots; !slices.Equal(roots, []mach.Reg{kept}) {
		t.Errorf("the roots are %v", roots)
	}
	operations := backendtest.Find(f.Blocks, func(in *mach.Instr) bool { return in.Op >= mach.FirstTargetOp })
	if len(operations) > 0 || in[1].Len() != 1 || !in[1].Has(kept) {
		t.Errorf("%d operations are left, and %d registers live", len(operations), in[1].Len())
	}
}

func TestHandlerKeepsWhatACallOverwrites(t *testing.T) {
	f := backendtest.Select(t, `func f(x): word { var e; try { x = g() roots(x); } catch e { return x; } return x; }`)
	live.Prune(f)
	if roots := backendtest.WithOp(f.Blocks, mach.Call)[0].Site.Roots; len(roots) != 1 {
		t.Errorf("the roots are %v", roots)
	}
}
