package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

var oneValue = []prim.Kind{prim.Value}

// callML lowers a call of compiled code.
func (b *builder) callML(t *term.Term, d destination) {
	switch t.Op {
	case term.Init:
		b.call(t, symbol(naming.Init(t.Sym)), nil, oneValue, d)
	case term.Call:
		callee := b.funcs[t.Sym]
		kinds := make([]prim.Kind, len(callee.Params))
		for i, param := range callee.Params {
			kinds[i] = param.Kind
		}
		b.call(t, symbol(t.Sym), b.atoms(t.Args, kinds), callee.Results, d)
	default:
		closure, args := b.hold(b.value(t.Args[0])), b.values(t.Args[1:])
		b.call(t, b.field(b.field(closure, 0), len(args)-1), append(args, closure), oneValue, d)
	}
}

func (b *builder) callRuntime(t *term.Term, d destination) {
	if t.Prim == prim.CCall {
		b.callC(t, d)
		return
	}
	b.call(t, runtimeSymbol(t.Prim), b.values(t.Args), oneValue, d)
}

func runtimeSymbol(p prim.Prim) *cminor.Expr { return symbol(layout.PrimitiveSymbol(p.String())) }

// call makes the call t, whose results have the given kinds. In tail position it is a
// jump, unless a handler waits for it or a result has to be unboxed; monadic.Unbox rules out the second.
func (b *builder) call(t *term.Term, callee *cminor.Expr, args []*cminor.Expr, kinds []prim.Kind, d destination) {
	agree := slices.EqualFunc(kinds, d.kinds, func(have, want prim.Kind) bool {
		return have == want || !have.Raw() && !want.Raw()
	})
	if agree && d.tail && b.tries == 0 {
		b.emit(&cminor.TailCall{Target: callee, Args: args})
		return
	}
	call := &cminor.Call{Target: callee, Args: args, Roots: b.roots(t)}
	var results []*cminor.Expr
	if agree && !d.tail {
		call.Results = d.vars
	} else {
		for _, kind := range kinds[:len(d.kinds)] {
			for _, t := range b.types(kind) {
				call.Results = append(call.Results, b.newVar(t, ""))
			}
		}
	}
	b.emit(call)
	if agree && !d.tail {
		return
	}
	rest := call.Results
	for i, want := range d.kinds {
		n := len(b.types(kinds[i]))
		results, rest = append(results, b.convert(locals(rest[:n]), kinds[i], want)...), rest[n:]
	}
	b.finish(d, results)
}

func (b *builder) roots(t *term.Term) []cminor.Var { return b.into(t.Roots).vars }

// neverCollect holds the functions of the runtime that leave the heap pointer, and every block, where they were.
var neverCollect = func() map[string]bool {
	symbols := map[string]bool{layout.SetFieldSymbol: true, layout.RememberedFullSymbol: true, layout.DivModSymbol: true}
	for _, p := range prim.All() {
		if p.InRuntime() && !p.Has(prim.Allocates) {
			symbols[runtimeSymbol(p).Sym] = true
		}
	}
	return symbols
}()

func mayCollect(call *cminor.Call) bool {
	return call.Target.Op != cminor.Symbol || !neverCollect[call.Target.Sym]
}
