// Package asm writes what GNU assembly has in common on all targets: symbols,
// labels, sections, data and frame tables.
package asm

import (
	"strconv"

	"rules_ml/compiler/internal/backend/mach"
)

// Arguments and results beyond the registers lie at ArgumentsSymbol, ArgumentBytes apart.
const (
	ArgumentsSymbol = "ml_arguments"
	ArgumentBytes   = 8
)

// Text is assembly being written.
type Text []byte

// Put appends strings as they are.
func (t *Text) Put(parts ...string) {
	for _, s := range parts {
		*t = append(*t, s...)
	}
}

// Int appends a number.
func (t *Text) Int(n int64) { *t = strconv.AppendInt(*t, n, 10) }

const hexDigits = "0123456789abcdef"

func letter(c byte) bool { return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' }

// Symbol appends a name, escaped so that it is one symbol and no other name gives the same.
func (t *Text) Symbol(name string) {
	if name == "" || !letter(name[0]) {
		t.Put("_$_")
	}
	text := *t
	for i := range len(name) {
		if c := name[i]; letter(c) || c >= '0' && c <= '9' || c == '.' {
			text = append(text, c)
		} else {
			text = append(text, '$', hexDigits[c>>4], hexDigits[c&15])
		}
	}
	*t = text
}

// Escaped gives what Symbol appends.
func Escaped(name string) string {
	var t Text
	t.Symbol(name)
	return string(t)
}

// Address appends a symbol plus an offset.
func (t *Text) Address(name string, offset int64) {
	t.Symbol(name)
	t.Offset(offset)
}

// Offset appends a signed number to add to what precedes it.
func (t *Text) Offset(offset int64) {
	if offset > 0 {
		t.Put("+")
	}
	if offset != 0 {
		t.Int(offset)
	}
}

// LabelKind tells apart the local labels of a function.
type LabelKind string

// The kinds of label.
const (
	BlockLabel   LabelKind = "b"
	HandlerLabel LabelKind = "h"
	TableLabel   LabelKind = "t"
	returnLabel  LabelKind = "r"
	endLabel     LabelKind = "e"
)

// Code is the assembly of one function.
type Code struct {
	Text
	// Near reports whether a symbol lies in the near area.
	Near func(symbol string) bool
	// Index is the function's position in its unit.
	Index int
	// Align is the function's alignment in bytes, if more than a word.
	Align int64
	// Routines holds the text of the target's helper routines that the code calls.
	Routines []string

	// Debug is nil unless debugging information is wanted.
	Debug *Debug

	sites []*mach.Site
	position
}

// Reset forgets what was written.
func (c *Code) Reset() { c.Text, c.sites, c.Routines, c.position = c.Text[:0], nil, nil, position{} }

// Label appends the name of a local label.
func (c *Code) Label(kind LabelKind, n int) { c.label(c.Index, kind, n) }

func (t *Text) label(function int, kind LabelKind, n int) {
	t.Put(".L")
	t.Int(int64(function))
	t.Put(string(kind))
	t.Int(int64(n))
}

// Define places a local label.
func (c *Code) Define(kind LabelKind, n int) {
	c.Label(kind, n)
	c.Put(":\n")
}

// Returned marks the address to which a call returns, for the frame table.
func (c *Code) Returned(site *mach.Site) {
	c.Define(returnLabel, len(c.sites))
	c.sites = append(c.sites, site)
}
