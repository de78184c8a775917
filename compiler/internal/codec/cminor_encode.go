package codec

import (
	"google.golang.org/protobuf/proto"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/wire"
)

// EncodeCminor gives the file of u, without its variables' names.
func EncodeCminor(u *cminor.Unit) ([]byte, error) {
	e := &cminorEncoder{origins: newOriginWriter()}
	for _, f := range u.Funcs {
		cminorMeasurer{&e.encoder}.visitStatements(f.Body)
	}
	e.Int(cminorName, e.text(u.Name))
	for _, f := range u.Funcs {
		e.function(f)
	}
	for _, d := range u.Data {
		e.data(d)
	}
	for _, f := range u.Funcs {
		e.places = f.Places
		e.visitStatements(f.Body)
	}
	if len(e.origins.table.Scopes) > 0 {
		encoded, err := proto.Marshal(&e.origins.table)
		if err != nil {
			return nil, err
		}
		e.SetBytes(cminorOrigins, encoded)
	}
	return e.seal(chain.Cminor)
}

type cminorMeasurer struct{ *encoder }

func (m cminorMeasurer) visitStatements(list []cminor.Stmt) {
	for _, s := range list {
		i := m.enter()
		visitChildren(s, m)
		m.leave(i)
	}
}

func (m cminorMeasurer) visitExpression(x **cminor.Expr) {
	i := m.enter()
	visitExpressions((*x).Args, m)
	m.leave(i)
}

type cminorEncoder struct {
	encoder
	roots rootLists[cminor.Var]
	// places is of the function in hand.
	places  map[cminor.Stmt]cminor.Place
	origins *originWriter
}

func (e *cminorEncoder) function(f *cminor.Func) {
	mark := e.Open(cminorFunctions)
	e.Int(1, e.text(f.Name))
	e.Bool(2, f.Exported)
	e.Int(3, f.Params)
	e.Packed(4, len(f.Vars), func(i int) int { return types.number(f.Vars[i].Type) })
	types.writeList(&e.Writer, 5, f.Results)
	e.Int(6, f.StackBytes)
	e.many(7, len(f.Body))
	e.Close(mark)
}

func (e *cminorEncoder) data(d *cminor.Data) {
	mark := e.Open(cminorData)
	e.Int(1, e.text(d.Name))
	e.Bool(2, d.Exported)
	sections.write(&e.Writer, 3, d.Section)
	e.items(4, d.Header)
	e.items(5, d.Items)
	e.Close(mark)
}

func (e *cminorEncoder) items(f wire.Field, items []cminor.Item) {
	for _, item := range items {
		mark := e.Open(f)
		switch item.Kind {
		case cminor.WordItem:
			e.SetSigned(wordItem, item.Int)
		case cminor.AddressItem:
			e.address(addressItem, item.Text, item.Int)
		case cminor.Int32Item:
			e.SetSigned(int32Item, item.Int)
		case cminor.Int64Item:
			e.SetSigned(int64Item, item.Int)
		case cminor.BytesItem:
			e.SetInt(textItem, e.text(item.Text))
		case cminor.ZeroItem:
			e.SetSigned(zerosItem, item.Int)
		default:
			e.fault = "an item is of an unknown kind"
		}
		e.Close(mark)
	}
}

func (e *cminorEncoder) address(f wire.Field, symbol string, offset int64) {
	mark := e.Open(f)
	e.Int(1, e.text(symbol))
	e.Signed(2, offset)
	e.Close(mark)
}

func (e *cminorEncoder) visitStatements(list []cminor.Stmt) {
	for _, s := range list {
		mark := e.begin(cminorNodes)
		if len(e.places) > 0 {
			e.place(e.places[s])
		}
		e.Close(e.statement(s))
		e.end(mark)
		visitChildren(s, e)
	}
}

func (e *cminorEncoder) visitExpression(x **cminor.Expr) {
	mark := e.begin(cminorNodes)
	e.expression(*x)
	e.end(mark)
	visitExpressions((*x).Args, e)
}

func (e *cminorEncoder) place(p cminor.Place) {
	if p.Line <= 0 && p.Origin == nil {
		return
	}
	mark := e.Open(nodePlace)
	if p.Line > 0 {
		e.Int(1, e.text(p.File))
		e.Int(2, int(p.Line))
	}
	if p.Origin != nil {
		e.Int(3, int(e.origins.scope(p.Origin.Scope)))
		e.Int(4, int(max(p.Origin.Line, 0)))
		e.Int(5, int(max(p.Origin.Column, 0)))
	}
	e.Close(mark)
}

func (e *cminorEncoder) expression(x *cminor.Expr) {
	switch x.Op {
	case cminor.Local:
		e.SetInt(localNode, int(x.Var))
	case cminor.IntConst:
		e.SetSigned(intNode, x.Int)
	case cminor.FloatConst:
		e.SetDouble(floatNode, x.Int)
	case cminor.Symbol:
		e.address(addressNode, x.Sym, x.Int)
	case cminor.StackData:
		e.SetSigned(stackDataNode, x.Int)
	case cminor.Shared:
		e.SetInt(sharedNode, registers.number(x.Register))
	case cminor.Load:
		mark := e.Open(loadNode)
		chunks.write(&e.Writer, 1, x.Chunk)
		promises.write(&e.Writer, 2, x.Promise)
		e.one(3)
		e.Close(mark)
	default:
		mark := e.Open(operationNode)
		operators.write(&e.Writer, 1, x.Op)
		e.many(2, len(x.Args))
		e.Close(mark)
	}
}

// statement writes the message of s, and leaves it open.
func (e *cminorEncoder) statement(s cminor.Stmt) (mark int) {
	switch s := s.(type) {
	case *cminor.Assign:
		mark = e.Open(assignNode)
		e.Int(1, int(s.Var))
		e.one(2)
	case *cminor.SetShared:
		mark = e.Open(setSharedNode)
		registers.write(&e.Writer, 1, s.Register)
		e.one(2)
	case *cminor.Store:
		mark = e.Open(storeNode)
		chunks.write(&e.Writer, 1, s.Chunk)
		e.one(2)
		e.one(3)
	case *cminor.Call:
		mark = e.Open(callNode)
		e.Packed(1, len(s.Results), func(i int) int { return int(s.Results[i]) })
		e.one(2)
		e.many(3, len(s.Args))
		e.roots.write(&e.Writer, 4, s.Roots, func(v cminor.Var) int { return int(v) })
		e.Bool(5, s.Rare)
	case *cminor.TailCall:
		mark = e.Open(tailCallNode)
		e.one(1)
		e.many(2, len(s.Args))
	case *cminor.Return:
		mark = e.Open(returnNode)
		e.many(1, len(s.Values))
	case *cminor.Raise:
		mark = e.Open(raiseNode)
		e.one(1)
	default:
		mark = e.control(s)
	}
	return mark
}

func (e *cminorEncoder) control(s cminor.Stmt) (mark int) {
	switch s := s.(type) {
	case *cminor.Try:
		mark = e.Open(tryNode)
		e.many(1, len(s.Body))
		e.Int(2, int(s.Var))
		e.many(3, len(s.Handler))
	case *cminor.If:
		mark = e.Open(ifNode)
		e.one(1)
		e.many(2, len(s.Then))
		e.many(3, len(s.Else))
		e.Bool(4, s.Unlikely)
	case *cminor.Switch:
		mark = e.Open(switchNode)
		e.one(1)
		for _, c := range s.Cases {
			mark := e.Open(2)
			e.Signed(1, c.Low)
			e.Signed(2, c.High)
			e.Int(3, int(c.Label))
			e.Close(mark)
		}
		e.Int(3, int(s.Default))
	case *cminor.Block:
		mark = e.Open(blockNode)
		e.Int(1, int(s.Label))
		e.many(2, len(s.Body))
	case *cminor.Loop:
		mark = e.Open(loopNode)
		e.Int(1, int(s.Label))
		e.many(2, len(s.Body))
	case *cminor.Exit:
		mark = e.Open(exitNode)
		e.Int(1, int(s.Label))
	default:
		mark, e.fault = e.Open(nodePlace), "a statement is missing or unknown"
	}
	return mark
}
