package represent

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// GuardComparisons settles a polymorphic comparison of immediates inline, and
// calls the runtime for the rest. Its operands must be atoms, since they are copied.
//
//	equal(a, b)   ⇒   if is_int(a) then eq(a, b) else equal(a, b)
func GuardComparisons(p *program.Program) {
	program.ForEach(p.Code(), func(d *program.Def) {
		d.Body = analysis.Rewrite(d.Body, func(t *term.Term) *term.Term {
			info := t.Prim.Info()
			if info.OrdersAs == prim.Invalid || !t.Prim.InRuntime() {
				return t
			}
			d.Changed()
			a, b := t.Args[0], t.Args[1]
			test := term.NewPrim(prim.IsInt, a)
			if !info.Equality {
				test = term.NewIf(test, term.NewPrim(prim.IsInt, b), term.NewBool(false))
			}
			return analysis.Named(test, func(test *term.Term) *term.Term { return term.NewIf(test, term.NewPrim(info.OrdersAs, a, b), t) }).AllAt(t.Pos)
		})
	})
}
