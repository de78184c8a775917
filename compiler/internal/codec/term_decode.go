package codec

import (
	"math"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/proto/pb"
)

type termDecoder struct {
	reader
	// terms holds what is left of each column.
	terms *pb.Terms
	nodes []term.Term
	// vars holds all the unit's variables, of which bound have met their binder.
	vars  []term.Var
	bound int

	operands slab[*term.Term]
	binders  slab[*term.Var]

	roots     []*pb.Fminor_Roots
	rootLists splicer[*term.Var]
	rootless  uint32
}

func newTermDecoder(m *pb.Unit) *termDecoder {
	terms := m.GetTerms()
	if terms == nil {
		terms = &pb.Terms{}
	}
	return &termDecoder{
		reader: newReader(m.GetStrings()), terms: terms,
		nodes: make([]term.Term, len(terms.Forms)), vars: make([]term.Var, len(terms.Binders)),
	}
}

func (d *termDecoder) unit(m *pb.Unit) *term.Unit {
	u := &term.Unit{Name: d.text(m.GetName()), Casts: m.GetCasts()}
	for _, name := range m.GetImports() {
		u.Imports = append(u.Imports, d.text(name))
	}
	for _, def := range m.GetDefs() {
		u.Defs = append(u.Defs, &term.Def{Name: d.text(def.Name), Exported: def.Exported, Body: d.optional(def.HasBody)})
	}
	return u
}

func (d *termDecoder) types(list []*pb.Eml_DataType) (types []*term.DataType) {
	for _, m := range list {
		data := &term.DataType{Name: d.text(m.Name)}
		for _, c := range m.Constructors {
			data.Constructors = append(data.Constructors, term.Constructor{Name: d.text(c.Name), Arity: d.atMost(c.Arity, math.MaxInt32)})
		}
		types = append(types, data)
	}
	return types
}

func (d *termDecoder) functions(list []*pb.Function) (funcs []*term.Func) {
	for _, m := range list {
		funcs = append(funcs, &term.Func{
			Name: d.text(m.Name), Exported: m.Exported, HasClosure: m.HasClosure,
			Results: narrow(&d.reader, m.Results, prim.Int64), Params: d.bind(m.Parameters), Body: d.term(),
		})
	}
	return funcs
}

func (d *termDecoder) optional(present bool) *term.Term {
	if !present {
		return nil
	}
	return d.term()
}

func (d *termDecoder) count() uint32 { return take(&d.reader, &d.terms.Counts) }
func (d *termDecoder) number() int64 { return take(&d.reader, &d.terms.Numbers) }
func (d *termDecoder) name() string  { return d.text(take(&d.reader, &d.terms.Names)) }

func (d *termDecoder) term() *term.Term {
	form, shape := take(&d.reader, &d.terms.Forms), take(&d.reader, &d.terms.Shapes)
	if d.bad {
		return nil
	}
	t := &d.nodes[len(d.nodes)-1-len(d.terms.Forms)]
	t.Op = term.Op(d.atMost(uint32(form), math.MaxUint8))
	d.fields(t, shape)
	d.rootsOf(t)
	if has(shape, pb.Terms_OPERANDS) {
		d.enter()
		t.Args = list(&d.reader, &d.operands, d.count(), d.term)
		d.leave()
	}
	return t
}

func (d *termDecoder) fields(t *term.Term, shape uint32) {
	t.Mutable = has(shape, pb.Terms_MUTABLE)
	if has(shape, pb.Terms_BINDERS) {
		t.Vars = d.bind(d.count())
	}
	if has(shape, pb.Terms_NUMBER) {
		t.SetIndex(int(d.number()))
	}
	if has(shape, pb.Terms_VARIABLE) {
		t.Var = d.variable(uint32(d.bound) - 1 - take(&d.reader, &d.terms.Variables))
	}
	if has(shape, pb.Terms_PRIMITIVE) {
		p, known := prim.ByName(d.name())
		t.Prim, d.bad = p, d.bad || !known
	}
	if has(shape, pb.Terms_SYMBOL) {
		t.Sym = d.name()
	}
	if has(shape, pb.Terms_LITERAL) {
		t.Const = prim.Const{Kind: prim.ConstKind(d.atMost(d.count(), math.MaxUint8)), Bits: d.number(), Text: d.name()}
	}
	if has(shape, pb.Terms_CASES) {
		t.Cases = d.cases()
	}
	if has(shape, pb.Terms_TYPE) {
		t.Type = int32(d.count())
	}
}

func (d *termDecoder) bind(n uint32) []*term.Var {
	vars := d.binders.cut(d.atMost(n, len(d.vars)-d.bound))
	for i := range vars {
		code := d.atMost(d.terms.Binders[d.bound], 2*int(prim.Int64)+1)
		vars[i] = &d.vars[d.bound]
		vars[i].Kind, vars[i].Mutable = prim.Kind(code/2), code%2 == 1
		d.bound++
	}
	return vars
}

func (d *termDecoder) variable(number uint32) *term.Var {
	if i := d.atMost(number, d.bound-1); !d.bad {
		return &d.vars[i]
	}
	return nil
}

func (d *termDecoder) cases() *term.Cases {
	c := &term.Cases{IntRange: int(d.number()), TagRange: int(d.number())}
	for n := d.count(); n > 0 && !d.bad; n-- {
		c.Ints = append(c.Ints, d.number())
	}
	for n := d.count(); n > 0 && !d.bad; n-- {
		c.Tags = append(c.Tags, int(d.number()))
	}
	return c
}

func (d *termDecoder) rootsOf(t *term.Term) {
	if len(d.roots) == 0 || d.roots[0].Skip != d.rootless {
		d.rootless++
		return
	}
	m := d.roots[0]
	middle := make([]*term.Var, len(m.Middle))
	for i, number := range m.Middle {
		middle[i] = d.variable(number)
	}
	t.Roots = d.rootLists.next(&d.reader, m.Prefix, m.Suffix, middle)
	d.roots, d.rootless = d.roots[1:], 0
}
