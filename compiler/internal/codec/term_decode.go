package codec

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/wire"
)

// termDecoder makes all nodes at the start, so that a parent can point to a child that is yet to be read.
type termDecoder struct {
	decoder
	nodes []term.Term
	// vars holds all the unit's variables, of which bound have met their binder.
	vars  []term.Var
	bound int
	// named is set in a unit that has functions. Its uses point to variables, and hold no index.
	named bool
	roots rootLists[*term.Var]

	// args gathers the operands of the node in hand.
	args     []*term.Term
	argLists slab[*term.Term]
	varLists slab[*term.Var]
}

func (d *termDecoder) unit() *term.Unit {
	d.nodes = make([]term.Term, d.Count(unitNodes))
	u := &term.Unit{Name: d.text(unitName)}
	for _, name := range d.list(unitImports) {
		u.Imports = append(u.Imports, at(&d.Reader, d.strings, name))
	}
	u.Casts = d.Bool(unitCasts)
	d.each(unitTypes, func() { u.Types = append(u.Types, d.dataType()) })
	d.vars = make([]term.Var, 0, d.Count(unitVariables))
	d.each(unitVariables, func() { d.vars = append(d.vars, term.Var{Kind: kinds.read(&d.Reader, 1), Mutable: d.Bool(2)}) })
	d.each(unitDefs, func() { u.Defs = append(u.Defs, &term.Def{Name: d.text(1), Exported: d.Bool(2), Body: d.optional(3)}) })
	u.Main = d.optional(unitMain)
	d.each(unitFunctions, func() { u.Funcs = append(u.Funcs, d.function()) })
	d.named = len(u.Funcs) > 0
	for i := range d.nodes {
		mark := d.begin(unitNodes)
		d.node(&d.nodes[i])
		d.Close(mark)
	}
	if d.bound != len(d.vars) {
		d.Fail()
	}
	return u
}

func (d *termDecoder) dataType() *term.DataType {
	data := &term.DataType{Name: d.text(1)}
	d.each(2, func() {
		data.Constructors = append(data.Constructors, term.Constructor{Name: d.text(1), Arity: d.natural(2)})
	})
	return data
}

func (d *termDecoder) function() *term.Func {
	return &term.Func{
		Name: d.text(1), Exported: d.Bool(2), Params: d.bind(d.list(3)...), HasClosure: d.Bool(4),
		Results: kinds.readList(&d.Reader, 5), Body: d.child(d.Int(6)),
	}
}

func (d *termDecoder) natural(f wire.Field) int {
	n := d.Int(f)
	if n < 0 {
		d.Fail()
	}
	return n
}

func (d *termDecoder) child(index int) *term.Term {
	if index < 0 || index >= len(d.nodes) {
		d.Fail()
		return nil
	}
	d.expect(index)
	return &d.nodes[index]
}

func (d *termDecoder) optional(f wire.Field) *term.Term {
	if !d.Has(f) {
		return nil
	}
	return d.child(d.Int(f))
}

// bind takes variables, which must be the next that have no binder.
func (d *termDecoder) bind(numbers ...int) []*term.Var {
	vars := d.varLists.cut(len(numbers))
	for i, number := range numbers {
		if number != d.bound || number >= len(d.vars) {
			d.Fail()
			return nil
		}
		vars[i] = &d.vars[number]
		d.bound++
	}
	return vars
}

func (d *termDecoder) variable(number int) *term.Var {
	if number < 0 || number >= d.bound || !d.named {
		d.Fail()
		return nil
	}
	return &d.vars[number]
}

func (d *termDecoder) node(t *term.Term) {
	t.Roots = d.roots.read(&d.Reader, nodeRoots, d.variable)
	if t.Op = at(&d.Reader, formAt, int(d.Next())); t.Op == term.Invalid {
		d.Fail()
		return
	}
	if t.Op == term.Match || t.Op == term.Switch {
		t.Cases = &term.Cases{}
	}
	mark := d.Open(forms[t.Op].field)
	d.args = d.args[:0]
	for i, p := range forms[t.Op].parts {
		d.part(wire.Field(i+1), p, t)
	}
	d.Close(mark)
	t.Args = d.argLists.cut(len(d.args))
	copy(t.Args, d.args)
}

func (d *termDecoder) operand(index int) { d.args = append(d.args, d.child(index)) }

func (d *termDecoder) part(f wire.Field, p part, t *term.Term) {
	switch p {
	case operand:
		d.operand(d.Int(f))
	case operands, allButLast:
		for _, index := range d.list(f) {
			d.operand(index)
		}
	case otherwise:
		if d.Has(f) {
			d.operand(d.Int(f))
		}
	case intArms:
		d.each(f, func() { t.Cases.Ints = append(t.Cases.Ints, d.arm()) })
	case tagArms:
		d.each(f, func() { t.Cases.Tags = append(t.Cases.Tags, int(d.arm())) })
	case intRange:
		if t.Cases.IntRange = term.Unbounded; d.Has(f) {
			t.Cases.IntRange = d.natural(f)
		}
	case tagRange:
		t.Cases.TagRange = d.Int(f)
	case binder:
		t.Vars = d.bind(d.Int(f))
	case binders:
		t.Vars = d.bind(d.list(f)...)
	case symbol:
		t.Sym = d.text(f)
	case dataType:
		t.Type = int32(d.Int(f))
	case mutable:
		t.Mutable = d.Bool(f)
	case label:
		t.SetLabel(d.Int(f))
	case tag:
		t.SetTag(d.Int(f))
	case position:
		t.SetConstructor(d.Int(f))
	case results:
		t.SetResults(d.natural(f))
	case inlining:
		t.Inlining = inlinings.read(&d.Reader, f)
	case primitive:
		t.Prim = at(&d.Reader, primitives().byNumber, d.Int(f))
	case target:
		d.target(f, t)
	case literal:
		t.Const = d.literal()
	case immediate:
		if t.Prim == prim.CCall {
			t.Sym = d.text(cFunctionField)
		}
		t.SetImm(d.immediate(immediates[t.Prim.Info().Imm]))
	}
}

func (d *termDecoder) arm() (key int64) {
	key = d.Signed(1)
	d.operand(d.Int(2))
	return key
}

func (d *termDecoder) target(f wire.Field, t *term.Term) {
	switch d.Next() {
	case f:
		t.SetIndex(d.Int(f))
	case f + 1:
		t.Var = d.variable(d.Int(f + 1))
	default:
		d.Fail()
	}
}

func (d *termDecoder) immediate(f wire.Field) int {
	switch {
	case !d.Has(f):
		d.Fail()
		return 0
	case f == arrayImmediate:
		return int(arrayKinds.read(&d.Reader, f))
	case f == kindImmediate:
		return int(kinds.read(&d.Reader, f))
	default:
		return int(d.Wide(f))
	}
}

func (d *termDecoder) literal() prim.Const {
	switch f := d.Next(); f {
	case intLiteral:
		return prim.Const{Kind: prim.IntConst, Bits: d.Signed(f)}
	case floatLiteral:
		return prim.Const{Kind: prim.FloatConst, Bits: d.Double(f)}
	case int32Literal:
		return prim.Const{Kind: prim.Int32Const, Bits: d.Signed(f)}
	case int64Literal:
		return prim.Const{Kind: prim.Int64Const, Bits: d.Signed(f)}
	case stringLiteral:
		return prim.Const{Kind: prim.StringConst, Text: d.text(f)}
	case exceptionLiteral:
		return prim.Const{Kind: prim.ExceptionConst, Text: exceptions.read(&d.Reader, f)}
	}
	d.Fail()
	return prim.Const{}
}
