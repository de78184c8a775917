package asm

import (
	"maps"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/origin"
)

// Debug is what the functions of a unit share of its DWARF. The assembler makes the
// line table and the unwind information from directives; the rest is written here.
type Debug struct {
	convention *mach.Convention
	// paths is sorted. A path's number is its index, plus one.
	paths []string
}

// NewDebug prepares to describe a unit.
func NewDebug(unit *cminor.Unit, convention *mach.Convention) *Debug {
	paths := map[string]bool{}
	for _, f := range unit.Funcs {
		for _, place := range f.Places {
			if place.Line > 0 {
				paths[place.File] = true
			}
		}
	}
	return &Debug{convention, slices.Sorted(maps.Keys(paths))}
}

// position is what the directives have said so far of the function being written.
type position struct {
	place  cminor.Place
	framed bool
	// entries tells, for each block, whether it starts with the frame pushed.
	entries []bool
	marks   []Mark
}

// Mark says what the text from Offset up to the next Mark is: the datum of that name, or
// instructions from that origin. One that has neither only ends the Mark before it.
type Mark struct {
	Offset int
	Datum  string
	Origin *origin.Pos
}

// Describe comes before the instruction of some index in b. With debugging
// information, it says where that is in the source, and how to unwind from it.
func (c *Code) Describe(f *mach.Func, b *mach.Block, index int) {
	if place := b.At(index).Place; place != 0 {
		c.marks = append(c.marks, Mark{Offset: len(c.Text), Origin: f.Places[place-1].Origin})
	} else if len(f.Places) > 0 {
		c.marks = append(c.marks, Mark{Offset: len(c.Text)})
	}
	if c.Debug == nil {
		return
	}
	if c.entries == nil {
		c.entries = f.FramedAtEntry()
	}
	framed := c.entries[b.ID]
	if index > 0 {
		framed = b.Instrs[index-1].Op.FramedAfter(c.framed)
	}
	if framed != c.framed {
		c.framed = framed
		c.unwinding(f.Frame)
	}
	if place := b.At(index).Place; place != 0 {
		c.locate(f.Places[place-1])
	}
}

func (c *Code) locate(at cminor.Place) {
	if at.Line > 0 && (at.Line != c.place.Line || at.File != c.place.File) {
		c.place = at
		file, _ := slices.BinarySearch(c.Debug.paths, at.File)
		c.numbers("\t.loc ", " ", int64(file+1), int64(at.Line))
	}
}

// unwinding tells where the caller's stack pointer and the return address now are.
func (c *Code) unwinding(frame mach.Frame) {
	convention := c.Debug.convention
	switch {
	case c.framed:
		c.numbers("\t.cfi_def_cfa_offset ", "", frame.Size)
		c.numbers("\t.cfi_offset ", ",", convention.LinkColumn, frame.Link-frame.Size)
		return
	case convention.LinkAtTop:
		c.numbers("\t.cfi_def_cfa_offset ", "", int64(convention.WordBytes))
	default:
		c.numbers("\t.cfi_def_cfa_offset ", "", 0)
	}
	c.numbers("\t.cfi_restore ", "", convention.LinkColumn)
}

// numbers appends a line: a directive and its operands.
func (t *Text) numbers(directive, separator string, operands ...int64) {
	t.Put(directive)
	for i, n := range operands {
		if i > 0 {
			t.Put(separator)
		}
		t.Int(n)
	}
	t.Put("\n")
}

func (d *Debug) heading(t *Text) {
	t.Put("\t.cfi_sections .debug_frame\n")
	for i, path := range d.paths {
		t.Put("\t.file ")
		t.Int(int64(i + 1))
		t.Put(" ")
		t.quoted(path)
		t.Put("\n")
	}
}

// abbreviations gives the forms of the two kinds of entry, in DWARF 4.
const abbreviations = `	.section .debug_abbrev,"",@progbits
.Ldebug_abbrev:
	.byte 1,0x11,1, 0x03,0x08, 0x25,0x08, 0x13,0x0b, 0x11,0x01, 0x55,0x17, 0x10,0x17, 0,0	# unit: name, producer, language, base, ranges, lines
	.byte 2,0x2e,0, 0x03,0x08, 0x3f,0x19, 0x11,0x01, 0x12,0x01, 0,0	# function: name, visible everywhere, start, end
	.byte 0
`

// languageOCaml is DWARF's number for the language.
const languageOCaml = 0x1b

// describe writes the unit's entry, with one for each function. A unit with no source has only its symbols.
func (u *Unit) describe(source *cminor.Unit) {
	t := &u.text
	if len(u.debug.paths) == 0 {
		return
	}
	bounds := func(i int) {
		t.Put(u.word)
		t.Symbol(source.Funcs[i].Name)
		t.Put(",")
		t.label(i, endLabel, 0)
		t.Put("\n")
	}
	t.Put(abbreviations, "\t.section .debug_line,\"\",@progbits\n.Ldebug_line:\n\t.section .debug_ranges,\"\",@progbits\n.Ldebug_ranges:\n")
	for i := range source.Funcs {
		bounds(i)
	}
	t.Put(u.word, "0,0\n\t.section .debug_info,\"\",@progbits\n\t.long .Ldebug_end-.-4\n\t.short 4\n\t.long .Ldebug_abbrev\n")
	t.numbers("\t.byte ", ",", u.wordBytes, 1)
	name := source.Name
	if len(u.debug.paths) == 1 {
		name = u.debug.paths[0]
	}
	t.string(name)
	t.string("mlc")
	t.numbers("\t.byte ", "", languageOCaml)
	t.Put(u.word, "0\n\t.long .Ldebug_ranges,.Ldebug_line\n")
	for i, f := range source.Funcs {
		t.Put("\t.byte 2\n")
		t.string(f.Name)
		bounds(i)
	}
	t.Put("\t.byte 0\n.Ldebug_end:\n")
}

func (t *Text) string(s string) {
	t.Put("\t.asciz ")
	t.quoted(s)
	t.Put("\n")
}
