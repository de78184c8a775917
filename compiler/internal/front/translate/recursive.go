package translate

import (
	"rules_ml/compiler/internal/front/letrec"
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// recursive translates let rec. What is not plainly a function gets a stand-in
// first, which the others can hold, and which is filled when they all exist.
// letrec.Check has seen that nothing looks into a stand-in, or calls one, before then.
func (t *translator) recursive(s *scope, bindings []typed.Binding) {
	plans, err := letrec.Check(bindings)
	if err != nil {
		panic(err)
	}
	var names []*types.Path
	var functions []func() *term.Term
	var first, last []func()
	for i, b := range bindings {
		variable, named := b.Pattern.(*typed.VarPattern)
		if !named {
			last = append(last, func() { t.effect(s, b.Expr) })
			continue
		}
		ident := variable.Var
		fill := func(p prim.Prim, target value) func() {
			return func() {
				defer t.definingValue(ident.Name, b.Expr)()
				s.run(term.NewPrim(p, target.term(), t.named(ident, b.Expr)))
			}
		}
		leave := t.definingValue(ident.Name, b.Expr)
		switch plan := plans[i]; plan.Kind {
		case letrec.Function:
			names, functions = append(names, ident), append(functions, func() *term.Term { return t.named(ident, b.Expr) })
			if twin := t.twinOf(ident); twin != nil {
				names, functions = append(names, twin), append(functions, func() *term.Term { return t.twin(ident) })
			}
		case letrec.Independent:
			s.bind(ident, t.named(ident, b.Expr))
		case letrec.Block:
			s.bind(ident, newBlock(plan.Size))
			last = append(last, fill(prim.Overwrite, t.values[ident]))
		case letrec.Closure:
			cell, arg := s.hold(newBlock(1)), &term.Var{}
			s.bind(ident, term.NewFun([]*term.Var{arg}, term.NewApply(term.NewIndexed(prim.MutableField, 0, cell.term()), term.NewRef(arg))))
			last = append(last, fill(prim.SetField, cell))
		case letrec.Other:
			cell := s.hold(newBlock(1))
			// Until it is filled, the others find unit in the cell, though they can only pass it on.
			t.out.Casts = t.out.Casts || shape.Boxed(variable.Type, t.WordBits) != prim.Value
			t.values[ident] = atom{term.NewIndexed(prim.MutableField, 0, cell.term())}
			first = append(first, fill(prim.SetField, cell))
		}
		leave()
	}
	s.functions(names, func(i int) *term.Term { return functions[i]() })
	for _, step := range append(first, last...) {
		step()
	}
}

func newBlock(size int) *term.Term {
	return term.NewPrim(prim.NewBlock, term.NewInt(0), term.NewInt(int64(size)))
}
