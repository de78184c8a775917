package interp

import (
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// Value is an ML value, as a machine outside this package holds it. The zero Value is ().
type Value = value

// Host lends the values, the primitives and the world of a Config to a machine
// that has its own control, as the CAM has. Its methods, and those of a Value,
// end the run with a StuckError if an operand has the wrong shape.
type Host struct{ m *machine }

// RunHosted calls run, and returns the exit code of the program that it ran.
func RunHosted(config Config, run func(Host)) (exit int, err error) {
	m := newMachine(chain.Eml, nil, config)
	defer m.system.End()
	err = m.guard(func() { run(Host{m}) })
	return m.exit, err
}

// Stop ends the run with an error.
func (Host) Stop(err error) { panic(halt{err}) }

// Burn counts a call, or a turn of a loop, against Config.Fuel.
func (h Host) Burn() { h.m.burn() }

// Overflow gives Stack_overflow, if a stack of that size is more than Config.StackBytes.
func (h Host) Overflow(stackBytes int64) (exception Value, overflows bool) {
	if stackBytes <= h.m.stackBytes {
		return unit, false
	}
	return h.m.exceptions["Stack_overflow"], true
}

// Literal gives the value of a constant.
func (h Host) Literal(c prim.Const) Value { return h.m.literal(c) }

// Primitive gives the result of p, or the exception that it raised.
func (h Host) Primitive(p prim.Prim, immediate int, operands []Value) (result Value, raised bool) {
	if result = h.m.primitive(p, immediate, operands); result.o == raisedMarker {
		return h.m.exception, true
	}
	return result, false
}

// Construct makes a constructor's block of units, which the program's counters see.
func (h Host) Construct(number, size int) Value {
	h.m.words += 1 + size
	return value{o: newConstructed(number, size)}
}

// NewPair makes a block of two fields for the machine's own use.
func NewPair(tag int, first, second Value) Value {
	o := newObject(tag, 2)
	o.fields[0], o.fields[1] = first, second
	return value{o: o}
}

// NewInt makes an int.
func NewInt(n int) Value { return ofInt(n) }

// Fields gives the fields of a block of values, to read or to write.
func (v value) Fields() []Value { return v.scanned() }

// Closure gives the fields of a block that has the tag of closures.
func (v value) Closure() []Value { return v.tagged(layout.ClosureTag, "a function").fields }

// Bool gives the truth of a boolean.
func (v value) Bool() bool { return v.bool() }

// Key gives an int, or the number of the constructor that made a block.
func (v value) Key() (n int64, block bool) {
	if v.o == nil {
		return v.n, false
	}
	return int64(v.o.constructor()), true
}

// Native gives an int64, a float64 or a []byte for a number or a string, and else the fields of a block.
func (v value) Native() any {
	switch {
	case v.isFloat():
		return v.float()
	case v.o == nil || v.isNumber():
		return v.n
	case v.o.tag == layout.StringTag:
		return v.o.bytes
	default:
		return v.o.fields
	}
}
