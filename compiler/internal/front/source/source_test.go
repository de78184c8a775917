package source

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

func wide(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestEveryWayToSaveAFileGivesOneText(t *testing.T) {
	const clean, mark = "let s = \"é😀\n\"\n(* x *)\n", "\uFEFF"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, saved := range map[string]string{
		"clean": clean, "mark": mark + clean, "CRLF": crlf,
		"CR": strings.ReplaceAll(clean, "\n", "\r"), "CR CR LF": strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"UTF-16LE": wide(mark+crlf, binary.LittleEndian), "UTF-16BE": wide(mark+clean, binary.BigEndian),
		"bare UTF-16LE": wide(clean, binary.LittleEndian), "bare UTF-16BE": wide(clean, binary.BigEndian),
	} {
		if file, err := Decode("a.ml", []byte(saved)); err != nil || file.Text != clean {
			t.Errorf("%s: got %+v, %v", name, file, err)
		}
	}
}

func TestOtherBytesStay(t *testing.T) {
	const latin1 = "let s = \"\xe9\r\"\n"
	if file, err := Decode("a.ml", []byte(latin1)); err != nil || file.Text != latin1 {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestHalfACharacterIsRefused(t *testing.T) {
	if _, err := Decode("a.ml", []byte("\xff\xfel\x00e")); err == nil || !strings.Contains(err.Error(), "UTF-16") {
		t.Errorf("got %v", err)
	}
}
