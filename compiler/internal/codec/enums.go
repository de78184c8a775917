package codec

import (
	"slices"
	"strings"
	"sync"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pb"
	"rules_ml/compiler/internal/wire"
)

// enum gives the Go value for each number of one of the schemas' enums, so that Go's own order is free.
type enum[T comparable] []T

// number returns -1, which no reader takes, for a value that the schema lacks.
func (e enum[T]) number(value T) int { return slices.Index(e, value) }

func (e enum[T]) write(w *wire.Writer, f wire.Field, value T) { w.Int(f, e.number(value)) }

func (e enum[T]) read(r *wire.Reader, f wire.Field) T { return at(r, e, r.Int(f)) }

func (e enum[T]) writeList(w *wire.Writer, f wire.Field, values []T) {
	w.Packed(f, len(values), func(i int) int { return e.number(values[i]) })
}

func (e enum[T]) readList(r *wire.Reader, f wire.Field) (values []T) {
	for _, number := range r.Packed(f, nil) {
		values = append(values, at(r, e, number))
	}
	return values
}

var kinds = enum[prim.Kind]{
	pb.Kind_KIND_VALUE: prim.Value, pb.Kind_KIND_IMMEDIATE: prim.Immediate, pb.Kind_KIND_FLOAT: prim.Float,
	pb.Kind_KIND_INT32: prim.Int32, pb.Kind_KIND_INT64: prim.Int64,
}

var inlinings = enum[term.Inlining]{
	pb.Inlining_INLINING_FREE: term.InlineFreely, pb.Inlining_INLINING_ALWAYS: term.InlineAlways, pb.Inlining_INLINING_NEVER: term.InlineNever,
}

var arrayKinds = enum[prim.ArrayKind]{
	pb.ArrayKind_ARRAY_KIND_ANY: prim.AnyArray, pb.ArrayKind_ARRAY_KIND_POINTER: prim.PointerArray,
	pb.ArrayKind_ARRAY_KIND_INT: prim.IntArray, pb.ArrayKind_ARRAY_KIND_FLOAT: prim.FloatArray,
}

// The order of the predefined exceptions is not free: it gives them their identifiers.
var exceptions = enum[string](prim.Exceptions[:])

// primitiveTable pairs the primitives with the schema's, by name.
type primitiveTable struct {
	byNumber []prim.Prim
	// numbers holds 0 for a primitive that the schema lacks.
	numbers [256]int
}

var primitives = sync.OnceValue(func() *primitiveTable {
	table := &primitiveTable{byNumber: make([]prim.Prim, len(pb.Primitive_name))}
	for _, p := range prim.All() {
		if number := pb.Primitive_value["PRIMITIVE_"+strings.ToUpper(p.String())]; number != 0 {
			table.byNumber[number], table.numbers[p] = p, int(number)
		}
	}
	return table
})

// The fields of Operation.immediate.
const (
	fieldImmediate wire.Field = 3 + iota
	widthImmediate
	arrayImmediate
	kindImmediate
	tagImmediate
	kindsImmediate
)

// immediates gives the field for each sort of immediate.
var immediates = [...]wire.Field{
	prim.NoImm: 0, prim.ImmIndex: fieldImmediate, prim.ImmWidth: widthImmediate,
	prim.ImmArrayKind: arrayImmediate, prim.ImmKind: kindImmediate, prim.ImmLazyTag: tagImmediate, prim.ImmKinds: kindsImmediate,
}

var types = enum[cminor.Type]{pb.Cminor_TYPE_WORD: cminor.Word, pb.Cminor_TYPE_FLOAT: cminor.Float}

var sections = enum[cminor.Section]{
	pb.Cminor_SECTION_CONSTANT: cminor.Constant, pb.Cminor_SECTION_MUTABLE: cminor.Mutable, pb.Cminor_SECTION_ROOTS: cminor.Roots,
}

var registers = enum[cminor.Register]{
	pb.Cminor_REGISTER_HEAP_POINTER: cminor.HeapPointer, pb.Cminor_REGISTER_HEAP_LIMIT: cminor.HeapLimit,
	pb.Cminor_REGISTER_YOUNG_START: cminor.YoungStart, pb.Cminor_REGISTER_YOUNG_SIZE: cminor.YoungSize,
}

var chunks = enum[cminor.Chunk]{
	pb.Cminor_CHUNK_WORD: cminor.WordChunk, pb.Cminor_CHUNK_UINT8: cminor.Uint8, pb.Cminor_CHUNK_UINT16: cminor.Uint16,
	pb.Cminor_CHUNK_INT32: cminor.Int32, pb.Cminor_CHUNK_FLOAT64: cminor.Float64,
}

var promises = enum[cminor.Promise]{
	pb.Cminor_PROMISE_NONE: cminor.NoPromise, pb.Cminor_PROMISE_STEADY: cminor.Steady, pb.Cminor_PROMISE_STEADY_SCALAR: cminor.SteadyScalar,
}

var operators = enum[cminor.Op]{
	pb.Cminor_OPERATOR_RETURN_ADDRESS:     cminor.ReturnAddress,
	pb.Cminor_OPERATOR_CALLER_STACK:       cminor.CallerStack,
	pb.Cminor_OPERATOR_HANDLER_STACK:      cminor.HandlerStack,
	pb.Cminor_OPERATOR_ADD:                cminor.Add,
	pb.Cminor_OPERATOR_SUB:                cminor.Sub,
	pb.Cminor_OPERATOR_MUL:                cminor.Mul,
	pb.Cminor_OPERATOR_MUL_HIGH_UNSIGNED:  cminor.MulHighUnsigned,
	pb.Cminor_OPERATOR_DIV:                cminor.Div,
	pb.Cminor_OPERATOR_MOD:                cminor.Mod,
	pb.Cminor_OPERATOR_DIV_UNSIGNED:       cminor.DivUnsigned,
	pb.Cminor_OPERATOR_MOD_UNSIGNED:       cminor.ModUnsigned,
	pb.Cminor_OPERATOR_AND:                cminor.And,
	pb.Cminor_OPERATOR_OR:                 cminor.Or,
	pb.Cminor_OPERATOR_XOR:                cminor.Xor,
	pb.Cminor_OPERATOR_SHIFT_LEFT:         cminor.ShiftLeft,
	pb.Cminor_OPERATOR_SHIFT_RIGHT:        cminor.ShiftRight,
	pb.Cminor_OPERATOR_SHIFT_RIGHT_SIGNED: cminor.ShiftRightSigned,
	pb.Cminor_OPERATOR_EQ:                 cminor.Eq,
	pb.Cminor_OPERATOR_NE:                 cminor.Ne,
	pb.Cminor_OPERATOR_LT:                 cminor.Lt,
	pb.Cminor_OPERATOR_LE:                 cminor.Le,
	pb.Cminor_OPERATOR_GT:                 cminor.Gt,
	pb.Cminor_OPERATOR_GE:                 cminor.Ge,
	pb.Cminor_OPERATOR_LT_UNSIGNED:        cminor.LtUnsigned,
	pb.Cminor_OPERATOR_LE_UNSIGNED:        cminor.LeUnsigned,
	pb.Cminor_OPERATOR_GT_UNSIGNED:        cminor.GtUnsigned,
	pb.Cminor_OPERATOR_GE_UNSIGNED:        cminor.GeUnsigned,
	pb.Cminor_OPERATOR_FLOAT_ADD:          cminor.FloatAdd,
	pb.Cminor_OPERATOR_FLOAT_SUB:          cminor.FloatSub,
	pb.Cminor_OPERATOR_FLOAT_MUL:          cminor.FloatMul,
	pb.Cminor_OPERATOR_FLOAT_DIV:          cminor.FloatDiv,
	pb.Cminor_OPERATOR_FLOAT_NEG:          cminor.FloatNeg,
	pb.Cminor_OPERATOR_FLOAT_ABS:          cminor.FloatAbs,
	pb.Cminor_OPERATOR_FLOAT_SQRT:         cminor.FloatSqrt,
	pb.Cminor_OPERATOR_FLOAT_EQ:           cminor.FloatEq,
	pb.Cminor_OPERATOR_FLOAT_LT:           cminor.FloatLt,
	pb.Cminor_OPERATOR_FLOAT_LE:           cminor.FloatLe,
	pb.Cminor_OPERATOR_FLOAT_GT:           cminor.FloatGt,
	pb.Cminor_OPERATOR_FLOAT_GE:           cminor.FloatGe,
	pb.Cminor_OPERATOR_FLOAT_NE:           cminor.FloatNe,
	pb.Cminor_OPERATOR_FLOAT_OF_WORD:      cminor.FloatOfWord,
	pb.Cminor_OPERATOR_WORD_OF_FLOAT:      cminor.WordOfFloat,
	pb.Cminor_OPERATOR_LEADING_ZEROS:      cminor.LeadingZeros,
	pb.Cminor_OPERATOR_TRAILING_ZEROS:     cminor.TrailingZeros,
}
