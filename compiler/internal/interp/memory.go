package interp

import (
	"bytes"
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// greatestBlock bounds the elements of one block, beyond which memory is refused.
const greatestBlock = 1 << 28

func (m *machine) blocks(p prim.Prim, n int, args []value) value {
	switch p {
	case prim.Field, prim.MutableField:
		return args[0].scanned()[n]
	case prim.SetYoungField, prim.SetField:
		args[0].scanned()[n] = args[1]
	case prim.SetIntField:
		args[0].scanned()[n] = value{n: args[1].int64()}
	case prim.MakeLazy:
		return ofFields(n, args[0])
	case prim.MakeFloats:
		return makeArray(prim.FloatArray, args)
	case prim.FloatField:
		return args[0].tagged(layout.DoubleArrayTag, "a record of floats").fields[n]
	case prim.SetFloatField:
		args[0].tagged(layout.DoubleArrayTag, "a record of floats").fields[n] = ofFloat(args[1].float())
	case prim.Captured:
		return args[0].tagged(layout.ClosureTag, "a closure").fields[n]
	case prim.Tag:
		if args[0].o == nil {
			panic(args[0].mismatch("a block"))
		}
		return ofInt(args[0].o.tag)
	case prim.SetTag:
		args[0].block().tag = args[1].int()
	case prim.Size:
		return ofInt(m.size(args[0]))
	default:
		panic(unknown(p))
	}
	return unit
}

// size returns how many words a block would have in the heap.
func (m *machine) size(v value) int {
	double := 8 / m.layout.WordBytes
	switch {
	case v.isFloat():
		return double
	case v.width() == 32:
		return 2
	case v.width() == 64:
		return 1 + double
	}
	switch o := v.block(); o.tag {
	case layout.StringTag:
		return len(o.bytes)/m.layout.WordBytes + 1
	case layout.DoubleArrayTag:
		return len(o.fields) * double
	case layout.ClosureTag:
		return 1 + len(o.fields)
	default:
		return len(o.fields)
	}
}

// mostWords is the greatest size that a header can hold.
func (m *machine) mostWords() int { return 1<<(m.layout.WordBits()-layout.SizeShift) - 1 }

func makeArray(kind prim.ArrayKind, elements []value) value {
	array := ofFields(0, slices.Clone(elements)...)
	if len(elements) > 0 && (kind == prim.FloatArray || kind == prim.AnyArray && elements[0].isFloat()) {
		array.o.tag = layout.DoubleArrayTag
	}
	for _, v := range elements {
		checkElement(kind, array.o, v)
	}
	return array
}

// checkElement demands that an array of that kind can hold v.
func checkElement(kind prim.ArrayKind, array *object, v value) {
	if array.tag == layout.DoubleArrayTag {
		v.float()
	} else if kind == prim.IntArray {
		v.int64()
	}
}

// array returns the block of an array, whose tag must agree with its kind.
func (v value) array(kind prim.ArrayKind) *object {
	o := v.block()
	flat := o.tag == layout.DoubleArrayTag
	if !flat && o.tag >= layout.AbstractTag {
		panic(v.mismatch("an array"))
	}
	if kind != prim.AnyArray && len(o.fields) > 0 && flat != (kind == prim.FloatArray) {
		panic(v.mismatch("an array of another kind"))
	}
	return o
}

func (m *machine) arrays(p prim.Prim, kind prim.ArrayKind, args []value) value {
	if p == prim.MakeArray {
		return makeArray(kind, args)
	}
	array := args[0].array(kind)
	if p == prim.ArrayLength {
		return ofInt(len(array.fields))
	}
	i := args[1].int()
	if p.Has(prim.Raises) && uint(i) >= uint(len(array.fields)) {
		return m.invalidArgument("index out of bounds")
	}
	if !p.Has(prim.Writes) {
		checkElement(kind, array, array.fields[i])
		return array.fields[i]
	}
	checkElement(kind, array, args[2])
	array.fields[i] = args[2]
	return unit
}

func (m *machine) characters(p prim.Prim, args []value) value {
	s := args[0].bytes()
	if p == prim.StringLength {
		return ofInt(len(s))
	}
	i := args[1].int()
	if p.Has(prim.Raises) && uint(i) >= uint(len(s)) {
		return m.invalidArgument("index out of bounds")
	}
	if !p.Has(prim.Writes) {
		return ofInt(int(s[i]))
	}
	s[i] = byte(args[2].int())
	return unit
}

func (m *machine) strings(p prim.Prim, args []value) value {
	switch p {
	case prim.StringEqual:
		return ofBool(bytes.Equal(args[0].bytes(), args[1].bytes()))
	case prim.StringCompare:
		return ofInt(bytes.Compare(args[0].bytes(), args[1].bytes()))
	case prim.BytesCreate:
		switch n := args[0].int(); {
		case n < 0 || n/m.layout.WordBytes >= m.mostWords():
			return m.invalidArgument("Bytes.create")
		case n > 8*greatestBlock:
			return m.raise(m.exceptions["Out_of_memory"])
		default:
			return m.watch(ofBytes(make([]byte, n)))
		}
	case prim.BytesBlit:
		copy(args[2].slice(args[3], args[4]), args[0].slice(args[1], args[4]))
	case prim.BytesFill:
		span := args[0].slice(args[1], args[2])
		for i := range span {
			span[i] = byte(args[3].int())
		}
	default:
		panic(unknown(p))
	}
	return unit
}

// newArray makes n copies of v, flat if asked, or raises in the name of caller.
func (m *machine) newArray(n int, v value, flat bool, caller string) value {
	tag, most := 0, m.mostWords()
	if flat && n != 0 {
		tag, most = layout.DoubleArrayTag, most/(8/m.layout.WordBytes)
	}
	switch {
	case n < 0 || n > most:
		return m.invalidArgument(caller)
	case n > greatestBlock:
		return m.raise(m.exceptions["Out_of_memory"])
	}
	m.words += 1 + n
	return ofFields(tag, slices.Repeat([]value{v}, n)...)
}

func (v value) elements(offset, length value) []value {
	all := v.array(prim.AnyArray).fields
	return all[offset.int() : offset.int()+length.int() : len(all)]
}

// concatenate joins parts of arrays, which are flat or not.
func (m *machine) concatenate(flat bool, a, b []value) value {
	array := m.newArray(len(a)+len(b), unit, flat, "Array.append")
	if array.o != raisedMarker {
		copy(array.o.fields[copy(array.o.fields, a):], b)
	}
	return array
}

func (m *machine) wholeArrays(p prim.Prim, args []value) value {
	isFlat := func(v value) bool { return v.array(prim.AnyArray).tag == layout.DoubleArrayTag }
	switch p {
	case prim.ArrayMake:
		return m.newArray(args[0].int(), args[1], args[1].isFloat(), "Array.make")
	case prim.ArrayOfFloats:
		return m.newArray(args[0].int(), ofFloat(0), true, "Float.Array.create")
	case prim.ArraySub:
		return m.concatenate(isFlat(args[0]), args[0].elements(args[1], args[2]), nil)
	case prim.ArrayAppend:
		return m.concatenate(isFlat(args[0]) || isFlat(args[1]), args[0].block().fields, args[1].block().fields)
	case prim.ArrayBlit:
		copy(args[2].elements(args[3], args[4]), args[0].elements(args[1], args[4]))
		return unit
	case prim.ArrayFlatten:
		if fields := args[0].block().fields; len(fields) > 0 && fields[0].isFloat() {
			return makeArray(prim.FloatArray, fields)
		}
		return args[0]
	}
	panic(unknown(p))
}

func (m *machine) objects(p prim.Prim, args []value) value {
	switch p {
	case prim.NewBlock:
		return m.newBlock(args[0].int(), args[1].int())
	case prim.Duplicate:
		if args[0].isNumber() {
			return args[0]
		}
		return value{o: args[0].block().clone()}
	case prim.Overwrite:
		*args[0].block() = *args[1].block().clone()
		return unit
	case prim.NewException:
		m.exceptionCount++
		return ofFields(layout.ExceptionTag, args[0], ofInt(m.exceptionCount-1))
	}
	panic(unknown(p))
}

func (m *machine) newBlock(tag, words int) value {
	switch {
	case words > min(m.mostWords(), greatestBlock):
		return m.raise(m.exceptions["Out_of_memory"])
	case tag == layout.DoubleTag:
		return ofFloat(0)
	case tag == layout.DoubleArrayTag:
		return m.newArray(words*m.layout.WordBytes/8, ofFloat(0), true, "Obj.new_block")
	case tag == layout.StringTag:
		return ofBytes(make([]byte, words*m.layout.WordBytes-1))
	default:
		return value{o: newObject(tag, words)}
	}
}

func (o *object) clone() *object {
	return &object{tag: o.tag, fields: slices.Clone(o.fields), bytes: slices.Clone(o.bytes), code: o.code}
}
