package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/fminor"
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
	b.call(t, runtimeSymbol(t.Prim), b.values(t.Args), oneValue, d)
}

func runtimeSymbol(p prim.Prim) *cminor.Expr { return symbol(layout.PrimitivePrefix + p.String()) }

// call makes the call t, whose results have the given kinds.
func (b *builder) call(t *term.Term, callee *cminor.Expr, args []*cminor.Expr, kinds []prim.Kind, d destination) {
	agree := slices.EqualFunc(kinds, d.kinds, func(have, want prim.Kind) bool {
		return have == want || !have.Raw() && !want.Raw()
	})
	if agree && d.tail && b.tries == 0 {
		b.emit(&cminor.TailCall{Target: callee, Args: args})
		return
	}
	call := &cminor.Call{Target: callee, Args: args}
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
	if fminor.Calls(t) {
		b.collecting(call, b.roots(t))
	} else {
		b.emit(call)
	}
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

// collecting emits a call that may collect.
func (b *builder) collecting(call *cminor.Call, roots []cminor.Var) {
	b.reserved = 0
	if b.RootFrames && (len(roots) > 0 || b.tries > 0) {
		b.inRootFrame(call, roots)
		return
	}
	call.Roots = roots
	b.emit(call)
}

// inRootFrame keeps roots in the function's stack block during a call, linked
// to the frames of its callers (Dargaye, section 7.2.2).
func (b *builder) inRootFrame(call *cminor.Call, roots []cminor.Var) {
	const previous, count, first = 0, 1, 2
	slot := func(i int) *cminor.Expr { return &cminor.Expr{Op: cminor.StackData, Int: int64(i) * b.word} }
	newest := symbol(layout.RootFramesSymbol)
	b.fn.StackBytes = max(b.fn.StackBytes, (first+len(roots))*int(b.word))
	b.store(slot(previous), b.field(newest, 0))
	b.store(slot(count), b.constant(int64(len(roots))))
	for i, root := range roots {
		b.store(slot(first+i), local(root))
	}
	b.store(newest, slot(0))
	unlink := func() {
		b.store(newest, b.field(slot(previous), 0))
		for i, root := range roots {
			b.emit(&cminor.Assign{Var: root, Value: b.field(slot(first+i), 0)})
		}
	}
	if b.tries == 0 {
		b.emit(call)
	} else {
		// This function's handler needs the updated roots too.
		exn := b.newVar(cminor.Word, "")
		call.Rare = false
		b.emit(&cminor.Try{Body: []cminor.Stmt{call}, Var: exn, Handler: b.nested(func() {
			unlink()
			b.emit(&cminor.Raise{Value: local(exn)})
		})})
	}
	unlink()
}
