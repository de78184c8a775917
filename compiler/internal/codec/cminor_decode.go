package codec

import (
	"fmt"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/wire"
)

// DecodeCminor reads and checks a file that must hold Cminor.
func DecodeCminor(data []byte) (*cminor.Unit, error) {
	payload, err := envelope.OpenEncoded(data, string(chain.Cminor))
	if err != nil {
		return nil, err
	}
	d := &cminorDecoder{decoder: newDecoder[cminorSlot](payload)}
	u := &cminor.Unit{Name: d.text(cminorName)}
	d.each(cminorFunctions, func() { u.Funcs = append(u.Funcs, d.function()) })
	d.each(cminorData, func() { u.Data = append(u.Data, d.data()) })
	d.table(cminorNodes, d.node)
	if !d.Done() {
		return nil, envelope.ErrCorrupt
	}
	if err := cminor.Check(u); err != nil {
		return nil, fmt.Errorf("ill-formed Cminor: %w", err)
	}
	return u, nil
}

// cminorSlot is the place of an expression, or else of a statement in a function.
type cminorSlot struct {
	expression **cminor.Expr
	statement  *cminor.Stmt
	in         *cminor.Func
}

type cminorDecoder struct {
	decoder[cminorSlot]
	// in is the function in hand.
	in    *cminor.Func
	roots rootLists[cminor.Var]

	nodes    slab[cminor.Expr]
	bodies   slab[cminor.Stmt]
	operands slab[*cminor.Expr]
	vars     slab[cminor.Var]
}

func (d *cminorDecoder) function() *cminor.Func {
	d.in = &cminor.Func{Name: d.text(1), Exported: d.Bool(2), Params: d.Int(3)}
	for _, number := range d.list(4) {
		d.in.Vars = append(d.in.Vars, cminor.Variable{Type: at(&d.Reader, types, number)})
	}
	d.in.Results, d.in.StackBytes, d.in.Body = types.readList(&d.Reader, 5), d.Int(6), d.statements(7)
	return d.in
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

func (d *cminorDecoder) one(f wire.Field, slot **cminor.Expr) {
	d.expect(d.Int(f), cminorSlot{expression: slot})
}

// expressions returns a list that the nodes to come will fill.
func (d *cminorDecoder) expressions(f wire.Field) []*cminor.Expr {
	indices := d.list(f)
	list := d.operands.cut(len(indices))
	for i, index := range indices {
		d.expect(index, cminorSlot{expression: &list[i]})
	}
	return list
}

// statements is like expressions.
func (d *cminorDecoder) statements(f wire.Field) []cminor.Stmt {
	indices := d.list(f)
	list := d.bodies.cut(len(indices))
	for i, index := range indices {
		d.expect(index, cminorSlot{statement: &list[i], in: d.in})
	}
	return list
}

func (d *cminorDecoder) node(_ int, slot cminorSlot) {
	if slot.expression != nil {
		*slot.expression = &d.nodes.cut(1)[0]
		d.expression(*slot.expression)
		return
	}
	d.in = slot.in
	mark := d.Open(nodePlace)
	file, line := d.Int(1), d.Int(2)
	d.Close(mark)

	form := d.Next()
	mark = d.Open(form)
	*slot.statement = d.statement(form)
	d.Close(mark)
	if line > 0 {
		if d.in.Places == nil {
			d.in.Places = map[cminor.Stmt]cminor.Place{}
		}
		d.in.Places[*slot.statement] = cminor.Place{File: at(&d.Reader, d.strings, file), Line: int32(line)}
	}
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
		d.one(3, &x.Args[0])
		d.Close(mark)
	case operationNode:
		mark := d.Open(f)
		x.Op, x.Args = operators.read(&d.Reader, 1), d.expressions(2)
		d.Close(mark)
	default:
		d.Fail()
	}
}

func (d *cminorDecoder) statement(form wire.Field) cminor.Stmt {
	switch form {
	case assignNode:
		s := &cminor.Assign{Var: cminor.Var(d.Int(1))}
		d.one(2, &s.Value)
		return s
	case setSharedNode:
		s := &cminor.SetShared{Register: registers.read(&d.Reader, 1)}
		d.one(2, &s.Value)
		return s
	case storeNode:
		s := &cminor.Store{Chunk: chunks.read(&d.Reader, 1)}
		d.one(2, &s.Address)
		d.one(3, &s.Value)
		return s
	case callNode:
		return d.call()
	case tailCallNode:
		s := &cminor.TailCall{}
		d.one(1, &s.Target)
		s.Args = d.expressions(2)
		return s
	case returnNode:
		return &cminor.Return{Values: d.expressions(1)}
	case raiseNode:
		s := &cminor.Raise{}
		d.one(1, &s.Value)
		return s
	default:
		return d.control(form)
	}
}

func (d *cminorDecoder) call() *cminor.Call {
	results := d.list(1)
	s := &cminor.Call{Results: d.vars.cut(len(results))}
	for i, v := range results {
		s.Results[i] = cminor.Var(v)
	}
	d.one(2, &s.Target)
	s.Args = d.expressions(3)
	s.Roots = d.roots.read(&d.Reader, 4, func(v int) cminor.Var { return cminor.Var(v) })
	s.Rare = d.Bool(5)
	return s
}

func (d *cminorDecoder) control(form wire.Field) cminor.Stmt {
	switch form {
	case tryNode:
		return &cminor.Try{Body: d.statements(1), Var: cminor.Var(d.Int(2)), Handler: d.statements(3)}
	case ifNode:
		s := &cminor.If{}
		d.one(1, &s.Condition)
		s.Then, s.Else, s.Unlikely = d.statements(2), d.statements(3), d.Bool(4)
		return s
	case switchNode:
		s := &cminor.Switch{}
		d.one(1, &s.Value)
		d.each(2, func() { s.Cases = append(s.Cases, cminor.Case{Low: d.Signed(1), High: d.Signed(2), Label: d.label(3)}) })
		s.Default = d.label(3)
		return s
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
