package codec

import (
	"fmt"
	"math"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/proto/pb"
)

// DecodeCminor reads and checks a file that must hold Cminor.
func DecodeCminor(data []byte) (*cminor.Unit, error) {
	m := &pb.Cminor{}
	if err := envelope.Open(data, string(Cminor), m); err != nil {
		return nil, err
	}
	d := &cminorDecoder{reader: newReader(m.Strings), in: m, nodes: make([]cminor.Expr, len(m.Operators))}
	u := &cminor.Unit{Name: d.text(m.Name)}
	for _, f := range m.Functions {
		u.Funcs = append(u.Funcs, d.function(f))
	}
	for _, data := range m.Data {
		u.Data = append(u.Data, d.data(data))
	}
	if d.bad || len(m.Statements)+len(m.Operators) > 0 {
		return nil, envelope.ErrCorrupt
	}
	if err := cminor.Check(u); err != nil {
		return nil, fmt.Errorf("ill-formed Cminor: %w", err)
	}
	return u, nil
}

type cminorDecoder struct {
	reader
	// in holds what is left of each column.
	in    *pb.Cminor
	nodes []cminor.Expr
	// places is of the current function.
	places map[cminor.Stmt]cminor.Place

	bodies    slab[cminor.Stmt]
	operands  slab[*cminor.Expr]
	vars      slab[cminor.Var]
	rootLists splicer[cminor.Var]
}

func (d *cminorDecoder) function(m *pb.Cminor_Function) *cminor.Func {
	f := &cminor.Func{
		Name: d.text(m.Name), Exported: m.Exported, Params: int(m.Parameters),
		Results: narrow(&d.reader, m.ResultTypes, cminor.Float), StackBytes: int(m.StackBytes), Body: d.statements(),
	}
	f.Places, d.places = d.places, nil
	for _, t := range narrow(&d.reader, m.VariableTypes, cminor.Float) {
		f.Vars = append(f.Vars, cminor.Variable{Type: t})
	}
	return f
}

func (d *cminorDecoder) data(m *pb.Cminor_Data) *cminor.Data {
	data := &cminor.Data{Name: d.text(m.Name), Exported: m.Exported, Section: cminor.Section(d.atMost(m.Section, math.MaxUint8))}
	header := d.atMost(m.Header, len(m.Kinds))
	for i, kind := range narrow(&d.reader, m.Kinds, cminor.ZeroItem) {
		item := cminor.Item{Kind: kind, Int: take(&d.reader, &m.Values), Text: d.text(take(&d.reader, &m.Texts))}
		if i < header {
			data.Header = append(data.Header, item)
		} else {
			data.Items = append(data.Items, item)
		}
	}
	return data
}

func (d *cminorDecoder) count() uint32        { return take(&d.reader, &d.in.Counts) }
func (d *cminorDecoder) small() int           { return d.atMost(d.count(), math.MaxUint8) }
func (d *cminorDecoder) flag() bool           { return d.count() != 0 }
func (d *cminorDecoder) number() int64        { return take(&d.reader, &d.in.Numbers) }
func (d *cminorDecoder) variable() cminor.Var { return cminor.Var(d.number()) }
func (d *cminorDecoder) label() cminor.Label  { return cminor.Label(d.number()) }

func (d *cminorDecoder) variables() []cminor.Var {
	return list(&d.reader, &d.vars, d.count(), d.variable)
}

func (d *cminorDecoder) statements() []cminor.Stmt {
	d.enter()
	defer d.leave()
	return list(&d.reader, &d.bodies, d.count(), d.placedStatement)
}

func (d *cminorDecoder) placedStatement() cminor.Stmt {
	s := d.statement()
	if len(d.in.Lines) == 0 {
		return s
	}
	file, line := d.text(take(&d.reader, &d.in.Files)), d.atMost(take(&d.reader, &d.in.Lines), math.MaxInt32)
	if line > 0 {
		if d.places == nil {
			d.places = map[cminor.Stmt]cminor.Place{}
		}
		d.places[s] = cminor.Place{File: file, Line: int32(line)}
	}
	return s
}

func (d *cminorDecoder) statement() cminor.Stmt {
	switch take(&d.reader, &d.in.Statements) {
	case pb.Cminor_ASSIGN:
		return &cminor.Assign{Var: d.variable(), Value: d.expression()}
	case pb.Cminor_SET_SHARED:
		return &cminor.SetShared{Register: cminor.Register(d.small()), Value: d.expression()}
	case pb.Cminor_STORE:
		return &cminor.Store{Chunk: cminor.Chunk(d.small()), Address: d.expression(), Value: d.expression()}
	case pb.Cminor_CALL:
		return &cminor.Call{Rare: d.flag(), Results: d.variables(), Target: d.expression(), Args: d.expressions(), Roots: d.roots()}
	case pb.Cminor_TAIL_CALL:
		return &cminor.TailCall{Target: d.expression(), Args: d.expressions()}
	case pb.Cminor_RETURN:
		return &cminor.Return{Values: d.expressions()}
	case pb.Cminor_RAISE:
		return &cminor.Raise{Value: d.expression()}
	case pb.Cminor_TRY:
		return &cminor.Try{Body: d.statements(), Var: d.variable(), Handler: d.statements()}
	case pb.Cminor_IF:
		return &cminor.If{Unlikely: d.flag(), Condition: d.expression(), Then: d.statements(), Else: d.statements()}
	case pb.Cminor_SWITCH:
		return &cminor.Switch{Value: d.expression(), Cases: d.cases(), Default: d.label()}
	case pb.Cminor_BLOCK:
		return &cminor.Block{Label: d.label(), Body: d.statements()}
	case pb.Cminor_LOOP:
		return &cminor.Loop{Label: d.label(), Body: d.statements()}
	case pb.Cminor_EXIT:
		return &cminor.Exit{Label: d.label()}
	}
	d.bad = true
	return nil
}

func (d *cminorDecoder) roots() []cminor.Var {
	prefix, suffix, middle := d.count(), d.count(), d.variables()
	if prefix == 0 && suffix == 0 && len(middle) == 0 {
		return nil
	}
	return d.rootLists.next(&d.reader, prefix, suffix, middle)
}

func (d *cminorDecoder) cases() (cases []cminor.Case) {
	for n := d.count(); n > 0 && !d.bad; n-- {
		cases = append(cases, cminor.Case{Low: d.number(), High: d.number(), Label: d.label()})
	}
	return cases
}

func (d *cminorDecoder) expressions() []*cminor.Expr {
	d.enter()
	defer d.leave()
	return list(&d.reader, &d.operands, d.count(), d.expression)
}

func (d *cminorDecoder) expression() *cminor.Expr {
	op, shape := take(&d.reader, &d.in.Operators), d.count()
	if d.bad {
		return nil
	}
	x := &d.nodes[len(d.nodes)-1-len(d.in.Operators)]
	x.Op = cminor.Op(d.atMost(op, math.MaxUint8))
	if has(shape, pb.Cminor_VARIABLE) {
		x.Var = d.variable()
	}
	if has(shape, pb.Cminor_INTEGER) {
		x.Int = d.number()
	}
	if has(shape, pb.Cminor_SYMBOL) {
		x.Sym = d.text(take(&d.reader, &d.in.Names))
	}
	if has(shape, pb.Cminor_CHUNK) {
		x.Chunk = cminor.Chunk(d.small())
	}
	if has(shape, pb.Cminor_REGISTER) {
		x.Register = cminor.Register(d.small())
	}
	if has(shape, pb.Cminor_PROMISE) {
		x.Promise = cminor.Promise(d.small())
	}
	if has(shape, pb.Cminor_OPERANDS) {
		x.Args = d.expressions()
	}
	return x
}
