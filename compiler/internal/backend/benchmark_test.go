package backend_test

import (
	"testing"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/runtimeunit"
	"rules_ml/runtime"
)

func BenchmarkGenerate(b *testing.B) {
	const allocate = "if unlikely %%hp <u %%limit { g(64) roots(x) rare; } word[%%hp - 4] = x; x = %%hp - 4; %%hp = %%hp - 8;"
	parse := func(text string) *cminor.Unit { return backendtest.Parse(b, ppc32.Target, text) }
	for name, unit := range map[string]*cminor.Unit{
		"runtime":    must(runtimeunit.Parse(runtime.Options{Target: "ppc32", Collector: "generational"}, ppc32.Target.Facts().Machine))(b),
		"functions":  parse(lines(20000, "func f%[1]d(x): word { if x < %[1]d { return x; } return g(x - 2) + x; }")),
		"statements": parse("func f(x): word {" + lines(20000, "x = g(x, %d);"+allocate) + "return x; }"),
		"variables":  parse("func f(x): word {" + lines(9000, "var x%d = g();"+allocate) + lines(9000, "x += x%d;") + "return x; }"),
	} {
		for suffix, options := range map[string]backend.Options{"": {}, "-validated": {Validate: true}} {
			b.Run(name+suffix, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					must(backend.Generate(unit, ppc32.Target, options))(b)
				}
			})
		}
	}
}
