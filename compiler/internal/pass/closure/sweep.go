package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Sweep drops the Defs and Funcs that nothing exported reaches, from Fml to Fml,
// and changes nothing else. A function that is only ever called thus loses its
// static closure, and is known not to escape.
func Sweep(u *term.Unit) *term.Unit { return usual.sweep(u) }

func (m mode) sweep(u *term.Unit) *term.Unit {
	defs, funcs := map[string]*term.Term{}, map[string]*term.Term{}
	for _, d := range u.Defs {
		defs[d.Name] = d.Body
	}
	for _, f := range u.Funcs {
		funcs[f.Name] = f.Body
	}
	var work []*term.Term
	reach := func(unreached map[string]*term.Term, name string) {
		work = append(work, unreached[name])
		delete(unreached, name)
	}
	for _, d := range u.Defs {
		if d.Exported || m == provable && (d.Body == nil || d.Body.Op != term.Closure || !naming.IsPrivate(d.Name)) {
			reach(defs, d.Name)
		}
	}
	for _, f := range u.Funcs {
		if f.Exported || m == provable {
			reach(funcs, f.Name)
		}
	}
	for i := 0; i < len(work); i++ {
		term.Walk(work[i], func(t *term.Term) {
			switch t.Op {
			case term.Global, term.SetGlobal:
				reach(defs, t.Sym)
			case term.Call, term.Closure:
				reach(funcs, t.Sym)
			}
		})
	}
	out := *u
	out.Defs = slices.DeleteFunc(slices.Clone(u.Defs), func(d *term.Def) bool { _, unreached := defs[d.Name]; return unreached })
	out.Funcs = slices.DeleteFunc(slices.Clone(u.Funcs), func(f *term.Func) bool { return funcs[f.Name] != nil })
	return &out
}
