package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// maxStoredLiterals is the length beyond which an array of literals is copied from static data.
const maxStoredLiterals = 16

// shape returns the tag and the size in words of the block that t makes.
func (l *unit) shape(t *term.Term) (tag, words int) {
	n, floatWords := len(t.Args), int(8/l.word)
	switch {
	case t.Op == term.Closure:
		return layout.ClosureTag, 1 + n
	case t.Op == term.Block && t.Tag() >= layout.WideTag:
		return layout.WideTag, n + 1
	case t.Op == term.Block:
		return t.Tag(), n
	case t.Prim == prim.MakeLazy:
		return t.Imm(), n
	case t.Prim == prim.Box:
		return l.boxShape(prim.Kind(t.Imm()))
	case holdsFloats(t) && n > 0:
		return layout.DoubleArrayTag, n * floatWords
	case makesArray(t):
		return 0, n
	default:
		panic(noExpansion(t))
	}
}

func (l *unit) boxShape(kind prim.Kind) (tag, words int) {
	if kind == prim.Float {
		return layout.DoubleTag, int(8 / l.word)
	}
	return layout.BoxedIntTag, 1 + len(l.types(kind))
}

// makesArray reports whether t makes an array, or a flat record, of its operands.
func makesArray(t *term.Term) bool {
	info := t.Prim.Info()
	return t.Op == term.Prim && info.Arity == prim.Variadic && (info.Result == prim.AnArray || info.Result == prim.Floats)
}

func holdsFloats(t *term.Term) bool {
	return makesArray(t) && t.Prim.OperandKind(t.Imm(), 0) == prim.Float
}

func (l *unit) header(tag, words int) *cminor.Expr {
	return l.constant(int64(words)<<layout.SizeShift | int64(tag))
}

// isLiteralArray reports whether t is an empty array, or a long one of literals.
func isLiteralArray(t *term.Term) bool {
	if !makesArray(t) {
		return false
	}
	return len(t.Args) == 0 || len(t.Args) > maxStoredLiterals &&
		!slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return arg.Op != term.Const })
}

// construct lowers a form that makes one block.
func (b *builder) construct(t *term.Term, d destination) {
	if len(d.kinds) == 0 {
		return
	}
	result := b.newVar(cminor.Word, "")
	switch {
	case !isLiteralArray(t):
		b.allocate(t, []*term.Term{t}, []cminor.Var{result})
	case len(t.Args) == 0:
		b.emit(&cminor.Assign{Var: result, Value: b.staticValue(t)})
	default:
		b.emit(&cminor.Call{
			Results: []cminor.Var{result}, Target: runtimeSymbol(prim.Duplicate), Args: []*cminor.Expr{b.staticValue(t)}, Roots: b.roots(t),
		})
	}
	b.deliver(d, prim.Value, local(result))
}

// totalWords is the room that blocks take, with their headers.
func (b *builder) totalWords(blocks []*term.Term) int {
	total := 0
	for _, block := range blocks {
		_, words := b.shape(block)
		total += 1 + words
	}
	return total
}

// allocate makes blocks, which may point to each other, and sets vars to them.
// The roots are those of t.
func (b *builder) allocate(t *term.Term, blocks []*term.Term, vars []cminor.Var) {
	total := b.totalWords(blocks)
	if total > layout.MaxInlineWords {
		b.allocateLarge(t, blocks, vars)
		return
	}
	b.emit(b.testForRoom(total, b.roots(t)))
	hp := shared(cminor.HeapPointer)
	starts, used := make([]*cminor.Expr, len(blocks)), 0
	for i, block := range blocks {
		_, words := b.shape(block)
		starts[i] = b.add(hp, b.constant(-int64(used+words)*b.word))
		used += words + 1
		if t.Op == term.LetRec {
			b.emit(&cminor.Assign{Var: vars[i], Value: starts[i]})
		}
	}
	for i, block := range blocks {
		b.fill(block, starts[i])
		if t.Op != term.LetRec {
			b.emit(&cminor.Assign{Var: vars[i], Value: starts[i]})
		}
		b.store(b.add(starts[i], b.constant(-b.word)), b.header(b.shape(block)))
	}
	b.emit(&cminor.SetShared{Register: cminor.HeapPointer, Value: b.add(hp, b.constant(-int64(total)*b.word))})
}

// testForRoom makes the statement after which that many words are free below the heap pointer.
func (b *builder) testForRoom(words int, roots []cminor.Var) cminor.Stmt {
	call := &cminor.Call{Target: symbol(layout.ReserveSymbol), Args: []*cminor.Expr{b.constant(int64(words) * b.word)}, Roots: roots, Rare: true}
	b.record(call)
	return &cminor.If{Condition: b.lacksRoom(words), Then: []cminor.Stmt{call}, Unlikely: true}
}

// lacksRoom is false only if that many words are free, and layout.HeapSlack at least.
func (a arithmetic) lacksRoom(words int) *cminor.Expr {
	lowest := a.plus(shared(cminor.HeapPointer), -int64(max(words-layout.HeapSlack, 0))*a.word)
	return operate(cminor.LtUnsigned, lowest, shared(cminor.HeapLimit))
}

// allocateLarge asks the runtime for one block, and cuts it into the blocks.
// Until the next allocation, its fields need no write barrier.
func (b *builder) allocateLarge(t *term.Term, blocks []*term.Term, vars []cminor.Var) {
	whole := b.newVar(cminor.Word, "")
	b.emit(&cminor.Call{
		Results: []cminor.Var{whole}, Target: runtimeSymbol(prim.NewBlock), Roots: b.roots(t),
		Args: []*cminor.Expr{b.tagged(0), b.tagged(int64(b.totalWords(blocks) - 1))},
	})
	used := 0
	for i, block := range blocks {
		tag, words := b.shape(block)
		b.store(b.add(local(whole), b.constant(int64(used-1)*b.word)), b.header(tag, words))
		b.emit(&cminor.Assign{Var: vars[i], Value: b.add(local(whole), b.constant(int64(used)*b.word))})
		used += words + 1
	}
	for i, block := range blocks {
		b.fill(block, local(vars[i]))
	}
}

// fill writes the fields of the block that t makes.
func (b *builder) fill(t *term.Term, block *cminor.Expr) {
	at := func(i int, size int64) *cminor.Expr { return b.add(block, b.constant(int64(i)*size)) }
	first := 0
	switch {
	case t.IsPrim(prim.Box):
		b.fillBox(block, prim.Kind(t.Imm()), b.atom(t.Args[0], prim.Kind(t.Imm())))
		return
	case holdsFloats(t):
		for i, arg := range t.Args {
			b.storeChunk(cminor.Float64, at(i, 8), b.float(arg))
		}
		return
	case t.Op == term.Closure:
		b.store(block, b.entryTable(t.Sym))
		first = 1
	case t.Op == term.Block && t.Tag() >= layout.WideTag:
		b.store(at(len(t.Args), b.word), b.tagged(int64(t.Tag())))
	}
	for i, arg := range t.Args {
		b.store(at(first+i, b.word), b.value(arg))
	}
}
