package codec

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/proto/pb"
)

type termEncoder struct {
	strings stringTable
	terms   *pb.Terms
	// named is set once a global function is met: only then do uses point to binders.
	named   bool
	numbers map[*term.Var]uint32
	unbound bool

	roots     []*pb.Fminor_Roots
	lastRoots []*term.Var
	rootless  uint32
}

func newTermEncoder() *termEncoder {
	return &termEncoder{terms: &pb.Terms{}, numbers: map[*term.Var]uint32{}}
}

func (e *termEncoder) unit(u *term.Unit) *pb.Unit {
	m := &pb.Unit{Name: e.strings.add(u.Name), Terms: e.terms, Casts: u.Casts}
	for _, name := range u.Imports {
		m.Imports = append(m.Imports, e.strings.add(name))
	}
	for _, d := range u.Defs {
		m.Defs = append(m.Defs, &pb.Unit_Def{Name: e.strings.add(d.Name), Exported: d.Exported, HasBody: e.optional(d.Body)})
	}
	return m
}

func (e *termEncoder) types(types []*term.DataType) (list []*pb.Eml_DataType) {
	for _, data := range types {
		m := &pb.Eml_DataType{Name: e.strings.add(data.Name)}
		for _, c := range data.Constructors {
			m.Constructors = append(m.Constructors, &pb.Eml_Constructor{Name: e.strings.add(c.Name), Arity: uint32(c.Arity)})
		}
		list = append(list, m)
	}
	return list
}

func (e *termEncoder) functions(funcs []*term.Func) (list []*pb.Function) {
	e.named = true
	for _, f := range funcs {
		list = append(list, &pb.Function{
			Name: e.strings.add(f.Name), Exported: f.Exported, Parameters: uint32(len(f.Params)),
			HasClosure: f.HasClosure, Results: widen(f.Results),
		})
		e.bind(f.Params)
		e.term(f.Body)
	}
	return list
}

func (e *termEncoder) optional(t *term.Term) bool {
	if t != nil {
		e.term(t)
	}
	return t != nil
}

func (e *termEncoder) term(t *term.Term) {
	for {
		e.node(t)
		if len(t.Args) == 0 {
			return
		}
		for _, arg := range t.Args[:len(t.Args)-1] {
			e.term(arg)
		}
		t = t.Last()
	}
}

func shapeOf(t *term.Term) uint32 {
	return bit(len(t.Args) > 0, pb.Terms_OPERANDS) | bit(len(t.Vars) > 0, pb.Terms_BINDERS) |
		bit(number(t) != 0, pb.Terms_NUMBER) | bit(t.Var != nil, pb.Terms_VARIABLE) |
		bit(t.Prim != prim.Invalid, pb.Terms_PRIMITIVE) | bit(t.Sym != "", pb.Terms_SYMBOL) |
		bit(t.Const != prim.Const{}, pb.Terms_LITERAL) | bit(t.Cases != nil, pb.Terms_CASES) |
		bit(t.Type != 0, pb.Terms_TYPE) | bit(t.Mutable, pb.Terms_MUTABLE)
}

func (e *termEncoder) node(t *term.Term) {
	shape := shapeOf(t)
	e.terms.Forms = append(e.terms.Forms, pb.Terms_Form(t.Op))
	e.terms.Shapes = append(e.terms.Shapes, shape)
	if has(shape, pb.Terms_BINDERS) {
		e.count(len(t.Vars))
		e.bind(t.Vars)
	}
	if has(shape, pb.Terms_NUMBER) {
		e.number(int64(number(t)))
	}
	if has(shape, pb.Terms_VARIABLE) {
		e.terms.Variables = append(e.terms.Variables, uint32(len(e.terms.Binders))-1-e.variable(t.Var))
	}
	if has(shape, pb.Terms_PRIMITIVE) {
		e.name(t.Prim.String())
	}
	if has(shape, pb.Terms_SYMBOL) {
		e.name(t.Sym)
	}
	if has(shape, pb.Terms_LITERAL) {
		e.count(int(t.Const.Kind))
		e.number(t.Const.Bits)
		e.name(t.Const.Text)
	}
	if has(shape, pb.Terms_CASES) {
		e.cases(t.Cases)
	}
	if has(shape, pb.Terms_TYPE) {
		e.count(int(t.Type))
	}
	e.rootsOf(t)
	if has(shape, pb.Terms_OPERANDS) {
		e.count(len(t.Args))
	}
}

func (e *termEncoder) count(n int)    { e.terms.Counts = append(e.terms.Counts, uint32(n)) }
func (e *termEncoder) number(n int64) { e.terms.Numbers = append(e.terms.Numbers, n) }
func (e *termEncoder) name(s string)  { e.terms.Names = append(e.terms.Names, e.strings.add(s)) }

func (e *termEncoder) bind(vars []*term.Var) {
	for _, v := range vars {
		if e.named {
			e.numbers[v] = uint32(len(e.terms.Binders))
		}
		e.terms.Binders = append(e.terms.Binders, 2*uint32(v.Kind)+bit(v.Mutable, int32(1)))
	}
}

func (e *termEncoder) variable(v *term.Var) uint32 {
	n, bound := e.numbers[v]
	e.unbound = e.unbound || !bound
	return n
}

func (e *termEncoder) cases(c *term.Cases) {
	e.number(int64(c.IntRange))
	e.number(int64(c.TagRange))
	e.count(len(c.Ints))
	e.terms.Numbers = append(e.terms.Numbers, c.Ints...)
	e.count(len(c.Tags))
	for _, tag := range c.Tags {
		e.number(int64(tag))
	}
}

func (e *termEncoder) rootsOf(t *term.Term) {
	if len(t.Roots) == 0 {
		e.rootless++
		return
	}
	prefix, suffix := overlap(e.lastRoots, t.Roots)
	m := &pb.Fminor_Roots{Skip: e.rootless, Prefix: uint32(prefix), Suffix: uint32(suffix)}
	for _, v := range t.Roots[prefix : len(t.Roots)-suffix] {
		m.Middle = append(m.Middle, e.variable(v))
	}
	e.roots, e.lastRoots, e.rootless = append(e.roots, m), t.Roots, 0
}

// number returns the one number that t's form has.
func number(t *term.Term) int {
	return t.Index() | t.Results() | t.Imm() | t.Constructor() | t.Tag() | t.Label()
}
