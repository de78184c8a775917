package migrate

import (
	"math"
	"slices"
	"strings"

	"rules_ml/compiler/internal/pb"
	v1 "rules_ml/proto/pb"
)

// fill gives a node its form. The form must use all the operands; other parts that it lacks meant nothing.
func (c *unitConverter) fill(node *pb.Node, form v1.Terms_Form, p *parts) {
	next := func() uint32 { return take(c.converter, &p.operands) }
	allBut := func(n int) (list []uint32) {
		cut := max(len(p.operands)-n, 0)
		list, p.operands = p.operands[:cut], p.operands[cut:]
		return list
	}
	number := func() uint32 { return narrow[uint32](c.converter, p.number) }
	label := func() int32 { return narrow[int32](c.converter, p.number) }
	arms := func(keys []int64) (list []*pb.Arm) {
		for _, key := range keys {
			list = append(list, &pb.Arm{Key: key, Body: next()})
		}
		return list
	}
	otherwise := func() *uint32 {
		if len(p.operands) == 0 {
			return nil
		}
		return new(next())
	}
	switch form {
	case v1.Terms_REF:
		ref := &pb.Ref{Target: &pb.Ref_Index{Index: number()}}
		if c.named {
			ref.Target = &pb.Ref_Variable{Variable: p.variable}
		}
		node.Form = &pb.Node_Ref{Ref: ref}
	case v1.Terms_ASSIGN:
		assign := &pb.Assign{Value: next(), Target: &pb.Assign_Index{Index: number()}}
		if c.named {
			assign.Target = &pb.Assign_Variable{Variable: p.variable}
		}
		node.Form = &pb.Node_Assign{Assign: assign}
	case v1.Terms_CONST:
		node.Form = &pb.Node_Literal{Literal: p.literal}
	case v1.Terms_GLOBAL:
		node.Form = &pb.Node_GlobalRef{GlobalRef: &pb.Global{Name: p.symbol}}
	case v1.Terms_FUN:
		node.Form = &pb.Node_Fun{Fun: &pb.Fun{Parameters: p.binders, Body: next(), Results: number()}}
	case v1.Terms_APPLY:
		node.Form = &pb.Node_Apply{Apply: &pb.Apply{Function: next(), Arguments: allBut(0)}}
	case v1.Terms_LET:
		node.Form = &pb.Node_Let{Let: &pb.Let{Variables: p.binders, Value: next(), Body: next()}}
	case v1.Terms_LET_REC:
		node.Form = &pb.Node_LetRec{LetRec: &pb.LetRec{Variables: p.binders, Functions: allBut(1), Body: next()}}
	case v1.Terms_IF:
		node.Form = &pb.Node_IfElse{IfElse: &pb.If{Condition: next(), IfTrue: next(), IfFalse: next()}}
	case v1.Terms_PRIM:
		node.Form = &pb.Node_Operation{Operation: c.operation(p.primitive, p.number, allBut(0))}
	case v1.Terms_CONSTRUCT:
		node.Form = &pb.Node_Construct{Construct: &pb.Construct{Type: p.dataType, Position: number(), Mutable: p.mutable, Arguments: allBut(0)}}
	case v1.Terms_MATCH:
		node.Form = &pb.Node_Match{Match: &pb.Match{Type: p.dataType, Subject: next(), Arms: arms(p.tags), Otherwise: otherwise()}}
	case v1.Terms_BLOCK:
		node.Form = &pb.Node_Block{Block: &pb.Block{Tag: number(), Mutable: p.mutable, Fields: allBut(0)}}
	case v1.Terms_SWITCH:
		s := &pb.Switch{Subject: next(), TagRange: narrow[uint32](c.converter, p.tagRange), Ints: arms(p.ints), Tags: arms(p.tags), Otherwise: otherwise()}
		if p.intRange != -1 {
			s.IntRange = new(narrow[uint32](c.converter, p.intRange))
		}
		node.Form = &pb.Node_Switch{Switch: s}
	case v1.Terms_JOIN:
		node.Form = &pb.Node_Join{Join: &pb.Join{Label: label(), Parameters: p.binders, Body: next(), Handler: next()}}
	case v1.Terms_LOOP:
		node.Form = &pb.Node_Loop{Loop: &pb.Loop{Label: label(), Variables: p.binders, Initial: allBut(1), Body: next()}}
	case v1.Terms_JUMP:
		node.Form = &pb.Node_Jump{Jump: &pb.Jump{Label: label(), Arguments: allBut(0)}}
	case v1.Terms_TRY:
		node.Form = &pb.Node_TryWith{TryWith: &pb.Try{Exception: take(c.converter, &p.binders), Body: next(), Handler: next()}}
	case v1.Terms_INIT:
		node.Form = &pb.Node_Init{Init: &pb.Init{Unit: p.symbol}}
	case v1.Terms_CLOSURE:
		node.Form = &pb.Node_Closure{Closure: &pb.Closure{Function: p.symbol, Captured: allBut(0)}}
	case v1.Terms_CALL:
		node.Form = &pb.Node_Call{Call: &pb.Call{Function: p.symbol, Arguments: allBut(0)}}
	case v1.Terms_SET_GLOBAL:
		node.Form = &pb.Node_SetGlobal{SetGlobal: &pb.SetGlobal{Name: p.symbol, Value: next()}}
	case v1.Terms_VALUES:
		node.Form = &pb.Node_Values{Values: &pb.Values{Results: allBut(0)}}
	}
	c.require(node.Form != nil && len(p.operands) == 0)
}

// named finds a value of an enum by the name that version 1 stored.
func named[E ~int32](c *converter, values map[string]int32, prefix, name string) E {
	number, ok := values[prefix+strings.ToUpper(name)]
	c.require(ok)
	return E(number)
}

func (c *unitConverter) literal(kind uint32, bits int64, text []byte) *pb.Literal {
	switch kind {
	case 0:
		return &pb.Literal{Value: &pb.Literal_IntValue{IntValue: bits}}
	case 1:
		return &pb.Literal{Value: &pb.Literal_FloatValue{FloatValue: math.Float64frombits(uint64(bits))}}
	case 2:
		return &pb.Literal{Value: &pb.Literal_Int32Value{Int32Value: bits}}
	case 3:
		return &pb.Literal{Value: &pb.Literal_Int64Value{Int64Value: bits}}
	case 4:
		return &pb.Literal{Value: &pb.Literal_StringValue{StringValue: c.intern(text)}}
	}
	c.require(kind == 5)
	return &pb.Literal{Value: &pb.Literal_Exception{Exception: named[pb.Exception](c.converter, pb.Exception_value, "EXCEPTION_", string(text))}}
}

// The primitives of version 1 whose immediate was the position of a field.
var fieldPrimitives = []string{
	"field", "mutable_field", "set_field", "set_young_field", "set_int_field", "float_field", "set_float_field", "captured",
}

func (c *unitConverter) operation(name string, immediate int64, operands []uint32) *pb.Operation {
	p := named[pb.Primitive](c.converter, pb.Primitive_value, "PRIMITIVE_", name)
	o := &pb.Operation{Primitive: p, Operands: operands}
	switch {
	case slices.Contains(fieldPrimitives, name):
		o.Immediate = &pb.Operation_Field{Field: uint64(immediate)}
	case p >= pb.Primitive_PRIMITIVE_BOXED_ADD && p <= pb.Primitive_PRIMITIVE_INT_OF_BOXED:
		o.Immediate = &pb.Operation_Width{Width: narrow[uint32](c.converter, immediate)}
	case p >= pb.Primitive_PRIMITIVE_MAKE_ARRAY && p <= pb.Primitive_PRIMITIVE_ARRAY_UNSAFE_SET:
		o.Immediate = &pb.Operation_Array{Array: pb.ArrayKind(narrow[int32](c.converter, immediate))}
	case p == pb.Primitive_PRIMITIVE_BOX:
		o.Immediate = &pb.Operation_Kind{Kind: pb.Kind(narrow[int32](c.converter, immediate))}
	case p == pb.Primitive_PRIMITIVE_MAKE_LAZY:
		o.Immediate = &pb.Operation_Tag{Tag: narrow[uint32](c.converter, immediate)}
	default:
		c.require(immediate == 0)
	}
	return o
}
