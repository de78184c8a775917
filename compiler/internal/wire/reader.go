package wire

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"
)

// Reader takes a message apart. A field that is not the next reads as zero, and one
// that nothing takes is a fault. After a fault every field is absent, which ends every
// list, so a caller need only ask Done at its end.
type Reader struct {
	// data ends with the innermost open message, and at is the place in it.
	data []byte
	at   int
	bad  bool
}

// NewReader reads data.
func NewReader(data []byte) Reader { return Reader{data: data} }

// Fail records a fault.
func (r *Reader) Fail() { r.bad, r.at = true, math.MaxInt/2 }

// Done reports whether all was read, with no fault.
func (r *Reader) Done() bool { return !r.bad && r.at == len(r.data) }

// Next returns the number of the next field, or 0 at the end of the message.
func (r *Reader) Next() Field {
	if r.at >= len(r.data) {
		return 0
	}
	if b := r.data[r.at]; b < 0x80 {
		return Field(b >> 3)
	}
	f, _, _ := protowire.ConsumeTag(r.data[r.at:])
	return f
}

// Has reports whether the next field is f.
func (r *Reader) Has(f Field) bool { return r.Next() == f }

// Count returns how often f occurs in the rest of the message.
func (r *Reader) Count(f Field) (n int) {
	for rest := r.data[min(r.at, len(r.data)):]; len(rest) > 0; {
		found, size := Field(rest[0]>>3), 0
		if len(rest) > 1 && rest[0]&0x87 == byte(protowire.BytesType) && rest[1] < 0x80 {
			size = 2 + int(rest[1]) // A short message, as most are.
		} else {
			found, _, size = protowire.ConsumeField(rest)
		}
		if size < 0 || size > len(rest) {
			r.Fail()
			return 0
		}
		if rest = rest[size:]; found == f {
			n++
		}
	}
	return n
}

func (r *Reader) varint() uint64 {
	if r.at < len(r.data) {
		if b := r.data[r.at]; b < 0x80 {
			r.at++
			return uint64(b)
		}
		if n, size := binary.Uvarint(r.data[r.at:]); size > 0 {
			r.at += size
			return n
		}
	}
	r.Fail()
	return 0
}

// tag passes the tag of f, if that field is next.
func (r *Reader) tag(f Field, t protowire.Type) bool {
	if f > 0 && f < 16 && r.at < len(r.data) && r.data[r.at] == byte(f)<<3|byte(t) {
		r.at++
		return true
	}
	if f == 0 || !r.Has(f) {
		return false
	}
	if r.varint() != protowire.EncodeTag(f, t) {
		r.Fail()
	}
	return !r.bad
}

// Wide reads a uint64.
func (r *Reader) Wide(f Field) uint64 {
	if !r.tag(f, protowire.VarintType) {
		return 0
	}
	return r.varint()
}

// Int reads an int32, a uint32 or an enum. It must fit an int32.
func (r *Reader) Int(f Field) int { return r.narrow(r.Wide(f)) }

func (r *Reader) narrow(n uint64) int {
	if int64(n) != int64(int32(n)) {
		r.Fail()
		return 0
	}
	return int(n)
}

// Bool reads a bool.
func (r *Reader) Bool(f Field) bool { return r.Wide(f) != 0 }

// Signed reads a sint64.
func (r *Reader) Signed(f Field) int64 { return protowire.DecodeZigZag(r.Wide(f)) }

// Double reads the bits of a double.
func (r *Reader) Double(f Field) int64 {
	if !r.tag(f, protowire.Fixed64Type) {
		return 0
	}
	bits, size := protowire.ConsumeFixed64(r.data[r.at:])
	if r.at += size; size < 0 {
		r.Fail()
	}
	return int64(bits)
}

// Bytes reads bytes, or leaves a message encoded. The result is part of the input.
func (r *Reader) Bytes(f Field) []byte {
	mark := r.Open(f)
	data := r.data[min(r.at, len(r.data)):]
	r.at += len(data)
	r.Close(mark)
	return data
}

// Open enters a nested message, which is empty if it is absent, and returns what Close needs to leave it.
func (r *Reader) Open(f Field) (mark int) {
	mark = len(r.data)
	var size uint64
	if r.tag(f, protowire.BytesType) {
		size = r.varint()
	}
	if r.bad || size > uint64(mark-r.at) {
		r.Fail()
	} else {
		r.data = r.data[:r.at+int(size)]
	}
	return mark
}

// Close leaves a nested message, all of which must have been read.
func (r *Reader) Close(mark int) {
	if r.at != len(r.data) {
		r.Fail()
	}
	r.data = r.data[:mark]
}

// Packed reads a repeated field of numbers, as Int would each, and appends them to list.
func (r *Reader) Packed(f Field, list []int) []int {
	mark := r.Open(f)
	for r.at < len(r.data) {
		list = append(list, r.narrow(r.varint()))
	}
	r.Close(mark)
	return list
}
