package lower

import (
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/layout"
)

// RootFrames keeps the roots of each call that may collect in the function's stack
// block, linked to the frames of its callers (Dargaye, section 7.2.2), and changes nothing else.
//
//	f() roots(x)   ⇒   frame = (newest, 1, x); newest = &frame; f(); newest = frame.0; x = frame.2
//
// An exception leaves the frames of the callees linked, so under a handler even a call
// with no roots has a frame. What else uses the stack block does not span a call.
func RootFrames(u *cminor.Unit, m layout.Machine) *cminor.Unit {
	return mapFuncs(u, m, mayCollect, func(b *rewriter, body []cminor.Stmt) {
		b.replaceCalls(body, func(call *cminor.Call) {
			switch {
			case mayCollect(call) && b.tries > 0:
				b.inRootFrame(b.arithmetic, *call, b.newVar(cminor.Word, ""))
			case mayCollect(call) && len(call.Roots) > 0:
				b.inRootFrame(b.arithmetic, *call, noHandler)
			default:
				b.emit(call)
			}
		})
	})
}

const noHandler cminor.Var = -1

// inRootFrame makes a call. If a handler of this function waits, exn is a variable for the exception.
func (b *emitter) inRootFrame(a arithmetic, call cminor.Call, exn cminor.Var) {
	const previous, count, first = 0, 1, 2
	slot := func(i int) *cminor.Expr { return &cminor.Expr{Op: cminor.StackData, Int: int64(i) * a.word} }
	newest, roots := symbol(layout.RootFramesSymbol), call.Roots
	b.fn.StackBytes = max(b.fn.StackBytes, (first+len(roots))*int(a.word))
	b.store(slot(previous), a.field(newest, 0))
	b.store(slot(count), a.constant(int64(len(roots))))
	for i, root := range roots {
		b.store(slot(first+i), local(root))
	}
	b.store(newest, slot(0))
	unlink := func() {
		b.store(newest, a.field(slot(previous), 0))
		for i, root := range roots {
			b.emit(&cminor.Assign{Var: root, Value: a.field(slot(first+i), 0)})
		}
	}
	if call.Roots = nil; exn == noHandler {
		b.emit(&call)
	} else {
		// This function's handler needs the updated roots too.
		call.Rare = false
		b.emit(&cminor.Try{Body: []cminor.Stmt{&call}, Var: exn, Handler: b.nested(func() {
			unlink()
			b.emit(&cminor.Raise{Value: local(exn)})
		})})
	}
	unlink()
}
