// Package layout states how ML values lie in memory, and the names by which
// compiled code and the runtime find each other. docs/runtime.md draws it.
package layout

import (
	"fmt"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
)

// Machine holds the facts of a target that the passes above the back end need.
type Machine struct {
	WordBytes int
	BigEndian bool
	// ScaledIndex says that one access can add a base, a small multiple of an index, and an offset.
	ScaledIndex bool
}

// WordBits is the width of a word. An ML int has one bit less.
func (m Machine) WordBits() int { return 8 * m.WordBytes }

// A header is the word before a block's first field: the size in words, two
// bits for the collector, and the tag in the low byte.
const (
	TagBits   = 8
	SizeShift = 10
)

// Tags. Those from LazyTag up are OCaml's where OCaml has them.
const (
	// WideTag marks a constructor whose number is WideTag or more. The number
	// is an int in one more field, after the arguments.
	WideTag        = 245
	LazyTag        = 246 // not yet forced: field 0 is the thunk
	ClosureTag     = 247 // field 0 points to the entry table; the captured variables follow
	ExceptionTag   = 248 // a constructor of an extensible type: its name and identifier
	ViewTag        = 249 // a bigarray: the library's View.t, whose field 0 is its store
	ForwardTag     = 250 // forced: field 0 is the value
	AbstractTag    = 251 // the collector scans no block from this tag up
	StringTag      = 252 // padded with zeros; the last byte is the padding's length less one
	DoubleTag      = 253
	DoubleArrayTag = 254
	BoxedIntTag    = 255 // a word that holds the width, 32 or 64, then the integer in the machine's byte order; or a greater integer, as runtime/integers draws it
)

// MaxApply is the greatest number of arguments in a call of an unknown
// function, and so the length of an entry table: entry k-1 is the code that
// takes k arguments and then the closure.
const MaxApply = 6

// ApplySymbol names the code that gives a closure of some arity another number
// of arguments.
func ApplySymbol(arity, given int) string {
	return naming.Member(naming.Apply, fmt.Sprintf("%d_to_%d", given, arity))
}

// HeapSlack is how many words are free below the allocation pointer whenever it
// is not below the limit. A small allocation thus tests the pointer as it is.
const HeapSlack = 16

// MaxInlineWords bounds what compiled code asks of ReserveSymbol at once, but under --proved.
const MaxInlineWords = 256

// The symbols that join compiled code to the runtime.
const (
	// MainSymbol is the program: a function with no argument, which never returns.
	MainSymbol = "ml_main"
	// ReserveSymbol (bytes) may collect, and returns with that many bytes free below %hp.
	ReserveSymbol = "gc_reserve"
	// RememberedSymbol is a word that points to the first free entry of the
	// remembered set, and the word after it to the set's end. Whoever fills the
	// last entry calls RememberedFullSymbol, which never collects.
	RememberedSymbol     = "gc_remembered"
	RememberedFullSymbol = "gc_remembered_full"
	// SetFieldSymbol(address, value) stores through the write barrier, and never collects.
	SetFieldSymbol = "gc_set_field"
	// RootFramesSymbol is a word that points to the newest root frame: the
	// address of the frame before it, a count, and that many roots.
	RootFramesSymbol = "gc_root_frames"
	// KeptSymbol is a word that nothing reads. A store there keeps the value alive up to that point.
	KeptSymbol = "gc_kept"
	// BoundErrorSymbol is the value Invalid_argument "index out of bounds".
	BoundErrorSymbol = "ml_bound_error"
	// DivModSymbol (high, low, high, low) returns the signed 64-bit quotient and
	// remainder as (high, low, high, low), where words have 32 bits. The divisor
	// is not zero.
	DivModSymbol = "int64_divmod"
)

const runtimePrefix = "ml_"

// ExceptionSymbol names the block of a constructor of prim.Exceptions.
func ExceptionSymbol(name string) string { return runtimePrefix + "exn_" + name }

// PrimitiveSymbol names the function of a primitive in the runtime.
func PrimitiveSymbol(name string) string { return runtimePrefix + name }

// PrimitiveName undoes PrimitiveSymbol. It gives "" for a symbol that is not the runtime's.
func PrimitiveName(symbol string) string {
	if name, found := strings.CutPrefix(symbol, runtimePrefix); found {
		return name
	}
	return ""
}
