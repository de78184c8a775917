package monadic

import (
	"testing"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// The front end names such operands itself, so no source program shows this.
func TestAReadComesBeforeTheWriteToItsRight(t *testing.T) {
	cell := &term.Var{}
	write := term.NewIndexed(prim.SetIntField, 0, term.NewRef(cell), term.NewInt(5))
	sum := term.NewPrim(prim.Add, term.NewIndexed(prim.MutableField, 0, term.NewRef(cell)), term.NewSeq(write, term.NewInt(1)))
	body := term.NewLet(cell, &term.Term{Op: term.Block, Mutable: true, Args: []*term.Term{term.NewInt(40)}}, term.NewPrim(prim.SysExit, sum))
	u := &term.Unit{Name: "T", Funcs: []*term.Func{{Name: layout.MainSymbol, Exported: true, Results: []prim.Kind{prim.Value}, Body: body}}}
	if got, err := interp.Run(chain.Mon, []*term.Unit{Run(u)}, interp.Config{Machine: layout.Machine{WordBytes: 4}}); got != 41 || err != nil {
		t.Errorf("got %d, %v; want 41", got, err)
	}
}
