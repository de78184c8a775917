package migrate

import (
	"math"

	"rules_ml/compiler/internal/pb"
	v1 "rules_ml/proto/pb"
)

type cminorConverter struct {
	*converter
	// in holds what is left of each column.
	in  *v1.Cminor
	out *pb.Cminor
}

func convertCminor(shared *converter, old *v1.Cminor) *pb.Cminor {
	shared.oldStrings = old.Strings
	c := &cminorConverter{converter: shared, in: old, out: &pb.Cminor{Name: shared.text(old.Name)}}
	for _, f := range old.Functions {
		c.out.Functions = append(c.out.Functions, &pb.Cminor_Function{
			Name: c.text(f.Name), Exported: f.Exported, Parameters: f.Parameters, Variables: enums[pb.Cminor_Type](f.VariableTypes),
			Results: enums[pb.Cminor_Type](f.ResultTypes), StackBytes: f.StackBytes, Body: c.statements(),
		})
	}
	for _, data := range old.Data {
		c.out.Data = append(c.out.Data, c.data(data))
	}
	// The strings of the nodes come last, and in preorder.
	for _, node := range c.out.Nodes {
		if node.Place != nil {
			node.Place.File = c.text(node.Place.File)
		}
		if address := node.GetAddress(); address != nil {
			address.Symbol = c.text(address.Symbol)
		}
	}
	c.require(len(old.Statements)+len(old.Operators) == 0)
	c.out.Strings = c.strings
	return c.out
}

func (c *cminorConverter) data(old *v1.Cminor_Data) *pb.Cminor_Data {
	data := &pb.Cminor_Data{Name: c.text(old.Name), Exported: old.Exported, Section: pb.Cminor_Section(old.Section)}
	item := func() *pb.Cminor_Item {
		return c.item(take(c.converter, &old.Kinds), take(c.converter, &old.Values), take(c.converter, &old.Texts))
	}
	data.Header = repeat(c.converter, old.Header, item)
	data.Items = repeat(c.converter, uint32(len(old.Kinds)), item)
	return data
}

func (c *cminorConverter) item(kind uint32, value int64, text uint32) *pb.Cminor_Item {
	switch kind {
	case 0:
		return &pb.Cminor_Item{Value: &pb.Cminor_Item_Word{Word: value}}
	case 1:
		return &pb.Cminor_Item{Value: &pb.Cminor_Item_Address{Address: &pb.Cminor_Address{Symbol: c.text(text), Offset: value}}}
	case 2:
		return &pb.Cminor_Item{Value: &pb.Cminor_Item_Int32Value{Int32Value: value}}
	case 3:
		return &pb.Cminor_Item{Value: &pb.Cminor_Item_Int64Value{Int64Value: value}}
	case 4:
		return &pb.Cminor_Item{Value: &pb.Cminor_Item_Text{Text: c.text(text)}}
	}
	c.require(kind == 5)
	return &pb.Cminor_Item{Value: &pb.Cminor_Item_Zeros{Zeros: value}}
}

func (c *cminorConverter) count() uint32         { return take(c.converter, &c.in.Counts) }
func (c *cminorConverter) flag() bool            { return c.count() != 0 }
func (c *cminorConverter) number() int64         { return take(c.converter, &c.in.Numbers) }
func (c *cminorConverter) variable() uint32      { return narrow[uint32](c.converter, c.number()) }
func (c *cminorConverter) label() int32          { return narrow[int32](c.converter, c.number()) }
func (c *cminorConverter) variables() []uint32   { return repeat(c.converter, c.count(), c.variable) }
func (c *cminorConverter) statements() []uint32  { return repeat(c.converter, c.count(), c.statement) }
func (c *cminorConverter) expressions() []uint32 { return repeat(c.converter, c.count(), c.expression) }

func (c *cminorConverter) newNode() (*pb.Cminor_Node, uint32) {
	node := &pb.Cminor_Node{}
	c.out.Nodes = append(c.out.Nodes, node)
	return node, uint32(len(c.out.Nodes) - 1)
}

func (c *cminorConverter) statement() uint32 {
	node, index := c.newNode()
	switch take(c.converter, &c.in.Statements) {
	case v1.Cminor_ASSIGN:
		node.Form = &pb.Cminor_Node_Assign{Assign: &pb.Cminor_Assign{Variable: c.variable(), Value: c.expression()}}
	case v1.Cminor_SET_SHARED:
		node.Form = &pb.Cminor_Node_SetShared{SetShared: &pb.Cminor_SetShared{Register: pb.Cminor_Register(c.count()), Value: c.expression()}}
	case v1.Cminor_STORE:
		node.Form = &pb.Cminor_Node_Store{Store: &pb.Cminor_Store{Chunk: pb.Cminor_Chunk(c.count()), Address: c.expression(), Value: c.expression()}}
	case v1.Cminor_CALL:
		node.Form = &pb.Cminor_Node_Call{Call: &pb.Cminor_Call{
			Rare: c.flag(), Results: c.variables(), Target: c.expression(), Arguments: c.expressions(), Roots: c.roots(),
		}}
	case v1.Cminor_TAIL_CALL:
		node.Form = &pb.Cminor_Node_TailCall{TailCall: &pb.Cminor_TailCall{Target: c.expression(), Arguments: c.expressions()}}
	case v1.Cminor_RETURN:
		node.Form = &pb.Cminor_Node_ReturnValues{ReturnValues: &pb.Cminor_Return{Values: c.expressions()}}
	case v1.Cminor_RAISE:
		node.Form = &pb.Cminor_Node_RaiseValue{RaiseValue: &pb.Cminor_Raise{Value: c.expression()}}
	case v1.Cminor_TRY:
		node.Form = &pb.Cminor_Node_TryWith{TryWith: &pb.Cminor_Try{Body: c.statements(), Variable: c.variable(), Handler: c.statements()}}
	case v1.Cminor_IF:
		node.Form = &pb.Cminor_Node_IfElse{IfElse: &pb.Cminor_If{
			Unlikely: c.flag(), Condition: c.expression(), IfTrue: c.statements(), IfFalse: c.statements(),
		}}
	case v1.Cminor_SWITCH:
		node.Form = &pb.Cminor_Node_Switch{Switch: &pb.Cminor_Switch{
			Value: c.expression(), Cases: repeat(c.converter, c.count(), c.switchCase), Otherwise: c.label(),
		}}
	case v1.Cminor_BLOCK:
		node.Form = &pb.Cminor_Node_Block{Block: &pb.Cminor_Block{Label: c.label(), Body: c.statements()}}
	case v1.Cminor_LOOP:
		node.Form = &pb.Cminor_Node_Loop{Loop: &pb.Cminor_Loop{Label: c.label(), Body: c.statements()}}
	case v1.Cminor_EXIT:
		node.Form = &pb.Cminor_Node_Exit{Exit: &pb.Cminor_Exit{Label: c.label()}}
	}
	c.require(node.Form != nil)
	if len(c.in.Lines) > 0 {
		if file, line := take(c.converter, &c.in.Files), take(c.converter, &c.in.Lines); line > 0 {
			node.Place = &pb.Cminor_Place{File: file, Line: line}
		}
	}
	return index
}

func (c *cminorConverter) switchCase() *pb.Cminor_Switch_Case {
	return &pb.Cminor_Switch_Case{Low: c.number(), High: c.number(), Label: c.label()}
}

func (c *cminorConverter) roots() *pb.Roots {
	roots := &pb.Roots{KeepFirst: c.count(), KeepLast: c.count(), Middle: c.variables()}
	if roots.KeepFirst == 0 && roots.KeepLast == 0 && len(roots.Middle) == 0 {
		return nil
	}
	return roots
}

// The operators of version 1 that are now forms. The others have kept their order.
const (
	oldLocal = 1 + iota
	oldInt
	oldFloat
	oldSymbol
	oldStackData
	oldShared
	oldLoad
)

func (c *cminorConverter) expression() uint32 {
	node, index := c.newNode()
	operator, shape := take(c.converter, &c.in.Operators), c.count()
	variable, number := part(shape, v1.Cminor_VARIABLE, c.variable), part(shape, v1.Cminor_INTEGER, c.number)
	symbol := part(shape, v1.Cminor_SYMBOL, func() uint32 { return take(c.converter, &c.in.Names) })
	chunk, register := part(shape, v1.Cminor_CHUNK, c.count), part(shape, v1.Cminor_REGISTER, c.count)
	promise, operands := part(shape, v1.Cminor_PROMISE, c.count), part(shape, v1.Cminor_OPERANDS, c.expressions)
	switch operator {
	case oldLocal:
		node.Form = &pb.Cminor_Node_Local{Local: variable}
	case oldInt:
		node.Form = &pb.Cminor_Node_IntValue{IntValue: number}
	case oldFloat:
		node.Form = &pb.Cminor_Node_FloatValue{FloatValue: math.Float64frombits(uint64(number))}
	case oldSymbol:
		node.Form = &pb.Cminor_Node_Address{Address: &pb.Cminor_Address{Symbol: symbol, Offset: number}}
	case oldStackData:
		node.Form = &pb.Cminor_Node_StackData{StackData: number}
	case oldShared:
		node.Form = &pb.Cminor_Node_Shared{Shared: pb.Cminor_Register(register)}
	case oldLoad:
		node.Form = &pb.Cminor_Node_Load{Load: &pb.Cminor_Load{
			Chunk: pb.Cminor_Chunk(chunk), Promise: pb.Cminor_Promise(promise), Address: take(c.converter, &operands),
		}}
	default:
		node.Form = &pb.Cminor_Node_Operation{Operation: &pb.Cminor_Operation{Operator: pb.Cminor_Operator(operator - oldLoad), Operands: operands}}
		operands = nil
	}
	c.require(len(operands) == 0)
	return index
}

// part reads a part of an expression, if its shape has it.
func part[T any](shape uint32, p v1.Cminor_Part, read func() T) (value T) {
	if has(shape, p) {
		value = read()
	}
	return value
}
