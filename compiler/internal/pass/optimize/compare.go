package optimize

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// guardComparisons settles a polymorphic comparison of immediates inline, and
// calls the runtime for the rest. It needs no type, so Obj.magic cannot fool it.
//
//	equal(a, b)   ⇒   if is_int(a) then eq(a, b) else equal(a, b)
func guardComparisons(p *program) {
	for _, d := range p.code() {
		d.set(rewrite(d.body, func(t *term.Term) *term.Term {
			quick, ok := onImmediates[t.Prim]
			if !ok {
				return t
			}
			a, b := t.Args[0], t.Args[1]
			test := term.NewPrim(prim.IsInt, a)
			if quick != prim.Eq && quick != prim.Ne {
				test = term.NewIf(test, term.NewPrim(prim.IsInt, b), term.NewBool(false))
			}
			return named(test, func(test *term.Term) *term.Term { return term.NewIf(test, term.NewPrim(quick, a, b), t) })
		}))
	}
}
