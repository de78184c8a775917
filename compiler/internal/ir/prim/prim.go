// Package prim defines the primitive operations and the constants that all the
// functional IRs share.
//
// A primitive is always applied to all its operands. Some also take an
// immediate, written [N] below, which the term that applies them carries.
//
// All that a pass may assume of a primitive stands in its row of table.go.
// What a row does not say has the safe answer: the primitive is a call that may
// do anything, keep its operands and give any value.
package prim

// Prim names a primitive. Files store it by name, so the order here is free.
type Prim uint8

// Operations on immediates: ints, chars, booleans and constant constructors.
const (
	Invalid Prim = iota
	Add
	Sub
	Mul
	Div // raises Division_by_zero
	Mod // raises Division_by_zero
	Neg
	And
	Or
	Xor
	ShiftLeft
	ShiftRight // fills with zeros
	ShiftRightSigned
	Not
	Eq // physical equality, on any values
	Ne
	Lt
	Le
	Gt
	Ge
	IntCompare // -1, 0 or 1
	IsInt
	Opaque // the identity, which no pass may see through
	Raise
	WordBits // (unit): 32 or 64
	BigEndian

	FloatAdd
	FloatSub
	FloatMul
	FloatDiv
	FloatNeg
	FloatAbs
	FloatSqrt
	FloatEq
	FloatNe
	FloatLt
	FloatLe
	FloatGt
	FloatGe
	FloatCompare // as compare: nan equals itself and is below all else
	FloatOfInt
	IntOfFloat
	FloatOfBits // from an int64
	BitsOfFloat

	// Boxed integers. [N] is the width, 32 or 64. A shift's count is an int.
	BoxedAdd
	BoxedSub
	BoxedMul
	BoxedDiv // raises Division_by_zero
	BoxedMod // raises Division_by_zero
	BoxedAnd
	BoxedOr
	BoxedXor
	BoxedShiftLeft
	BoxedShiftRight
	BoxedShiftRightSigned
	BoxedCompare
	BoxedOfInt
	IntOfBoxed
	Int64OfInt32
	Int32OfInt64

	// Blocks. [N] is the index of the field.
	Field // of a field that never changes
	MutableField
	SetField
	SetYoungField // of a block that is likely to be new, which its write barrier tests first
	SetIntField   // of a value known to be immediate, so with no write barrier
	MakeFloats    // a flat record of floats, of any number of operands
	FloatField
	SetFloatField
	MakeLazy // (thunk or value): a lazy value; [N] is layout.LazyTag or layout.ForwardTag
	Captured // [N] (closure): its Nth captured variable
	Tag      // (block)
	SetTag   // (block, tag)
	Size     // (block), in words

	// Arrays. [N] is an ArrayKind.
	MakeArray // of any number of operands
	ArrayLength
	ArrayGet // raises Invalid_argument "index out of bounds"
	ArraySet
	ArrayUnsafeGet
	ArrayUnsafeSet

	// Strings and bytes, which have one representation.
	StringLength
	StringGet
	StringSet
	StringUnsafeGet
	StringUnsafeSet

	// Bigarrays, on (view, offset in bytes) and then what to store. They reach the store in the view's
	// field 0 themselves, so that the view keeps it alive. No offset is checked.
	ViewGet8 // unsigned, like the next
	ViewGet16
	ViewGetBoxed // [N] is the width
	ViewGetFloat
	ViewSet8
	ViewSet16
	ViewSetBoxed
	ViewSetFloat

	// Box makes a heap value of a raw float, int32 or int64. [N] is its Kind.
	// It appears from Mon on, and means the identity.
	Box

	firstRuntime
)

// Valid reports whether p is a primitive.
func (p Prim) Valid() bool { return p > Invalid && p < count }

func (p Prim) String() string { return table[p].Name }

// ByName finds a primitive.
func ByName(name string) (Prim, bool) {
	p, ok := byName[name]
	return p, ok
}

// All lists the primitives.
func All() []Prim {
	all := make([]Prim, 0, len(table))
	for p := Invalid + 1; int(p) < len(table); p++ {
		all = append(all, p)
	}
	return all
}

var byName = func() map[string]Prim {
	m := make(map[string]Prim, len(table))
	for _, p := range All() {
		m[p.String()] = p
	}
	return m
}()
