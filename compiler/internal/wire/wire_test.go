package wire

import (
	"bytes"
	"slices"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
)

func TestANestedMessageOfAnyLength(t *testing.T) {
	for _, size := range []int{0, 124, 125, 126, 127, 128, 16380, 16381, 16384, 1 << 21} {
		content := bytes.Repeat([]byte("abc"), size)[:size]
		var w Writer
		mark := w.Open(20)
		w.SetBytes(1, content)
		w.Close(mark)
		w.Int(21, -1)

		inner := protowire.AppendBytes(protowire.AppendTag(nil, 1, protowire.BytesType), content)
		if want := protowire.AppendBytes(protowire.AppendTag(nil, 20, protowire.BytesType), inner); !bytes.HasPrefix(w.Data, want) {
			t.Errorf("%d bytes are written wrongly", size)
		}
		r := NewReader(w.Data)
		count := r.Count(20)
		mark = r.Open(20)
		got := r.Bytes(1)
		r.Close(mark)
		if count != 1 || !bytes.Equal(got, content) || r.Int(21) != -1 || !r.Done() {
			t.Errorf("%d bytes are read wrongly", size)
		}
	}
}

func TestOnlyAWholeMessageInOrderIsRead(t *testing.T) {
	read := func(data string) (numbers []int, done bool) {
		r := NewReader([]byte(data))
		r.Count(2)
		numbers = r.Packed(2, []int{r.Int(1)})
		r.Double(3)
		return numbers, r.Done()
	}
	if numbers, done := read("\x08\x05\x12\x03\x01\x80\x01"); !done || !slices.Equal(numbers, []int{5, 1, 128}) {
		t.Errorf("got %v, %t", numbers, done)
	}
	for name, data := range map[string]string{
		"an unknown field":            "\x08\x05\x20\x01",
		"fields out of order":         "\x12\x01\x01\x08\x05",
		"a field twice":               "\x08\x05\x08\x05",
		"another wire type":           "\x0a\x00",
		"a number of 33 bits":         "\x08\x80\x80\x80\x80\x10",
		"a number cut short":          "\x08\x80",
		"a double cut short":          "\x19\x00\x00",
		"a length beyond the end":     "\x12\x05\x01",
		"a number beyond its message": "\x12\x01\x80\x01",
	} {
		if _, done := read(data); done {
			t.Errorf("%s is accepted", name)
		}
	}
}
