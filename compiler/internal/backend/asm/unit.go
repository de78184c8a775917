package asm

import (
	"slices"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

// Unit is the assembly of a compilation unit.
type Unit struct {
	// Marks ascend by Offset.
	Marks []Mark

	text Text
	// word is the directive for a word.
	word      string
	wordBytes int64
	// split gives each symbol a section of its own.
	split    bool
	sections int64
	current  string
	// frames holds the frame table, if it is in one section.
	frames      Text
	descriptors Text
	// described numbers the descriptors by their text.
	described map[string]int64
	routines  []string
	debug     *Debug
}

// NewUnit starts a unit. With split, the linker can drop each function and datum. debug may be nil.
func NewUnit(wordBytes int, split bool, debug *Debug) *Unit {
	u := &Unit{word: "\t.long ", wordBytes: int64(wordBytes), split: split, described: map[string]int64{}, debug: debug}
	if wordBytes == 8 {
		u.word = "\t.quad "
	}
	if debug != nil {
		debug.heading(&u.text)
	}
	return u
}

func (u *Unit) section(name, attributes string) {
	if !u.split && u.current == name {
		return
	}
	u.current = name
	u.text.Put("\t.section ", name)
	if u.split {
		u.sections++
		u.text.Put(".")
		u.text.Int(u.sections)
	}
	u.text.Put(",", attributes, "\n")
	u.align(u.wordBytes)
}

func (u *Unit) mark(datum string) { u.Marks = append(u.Marks, Mark{Offset: len(u.text), Datum: datum}) }

func (u *Unit) align(bytes int64) {
	u.text.Put("\t.balign ")
	u.text.Int(bytes)
	u.text.Put("\n")
}

func (u *Unit) directive(name, symbol, rest string) {
	u.text.Put(name)
	u.text.Symbol(symbol)
	u.text.Put(rest)
}

func (u *Unit) define(name string, exported bool) {
	if exported {
		u.directive("\t.globl ", name, "\n")
	}
	u.directive("", name, ":\n")
}

// Function adds a function, and its entries in the frame table.
func (u *Unit) Function(f *cminor.Func, frame mach.Frame, code *Code) {
	u.section(".text", `"ax",@progbits`)
	if code.Align > 0 {
		u.align(code.Align)
	}
	u.directive("\t.type ", f.Name, ",@function\n")
	u.define(f.Name, f.Exported)
	if u.debug != nil {
		u.text.Put("\t.cfi_startproc\n")
		code.Put("\t.cfi_endproc\n")
		code.Define(endLabel, 0)
	}
	for _, m := range code.marks {
		u.Marks = append(u.Marks, Mark{Offset: len(u.text) + m.Offset, Origin: m.Origin})
	}
	u.text = append(u.text, code.Text...)
	u.mark("")
	u.directive("\t.size ", f.Name, ",.-")
	u.directive("", f.Name, "\n")
	for _, routine := range code.Routines {
		if !slices.Contains(u.routines, routine) {
			u.routines = append(u.routines, routine)
		}
	}
	for i, site := range code.sites {
		u.frames.Put(u.word)
		u.frames.label(code.Index, returnLabel, i)
		u.frames.Put(",.Ld")
		u.frames.Int(u.descriptor(frame, site.Runs))
		u.frames.Put("\n")
	}
	if u.split {
		u.flushFrames(f.Name)
	}
}

// Routine adds a local function that has no frame table, and whose instructions say how to unwind it.
func (u *Unit) Routine(name string, write func(*Text)) {
	u.section(".text", `"ax",@progbits`)
	u.text.Put("\t.cfi_sections .debug_frame\n")
	u.directive("\t.type ", name, ",@function\n")
	u.define(name, false)
	u.text.Put("\t.cfi_startproc\n")
	write(&u.text)
	u.text.Put("\t.cfi_endproc\n\t.size ", Escaped(name), ",.-", Escaped(name), "\n")
}

// flushFrames writes the pending entries in a section that the linker keeps, and
// orders, as it does the section of a function.
func (u *Unit) flushFrames(function string) {
	if len(u.frames) == 0 {
		return
	}
	attributes := Text(`"ao",@progbits,`)
	attributes.Symbol(function)
	u.section(".ml_frames", string(attributes))
	u.text, u.frames = append(u.text, u.frames...), u.frames[:0]
}

// descriptor returns the number of a descriptor, which is written once.
func (u *Unit) descriptor(frame mach.Frame, runs []int32) int64 {
	text := make(Text, 0, 64)
	text.Int(frame.Size)
	for _, n := range append([]int32{int32(frame.Link), int32(len(runs) / 2)}, runs...) {
		text.Put(",")
		text.Int(int64(n))
	}
	n, ok := u.described[string(text)]
	if !ok {
		n = int64(len(u.described))
		u.described[string(text)] = n
		u.descriptors.Put(".Ld")
		u.descriptors.Int(n)
		u.descriptors.Put(":\t.long ", string(text), "\n")
	}
	return n
}

// Finish returns the text of a unit whose calls pass at most some number of values.
func (u *Unit) Finish(source *cminor.Unit, mostValues int) []byte {
	if len(source.Funcs) > 0 {
		u.flushFrames(source.Funcs[0].Name)
	}
	if len(u.descriptors) > 0 {
		u.section(".rodata", `"a"`)
		u.text = append(u.text, u.descriptors...)
	}
	for _, routine := range u.routines {
		u.section(".text", `"ax",@progbits`)
		u.text.Put(routine)
	}
	if mostValues > 0 {
		u.text.Put("\t.comm ", ArgumentsSymbol, ",")
		u.text.Int(int64(mostValues) * ArgumentBytes)
		u.text.Put(",8\n")
	}
	if u.debug != nil {
		u.describe(source)
	}
	u.text.Put("\t.section .note.GNU-stack,\"\",@progbits\n")
	return u.text
}
