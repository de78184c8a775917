package interp

import (
	"fmt"
	"math"

	"rules_ml/compiler/internal/layout"
)

// value is an ML value: the immediate n if o is nil. A float or a boxed
// integer has its bits in n, and one of the markers below in o.
type value struct {
	n int64
	o *object
}

// object is a block, tagged as in package layout.
type object struct {
	tag int
	// fields holds a closure's captured values, and a flat array's floats. A
	// partial application has the closure and then the arguments so far.
	fields []value
	// bytes holds a string, or what waits in an output buffer.
	bytes []byte
	// code is nil in a partial application.
	code *function
}

// Markers are compared by address, and never written.
var (
	floatMarker = &object{tag: layout.DoubleTag}
	int32Marker = &object{tag: layout.BoxedIntTag}
	int64Marker = &object{tag: layout.BoxedIntTag}
	// These two are for the results of prim.BoxedNative.
	native32Marker = &object{tag: layout.BoxedIntTag}
	native64Marker = &object{tag: layout.BoxedIntTag}
	// lostMarker fills a variable that was no root.
	lostMarker = &object{tag: layout.AbstractTag}
	// raisedMarker is the result of a primitive that raised machine.exception.
	raisedMarker = &object{tag: layout.AbstractTag}
)

var unit value

func ofInt(n int) value       { return value{n: int64(n)} }
func ofFloat(f float64) value { return value{int64(math.Float64bits(f)), floatMarker} }
func ofBytes(b []byte) value  { return value{o: &object{tag: layout.StringTag, bytes: b}} }
func ofString(s string) value { return ofBytes([]byte(s)) }

func ofBool(b bool) value {
	if b {
		return value{n: 1}
	}
	return value{}
}

func ofBoxed(width int, n int64) value {
	if width == 32 {
		return value{int64(int32(n)), int32Marker}
	}
	return value{n, int64Marker}
}

func ofFields(tag int, fields ...value) value { return value{o: &object{tag: tag, fields: fields}} }

// newObject makes a block of units; a small one in a single Go allocation.
func newObject(tag, size int) *object {
	if size > 2 {
		return &object{tag: tag, fields: make([]value, size)}
	}
	small := &struct {
		object
		room [2]value
	}{}
	small.tag, small.fields = tag, small.room[:size:size]
	return &small.object
}

func (v value) isFloat() bool { return v.o == floatMarker }

// isNumber reports whether v is a float or a boxed integer.
func (v value) isNumber() bool { return v.o == floatMarker || v.width() != 0 }

// width gives the bits of a boxed integer, and 0 for any other value.
func (v value) width() int {
	switch v.o {
	case int32Marker, native32Marker:
		return 32
	case int64Marker, native64Marker:
		return 64
	default:
		return 0
	}
}

func (v value) mismatch(wanted string) stuckReason { return stuck("%s where %s is needed", v, wanted) }

func (v value) int64() int64 {
	if v.o != nil {
		panic(v.mismatch("an int"))
	}
	return v.n
}

func (v value) int() int { return int(v.int64()) }

func (v value) bool() bool {
	if v.o != nil || v.n&^1 != 0 {
		panic(v.mismatch("a boolean"))
	}
	return v.n != 0
}

func (v value) float() float64 {
	if !v.isFloat() {
		panic(v.mismatch("a float"))
	}
	return math.Float64frombits(uint64(v.n))
}

func (v value) boxed(width int) int64 {
	if v.width() != width {
		panic(v.mismatch(fmt.Sprintf("an int%d", width)))
	}
	return v.n
}

func (v value) bytes() []byte { return v.tagged(layout.StringTag, "a string").bytes }

// slice returns length bytes of the string v, from offset.
func (v value) slice(offset, length value) []byte {
	b := v.bytes()
	return b[offset.int() : offset.int()+length.int() : len(b)]
}

func (v value) tagged(tag int, what string) *object {
	if v.o == nil || v.o.tag != tag {
		panic(v.mismatch(what))
	}
	return v.o
}

// block returns an object that has an identity.
func (v value) block() *object {
	if v.o == nil || v.isNumber() {
		panic(v.mismatch("a block"))
	}
	return v.o
}

// scanned returns the fields of a block that holds ML values.
func (v value) scanned() []value {
	if v.o == nil || v.o.tag >= layout.AbstractTag {
		panic(v.mismatch("a block of values"))
	}
	return v.o.fields
}

// constructor returns the number of the constructor that made o.
func (o *object) constructor() int {
	if o.tag == layout.WideTag {
		return o.fields[len(o.fields)-1].int()
	}
	return o.tag
}

func (v value) String() string {
	switch {
	case v.o == nil:
		return fmt.Sprintf("the int %d", v.n)
	case v.isFloat():
		return fmt.Sprintf("the float %g", v.float())
	case v.isNumber():
		return fmt.Sprintf("the boxed integer %d", v.n)
	case v.o.tag == layout.StringTag:
		return fmt.Sprintf("the string %.40q", v.o.bytes)
	case v.o.tag == layout.ClosureTag:
		return "a closure"
	case v.o.tag == layout.ExceptionTag && len(v.o.fields) == 2 && v.o.fields[0].o != nil:
		return "the exception " + string(v.o.fields[0].o.bytes)
	default:
		return fmt.Sprintf("a block of tag %d and size %d", v.o.tag, len(v.o.fields))
	}
}
