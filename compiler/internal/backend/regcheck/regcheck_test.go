package regcheck_test

import (
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/backend/regalloc"
	"rules_ml/compiler/internal/backend/regcheck"
)

const sample = `
func f(p, n, x: float): word {
  var sum, e = 0, 0;
  while n > 0 {
    try { sum += g(n, p, 100000) roots(p); } catch e { sum = e; }
    n -= 1;
  }
  h(p, sum, x);
  tail g(sum, n);
}`

func first(f *mach.Func, op mach.Op) *mach.Instr { return backendtest.WithOp(f.Blocks, op)[0] }

func last(f *mach.Func, op mach.Op) *mach.Instr {
	all := backendtest.WithOp(f.Blocks, op)
	return all[len(all)-1]
}

func remove(f *mach.Func, in *mach.Instr) {
	for _, b := range f.Blocks {
		for i := range b.Instrs {
			if &b.Instrs[i] == in {
				b.Instrs = slices.Delete(b.Instrs, i, i+1)
				return
			}
		}
	}
}

// detour copies the first parameter to r and back.
func detour(f *mach.Func, r mach.Reg) {
	p, entry := first(f, mach.Enter).Defs[0], f.Blocks[0]
	entry.Instrs = slices.Insert(entry.Instrs, 1,
		mach.Instr{Op: mach.Copy, Added: true, Defs: []mach.Reg{r}, Uses: []mach.Reg{p}},
		mach.Instr{Op: mach.Copy, Added: true, Defs: []mach.Reg{p}, Uses: []mach.Reg{r}})
}

func check(t *testing.T, plant func(*mach.Func)) error {
	t.Helper()
	before := backendtest.Select(t, sample)
	after := regalloc.Run(before, improve.Run(before), ppc32.Target.Convention())
	plant(after)
	return regcheck.Check(before, after, ppc32.Target.Convention())
}

func TestAcceptsTheAllocator(t *testing.T) {
	if err := check(t, func(*mach.Func) {}); err != nil {
		t.Error(err)
	}
}

func TestANeedIsCarriedIntoDeepLoops(t *testing.T) {
	const depth = 12
	before := backendtest.Select(t, "func f(p, kept): word {"+strings.Repeat("while word[p] { word[p] = 0; ", depth)+strings.Repeat("}", depth)+"return kept; }")
	after := regalloc.Run(before, improve.Run(before), ppc32.Target.Convention())
	if err := regcheck.Check(before, after, ppc32.Target.Convention()); err != nil {
		t.Fatal(err)
	}
	innermost := after.Blocks[before.FindLoops().All[0].Header.ID]
	kept := first(after, mach.Enter).Defs[1]
	innermost.Instrs = append(innermost.Instrs, mach.Instr{Op: mach.Const, Added: true, Defs: []mach.Reg{kept}})
	if err := regcheck.Check(before, after, ppc32.Target.Convention()); err == nil || !strings.Contains(err.Error(), "overwrites") {
		t.Errorf("got %v, want an error about an overwritten register", err)
	}
}

func TestPlantedFaults(t *testing.T) {
	for name, c := range map[string]struct {
		plant func(*mach.Func)
		want  string
	}{
		"lost spill":             {func(f *mach.Func) { remove(f, first(f, mach.Spill)) }, "slot"},
		"lost reload":            {func(f *mach.Func) { remove(f, last(f, mach.Reload)) }, "register"},
		"wrong slot":             {func(f *mach.Func) { last(f, mach.Reload).Imm = first(f, mach.Spill).Imm }, "slot"},
		"slot on the link":       {func(f *mach.Func) { first(f, mach.Spill).Imm = 0 }, "outside"},
		"wrong source":           {func(f *mach.Func) { first(f, mach.Spill).Uses[0] = 19 }, "register 19"},
		"pinned register":        {func(f *mach.Func) { first(f, mach.Reload).Defs[0] = 31 }, "reserved"},
		"wrong constant":         {func(f *mach.Func) { last(f, mach.Const).Imm++ }, "constant"},
		"misplaced argument":     {func(f *mach.Func) { slices.Reverse(first(f, mach.Call).Uses) }, "may not be in"},
		"dropped root":           {func(f *mach.Func) { first(f, mach.Call).Site.Runs = nil }, "descriptor"},
		"int taken for root":     {func(f *mach.Func) { first(f, mach.Call).Site.Runs[1] += 4 }, "descriptor"},
		"frame not pushed":       {func(f *mach.Func) { remove(f, first(f, mach.PushFrame)) }, "frame"},
		"frame not popped":       {func(f *mach.Func) { remove(f, last(f, mach.PopFrame)) }, "frame"},
		"lost instruction":       {func(f *mach.Func) { remove(f, last(f, mach.Call)) }, "block"},
		"swapped successors":     {func(f *mach.Func) { slices.Reverse(f.Blocks[0].Succs) }, "astray"},
		"negated condition":      {func(f *mach.Func) { first(f, mach.Branch).Cond ^= 1 }, "differs"},
		"compares another":       {func(f *mach.Func) { last(f, mach.Branch).Uses[0] = 18 }, "register 18"},
		"a word through a float": {func(f *mach.Func) { detour(f, mach.FirstFloat+5) }, "between a word and a float"},
		"frame too small":        {func(f *mach.Func) { f.Frame.Size -= 4 }, "parts of the frame"},
		"record on the link":     {func(f *mach.Func) { f.Frame.Records = 0 }, "parts of the frame"},
		"overlapping a float":    {func(f *mach.Func) { first(f, mach.Spill).Imm = f.Frame.SlotsEnd - 4 }, "overlap"},
	} {
		if err := check(t, c.plant); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error about %q", name, err, c.want)
		}
	}
}
