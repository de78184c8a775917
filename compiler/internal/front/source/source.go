// Package source turns a file, as an editor saved it, into the text that the
// lexer reads:
//
//	EF BB BF "let" CR LF   ⇒   "let" LF
//
// A byte-order mark goes, UTF-16 becomes UTF-8, and every line ends in LF alone.
// All other bytes stay, so that a string literal holds what the file holds.
package source

import (
	"bytes"
	"encoding/binary"
	"strings"
	"unicode/utf16"

	"rules_ml/compiler/internal/diag"
)

// MaxSize is the greatest size of a source file, in bytes.
const MaxSize = 64 << 20

// Decode returns the text of the file at path, whose content is data.
func Decode(path string, data []byte) (*diag.File, error) {
	if len(data) > MaxSize {
		return nil, diag.Errorf(diag.WholeFile(path), "This file exceeds the limit on source size, %d MB", MaxSize>>20)
	}
	var text string
	if order := utf16Order(data); order == nil {
		text = string(data)
	} else if len(data)%2 != 0 {
		return nil, diag.Errorf(diag.WholeFile(path), "This file is in UTF-16, and ends in the middle of a character")
	} else {
		text = decodeUTF16(data, order)
	}
	return diag.NewFile(path, normalizeLines(strings.TrimPrefix(text, "\uFEFF"))), nil
}

// utf16Order recognises UTF-16 by its mark, or else by its first character,
// which in a program is ASCII. It returns nil for any other encoding.
func utf16Order(data []byte) binary.ByteOrder {
	switch {
	case len(data) < 2:
		return nil
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}), data[0] != 0 && data[1] == 0:
		return binary.LittleEndian
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}), data[0] == 0 && data[1] != 0:
		return binary.BigEndian
	default:
		return nil
	}
}

func decodeUTF16(data []byte, order binary.ByteOrder) string {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return string(utf16.Decode(units))
}

// normalizeLines drops the CRs before each LF. In a file with no LF, CR ends the lines.
func normalizeLines(text string) string {
	if !strings.Contains(text, "\r") {
		return text
	}
	if !strings.Contains(text, "\n") {
		return strings.ReplaceAll(text, "\r", "\n")
	}
	var b strings.Builder
	b.Grow(len(text))
	for line := range strings.Lines(text) {
		line, ended := strings.CutSuffix(line, "\n")
		b.WriteString(strings.TrimRight(line, "\r"))
		if ended {
			b.WriteByte('\n')
		}
	}
	return b.String()
}
