package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cfunc"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// callC calls the primitive as if the runtime had it, with the description first. The back end knows better.
func (b *builder) callC(t *term.Term, d destination) {
	callee, _ := cfunc.Parse(t.Sym)
	callee.Raw = t.Imm() != 0
	description := []*cminor.Expr{b.literal(prim.Const{Kind: prim.StringConst, Text: callee.String()})}
	args := slices.Concat(description, slices.Concat(b.rawOperands(t)...))
	b.call(t, runtimeSymbol(t.Prim), args, []prim.Kind{t.Prim.ResultKind(t.Imm())}, d)
}
