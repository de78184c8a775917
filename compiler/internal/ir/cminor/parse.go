package cminor

import (
	"fmt"
	"strings"

	"rules_ml/compiler/internal/layout"
)

// maxExpansions bounds the work on inline functions that double at each level.
const maxExpansions = 50_000

// Options says for what machine text is parsed.
type Options struct {
	// WordBytes is 4 or 8. The text knows it as WORD.
	WordBytes int
	// Constants are further names that the text may use.
	Constants map[string]int64
}

// Parse reads files of Cminor text as one unit, in which every declaration sees
// all the others. docs/runtime.md gives the syntax. A fault in the text is an
// *Error. The unit that it returns passes Check.
func Parse(name string, files []Source, options Options) (unit *Unit, err error) {
	if options.WordBytes != 4 && options.WordBytes != 8 {
		return nil, fmt.Errorf("a word cannot have %d bytes", options.WordBytes)
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			unit, err = nil, r
		default:
			panic(r)
		}
	}()
	u := &unitBuilder{
		Options: options, unit: &Unit{Name: name}, declared: map[string]*declaration{},
		constants: map[string]*Expr{"WORD": intConst(int64(options.WordBytes))},
		literals:  map[string]string{}, expanding: map[*declaration]bool{},
	}
	for name, value := range options.Constants {
		u.constants[name] = intConst(value)
	}
	for _, d := range u.declare(files) {
		u.define(d)
	}
	u.check()
	return u.unit, nil
}

// unitBuilder turns declarations into a unit.
type unitBuilder struct {
	Options
	unit       *Unit
	declared   map[string]*declaration
	constants  map[string]*Expr
	literals   map[string]string // from a string literal to its symbol
	expanding  map[*declaration]bool
	expansions int
}

func (u *unitBuilder) declare(files []Source) (all []*declaration) {
	for i := range files {
		all = append(all, parseFile(&files[i])...)
	}
	for _, d := range all {
		if u.declared[d.text] != nil || d.kind == nameToken && u.constants[d.text] != nil {
			d.fail("%s is declared twice", d.text)
		}
		u.declared[d.text] = d
	}
	return all
}

func (u *unitBuilder) define(d *declaration) {
	switch d.keyword {
	case "const":
		u.constant(d)
	case "func":
		u.unit.Funcs = append(u.unit.Funcs, u.function(d))
	case "data":
		u.addData(d, d.section, u.items(d.header), u.items(d.items))
	case "root":
		u.addData(d, Roots, nil, []Item{{Kind: WordItem, Int: 1}})
	case "var":
		item := Item{Kind: WordItem}
		if d.value != nil {
			item = u.item(surfaceItem{WordItem, d.value})
		}
		u.addData(d, Mutable, nil, []Item{item})
	}
}

func (u *unitBuilder) addData(d *declaration, section Section, header, items []Item) {
	data := &Data{Name: d.text, Exported: d.exported, Section: section, Header: header, Items: items}
	if err := checkData(data); err != nil {
		d.fail("%v", err)
	}
	u.unit.Data = append(u.unit.Data, data)
}

// check runs the checker, so that its faults have a place too.
func (u *unitBuilder) check() {
	symbols, _ := symbolsOf(u.unit) // declare has seen to its errors.
	for _, f := range u.unit.Funcs {
		if err := checkFunc(f, symbols); err != nil {
			u.declared[f.Name].fail("in %s: %v", f.Name, err)
		}
	}
}

// within runs expand, which must not come back to d.
func (u *unitBuilder) within(d *declaration, at place, expand func()) {
	if u.expanding[d] {
		at.fail("%s is defined in terms of itself", d.text)
	}
	if u.expansions++; u.expansions > maxExpansions {
		at.fail("there are more than %d expansions", maxExpansions)
	}
	u.expanding[d] = true
	expand()
	u.expanding[d] = false
}

func (u *unitBuilder) constant(d *declaration) *Expr {
	if u.constants[d.text] == nil {
		u.within(d, d.place, func() { u.constants[d.text] = u.static(d.value) })
	}
	return u.constants[d.text]
}

// static evaluates an expression that the linker can compute.
func (u *unitBuilder) static(e *surfaceExpr) *Expr {
	b := u.newFuncBuilder(&Func{})
	value := b.expr(e)
	if len(b.code) > 0 || value.Op != IntConst && value.Op != FloatConst && value.Op != Symbol {
		e.fail("a constant is expected")
	}
	return value
}

func (u *unitBuilder) integer(e *surfaceExpr) int64 {
	value := u.static(e)
	if value.Op != IntConst {
		e.fail("an integer is expected")
	}
	return value.Int
}

func (u *unitBuilder) items(written []surfaceItem) (items []Item) {
	for _, item := range written {
		items = append(items, u.item(item))
	}
	return items
}

func (u *unitBuilder) item(item surfaceItem) Item {
	switch e := item.value; item.kind {
	case BytesItem:
		if e.kind != stringToken || e.form != atomForm {
			e.fail("a string is expected")
		}
		return Item{Kind: BytesItem, Text: e.text}
	case WordItem, AddressItem:
		if value := u.static(e); value.Op == Symbol {
			return Item{Kind: AddressItem, Text: value.Sym, Int: value.Int}
		}
		return Item{Kind: WordItem, Int: u.integer(e)}
	case Int64Item:
		if bits, ok := wideLiteral(e); ok {
			return Item{Kind: Int64Item, Int: bits}
		}
	}
	return Item{Kind: item.kind, Int: u.integer(item.value)}
}

// wideLiteral reads a literal in all its 64 bits, whatever the word's size.
func wideLiteral(e *surfaceExpr) (int64, bool) {
	if e.form == prefixForm && e.is("-") {
		n, ok := wideLiteral(e.operands[0])
		return -n, ok
	}
	return e.value, e.form == atomForm && e.kind == intToken
}

// literal returns the address of a constant ML string, which a zero byte always follows.
func (u *unitBuilder) literal(text string) *Expr {
	if u.literals[text] == "" {
		name := fmt.Sprintf("%s$string%d", u.unit.Name, len(u.literals))
		for u.declared[name] != nil {
			name += "$"
		}
		words := len(text)/u.WordBytes + 1
		zeros := words*u.WordBytes - len(text) - 1
		u.literals[text] = name
		u.unit.Data = append(u.unit.Data, &Data{
			Name:   name,
			Header: []Item{{Kind: WordItem, Int: int64(words)<<layout.SizeShift | layout.StringTag}},
			Items:  []Item{{Kind: BytesItem, Text: text + strings.Repeat("\x00", zeros) + string(rune(zeros))}},
		})
	}
	return &Expr{Op: Symbol, Sym: u.literals[text]}
}
