package passtest

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/closure"
	"rules_ml/compiler/internal/pass/cps"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/monadic"
	"rules_ml/compiler/internal/pass/number"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/pass/uncurry"
	"rules_ml/tests/huge"
)

// allocations gives the bytes that each pass allocates for a shape of size n.
func allocations(t *testing.T, shape huge.Shape, n int) map[string]uint64 {
	p, err := shape.Write(t.TempDir(), n)
	Check(t, err)
	source, err := os.ReadFile(filepath.Join(p.Dir, p.Sources[0]))
	Check(t, err)
	u, bytes := Compile(t, string(source), chain.Eml), map[string]uint64{}
	measure := func(pass string, run func(*term.Unit) *term.Unit) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		u = run(u)
		runtime.ReadMemStats(&after)
		bytes[pass] = after.TotalAlloc - before.TotalAlloc
	}
	measure("number", number.Run)
	measure("uncurry", uncurry.Run)
	measure("cps", func(u *term.Unit) *term.Unit { cps.Run(u, cps.OnePass); return u })
	measure("closure", closure.Run)
	measure("monadic", monadic.Run)
	measure("roots", roots.Run)
	measure("cminor", func(u *term.Unit) *term.Unit {
		lower.Run(u, lower.Options{Machine: layout.Machine{WordBytes: 4}})
		return nil
	})
	return bytes
}

// A pass that copies a list at each level of a nest takes quadratic time. Bytes show
// that as a clock would, and are the same on every run. Slices and maps grow by
// steps, and a huge function has more done to it, hence the margin over ten.
func TestTenTimesTheSourceAllocatesAboutTenTimesAsMuch(t *testing.T) {
	const margin = 20
	for _, shape := range huge.Shapes {
		if shape.Name == "tail-call-arguments" {
			// Each flat closure of a curried function holds all the arguments so far, so the output itself is quadratic.
			continue
		}
		t.Run(shape.Name, func(t *testing.T) {
			n := shape.Size / 4
			small, large := allocations(t, shape, shape.Tenth(n)), allocations(t, shape, n)
			for pass, bytes := range large {
				if bytes > margin*small[pass] {
					t.Errorf("%s allocates %d bytes, and %d for a tenth of the source", pass, bytes, small[pass])
				}
			}
		})
	}
}
