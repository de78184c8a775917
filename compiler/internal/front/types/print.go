package types

import (
	"strconv"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
)

// maxPrinted is the number of nodes after which the rest of a type is shown as "...".
const maxPrinted = 400

// Printer writes types and signatures in OCaml's syntax. A variable keeps its
// name from one call to the next.
type Printer struct {
	// Weak has the variables that are not generic written as '_weak1, '_weak2...
	Weak bool

	names  map[*Type]string
	taken  map[string]bool
	next   int
	weak   int
	paths  map[string][]*Path
	budget int
	// aliased holds the rows that need a name, and tells whether each has been written out.
	aliased map[*Type]bool
}

// How tightly a place binds the type that stands in it.
const (
	anywhere = iota
	rightOfArrow
	leftOfArrow
	inProduct
)

// Type writes a type.
func (p *Printer) Type(t *Type) string { return p.at(anywhere, t) }

func (p *Printer) at(place int, t *Type) string {
	var b strings.Builder
	p.budget, p.aliased = maxPrinted, sharedRows(t, p.aliased)
	p.write(&b, place, t)
	return b.String()
}

func (p *Printer) write(b *strings.Builder, place int, t *Type) {
	if p.budget--; p.budget < 0 {
		b.WriteString("...")
		return
	}
	t = t.Repr()
	if t.Kind == Arrow && place >= leftOfArrow || t.Kind == Tuple && place >= inProduct {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	switch t.Kind {
	case Var, Rigid:
		b.WriteString("'" + p.varName(t))
	case Tags, Object:
		p.writeRow(b, place, t)
	case Package:
		p.writePackage(b, t)
	case Poly:
		for i, v := range t.Args[1:] {
			b.WriteString(strings.Repeat(" ", min(i, 1)) + "'" + p.varName(v.Repr()))
		}
		b.WriteString(". ")
		p.write(b, anywhere, t.Args[0])
	case Body:
		p.writeBody(b, t)
	case Arrow:
		p.writeArrow(b, t)
	case Tuple:
		p.writeList(b, inProduct, " * ", t.Args)
	default:
		if len(t.Args) == 1 {
			p.write(b, inProduct, t.Args[0])
			b.WriteByte(' ')
		} else if len(t.Args) > 1 {
			b.WriteByte('(')
			p.writeList(b, anywhere, ", ", t.Args)
			b.WriteString(") ")
		}
		b.WriteString(p.typePath(t.Path))
	}
}

func (p *Printer) writeArrow(b *strings.Builder, t *Type) {
	from := t.Args[0].Repr()
	if t.Optional {
		b.WriteByte('?')
		if from.Is(Option) {
			from = from.Args[0]
		}
	}
	if t.Name != "" {
		b.WriteString(t.Name + ":")
	}
	p.write(b, leftOfArrow, from)
	b.WriteString(" -> ")
	p.write(b, rightOfArrow, t.Args[1])
}

func (p *Printer) writeList(b *strings.Builder, place int, separator string, ts []*Type) {
	for i, t := range ts {
		if i > 0 {
			b.WriteString(separator)
		}
		if p.write(b, place, t); p.budget < 0 {
			return
		}
	}
}

func (p *Printer) varName(v *Type) string {
	if name, ok := p.names[v]; ok {
		return name
	}
	if p.names == nil {
		p.names, p.taken = map[*Type]string{}, map[string]bool{}
	}
	name := v.Name
	if p.Weak && v.IsVariable() && v.level != Generic {
		p.weak++
		name = "_weak" + strconv.Itoa(p.weak)
	}
	for ; name == "" || p.taken[name]; p.next++ {
		if name = string(rune('a' + p.next%26)); p.next >= 26 {
			name += strconv.Itoa(p.next / 26)
		}
	}
	p.names[v], p.taken[name] = name, true
	return name
}

// typePath numbers different types that have the same name: t, t/2...
func (p *Printer) typePath(path *Path) string {
	name := PathName(path)
	if p.paths == nil {
		p.paths = map[string][]*Path{}
	}
	for i, other := range p.paths[name] {
		if other == path || path.Parent != nil && other.Canonical() == path.Canonical() {
			return numbered(name, i)
		}
	}
	p.paths[name] = append(p.paths[name], path)
	return numbered(name, len(p.paths[name])-1)
}

func numbered(name string, i int) string {
	if i == 0 {
		return name
	}
	return name + "/" + strconv.Itoa(i+1)
}

// PathName writes a path as a program would, without the library's prefixes.
func PathName(p *Path) string {
	switch {
	case p.Unit:
		return naming.PathOfUnit(naming.ModuleOf(p.Name))
	case p.Parent == nil || p.Arg == nil && p.Parent.Unit && p.Parent.Name == naming.Stdlib:
		return p.Name
	case p.Arg != nil:
		return PathName(p.Parent) + "(" + PathName(p.Arg) + ")"
	default:
		return PathName(p.Parent) + "." + p.Name
	}
}
