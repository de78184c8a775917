package interp

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"syscall"

	"rules_ml/compiler/internal/ir/prim"
)

// A store is a string, whose first byte is not used.
func newStore(size int) value {
	if size < 0 || size > 8*greatestBlock {
		return result(0, syscall.ENOMEM)
	}
	return ofBytes(make([]byte, 1+size))
}

// number reads an unsigned one that fills b.
func (m *machine) number(b []byte) (n uint64) {
	for i := range b {
		n |= uint64(b[m.byteAt(i, len(b))]) << (8 * i)
	}
	return n
}

// byteAt gives the place of a number's byte, counted from the lowest.
func (m *machine) byteAt(i, width int) int {
	if m.layout.BigEndian {
		return width - 1 - i
	}
	return i
}

// access reads or writes a number in a view's store.
func (m *machine) access(p prim.Prim, bits int, args []value) value {
	width := bits / 8
	switch p {
	case prim.ViewGet8, prim.ViewSet8:
		width = 1
	case prim.ViewGet16, prim.ViewSet16:
		width = 2
	case prim.ViewGetFloat, prim.ViewSetFloat:
		width = 8
	}
	b := args[0].scanned()[0].slice(args[1], ofInt(width))
	switch p {
	case prim.ViewGet8, prim.ViewGet16:
		return ofInt(int(m.number(b)))
	case prim.ViewGetBoxed:
		return ofBoxed(bits, int64(m.number(b)))
	case prim.ViewGetFloat:
		return value{int64(m.number(b)), floatMarker}
	}
	checkKind(args[2], cmp.Or(p.OperandKind(bits, 2), prim.Immediate), "to be stored")
	for i := range b {
		b[m.byteAt(i, width)] = byte(args[2].n >> (8 * i))
	}
	return unit
}

// The forms of a scalar, in the order of the library's View.form.
const (
	unsignedForm = iota
	signedForm
	floatForm
	wordForm
)

// view is what comparison and hashing see of the library's View.t, as in runtime/primitives/views.cm.
type view struct {
	*machine
	data              []byte
	dims              []value
	sort, width, form int
}

func (m *machine) view(v value) view {
	fields := v.scanned()
	kind := fields[3].scanned()
	return view{m, fields[0].slice(fields[1], fields[2]), fields[5].scanned(), fields[4].int()<<8 | kind[0].int(), kind[1].int(), kind[2].int()}
}

// scalar gives the number at an offset, with its sign if it has one.
func (v view) scalar(offset int) int64 {
	n, spare := int64(v.number(v.data[offset:offset+v.width])), 64-8*v.width
	if v.form == unsignedForm {
		return n
	}
	return n << spare >> spare
}

// infinities has the bits of one for each width of float.
var infinities = [...]int64{2: 0x7c00, 4: 0x7f800000, 8: 0x7ff00000_00000000}

// rank gives a number that orders the scalars. That of a nan is the least.
func (v view) rank(offset int) (rank int64, nan bool) {
	n := v.scalar(offset)
	switch size := n & (1<<(8*v.width-1) - 1); {
	case v.form != floatForm:
		return n, false
	case size > infinities[v.width]:
		return math.MinInt64, true
	case n < 0:
		return -size, false
	default:
		return size, false
	}
}

func (v view) compare(w view, total bool) order {
	shape := cmp.Or(cmp.Compare(w.sort, v.sort), cmp.Compare(len(w.dims), len(v.dims)),
		slices.CompareFunc(v.dims, w.dims, func(a, b value) int { return cmp.Compare(a.n, b.n) }))
	for offset := 0; shape == 0 && offset < len(v.data); offset += v.width {
		x, xIsNan := v.rank(offset)
		y, yIsNan := w.rank(offset)
		if (xIsNan || yIsNan) && !total {
			return unordered
		}
		shape = cmp.Compare(x, y)
	}
	return order(shape)
}

func (v view) hash() (h murmur) {
	most := 256
	if v.form == wordForm {
		most = 64 * v.width
	}
	var packed []byte
	for offset := 0; offset < min(len(v.data), most); offset += v.width {
		n := v.scalar(offset)
		switch rank, nan := v.rank(offset); {
		case v.form == wordForm:
			h.integer(n)
			continue
		case nan:
			n = infinities[v.width] + 1
		case rank == 0:
			n = 0
		}
		width := v.width
		if v.form == floatForm && width < 4 {
			n, width = n&0xffff, 4
		}
		packed = append(packed, binary.LittleEndian.AppendUint64(nil, uint64(n))[:width]...)
	}
	h.text(packed)
	return h ^ murmur(len(packed))
}
