package asm

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
)

// Size returns the bytes that a datum takes, with its header and its padding.
func Size(d *cminor.Data, wordBytes int) int {
	return (itemBytes(d.Header, wordBytes) + itemBytes(d.Items, wordBytes) + wordBytes - 1) / wordBytes * wordBytes
}

func itemBytes(items []cminor.Item, wordBytes int) int {
	size := 0
	for _, item := range items {
		switch item.Kind {
		case cminor.WordItem, cminor.AddressItem:
			size += wordBytes
		case cminor.Int32Item:
			size += 4
		case cminor.Int64Item:
			size += 8
		case cminor.BytesItem:
			size += len(item.Text)
		case cminor.ZeroItem:
			size += int(item.Int)
		}
	}
	return size
}

// Data adds a datum.
func (u *Unit) Data(d *cminor.Data, near bool) {
	filled := func(item cminor.Item) bool { return item.Kind != cminor.ZeroItem }
	switch {
	case d.Section == cminor.Roots && near:
		u.section(".ml_near_roots", `"aw"`)
	case d.Section == cminor.Roots:
		u.section(".ml_roots", `"aw"`)
	case near:
		u.section(".ml_near", `"aw"`)
	case d.Section == cminor.Constant:
		u.section(".rodata", `"a"`)
	case slices.ContainsFunc(d.Header, filled) || slices.ContainsFunc(d.Items, filled):
		u.section(".data", `"aw"`)
	default:
		u.section(".bss", `"aw",@nobits`)
	}
	u.mark(d.Name)
	u.items(d.Header)
	u.define(d.Name, d.Exported)
	u.items(d.Items)
	u.mark("")
	if word := int(u.wordBytes); (itemBytes(d.Header, word)+itemBytes(d.Items, word))%word != 0 {
		u.align(u.wordBytes)
	}
}

func (u *Unit) items(items []cminor.Item) {
	t := &u.text
	for _, item := range items {
		switch item.Kind {
		case cminor.WordItem:
			t.Put(u.word)
			t.Int(item.Int << (64 - 8*u.wordBytes) >> (64 - 8*u.wordBytes))
		case cminor.AddressItem:
			t.Put(u.word)
			t.Address(item.Text, item.Int)
		case cminor.Int32Item:
			t.Put("\t.long ")
			t.Int(int64(int32(item.Int)))
		case cminor.Int64Item:
			t.Put("\t.quad ")
			t.Int(item.Int)
		case cminor.BytesItem:
			t.Put("\t.ascii ")
			t.quoted(item.Text)
		case cminor.ZeroItem:
			if item.Int == 0 {
				continue
			}
			t.Put("\t.zero ")
			t.Int(item.Int)
		}
		t.Put("\n")
	}
}

// quoted appends a string literal. No byte of s can end it.
func (t *Text) quoted(s string) {
	text := append(*t, '"')
	for i := range len(s) {
		if c := s[i]; c >= ' ' && c <= '~' && c != '"' && c != '\\' {
			text = append(text, c)
		} else {
			text = append(text, '\\', '0'+c>>6, '0'+c>>3&7, '0'+c&7)
		}
	}
	*t = append(text, '"')
}
