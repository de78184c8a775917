package validate

import (
	"cmp"
	"errors"
	"fmt"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Lowering checks that the Cminor unit after has the functions of the Fminor unit
// before; that each has the same calls that may collect, in the order of the text,
// with as many roots; and that no pointer is live across such a call and not a root.
//
// It does not compare arithmetic, tests, stores, arguments or data.
func Lowering(before *term.Unit, after *cminor.Unit, machine layout.Machine) error {
	if len(before.Funcs) != len(after.Funcs) {
		return fmt.Errorf("there are %d functions, where Fminor has %d", len(after.Funcs), len(before.Funcs))
	}
	// A private function may have been given a name for debuggers.
	renamed := make(map[string]string, len(before.Funcs))
	for i, f := range before.Funcs {
		renamed[f.Name] = after.Funcs[i].Name
	}
	r := &cminorReader{labels: map[cminor.Label]point{}, wordBytes: int64(machine.WordBytes)}
	for i, f := range before.Funcs {
		g := after.Funcs[i]
		pointers, words := pointerParams(f, machine)
		if f.Exported != g.Exported || f.Exported && f.Name != g.Name || words != g.Params {
			return inFunction(f.Name, errors.New("its name or its parameters have changed"))
		}
		r.function(g, pointers)
		if err := cmp.Or(r.check(false), sameSites(sitesOf(f, renamed), r.sites)); err != nil {
			return inFunction(f.Name, err)
		}
	}
	return nil
}

// pointerParams lists the Cminor parameters that stand for those of kind Value, and counts them all.
func pointerParams(f *term.Func, machine layout.Machine) (pointers []cminor.Var, count int) {
	for _, v := range f.Params {
		if v.Kind == prim.Value {
			pointers = append(pointers, cminor.Var(count))
		}
		if count++; v.Kind == prim.Int64 && machine.WordBits() < 64 {
			count++
		}
	}
	return pointers, count
}

// site is a place that may collect.
type site struct {
	// callee is empty in a call of an unknown function, and layout.ReserveSymbol in any allocation.
	callee string
	roots  int
}

// newSite takes for an allocation each of the calls by which one can be made.
func newSite(callee string, roots int) site {
	if p, ok := prim.ByName(layout.PrimitiveName(callee)); ok && (p == prim.NewBlock || p == prim.Duplicate) {
		callee = layout.ReserveSymbol
	}
	return site{callee, roots}
}

func (s site) String() string {
	return fmt.Sprintf("a call of %s with %d roots", cmp.Or(s.callee, "an unknown function"), s.roots)
}

func sitesOf(f *term.Func, renamed map[string]string) (sites []site) {
	term.Walk(f.Body, func(t *term.Term) {
		var callee string
		switch {
		case fminor.Allocates(t):
			callee = layout.ReserveSymbol
		case !fminor.Calls(t):
			return
		case t.Op == term.Call:
			callee = renamed[t.Sym]
		case t.Op == term.Init:
			callee = naming.Init(t.Sym)
		case t.Op == term.Prim:
			callee = layout.PrimitiveSymbol(t.Prim.String())
		}
		sites = append(sites, newSite(callee, len(t.Roots)))
	})
	return sites
}

// sameSites checks that got is wanted, less some allocations: one test of the heap's limit may serve several.
func sameSites(wanted, got []site) error {
	for _, s := range wanted {
		switch {
		case len(got) > 0 && got[0] == s:
			got = got[1:]
		case s.callee != layout.ReserveSymbol:
			return fmt.Errorf("%v in Fminor has no counterpart", s)
		}
	}
	if len(got) > 0 {
		return fmt.Errorf("%v has no counterpart in Fminor", got[0])
	}
	return nil
}
