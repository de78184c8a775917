package types

import "strings"

// sharedRows finds the rows of t that cannot be written without a name: those on a cycle,
// and the variables that occur twice. It keeps those that were known before.
func sharedRows(t *Type, known map[*Type]bool) map[*Type]bool {
	const inside, done = 1, 2
	states := map[*Type]int{}
	var visit func(t *Type)
	visit = func(t *Type) {
		t = t.Repr()
		if t.IsRow() && (states[t] == inside || states[t] == done && !t.Exact()) && !known[t] {
			if known == nil {
				known = map[*Type]bool{}
			}
			known[t] = false
		}
		if states[t] == done || states[t] == inside && t.IsRow() || len(states) > maxPrinted*maxPrinted {
			return
		}
		states[t] = inside
		for _, arg := range t.Args {
			visit(arg)
		}
		states[t] = done
	}
	visit(t)
	return known
}

func (p *Printer) writeRow(b *strings.Builder, place int, t *Type) {
	written, aliased := p.aliased[t]
	if written {
		b.WriteString("'" + p.varName(t))
		return
	}
	if aliased && place != anywhere {
		b.WriteByte('(')
		defer b.WriteByte(')')
	}
	if aliased {
		p.aliased[t] = true
		defer b.WriteString(" as '" + p.varName(t))
	}
	if p.Weak && t.IsVariable() && t.level != Generic {
		b.WriteByte('_')
	}
	if t.Kind == Tags {
		p.writeTags(b, t)
		return
	}
	b.WriteString("<")
	separator := " "
	for _, e := range t.Entries() {
		b.WriteString(separator + e.Name + " : ")
		p.write(b, anywhere, e.Types[0])
		separator = "; "
	}
	if t.Row.Open {
		b.WriteString(separator + "..")
	}
	b.WriteString(" >")
}

func (p *Printer) writeTags(b *strings.Builder, t *Type) {
	var present []string
	entries := t.Entries()
	for _, e := range entries {
		if !e.Has(Maybe) {
			present = append(present, "`"+e.Name)
		}
	}
	bounded := !t.Row.Open && len(present) < len(entries)
	switch {
	case t.Row.Open:
		b.WriteString("[>")
	case bounded:
		b.WriteString("[<")
	default:
		b.WriteString("[")
	}
	for i, e := range entries {
		b.WriteString(strings.Repeat(" |", min(i, 1)) + " `" + e.Name)
		if len(e.Types) > 0 && e.Has(Bare) {
			b.WriteString(" of & ")
		} else if len(e.Types) > 0 {
			b.WriteString(" of ")
		}
		p.writeList(b, rightOfArrow, " & ", e.Types)
	}
	if bounded && present != nil {
		b.WriteString(" > " + strings.Join(present, " "))
	}
	b.WriteString(" ]")
}

func (p *Printer) writePackage(b *strings.Builder, t *Type) {
	b.WriteString("(module " + p.typePath(t.Path))
	word := " with type "
	for _, e := range t.Entries() {
		b.WriteString(word + e.Name + " = ")
		p.write(b, rightOfArrow, e.Types[0])
		word = " and type "
	}
	b.WriteByte(')')
}

func (p *Printer) writeBody(b *strings.Builder, t *Type) {
	b.WriteString("object")
	if _, aliased := p.aliased[Self(t)]; aliased {
		p.aliased[Self(t)] = true
		b.WriteString(" ('" + p.varName(Self(t)) + ")")
	}
	for _, prefix := range [...]string{VariablePrefix, MethodPrefix} {
		for _, e := range ClassMembers(t, prefix) {
			b.WriteString(" " + prefix)
			for i, word := range [...]string{"mutable ", "private ", "virtual "} {
				if e.Has([...]Flags{Mutable, Private, Virtual}[i]) {
					b.WriteString(word)
				}
			}
			b.WriteString(e.Name + " : ")
			p.write(b, anywhere, e.Types[0])
		}
	}
	b.WriteString(" end")
}
