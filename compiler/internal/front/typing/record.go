package typing

import (
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// recordOperand types an expression whose fields are used, and which may thus name an inline record.
func (c *checker) recordOperand(e ast.Expr) (typed.Expr, *types.Type) {
	if ident, ok := e.(*ast.Ident); ok {
		result := c.name(ident, true)
		return result, result.Base().Type
	}
	return c.infer(e)
}

// inlineRecord types the argument of the constructor at the given place.
func (c *checker) inlineRecord(at diag.Span, e ast.Expr, expected *types.Type) typed.Expr {
	switch e := e.(type) {
	case *ast.Ident:
		result := c.ident(e, true)
		if !isInlineRecord(result.Type) {
			fail(e.Span, inlineEscapes)
		}
		c.expect(e.Span, result.Type, expected)
		return result
	case *ast.Record:
		if _, named := e.With.(*ast.Ident); named || e.With == nil {
			return c.record(e, typed.Node{Span: e.Span, Type: expected}, true)
		}
	}
	panic(diag.Errorf(at, "This constructor expects an inlined record argument."))
}

func (c *checker) record(e *ast.Record, node typed.Node, inline bool) typed.Expr {
	result := &typed.Record{Node: node}
	choice := fieldChoice{expected: node.Type, complete: e.With == nil, in: "record expression"}
	var withType *types.Type
	if e.With != nil {
		if inline {
			result.With, withType = c.recordOperand(e.With)
		} else {
			result.With, withType = c.infer(e.With)
		}
		if d := definition(node.Type); d == nil || d.Kind != types.Record {
			choice.expected = withType
		}
	}
	for _, f := range e.Fields {
		choice.written = append(choice.written, f.Field)
	}
	d, places := c.arrange(e.Span, choice, types.Built)
	c.Watch.Record(e, d)
	record := c.Instance(d.Self)
	c.expect(e.Span, record, node.Type)
	if d.Private {
		fail(e.Span, "Cannot create values of the private type %s", show(record))
	}
	result.Decl, result.Fields = d, make([]typed.Expr, len(d.Fields))
	var missing []string
	for i, f := range d.Fields {
		if places[i] == 0 {
			missing = append(missing, f.Name)
		} else {
			result.Fields[i] = c.fieldValue(e.Fields[places[i]-1].Expr, f, record)
		}
	}
	if e.With != nil {
		c.keepFields(result, withType, record)
	} else if missing != nil {
		fail(e.Span, "Some record fields are undefined: %s", strings.Join(missing, " "))
	}
	return result
}

// keepFields relates a copy's type to its original's: they differ at most in the fields that are replaced.
func (c *checker) keepFields(e *typed.Record, withType, record *types.Type) {
	original := c.Instance(e.Decl.Self)
	c.expect(e.With.Base().Span, withType, original)
	for i, f := range e.Decl.Fields {
		if e.Fields[i] == nil {
			c.expect(e.Span, fieldType(f, original), fieldType(f, record))
		}
	}
}

func (c *checker) fieldValue(e ast.Expr, f *types.Field, record *types.Type) typed.Expr {
	return c.polymorphic("field value", e, fieldType(f, record))
}

// aMethod is evaluated at each call, so the value restriction leaves it alone.
const aMethod = "method"

// polymorphic checks that e has the type t, which may be a Poly.
func (c *checker) polymorphic(what string, e ast.Expr, t *types.Type) typed.Expr {
	if t.Repr().Kind != types.Poly {
		return c.argument(e, t)
	}
	outer := c.Enter()
	instance := c.Open(t)
	result := c.argument(e, instance)
	c.Leave(outer)
	if what != aMethod {
		c.restrictValue(result, instance)
	}
	c.requireGeneral(what, e, instance, t)
	return result
}

// requireGeneral generalises the type that e was found to have, and checks that it is as general as t.
func (c *checker) requireGeneral(what string, e ast.Expr, instance, t *types.Type) {
	if c.Generalize(instance); !c.Matches(instance, types.Scheme(t)) {
		var p types.Printer
		words := phrasing{"This " + what + " has type", "which is less general than"}
		want := p.Type(t)
		fail(e.Base().Span, "%s", words.join(p.Type(instance), want))
	}
}

// access types a record and chooses its field. It returns an instance of the field's owner.
func (c *checker) access(e ast.Expr, name *ast.Path, use types.Use) (typed.Expr, *types.Field, *types.Type) {
	operand, t := c.recordOperand(e)
	f := c.field(name, fieldChoice{expected: t, in: "expression"}, nil)
	c.usesField(name, f, use)
	record := c.Instance(f.Owner.Self)
	c.expect(e.Base().Span, t, record)
	return operand, f, record
}

func (c *checker) getField(e *ast.GetField, node typed.Node) typed.Expr {
	operand, f, record := c.access(e.Record, e.Field, types.Read)
	c.expect(e.Span, c.Open(fieldType(f, record)), node.Type)
	return &typed.GetField{Node: node, Record: operand, Field: f}
}

func (c *checker) setField(e *ast.SetField, node typed.Node) typed.Expr {
	operand, f, record := c.access(e.Record, e.Field, types.Written)
	if f.Owner.Private {
		fail(e.Field.Span, "Cannot assign field %s of the private type %s", f.Name, show(record))
	}
	value := c.fieldValue(e.Value, f, record)
	if !f.Mutable {
		fail(e.Span, "The record field %s is not mutable", f.Name)
	}
	c.expect(e.Span, c.builtin(types.Unit), node.Type)
	return &typed.SetField{Node: node, Record: operand, Field: f, Value: value}
}
