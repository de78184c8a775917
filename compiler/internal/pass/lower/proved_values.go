package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// This file has the atoms, the blocks and the static data of Proved.

func flows(have, want prim.Kind) bool {
	return have == want || have == prim.Immediate && want == prim.Value
}

func isImmediate(atom *term.Term) bool { return mon.KindOf(atom) == prim.Immediate }

func (t *translator) slot(block *cminor.Expr, i int) *cminor.Expr {
	return promising(cminor.Steady, load(cminor.WordChunk, t.offset(block, int64(i)*t.word)))
}

func (t *translator) atom(e *term.Term, want prim.Kind) (values []*cminor.Expr) {
	switch {
	case e.Op == term.Ref:
		values = locals(span(t.places[e.Var], len(t.types(e.Var.Kind))))
	case e.Op == term.Const && want.Raw() && want == e.Const.Holds():
		return t.rawLiteral(e.Const)
	case e.Op == term.Const:
		values = []*cminor.Expr{t.literal(e.Const)}
	case e.Op == term.Global:
		values = []*cminor.Expr{t.slot(symbol(naming.Cell(e.Sym)), 0)}
	case e.IsPrim(prim.Captured):
		values = []*cminor.Expr{t.slot(t.values(e.Args)[0], 1+e.Imm())}
	case e.Op == term.Prim && len(t.template(e).Steps) == 0:
		code := t.template(e)
		args := t.gather(e.Args, code.Takes)
		values = mapped(code.Yields, func(e *cminor.Expr) *cminor.Expr { return t.substitute(args, e) })
	default:
		t.beyond = true
		return slices.Repeat([]*cminor.Expr{t.constant(0)}, len(t.types(want)))
	}
	if !want.Raw() || mon.KindOf(e).Raw() {
		return values
	}
	return t.unbox(want, values[0])
}

func (t *translator) gather(atoms []*term.Term, kinds []prim.Kind) (values []*cminor.Expr) {
	for i, atom := range atoms {
		values = append(values, t.atom(atom, kinds[i])...)
	}
	return values
}

func (t *translator) values(atoms []*term.Term) []*cminor.Expr {
	return t.gather(atoms, make([]prim.Kind, len(atoms)))
}

var chunks = [...]cminor.Chunk{prim.Float: cminor.Float64, prim.Int32: cminor.Int32, prim.Int64: cminor.WordChunk}

func (t *translator) unbox(kind prim.Kind, box *cminor.Expr) (words []*cminor.Expr) {
	if kind == prim.Float {
		return []*cminor.Expr{load(cminor.Float64, box)}
	}
	for i := range t.types(kind) {
		words = append(words, load(chunks[kind], t.offset(box, int64(1+i)*t.word)))
	}
	return words
}

// condition is not zero if the boolean e is true.
func (t *translator) condition(e *cminor.Expr) *cminor.Expr {
	is := func(e *cminor.Expr, n int64) bool { return e.Op == cminor.IntConst && e.Int == n }
	if e.Op == cminor.Add && is(e.Args[1], 1) && e.Args[0].Op == cminor.ShiftLeft && is(e.Args[0].Args[1], 1) {
		if test := e.Args[0].Args[0]; test.Op != cminor.Load && isSmall(test) || test.Op == cminor.And && is(test.Args[1], 1) {
			return test
		}
	}
	if e.Op == cminor.Sub && is(e.Args[0], 4) {
		return operate(cminor.Eq, t.condition(e.Args[1]), t.constant(0))
	}
	return operate(cminor.Ne, e, t.tagged(0))
}

// plan is a block to be made.
type plan struct {
	tag   int
	parts []part
}

type part struct {
	chunk cminor.Chunk
	value *cminor.Expr
}

func partsOf(chunk cminor.Chunk, values ...*cminor.Expr) []part {
	return mapped(values, func(value *cminor.Expr) part { return part{chunk, value} })
}

func (f *faithful) bytesIn(parts ...part) (bytes int64) {
	for _, p := range parts {
		bytes += [...]int64{cminor.WordChunk: f.word, cminor.Int32: 4, cminor.Float64: 8}[p.chunk]
	}
	return bytes
}

func (f *faithful) bytesOfPlans(plans []plan) (bytes int64) {
	for _, p := range plans {
		bytes += f.word + f.bytesIn(p.parts...)
	}
	return bytes
}

func (f *faithful) boxed(kind prim.Kind, raw []*cminor.Expr) plan {
	number := partsOf(chunks[kind], raw...)
	switch {
	case kind == prim.Float:
		return plan{layout.DoubleTag, number}
	case kind == prim.Int64:
		return plan{layout.BoxedIntTag, append(partsOf(cminor.WordChunk, f.constant(64)), number...)}
	case f.word == 8:
		number = append(number, part{cminor.Int32, f.constant(0)})
	}
	return plan{layout.BoxedIntTag, append(partsOf(cminor.WordChunk, f.constant(32)), number...)}
}

// scanned plans the block of values that e makes.
func (f *faithful) scanned(e *term.Term, fields []*cminor.Expr) plan {
	tag, _ := f.shape(e)
	switch {
	case e.Op == term.Closure:
		f.beyond = f.beyond || f.funcs[e.Sym].Arity() > layout.MaxApply
		fields = slices.Insert(fields, 0, f.entryTable(e.Sym))
	case e.Op == term.Block && tag == layout.WideTag:
		fields = append(fields, f.tagged(int64(e.Tag())))
	}
	return plan{tag, partsOf(cminor.WordChunk, fields...)}
}

func (t *translator) plan(e *term.Term) plan {
	switch {
	case e.IsPrim(prim.Box):
		return t.boxed(prim.Kind(e.Imm()), t.atom(e.Args[0], prim.Kind(e.Imm())))
	case holdsFloats(e):
		floats := t.gather(e.Args, slices.Repeat([]prim.Kind{prim.Float}, len(e.Args)))
		return plan{layout.DoubleArrayTag, partsOf(cminor.Float64, floats...)}
	default:
		return t.scanned(e, t.values(e.Args))
	}
}

func (t *translator) closures(e *term.Term) {
	plans := func() []plan { return mapped(e.Args[:len(e.Vars)], t.plan) }
	t.reserve(plans(), e)
	first := t.declare(e.Vars)
	t.build(first, plans())
}

func (t *translator) reserve(plans []plan, e *term.Term) {
	bytes := t.bytesOfPlans(plans)
	call := func() {
		t.rooted(cminor.Call{Target: symbol(layout.ReserveSymbol), Args: []*cminor.Expr{t.constant(bytes)}, Rare: true}, nil, e)
	}
	if words := int(bytes / t.word); words > layout.MaxInlineWords {
		call()
	} else {
		t.rarely(t.lacksRoom(words), call)
	}
}

// build makes blocks in room that is reserved, after setting the variables from first to them.
func (t *translator) build(first cminor.Var, plans []plan) {
	var starts []*cminor.Expr
	var parts []part
	hp, lowest := shared(cminor.HeapPointer), -t.bytesOfPlans(plans)
	at := lowest
	for _, p := range plans {
		bytes := t.bytesIn(p.parts...)
		starts, at = append(starts, t.offset(hp, at+t.word)), at+t.word+bytes
		parts = append(append(parts, part{cminor.WordChunk, t.header(p.tag, int(bytes/t.word))}), p.parts...)
	}
	t.assign(first, starts)
	at = lowest
	for _, p := range parts {
		t.storeChunk(p.chunk, t.offset(hp, at), p.value)
		at += t.bytesIn(p)
	}
	t.emit(&cminor.SetShared{Register: cminor.HeapPointer, Value: t.offset(hp, lowest)})
}

// define gives a global its cell.
func (f *faithful) define(d *term.Def) {
	cell := &cminor.Data{Name: naming.Cell(d.Name), Exported: d.Exported}
	if d.Body == nil {
		cell.Section, cell.Items = cminor.Roots, []cminor.Item{item(f.tagged(0))}
	} else {
		cell.Items = []cminor.Item{item(f.global(d.Name))}
		if isBlock(d.Body) {
			f.staticBlock(naming.Data(d.Name), d.Body)
		}
	}
	f.out.Data = append(f.out.Data, cell)
}

// global gives the value of a static Def.
func (f *faithful) global(name string) *cminor.Expr {
	if body := f.defs[name].Body; !isBlock(body) {
		return f.staticValue(body)
	}
	return symbol(naming.Data(name))
}

func (f *faithful) staticValue(e *term.Term) *cminor.Expr {
	switch e.Op {
	case term.Const:
		return f.literal(e.Const)
	case term.Global:
		return f.global(e.Sym)
	default:
		name := f.newDataName()
		f.staticBlock(name, e)
		return symbol(name)
	}
}

func (f *faithful) staticBlock(name string, e *term.Term) {
	f.beyond = f.beyond || e.Op == term.Prim
	if data := f.lay(name, f.scanned(e, mapped(e.Args, f.staticValue))); e.Mutable {
		data.Section = cminor.Roots
	}
}

func (f *faithful) lay(name string, p plan) *cminor.Data {
	data := f.newBlock(name, p.tag, int(f.bytesIn(p.parts...)/f.word))
	data.Items = mapped(p.parts, func(p part) cminor.Item {
		switch p.chunk {
		case cminor.Int32:
			return cminor.Item{Kind: cminor.Int32Item, Int: p.value.Int}
		case cminor.Float64:
			return cminor.Item{Kind: cminor.Int64Item, Int: p.value.Int}
		default:
			return item(p.value)
		}
	})
	return data
}

func (f *faithful) literal(c prim.Const) *cminor.Expr {
	if c.Holds().Raw() && f.literals[c] == "" {
		f.literals[c] = f.newDataName()
		f.lay(f.literals[c], f.boxed(c.Holds(), f.rawLiteral(c)))
	}
	return f.unit.literal(c)
}

func (f *faithful) empty() *cminor.Expr {
	if f.emptyArray == "" {
		f.emptyArray = f.newDataName()
		f.newBlock(f.emptyArray, 0, 0)
	}
	return symbol(f.emptyArray)
}
