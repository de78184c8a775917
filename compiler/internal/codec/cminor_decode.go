package codec

import (
	"fmt"

	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/pb"
	"rules_ml/compiler/internal/wire"
)

// DecodeCminor reads and checks a file that must hold Cminor.
func DecodeCminor(data []byte) (*cminor.Unit, error) {
	payload, err := envelope.OpenEncoded(data, string(chain.Cminor))
	if err != nil {
		return nil, err
	}
	d := &cminorDecoder{decoder: newDecoder(payload)}
	u := &cminor.Unit{Name: d.text(cminorName)}
	d.each(cminorFunctions, func() { u.Funcs = append(u.Funcs, d.function()) })
	d.each(cminorData, func() { u.Data = append(u.Data, d.data()) })
	for _, d.in = range u.Funcs {
		d.visitStatements(d.in.Body)
	}
	if !d.origins() || !d.whole() {
		return nil, envelope.ErrCorrupt
	}
	if err := cminor.Check(u); err != nil {
		return nil, fmt.Errorf("ill-formed Cminor: %w", err)
	}
	return u, nil
}

// cminorDecoder makes each node with empty places for its children, and then visits those to fill them.
type cminorDecoder struct {
	decoder
	// in is the function in hand.
	in    *cminor.Func
	roots rootLists[cminor.Var]
	// unscoped holds the origins that wait for their scopes, which come last in the file.
	unscoped []unscopedPos

	nodes    slab[cminor.Expr]
	bodies   slab[cminor.Stmt]
	operands slab[*cminor.Expr]
	vars     slab[cminor.Var]
}

func (d *cminorDecoder) function() *cminor.Func {
	f := &cminor.Func{Name: d.text(1), Exported: d.Bool(2), Params: d.Int(3)}
	numbers := d.list(4)
	f.Vars = make([]cminor.Variable, len(numbers))
	for i, number := range numbers {
		f.Vars[i].Type = at(&d.Reader, types, number)
	}
	f.Results, f.StackBytes, f.Body = types.readList(&d.Reader, 5), d.Int(6), d.statements(7)
	return f
}

func (d *cminorDecoder) data() *cminor.Data {
	data := &cminor.Data{Name: d.text(1), Exported: d.Bool(2), Section: sections.read(&d.Reader, 3)}
	d.each(4, func() { data.Header = append(data.Header, d.item()) })
	d.each(5, func() { data.Items = append(data.Items, d.item()) })
	return data
}

func (d *cminorDecoder) item() cminor.Item {
	switch f := d.Next(); f {
	case wordItem:
		return cminor.Item{Kind: cminor.WordItem, Int: d.Signed(f)}
	case addressItem:
		symbol, offset := d.address(f)
		return cminor.Item{Kind: cminor.AddressItem, Text: symbol, Int: offset}
	case int32Item:
		return cminor.Item{Kind: cminor.Int32Item, Int: d.Signed(f)}
	case int64Item:
		return cminor.Item{Kind: cminor.Int64Item, Int: d.Signed(f)}
	case textItem:
		return cminor.Item{Kind: cminor.BytesItem, Text: d.text(f)}
	case zerosItem:
		return cminor.Item{Kind: cminor.ZeroItem, Int: d.Signed(f)}
	}
	d.Fail()
	return cminor.Item{}
}

func (d *cminorDecoder) address(f wire.Field) (symbol string, offset int64) {
	mark := d.Open(f)
	symbol, offset = d.text(1), d.Signed(2)
	d.Close(mark)
	return symbol, offset
}

func (d *cminorDecoder) label(f wire.Field) cminor.Label { return cminor.Label(d.Int(f)) }

// one reads the index of a child, and gives its empty place.
func (d *cminorDecoder) one(f wire.Field) *cminor.Expr {
	d.expect(d.Int(f))
	return nil
}

// many reads the indices of children, and returns how many there are.
func (d *cminorDecoder) many(f wire.Field) int {
	indices := d.list(f)
	for _, index := range indices {
		d.expect(index)
	}
	return len(indices)
}

func (d *cminorDecoder) expressions(f wire.Field) []*cminor.Expr { return d.operands.cut(d.many(f)) }
func (d *cminorDecoder) statements(f wire.Field) []cminor.Stmt   { return d.bodies.cut(d.many(f)) }

func (d *cminorDecoder) visitStatements(list []cminor.Stmt) {
	for i := range list {
		mark := d.begin(cminorNodes)
		list[i] = d.placedStatement()
		d.Close(mark)
		visitChildren(list[i], d)
	}
}

func (d *cminorDecoder) visitExpression(x **cminor.Expr) {
	*x = &d.nodes.cut(1)[0]
	mark := d.begin(cminorNodes)
	d.expression(*x)
	d.Close(mark)
	visitExpressions((*x).Args, d)
}

func (d *cminorDecoder) placedStatement() cminor.Stmt {
	place := d.place()
	form := d.Next()
	mark := d.Open(form)
	s := d.statement(form)
	d.Close(mark)
	if place.Line > 0 || place.Origin != nil {
		if d.in.Places == nil {
			d.in.Places = map[cminor.Stmt]cminor.Place{}
		}
		d.in.Places[s] = place
	}
	return s
}

func (d *cminorDecoder) place() (p cminor.Place) {
	if d.Has(nodePlace) {
		mark := d.Open(nodePlace)
		if p = (cminor.Place{File: d.text(1), Line: int32(d.Int(2))}); p.Line <= 0 {
			p = cminor.Place{}
		}
		if scope := d.Int(3); scope != 0 {
			p.Origin = &origin.Pos{Line: int32(d.Int(4)), Column: int32(d.Int(5))}
			d.unscoped = append(d.unscoped, unscopedPos{p.Origin, scope})
		}
		d.Close(mark)
	}
	return p
}

type unscopedPos struct {
	*origin.Pos
	scope int
}

// origins reads the scopes and completes the origins. It reports whether all are well formed.
func (d *cminorDecoder) origins() bool {
	m := &pb.Origins{}
	err := proto.Unmarshal(d.Bytes(cminorOrigins), m)
	scopes, ok := readOrigins(m)
	for _, p := range d.unscoped {
		if p.scope < 0 || p.scope >= len(scopes) {
			return false
		}
		p.Scope = scopes[p.scope]
	}
	return ok && err == nil
}

func (d *cminorDecoder) expression(x *cminor.Expr) {
	switch f := d.Next(); f {
	case localNode:
		x.Op, x.Var = cminor.Local, cminor.Var(d.Int(f))
	case intNode:
		x.Op, x.Int = cminor.IntConst, d.Signed(f)
	case floatNode:
		x.Op, x.Int = cminor.FloatConst, d.Double(f)
	case addressNode:
		x.Op = cminor.Symbol
		x.Sym, x.Int = d.address(f)
	case stackDataNode:
		x.Op, x.Int = cminor.StackData, d.Signed(f)
	case sharedNode:
		x.Op, x.Register = cminor.Shared, registers.read(&d.Reader, f)
	case loadNode:
		mark := d.Open(f)
		x.Op, x.Chunk, x.Promise, x.Args = cminor.Load, chunks.read(&d.Reader, 1), promises.read(&d.Reader, 2), d.operands.cut(1)
		x.Args[0] = d.one(3)
		d.Close(mark)
	case operationNode:
		mark := d.Open(f)
		x.Op, x.Args = operators.read(&d.Reader, 1), d.expressions(2)
		d.Close(mark)
	default:
		d.Fail()
	}
}

func (d *cminorDecoder) variables(f wire.Field) []cminor.Var {
	numbers := d.list(f)
	vars := d.vars.cut(len(numbers))
	for i, number := range numbers {
		vars[i] = cminor.Var(number)
	}
	return vars
}

func (d *cminorDecoder) cases(f wire.Field) (cases []cminor.Case) {
	d.each(f, func() { cases = append(cases, cminor.Case{Low: d.Signed(1), High: d.Signed(2), Label: d.label(3)}) })
	return cases
}

func (d *cminorDecoder) statement(form wire.Field) cminor.Stmt {
	switch form {
	case assignNode:
		return &cminor.Assign{Var: cminor.Var(d.Int(1)), Value: d.one(2)}
	case setSharedNode:
		return &cminor.SetShared{Register: registers.read(&d.Reader, 1), Value: d.one(2)}
	case storeNode:
		return &cminor.Store{Chunk: chunks.read(&d.Reader, 1), Address: d.one(2), Value: d.one(3)}
	case callNode:
		return &cminor.Call{
			Results: d.variables(1), Target: d.one(2), Args: d.expressions(3),
			Roots: d.roots.read(&d.Reader, 4, func(v int) cminor.Var { return cminor.Var(v) }), Rare: d.Bool(5),
		}
	case tailCallNode:
		return &cminor.TailCall{Target: d.one(1), Args: d.expressions(2)}
	case returnNode:
		return &cminor.Return{Values: d.expressions(1)}
	case raiseNode:
		return &cminor.Raise{Value: d.one(1)}
	case tryNode:
		return &cminor.Try{Body: d.statements(1), Var: cminor.Var(d.Int(2)), Handler: d.statements(3)}
	case ifNode:
		return &cminor.If{Condition: d.one(1), Then: d.statements(2), Else: d.statements(3), Unlikely: d.Bool(4)}
	case switchNode:
		return &cminor.Switch{Value: d.one(1), Cases: d.cases(2), Default: d.label(3)}
	case blockNode:
		return &cminor.Block{Label: d.label(1), Body: d.statements(2)}
	case loopNode:
		return &cminor.Loop{Label: d.label(1), Body: d.statements(2)}
	case exitNode:
		return &cminor.Exit{Label: d.label(1)}
	}
	d.Fail()
	return nil
}
