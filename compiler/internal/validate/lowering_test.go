package validate_test

import (
	"slices"
	"testing"

	"rules_ml/compiler/internal/backend/selection"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/lower"
	"rules_ml/compiler/internal/pass/roots"
	"rules_ml/compiler/internal/validate"
)

var machine = layout.Machine{WordBytes: 4}

func statements(body []cminor.Stmt) (all []cminor.Stmt) {
	for _, s := range body {
		all = append(all, s)
		selection.VisitLists(s, func(inner []cminor.Stmt) { all = append(all, statements(inner)...) })
	}
	return all
}

// onCalls changes the calls of a function that have roots: the first, or all.
func onCalls(all bool, change func(*cminor.Call)) func(*cminor.Func) bool {
	return func(f *cminor.Func) (planted bool) {
		for _, s := range statements(f.Body) {
			if call, ok := s.(*cminor.Call); ok && len(call.Roots) > 0 && (all || !planted) {
				change(call)
				planted = true
			}
		}
		return planted
	}
}

func TestLowering(t *testing.T) {
	before := roots.Run(mon())
	for name, c := range map[string]struct {
		frames bool
		plant  func(*cminor.Func) bool
	}{
		"no roots at all":   {plant: onCalls(true, func(c *cminor.Call) { c.Roots = nil })},
		"a root is dropped": {plant: onCalls(false, func(c *cminor.Call) { c.Roots = c.Roots[1:] })},
		"an int is a root in place of a parameter": {plant: func(f *cminor.Func) (planted bool) {
			f.Vars = append(f.Vars, cminor.Variable{})
			onCalls(true, func(c *cminor.Call) {
				if int(c.Roots[0]) < f.Params {
					c.Roots, planted = append(c.Roots[1:], cminor.Var(len(f.Vars)-1)), true
				}
			})(f)
			return planted
		}},
		"another callee": {plant: onCalls(false, func(c *cminor.Call) { c.Target = &cminor.Expr{Op: cminor.Symbol, Sym: "other"} })},
		"another body": {plant: func(f *cminor.Func) bool {
			calls := onCalls(false, func(c *cminor.Call) {})(f) && slices.ContainsFunc(statements(f.Body), func(s cminor.Stmt) bool {
				call, ok := s.(*cminor.Call)
				return ok && !call.Rare
			})
			f.Body = []cminor.Stmt{&cminor.Return{}}
			return calls
		}},
		"a root frame is short": {frames: true, plant: func(f *cminor.Func) bool {
			for _, s := range statements(f.Body) {
				if s, ok := s.(*cminor.Store); ok && s.Address.Op == cminor.StackData && s.Address.Int == 4 && s.Value.Int > 0 {
					s.Value = &cminor.Expr{Op: cminor.IntConst, Int: s.Value.Int - 1}
					return true
				}
			}
			return false
		}},
	} {
		planted := 0
		for i := range before.Funcs {
			after := lower.Run(before, lower.Options{Machine: machine, RootFrames: c.frames})
			if err := validate.Lowering(before, after, machine); err != nil {
				t.Fatal(err)
			}
			if c.plant(after.Funcs[i]) {
				if planted++; validate.Lowering(before, after, machine) == nil {
					t.Errorf("%s, in %s: accepted", name, after.Funcs[i].Name)
				}
			}
		}
		if planted == 0 {
			t.Errorf("%s: nowhere to plant it", name)
		}
	}
}
