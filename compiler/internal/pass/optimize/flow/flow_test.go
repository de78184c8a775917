package flow_test

import (
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/flow"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

// Each program has one load from an array of unknown kind.
func TestElements(t *testing.T) {
	type answer struct{ immediate, float, neverFloat bool }
	for use, want := range map[string]answer{
		`at (Array.make 2 1)`:                          {immediate: true, neverFloat: true},
		`at (Array.append [| 1. |] (Array.make 2 2.))`: {float: true},
		`() let g () = Array.append [| 1. |] [| 2. |] let () = ignore (hide g) let () = at (Array.append [| 1 |] [| 2 |])`: {immediate: true, neverFloat: true},
		`at [| "a" |]`: {neverFloat: true},
		`at (if hide true then Obj.magic [| 1. |] else [| 1 |])`: {},
		`at (hide [| 1 |])`:                              {},
		`at (Obj.magic (1, "a"))`:                        {neverFloat: true},
		`let a = [| 1 |] in ignore (hide (ref a)); at a`: {},
		`try raise (Failure (Obj.magic [| 1 |])) with Failure a -> at (Obj.magic a)`: {},
	} {
		p := ot.Merge(ot.Units(t, "let at a = ignore a.(0) let () = "+use))
		ot.Tidy(p)
		f, loads := flow.Analyse(p), 0
		for _, d := range p.Functions() {
			term.Walk(d.Body, func(node *term.Term) {
				if naming.UnitOf(d.Name) != "Test" || !node.IsPrim(prim.ArrayGet) {
					return
				}
				c := f.Subject(node)
				if loads++; (answer{c.Immediate(), c.Float(), c.NeverFloat()}) != want {
					t.Errorf("%s: got %v %v %v, want %+v", use, c.Immediate(), c.Float(), c.NeverFloat(), want)
				}
			})
		}
		if loads != 1 {
			t.Errorf("%s: %d loads", use, loads)
		}
	}
}
