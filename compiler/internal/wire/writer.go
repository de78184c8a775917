// Package wire writes and reads protobuf messages field by field, with no Go
// struct in between. The tables of nodes are most of what a build stores, and the
// generated code would allocate several objects for each node.
//
// Both directions go in the order of the fields' numbers, so that the code which
// reads a message mirrors the code which writes it:
//
//	mark := w.Open(2); w.Int(1, n); w.Close(mark)
//	mark := r.Open(2); n = r.Int(1); r.Close(mark)
package wire

import (
	"encoding/binary"

	"google.golang.org/protobuf/encoding/protowire"
)

// Field is the number of a field.
type Field = protowire.Number

// Writer builds a message. The methods whose names start with Set write even a
// zero, as a field that is optional or in a oneof must; the others leave it out.
type Writer struct{ Data []byte }

func (w *Writer) varint(n uint64) { w.Data = binary.AppendUvarint(w.Data, n) }

func (w *Writer) tag(f Field, t protowire.Type) { w.varint(protowire.EncodeTag(f, t)) }

// SetInt writes an int32, an unsigned number or an enum.
func (w *Writer) SetInt(f Field, n int) {
	w.tag(f, protowire.VarintType)
	w.varint(uint64(n))
}

// Int is SetInt for a plain field.
func (w *Writer) Int(f Field, n int) {
	if n != 0 {
		w.SetInt(f, n)
	}
}

// Bool writes a bool.
func (w *Writer) Bool(f Field, b bool) {
	if b {
		w.SetInt(f, 1)
	}
}

// SetSigned writes a sint64.
func (w *Writer) SetSigned(f Field, n int64) {
	w.tag(f, protowire.VarintType)
	w.varint(protowire.EncodeZigZag(n))
}

// Signed is SetSigned for a plain field.
func (w *Writer) Signed(f Field, n int64) {
	if n != 0 {
		w.SetSigned(f, n)
	}
}

// SetDouble writes the double with those bits.
func (w *Writer) SetDouble(f Field, bits int64) {
	w.tag(f, protowire.Fixed64Type)
	w.Data = protowire.AppendFixed64(w.Data, uint64(bits))
}

// SetBytes writes bytes, or a message that is already encoded.
func (w *Writer) SetBytes(f Field, data []byte) {
	w.tag(f, protowire.BytesType)
	w.Data = protowire.AppendBytes(w.Data, data)
}

// String writes a string.
func (w *Writer) String(f Field, s string) {
	if s != "" {
		w.SetBytes(f, []byte(s))
	}
}

// Open starts a nested message, and returns what Close needs to end it.
func (w *Writer) Open(f Field) (mark int) {
	w.tag(f, protowire.BytesType)
	w.Data = append(w.Data, 0)
	return len(w.Data)
}

// Close ends a nested message. Open left one byte for its length, which nearly always does.
func (w *Writer) Close(mark int) {
	size := len(w.Data) - mark
	if extra := protowire.SizeVarint(uint64(size)) - 1; extra > 0 {
		w.Data = append(w.Data, make([]byte, extra)...)
		copy(w.Data[mark+extra:], w.Data[mark:])
	}
	binary.PutUvarint(w.Data[mark-1:], uint64(size))
}

// Packed writes a repeated field of n numbers.
func (w *Writer) Packed(f Field, n int, element func(i int) int) {
	if n > 0 {
		mark := w.Open(f)
		for i := range n {
			w.varint(uint64(element(i)))
		}
		w.Close(mark)
	}
}
