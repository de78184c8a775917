package translate

import (
	"rules_ml/compiler/internal/front/shape"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// builtin says how to translate one of OCaml's primitives.
type builtin struct {
	arity  int
	expand func(operation) *term.Term
	// forwards, if set, tells whether the operands are evaluated from the first to
	// the last. ocamlopt does that for a few of the primitives that it expands inline.
	forwards func(operation) bool
}

// operation is a primitive with its operands, and a scope for what must come before it.
type operation struct {
	primitive
	*scope
	args []*term.Term
}

func unary(expand func(operation) *term.Term) builtin { return builtin{arity: 1, expand: expand} }

// control is for a primitive that decides by itself when its operands are evaluated.
func control(expand func(a, b *term.Term) *term.Term) builtin {
	return forwards(builtin{arity: 2, expand: func(u operation) *term.Term { return expand(u.args[0], u.args[1]) }})
}

func forwards(b builtin) builtin {
	b.forwards = func(operation) bool { return true }
	return b
}

func indexed(p prim.Prim, n int) builtin {
	return builtin{arity: p.Info().Arity, expand: func(u operation) *term.Term { return term.NewIndexed(p, n, u.args...) }}
}

func direct(p prim.Prim) builtin { return indexed(p, 0) }

func onArray(p prim.Prim) builtin {
	return builtin{arity: p.Info().Arity, expand: func(u operation) *term.Term {
		return term.NewIndexed(p, int(shape.ArrayKind(u.parameter(0))), u.args...)
	}}
}

func comparison(p prim.Prim) builtin {
	class := func(u operation) types.Class {
		if operand := u.parameter(0); operand != nil {
			return types.Classify(operand)
		}
		return types.AnyClass
	}
	return builtin{
		arity: 2,
		expand: func(u operation) *term.Term {
			args := unmarked(u.args)
			return shape.Comparison(p, class(u), u.t.WordBits, args[0], args[1])
		},
		forwards: func(u operation) bool { return p == prim.Compare && shape.InRegister(class(u), u.t.WordBits) },
	}
}

// field reads a tuple's part, which never changes, or a record's, which may.
func field(i int) builtin {
	return unary(func(u operation) *term.Term {
		if whole := u.parameter(0); whole != nil && types.Representation(whole).Kind == types.Tuple {
			return term.NewIndexed(prim.Field, i, u.args[0])
		}
		return term.NewIndexed(prim.MutableField, i, u.args[0])
	})
}

func overflowing(p prim.Prim) builtin {
	return builtin{arity: p.Info().Arity, expand: func(u operation) *term.Term { return u.arithmetic(p, u.args...) }}
}

func byOne(p prim.Prim) builtin {
	return unary(func(u operation) *term.Term { return u.arithmetic(p, u.args[0], term.NewInt(1)) })
}

func stepRef(p prim.Prim) builtin {
	return unary(func(u operation) *term.Term {
		cell := u.hold(u.args[0])
		return term.NewIndexed(prim.SetIntField, 0, cell.term(), u.arithmetic(p, term.NewIndexed(prim.MutableField, 0, cell.term()), term.NewInt(1)))
	})
}

var identity = unary(func(u operation) *term.Term { return u.args[0] })

var makeRef = unary(func(u operation) *term.Term { return &term.Term{Op: term.Block, Mutable: true, Args: u.args} })

// builtins are the primitives that a program may declare external, under OCaml's names.
var builtins = withBoxedIntegers(map[string]builtin{
	"%identity": identity, "%bytes_to_string": identity, "%bytes_of_string": identity,
	"%opaque": direct(prim.Opaque),
	"%ignore": unary(func(u operation) *term.Term { return term.NewSeq(u.args[0], term.NewInt(0)) }),
	"%raise":  direct(prim.Raise), "%reraise": direct(prim.Raise), "%raise_notrace": direct(prim.Raise),

	"%sequand":  control(func(a, b *term.Term) *term.Term { return term.NewIf(a, b, term.NewBool(false)) }),
	"%sequor":   control(func(a, b *term.Term) *term.Term { return term.NewIf(a, term.NewBool(true), b) }),
	"%apply":    control(func(f, x *term.Term) *term.Term { return term.NewApply(f, x) }),
	"%revapply": control(func(x, f *term.Term) *term.Term { return term.NewApply(f, x) }),
	"%boolnot":  direct(prim.Not),

	"%field0": field(0), "%field1": field(1), "%incr": stepRef(prim.Add), "%decr": stepRef(prim.Sub),
	"%setfield0": {arity: 2, expand: func(u operation) *term.Term { return term.NewPrim(shape.Store(u.parameter(1)), u.args...) }},
	"%makeblock": makeRef, "%makemutable": makeRef,
	"%lazy_force": unary(func(u operation) *term.Term { return u.t.Force(u.variable(u.args[0])) }),

	"%eq": direct(prim.Eq), "%noteq": direct(prim.Ne), "%compare": comparison(prim.Compare),
	"%equal": comparison(prim.Equal), "%notequal": comparison(prim.NotEqual),
	"%lessthan": comparison(prim.LessThan), "%lessequal": comparison(prim.LessEqual),
	"%greaterthan": comparison(prim.GreaterThan), "%greaterequal": comparison(prim.GreaterEqual),
	"%ltint": direct(prim.Lt), "%leint": direct(prim.Le), "%gtint": direct(prim.Gt), "%geint": direct(prim.Ge),

	"%negint": overflowing(prim.Neg), "%succint": byOne(prim.Add), "%predint": byOne(prim.Sub),
	"%addint": overflowing(prim.Add), "%subint": overflowing(prim.Sub), "%mulint": overflowing(prim.Mul),
	"%divint": overflowing(prim.Div), "%modint": direct(prim.Mod),
	"%andint": direct(prim.And), "%orint": direct(prim.Or), "%xorint": direct(prim.Xor),
	"%lslint": overflowing(prim.ShiftLeft), "%lsrint": direct(prim.ShiftRight), "%asrint": direct(prim.ShiftRightSigned),

	"%negfloat": direct(prim.FloatNeg), "%absfloat": direct(prim.FloatAbs),
	"%addfloat": direct(prim.FloatAdd), "%subfloat": direct(prim.FloatSub),
	"%mulfloat": direct(prim.FloatMul), "%divfloat": direct(prim.FloatDiv),
	"%eqfloat": direct(prim.FloatEq), "%noteqfloat": direct(prim.FloatNe), "%ltfloat": direct(prim.FloatLt),
	"%lefloat": direct(prim.FloatLe), "%gtfloat": direct(prim.FloatGt), "%gefloat": direct(prim.FloatGe),
	"%floatofint": direct(prim.FloatOfInt), "%intoffloat": direct(prim.IntOfFloat),

	"%string_length": direct(prim.StringLength), "%bytes_length": direct(prim.StringLength),
	"%string_safe_get": forwards(direct(prim.StringGet)), "%bytes_safe_get": forwards(direct(prim.StringGet)),
	"%string_safe_set": forwards(direct(prim.StringSet)), "%bytes_safe_set": forwards(direct(prim.StringSet)),
	"%string_unsafe_get": direct(prim.StringUnsafeGet), "%bytes_unsafe_get": direct(prim.StringUnsafeGet),
	"%string_unsafe_set": direct(prim.StringUnsafeSet), "%bytes_unsafe_set": direct(prim.StringUnsafeSet),

	"%array_length":   onArray(prim.ArrayLength),
	"%array_safe_get": onArray(prim.ArrayGet), "%array_unsafe_get": onArray(prim.ArrayUnsafeGet),
	"%array_safe_set": onArray(prim.ArraySet), "%array_unsafe_set": onArray(prim.ArrayUnsafeSet),

	"%floatarray_length":     indexed(prim.ArrayLength, int(prim.FloatArray)),
	"%floatarray_safe_get":   indexed(prim.ArrayGet, int(prim.FloatArray)),
	"%floatarray_safe_set":   indexed(prim.ArraySet, int(prim.FloatArray)),
	"%floatarray_unsafe_get": indexed(prim.ArrayUnsafeGet, int(prim.FloatArray)),
	"%floatarray_unsafe_set": indexed(prim.ArrayUnsafeSet, int(prim.FloatArray)),

	"%obj_is_int": direct(prim.IsInt), "%obj_size": direct(prim.ArrayLength),
	"%obj_field": direct(prim.ArrayUnsafeGet), "%obj_set_field": direct(prim.ArrayUnsafeSet),
})
