package lower

import (
	"strings"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// isBlock reports whether static data is laid out under its Def's own name.
func isBlock(body *term.Term) bool { return body.Op != term.Const && body.Op != term.Global }

func (l *unit) define(d *term.Def) {
	cell := &cminor.Data{Name: naming.Cell(d.Name), Exported: d.Exported}
	if d.Body == nil {
		cell.Section, cell.Items = cminor.Roots, []cminor.Item{item(l.tagged(0))}
		l.out.Data = append(l.out.Data, cell)
		return
	}
	if d.Body.IsFloatTable() {
		l.staticBlock(naming.Data(d.Name), d.Body).Section = cminor.Mutable
	} else if isBlock(d.Body) {
		l.staticBlock(naming.Data(d.Name), d.Body)
	}
	if d.Exported {
		cell.Items = []cminor.Item{item(l.global(d.Name))}
		l.out.Data = append(l.out.Data, cell)
	}
}

// global gives the value of a Def.
func (l *unit) global(name string) *cminor.Expr {
	switch d := l.defs[name]; {
	case d == nil || d.Body == nil:
		return promising(cminor.Steady, l.field(symbol(naming.Cell(name)), 0))
	case isBlock(d.Body):
		return symbol(naming.Data(name))
	default:
		return l.staticValue(d.Body)
	}
}

func item(e *cminor.Expr) cminor.Item {
	if e.Op == cminor.Symbol {
		return cminor.Item{Kind: cminor.AddressItem, Text: e.Sym}
	}
	return cminor.Item{Kind: cminor.WordItem, Int: e.Int}
}

func (l *unit) newDataName() string {
	l.anonymous++
	return naming.Anonymous(l.out.Name, l.anonymous)
}

// staticValue gives the value of static data, and lays it out if it has no name yet.
func (l *unit) staticValue(t *term.Term) *cminor.Expr {
	switch t.Op {
	case term.Const:
		return l.literal(t.Const)
	case term.Global:
		return l.global(t.Sym)
	default:
		name := l.newDataName()
		l.staticBlock(name, t)
		return symbol(name)
	}
}

func (l *unit) newBlock(name string, tag, words int) *cminor.Data {
	data := &cminor.Data{Name: name, Header: []cminor.Item{item(l.header(tag, words))}}
	l.out.Data = append(l.out.Data, data)
	return data
}

func (l *unit) staticBlock(name string, t *term.Term) *cminor.Data {
	tag, words := l.shape(t)
	data := l.newBlock(name, tag, words)
	if t.Mutable {
		data.Section = cminor.Roots
	}
	if t.Op == term.Closure {
		data.Items = append(data.Items, item(l.entryTable(t.Sym)))
	}
	for _, field := range t.Args {
		if holdsFloats(t) {
			data.Items = append(data.Items, cminor.Item{Kind: cminor.Int64Item, Int: field.Const.Bits})
		} else {
			data.Items = append(data.Items, item(l.staticValue(field)))
		}
	}
	if tag == layout.WideTag {
		data.Items = append(data.Items, item(l.tagged(int64(t.Tag()))))
	}
	return data
}

func (l *unit) literal(c prim.Const) *cminor.Expr {
	switch c.Kind {
	case prim.IntConst:
		return l.tagged(c.Bits)
	case prim.ExceptionConst:
		return symbol(layout.ExceptionSymbol(c.Text))
	}
	if l.literals[c] == "" {
		l.literals[c] = l.newDataName()
		l.boxedLiteral(l.literals[c], c)
	}
	return symbol(l.literals[c])
}

func (l *unit) boxedLiteral(name string, c prim.Const) {
	if c.Kind == prim.StringConst {
		padding := int(l.word) - len(c.Text)%int(l.word)
		text := c.Text + strings.Repeat("\x00", padding-1) + string(rune(padding-1))
		l.newBlock(name, layout.StringTag, len(text)/int(l.word)).Items = []cminor.Item{{Kind: cminor.BytesItem, Text: text}}
		return
	}
	tag, words := l.boxShape(c.Holds())
	data := l.newBlock(name, tag, words)
	switch c.Kind {
	case prim.FloatConst:
		data.Items = []cminor.Item{{Kind: cminor.Int64Item, Int: c.Bits}}
	case prim.Int64Const:
		data.Items = []cminor.Item{item(l.constant(64)), {Kind: cminor.Int64Item, Int: c.Bits}}
	default:
		data.Items = []cminor.Item{item(l.constant(32)), {Kind: cminor.Int32Item, Int: c.Bits}}
		if l.word > 4 {
			data.Items = append(data.Items, cminor.Item{Kind: cminor.ZeroItem, Int: l.word - 4})
		}
	}
}

// entryTable gives the first field of a function's closures. A function too
// wide for a table is only ever called directly.
func (l *unit) entryTable(function string) *cminor.Expr {
	arity := l.funcs[function].Arity()
	if arity > layout.MaxApply {
		return l.tagged(0)
	}
	if l.tables[function] == "" {
		table := &cminor.Data{Name: naming.Entries(function)}
		for given := 1; given <= layout.MaxApply; given++ {
			code := function
			if given != arity {
				code = layout.ApplySymbol(arity, given)
			}
			table.Items = append(table.Items, item(symbol(code)))
		}
		l.tables[function] = table.Name
		l.out.Data = append(l.out.Data, table)
	}
	return symbol(l.tables[function])
}
