package codec

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/wire"
)

type termEncoder struct {
	encoder
	// bound counts the variables whose binders are written.
	bound int
	// numbers is nil in a nameless unit.
	numbers map[*term.Var]int
	roots   rootLists[*term.Var]
	// left counts the operands that the node in hand has yet to name.
	left int
}

func (e *termEncoder) unit(u *term.Unit) {
	for _, d := range u.Defs {
		e.measure(d.Body)
	}
	e.measure(u.Main)
	for _, f := range u.Funcs {
		e.measure(f.Body)
	}
	e.Int(unitName, e.text(u.Name))
	e.Packed(unitImports, len(u.Imports), func(i int) int { return e.text(u.Imports[i]) })
	e.Bool(unitCasts, u.Casts)
	for _, data := range u.Types {
		e.dataType(data)
	}
	e.variables(u)
	for _, d := range u.Defs {
		e.def(d)
	}
	if u.Main != nil {
		e.SetInt(unitMain, e.nextChild())
	}
	for _, f := range u.Funcs {
		e.function(f)
	}
	u.Walk(func(t *term.Term) {
		mark := e.begin(unitNodes)
		e.node(t)
		e.end(mark)
	})
}

func (e *termEncoder) measure(t *term.Term) {
	if t != nil {
		i := e.enter()
		for _, arg := range t.Args {
			e.measure(arg)
		}
		e.leave(i)
	}
}

func (e *termEncoder) dataType(data *term.DataType) {
	mark := e.Open(unitTypes)
	e.Int(1, e.text(data.Name))
	for _, c := range data.Constructors {
		mark := e.Open(2)
		e.Int(1, e.text(c.Name))
		e.Int(2, c.Arity)
		e.Close(mark)
	}
	e.Close(mark)
}

func (e *termEncoder) variables(u *term.Unit) {
	count := 0
	declare := func(vars []*term.Var) {
		for _, v := range vars {
			mark := e.Open(unitVariables)
			kinds.write(&e.Writer, 1, v.Kind)
			e.Bool(2, v.Mutable)
			e.Close(mark)
		}
		count += len(vars)
	}
	for _, f := range u.Funcs {
		declare(f.Params)
	}
	u.Walk(func(t *term.Term) { declare(t.Vars) })
	if len(u.Funcs) > 0 {
		e.numbers = make(map[*term.Var]int, count)
	}
}

func (e *termEncoder) def(d *term.Def) {
	mark := e.Open(unitDefs)
	e.Int(1, e.text(d.Name))
	e.Bool(2, d.Exported)
	if d.Body != nil {
		e.SetInt(3, e.nextChild())
	}
	e.Close(mark)
}

func (e *termEncoder) function(f *term.Func) {
	mark := e.Open(unitFunctions)
	e.Int(1, e.text(f.Name))
	e.Bool(2, f.Exported)
	e.binders(3, f.Params)
	e.Bool(4, f.HasClosure)
	kinds.writeList(&e.Writer, 5, f.Results)
	e.one(6)
	e.Close(mark)
}

func (e *termEncoder) binders(f wire.Field, vars []*term.Var) {
	e.Packed(f, len(vars), func(i int) int { return e.bind(vars[i]) })
}

func (e *termEncoder) bind(v *term.Var) int {
	if e.numbers != nil {
		e.numbers[v] = e.bound
	}
	e.bound++
	return e.bound - 1
}

func (e *termEncoder) variable(v *term.Var) int {
	number, bound := e.numbers[v]
	if !bound {
		e.fault = "a variable has no binder"
	}
	return number
}

func (e *termEncoder) node(t *term.Term) {
	if t.Op == term.Invalid || int(t.Op) >= len(forms) || t.Cases == nil && (t.Op == term.Match || t.Op == term.Switch) {
		e.fault = "a node is malformed"
		return
	}
	e.roots.write(&e.Writer, nodeRoots, t.Roots, e.variable)
	mark, bound := e.Open(forms[t.Op].field), e.bound
	e.left = len(t.Args)
	for i, p := range forms[t.Op].parts {
		e.part(wire.Field(i+1), p, t)
	}
	e.Close(mark)
	if e.bound-bound != len(t.Vars) {
		e.fault = "a node has too many binders"
	}
}

func (e *termEncoder) part(f wire.Field, p part, t *term.Term) {
	switch p {
	case operand:
		e.one(f)
		e.left--
	case operands:
		e.many(f, e.left)
	case allButLast:
		e.many(f, e.left-1)
	case otherwise:
		if e.left > 0 {
			e.SetInt(f, e.nextChild())
		}
	case intArms:
		for _, key := range t.Cases.Ints {
			e.arm(f, key)
		}
	case tagArms:
		for _, key := range t.Cases.Tags {
			e.arm(f, int64(key))
		}
	case intRange:
		if t.Cases.IntRange != term.Unbounded {
			e.SetInt(f, t.Cases.IntRange)
		}
	case tagRange:
		e.Int(f, t.Cases.TagRange)
	case binder:
		if len(t.Vars) == 0 {
			e.fault = "a binder is missing"
			return
		}
		e.Int(f, e.bind(t.Vars[0]))
	case binders:
		e.binders(f, t.Vars)
	case symbol:
		e.Int(f, e.text(t.Sym))
	case dataType:
		e.Int(f, int(t.Type))
	case mutable:
		e.Bool(f, t.Mutable)
	case label:
		e.Int(f, t.Label())
	case tag:
		e.Int(f, t.Tag())
	case position:
		e.Int(f, t.Constructor())
	case results:
		e.Int(f, t.Results())
	case inlining:
		inlinings.write(&e.Writer, f, t.Inlining)
	case primitive:
		e.primitive(f, t.Prim)
	case target:
		if t.Var == nil {
			e.SetInt(f, t.Index())
		} else {
			e.SetInt(f+1, e.variable(t.Var))
		}
	case literal:
		e.literal(t.Const)
	case immediate:
		// Protobuf writes a oneof after all other fields.
		if t.Prim == prim.CCall {
			e.SetInt(cFunctionField, e.text(t.Sym))
		}
		e.immediate(immediates[t.Prim.Info().Imm], t.Imm())
	}
}

func (e *termEncoder) arm(f wire.Field, key int64) {
	mark := e.Open(f)
	e.Signed(1, key)
	e.one(2)
	e.Close(mark)
	e.left--
}

func (e *termEncoder) primitive(f wire.Field, p prim.Prim) {
	number := primitives().numbers[p]
	if number == 0 {
		e.fault = "proto/primitive.proto lacks " + p.String()
	}
	e.Int(f, number)
}

func (e *termEncoder) immediate(f wire.Field, n int) {
	switch f {
	case 0:
	case arrayImmediate:
		e.SetInt(f, arrayKinds.number(prim.ArrayKind(n)))
	case kindImmediate:
		e.SetInt(f, kinds.number(prim.Kind(n)))
	default:
		e.SetInt(f, n)
	}
}

func (e *termEncoder) literal(c prim.Const) {
	switch c.Kind {
	case prim.IntConst:
		e.SetSigned(intLiteral, c.Bits)
	case prim.FloatConst:
		e.SetDouble(floatLiteral, c.Bits)
	case prim.Int32Const:
		e.SetSigned(int32Literal, c.Bits)
	case prim.Int64Const:
		e.SetSigned(int64Literal, c.Bits)
	case prim.StringConst:
		e.SetInt(stringLiteral, e.text(c.Text))
	case prim.ExceptionConst:
		e.SetInt(exceptionLiteral, exceptions.number(c.Text))
	default:
		e.fault = "a literal is of an unknown kind"
	}
}
