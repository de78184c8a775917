package runtimeunit

import (
	"maps"
	"testing"

	"rules_ml/compiler/internal/backend/softfloat"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
	"rules_ml/runtime"
)

var ppc32 = layout.Machine{WordBytes: 4, BigEndian: true}

// exports maps each exported symbol to its number of parameters, which is 0 for data.
func exports(t *testing.T, o runtime.Options, m layout.Machine) map[string]int {
	t.Helper()
	u, err := Parse(o, m)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	symbols := map[string]int{}
	for _, f := range u.Funcs {
		if f.Exported {
			symbols[f.Name] = f.Params
		}
	}
	for _, d := range u.Data {
		if d.Exported {
			symbols[d.Name] = 0
		}
	}
	return symbols
}

func TestEveryRuntimeDefinesWhatCompiledCodeNeeds(t *testing.T) {
	want := map[string]int{
		layout.ReserveSymbol: 1, layout.RememberedSymbol: 0, layout.RememberedFullSymbol: 0, layout.SetFieldSymbol: 2,
		layout.BoundErrorSymbol: 0, layout.KeptSymbol: 0, layout.DivModSymbol: 4,
	}
	for _, name := range prim.Exceptions {
		want[layout.ExceptionSymbol(name)] = 0
	}
	for _, p := range prim.All() {
		// The back end makes each call of C itself.
		if p.InRuntime() && p != prim.CCall {
			want[layout.PrimitiveSymbol(p.String())] = p.Info().Arity
		}
	}
	for _, rootFrames := range []bool{false, true} {
		if rootFrames {
			want[layout.RootFramesSymbol] = 0
		}
		for _, collector := range runtime.Collectors {
			got := exports(t, runtime.Options{Target: "ppc32", Collector: collector, RootFrames: rootFrames}, ppc32)
			for name, params := range want {
				if n, ok := got[name]; !ok || n != params {
					t.Errorf("%s lacks %s with %d parameters", collector, name, params)
				}
			}
		}
	}
}

func TestTargetsExportTheSameSymbols(t *testing.T) {
	for _, collector := range runtime.Collectors {
		want := exports(t, runtime.Options{Target: "ppc32", Collector: collector}, ppc32)
		maps.DeleteFunc(want, func(name string, _ int) bool { return name == layout.DivModSymbol || softfloat.IsRoutine(name) })
		if got := exports(t, runtime.Options{Target: "amd64", Collector: collector}, layout.Machine{WordBytes: 8}); !maps.Equal(got, want) {
			t.Errorf("%s exports %v on amd64, and %v on ppc32", collector, got, want)
		}
	}
}

func TestUnknownOptionsAreRefused(t *testing.T) {
	for _, o := range []runtime.Options{{Target: "ppc32", Collector: "heap"}, {Target: "vax", Collector: "copying"}} {
		if _, err := Parse(o, ppc32); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}
