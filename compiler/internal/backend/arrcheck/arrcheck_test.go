package arrcheck_test

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/backend/arrange"
	"rules_ml/compiler/internal/backend/arrcheck"
	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/improve"
	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/backend/regalloc"
)

const sample = `
func f(p, n): word {
  var sum = 0;
  while n > 0 {
    var old = word[p];
    word[p] = n;
    if unlikely old == 7 { raise h; }
    sum += g(old * 3, word[p + 4]) roots(p);
    if sum == 1 { return 1; }
    n -= 1;
  }
  tail g(word[p], word[p + 8] + sum);
}`

func none(*mach.Func) {}

// check runs the real steps, each followed by a fault.
func check(t *testing.T, text string, afterTidy, afterLayOut func(*mach.Func)) error {
	t.Helper()
	f := backendtest.Select(t, text)
	f = regalloc.Run(f, improve.Run(f), ppc32.Target.Convention())
	return arrcheck.Run(f, ppc32.Target.Convention(),
		func(f *mach.Func, c *mach.Convention) { arrange.Tidy(f, c); afterTidy(f) },
		func(f *mach.Func) { arrange.LayOut(f); afterLayOut(f) })
}

func TestAcceptsTheArrangement(t *testing.T) {
	for _, text := range []string{
		sample,
		`func f(x) { loop {} }`,
		`func f(x) { var y = x; loop { if y { y = x; } } }`,
		`func f(a, b): word { if a { raise h; } if b { if a + b { raise h; } raise h; } return 1; }`,
	} {
		if err := check(t, text, none, none); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// fault changes the instruction of some index if it can, and says whether it did.
type fault func(b *mach.Block, i int) bool

var faults = map[string]fault{
	"lost instruction": func(b *mach.Block, i int) bool {
		if i == len(b.Instrs) {
			return false
		}
		b.Instrs = slices.Delete(slices.Clone(b.Instrs), i, i+1)
		return true
	},
	"other operand": func(b *mach.Block, i int) bool {
		in := b.At(i)
		if len(in.Uses) == 0 {
			return false
		}
		in.Uses = append([]mach.Reg{15}, in.Uses[1:]...)
		return true
	},
	"other constant": func(b *mach.Block, i int) bool {
		b.At(i).Imm += 4
		return b.At(i).Op != mach.Jump
	},
	"load after store": func(b *mach.Block, i int) bool {
		if i == len(b.Instrs) || b.At(i).Effect != mach.Reads || b.At(i+1).Effect != mach.Writes || b.At(i).Added || b.At(i+1).Added {
			return false
		}
		*b.At(i), *b.At(i + 1) = *b.At(i + 1), *b.At(i)
		return true
	},
	"negated branch": func(b *mach.Block, i int) bool {
		b.At(i).Cond ^= 1
		return b.At(i).Op == mach.Branch
	},
	"exchanged sides": func(b *mach.Block, i int) bool {
		slices.Reverse(b.Succs)
		return i == 0 && len(b.Succs) == 2
	},
}

func TestPlantedFaultsAreCaughtInBothSteps(t *testing.T) {
	for name, plant := range faults {
		for _, step := range []string{"tidy", "layout"} {
			count := 0
			for at, more := 0, true; more; at++ {
				planted := false
				steps := map[string]func(*mach.Func){"tidy": none, "layout": none}
				steps[step] = func(f *mach.Func) { planted, more = plantAt(f, at, plant) }
				if err := check(t, sample, steps["tidy"], steps["layout"]); planted {
					if count++; err == nil {
						t.Errorf("%s after %s, at instruction %d: accepted", name, step, at)
					}
				}
			}
			if count == 0 {
				t.Errorf("%s after %s: nowhere to plant it", name, step)
			}
		}
	}
}

func plantAt(f *mach.Func, at int, plant fault) (planted, exists bool) {
	for _, b := range f.Blocks {
		if at <= len(b.Instrs) {
			return plant(b, at), true
		}
		at -= len(b.Instrs) + 1
	}
	return false, false
}
