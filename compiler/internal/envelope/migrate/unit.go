package migrate

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/pb"
	v1 "rules_ml/proto/pb"
)

type unitConverter struct {
	*converter
	// terms holds what is left of each column.
	terms *v1.Terms
	out   *pb.Unit
	// numbers gives the new number of each variable met so far. A function's
	// parameters came just before its body, and now all come first.
	numbers []uint32
	named   bool

	roots    []*v1.Fminor_Roots
	rootless uint32
}

// oldUnit is what the six messages of version 1 have between them.
type oldUnit struct {
	*v1.Unit
	types     []*v1.Eml_DataType
	hasMain   bool
	functions []*v1.Function
	roots     []*v1.Fminor_Roots
}

func parseUnit(c *converter, kind string, payload []byte) oldUnit {
	switch kind {
	case "eml":
		m := parse(c, payload, &v1.Eml{})
		return oldUnit{Unit: m.Unit, types: m.Types}
	case "numbered":
		return oldUnit{Unit: parse(c, payload, &v1.Numbered{}).Unit}
	case "nml":
		m := parse(c, payload, &v1.Nml{})
		return oldUnit{Unit: m.Unit, hasMain: m.HasMain}
	case "fml":
		m := parse(c, payload, &v1.Fml{})
		return oldUnit{Unit: m.Unit, functions: m.Functions}
	case "mon":
		m := parse(c, payload, &v1.Mon{})
		return oldUnit{Unit: m.Unit, functions: m.Functions}
	default:
		m := parse(c, payload, &v1.Fminor{})
		return oldUnit{Unit: m.Unit, functions: m.Functions, roots: m.Roots}
	}
}

func convertUnit(shared *converter, kind string, payload []byte) *pb.Unit {
	old := parseUnit(shared, kind, payload)
	if !shared.require(old.GetTerms() != nil) {
		return nil
	}
	c := &unitConverter{converter: shared, terms: old.Terms, roots: old.roots, named: len(old.functions) > 0}
	c.oldStrings = old.Strings
	c.declarations(old)
	parameters := len(c.out.Variables)
	for i, def := range old.Defs {
		c.out.Defs[i].Body = c.optional(def.HasBody)
	}
	c.out.Main = c.optional(old.hasMain)
	for _, f := range c.out.Functions {
		c.bind(f.Parameters)
		f.Body = c.term()
	}
	c.require(len(c.terms.Forms) == 0 && len(c.roots) == 0)
	if old.Debug != nil {
		// Debug is encoded alike in both versions.
		encoded, err := proto.Marshal(old.Debug)
		c.require(err == nil)
		c.out.Debug = parse(shared, encoded, &pb.Debug{})
		c.out.Debug.Variables = slices.Concat(make([][]byte, parameters), c.out.Debug.Variables)
	}
	c.out.Strings = c.strings
	return c.out
}

// declarations converts all but the trees.
func (c *unitConverter) declarations(old oldUnit) {
	c.out = &pb.Unit{Name: c.text(old.Name), Casts: old.Casts}
	for _, name := range old.Imports {
		c.out.Imports = append(c.out.Imports, c.text(name))
	}
	for _, m := range old.types {
		data := &pb.DataType{Name: c.text(m.Name)}
		for _, k := range m.Constructors {
			data.Constructors = append(data.Constructors, &pb.DataType_Constructor{Name: c.text(k.Name), Arity: k.Arity})
		}
		c.out.Types = append(c.out.Types, data)
	}
	for _, def := range old.Defs {
		c.out.Defs = append(c.out.Defs, &pb.Def{Name: c.text(def.Name), Exported: def.Exported})
	}
	for _, f := range old.functions {
		c.out.Functions = append(c.out.Functions, &pb.Function{
			Name: c.text(f.Name), Exported: f.Exported, Parameters: c.declare(f.Parameters),
			HasClosure: f.HasClosure, Results: enums[pb.Kind](f.Results),
		})
	}
}

// declare numbers n more variables.
func (c *unitConverter) declare(n uint32) []uint32 {
	return repeat(c.converter, n, func() uint32 {
		c.require(len(c.out.Variables) < len(c.numbers)+len(c.terms.Binders))
		c.out.Variables = append(c.out.Variables, &pb.Variable{})
		return uint32(len(c.out.Variables) - 1)
	})
}

// bind gives declared variables the next binders.
func (c *unitConverter) bind(numbers []uint32) []uint32 {
	for _, number := range numbers {
		v, code := c.out.Variables[number], take(c.converter, &c.terms.Binders)
		v.Kind, v.Mutable = pb.Kind(code/2), code%2 == 1
	}
	c.numbers = append(c.numbers, numbers...)
	return numbers
}

func (c *unitConverter) count() uint32 { return take(c.converter, &c.terms.Counts) }
func (c *unitConverter) number() int64 { return take(c.converter, &c.terms.Numbers) }
func (c *unitConverter) name() []byte {
	return at(c.converter, c.oldStrings, take(c.converter, &c.terms.Names))
}

func (c *unitConverter) optional(present bool) *uint32 {
	if !present {
		return nil
	}
	return new(c.term())
}

// term converts the next tree, and returns the index of its root.
func (c *unitConverter) term() uint32 {
	node, index := &pb.Node{}, uint32(len(c.out.Nodes))
	c.out.Nodes = append(c.out.Nodes, node)
	form, shape := take(c.converter, &c.terms.Forms), take(c.converter, &c.terms.Shapes)
	p := c.parts(form, shape)
	node.Roots = c.rootsHere()
	if has(shape, v1.Terms_OPERANDS) {
		p.operands = repeat(c.converter, c.count(), c.term)
	}
	c.fill(node, form, p)
	return index
}

// parts is what a node takes from the columns.
type parts struct {
	operands, binders  []uint32
	number             int64
	variable, symbol   uint32
	primitive          string
	literal            *pb.Literal
	intRange, tagRange int64
	ints, tags         []int64
	dataType           uint32
	mutable            bool
}

func (c *unitConverter) parts(form v1.Terms_Form, shape uint32) *parts {
	p := &parts{mutable: has(shape, v1.Terms_MUTABLE)}
	if has(shape, v1.Terms_BINDERS) {
		p.binders = c.bind(c.declare(c.count()))
	}
	if has(shape, v1.Terms_NUMBER) {
		p.number = c.number()
	}
	if has(shape, v1.Terms_VARIABLE) {
		p.variable = at(c.converter, c.numbers, uint32(len(c.numbers))-1-take(c.converter, &c.terms.Variables))
	}
	if has(shape, v1.Terms_PRIMITIVE) {
		p.primitive = string(c.name())
	}
	if has(shape, v1.Terms_SYMBOL) {
		p.symbol = c.intern(c.name())
	}
	if has(shape, v1.Terms_LITERAL) {
		p.literal = c.literal(c.count(), c.number(), c.name())
	} else if form == v1.Terms_CONST {
		p.literal = c.literal(0, 0, nil)
	}
	if has(shape, v1.Terms_CASES) {
		p.intRange, p.tagRange = c.number(), c.number()
		p.ints, p.tags = repeat(c.converter, c.count(), c.number), repeat(c.converter, c.count(), c.number)
	}
	if has(shape, v1.Terms_TYPE) {
		p.dataType = c.count()
	}
	return p
}

func (c *unitConverter) rootsHere() *pb.Roots {
	if len(c.roots) == 0 || c.roots[0].Skip != c.rootless {
		c.rootless++
		return nil
	}
	old := take(c.converter, &c.roots)
	c.rootless = 0
	roots := &pb.Roots{KeepFirst: old.GetPrefix(), KeepLast: old.GetSuffix()}
	for _, number := range old.GetMiddle() {
		roots.Middle = append(roots.Middle, at(c.converter, c.numbers, number))
	}
	return roots
}
