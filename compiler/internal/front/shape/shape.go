// Package shape picks the primitives that suit what a type says of its values' layout.
//
//	(a : string) = b   ⇒   string_equal(a, b)
//
// A type is believed only for a value that an operation looks into or stores, and
// only as far as ocamlopt believes it, so a cast that is safe there is safe here.
// Boxed alone speaks of values that may merely pass by; see term.Unit.Casts.
package shape

import (
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// FieldAccess gives the primitive that reads f, and the field's place in its block.
func FieldAccess(f *types.Field) (read prim.Prim, place int) {
	place = f.Index
	if c := f.Owner.Inline; c != nil && c.Owner == nil {
		place++ // after the extension's constructor
	}
	switch {
	case f.Owner.Float:
		return prim.FloatField, place
	case f.Mutable:
		return prim.MutableField, place
	default:
		return prim.Field, place
	}
}

// Store gives the primitive that writes a value of type t to a field.
func Store(t *types.Type) prim.Prim {
	if t != nil && types.Classify(t) == types.ImmediateClass {
		return prim.SetIntField
	}
	return prim.SetField
}

// ArrayKind tells what is known of the elements of the array type t.
func ArrayKind(t *types.Type) prim.ArrayKind {
	if t == nil {
		return prim.AnyArray
	}
	switch types.ElementClass(t) {
	case types.AnyClass:
		return prim.AnyArray
	case types.ImmediateClass:
		return prim.IntArray
	case types.FloatClass:
		return prim.FloatArray
	default:
		return prim.PointerArray
	}
}

// Boxed gives the raw kind of what a value of type t holds, or prim.Value.
func Boxed(t *types.Type, wordBits int) prim.Kind {
	switch class := types.Classify(t); class {
	case types.FloatClass:
		return prim.Float
	case types.Int32Class, types.Int64Class, types.NativeintClass:
		return prim.BoxedKind(width(class, wordBits))
	default:
		return prim.Value
	}
}

// InRegister reports whether the values of a class are numbers that one register can hold.
func InRegister(class types.Class, wordBits int) bool {
	switch class {
	case types.ImmediateClass, types.FloatClass, types.Int32Class, types.Int64Class, types.NativeintClass:
		return width(class, wordBits) <= wordBits
	default:
		return false
	}
}

func width(class types.Class, wordBits int) int {
	switch class {
	case types.Int32Class:
		return 32
	case types.Int64Class:
		return 64
	default:
		return wordBits
	}
}

// ConstClass gives the class of a literal.
func ConstClass(c prim.Const) types.Class {
	switch c.Kind {
	case prim.IntConst:
		return types.ImmediateClass
	case prim.FloatConst:
		return types.FloatClass
	case prim.Int32Const:
		return types.Int32Class
	case prim.Int64Const:
		return types.Int64Class
	case prim.StringConst:
		return types.StringClass
	default:
		return types.NotFloatClass
	}
}

// onFloats gives the comparison of floats that does what one of ints does.
var onFloats = map[prim.Prim]prim.Prim{
	prim.IntCompare: prim.FloatCompare, prim.Eq: prim.FloatEq, prim.Ne: prim.FloatNe,
	prim.Lt: prim.FloatLt, prim.Le: prim.FloatLe, prim.Gt: prim.FloatGt, prim.Ge: prim.FloatGe,
}

// Comparison applies the polymorphic comparison p to two values of a class. Whatever
// the class, only the same immediate is equal to a constant one.
func Comparison(p prim.Prim, class types.Class, wordBits int, a, b *term.Term) *term.Term {
	_, constantA := a.IsInt()
	_, constantB := b.IsInt()
	onInts := p.Info().OrdersAs
	if p.Info().Equality && (constantA || constantB || isConstant(a) || isConstant(b)) {
		class = types.ImmediateClass
	}
	var order *term.Term
	switch class {
	case types.ImmediateClass:
		return term.NewPrim(onInts, a, b)
	case types.FloatClass:
		return term.NewPrim(onFloats[onInts], a, b)
	case types.StringClass:
		switch p {
		case prim.Equal:
			return term.NewPrim(prim.StringEqual, a, b)
		case prim.NotEqual:
			return term.NewPrim(prim.Not, term.NewPrim(prim.StringEqual, a, b))
		}
		order = term.NewPrim(prim.StringCompare, a, b)
	case types.Int32Class, types.Int64Class, types.NativeintClass:
		order = term.NewIndexed(prim.BoxedCompare, width(class, wordBits), a, b)
	default:
		return term.NewPrim(p, a, b)
	}
	if p == prim.Compare {
		return order
	}
	return term.NewPrim(onInts, order, term.NewInt(0))
}

func isConstant(t *term.Term) bool { return t.Op == term.Construct && len(t.Args) == 0 }
