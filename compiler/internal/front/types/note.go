package types

// Note is what warnings need to know of a declaration. All its copies share the one Note.
type Note struct {
	Alerts []Alert
	Uses   Use
	// Held is set while a recursive definition is typed. A use is then only listed
	// there, since it counts only if the definition around it is used.
	Held *[]*Note
}

// Alert is to be reported wherever a declaration is named.
type Alert struct{ Name, Message string }

// Use is a set of the ways in which a declaration is used.
type Use uint8

// The uses. All but the first are of constructors and fields.
const (
	Mentioned Use = 1 << iota
	Built
	// Read is a match, or a projection.
	Read
	Written
	// inside is set for a module type, once all that it declares counts as exported.
	inside

	Exported = Mentioned | Built | Read | Written
)

// Add records a use. The note may be nil.
func (n *Note) Add(use Use) {
	switch {
	case n == nil:
	case n.Held != nil:
		*n.Held = append(*n.Held, n)
	default:
		n.Uses |= use
	}
}

// Noted returns the note of what p names, or nil.
func (p *Path) Noted() *Note {
	if p.Parent != nil && p.Arg == nil {
		if item := p.Item(); item != nil {
			return item.Note
		}
	}
	return p.Note
}

// ExportAs records that p is shown to others, under that declaration.
func (p *Path) ExportAs(shown Declaration) {
	use := Exported
	switch shown := shown.(type) {
	case *Constructor:
		if shown.Private {
			use = Mentioned
		}
	case *Decl:
		if shown.Kind != Abstract {
			p.Decl().ExportMembers(shown.Private)
		}
	}
	p.Noted().Add(use)
}

// ExportMembers records that others see d's constructors or fields, perhaps as those of a private type.
func (d *Decl) ExportMembers(private bool) {
	constructor, field := Exported, Exported
	if private {
		constructor, field = Mentioned, Read
	}
	for _, k := range d.Constructors {
		k.Note.Add(constructor)
	}
	for _, f := range d.Fields {
		f.Note.Add(field)
	}
}

// Export records that others see all that a module of type m gives them and, if
// whole, all that its functors ask of their arguments too.
func (m *ModuleType) Export(whole bool) {
	switch m.Kind {
	case Named:
		if n := m.Path.Noted(); n != nil && n.Uses&inside == 0 && !m.Path.Root().Unit {
			n.Uses |= inside
			m.Path.ModuleType().Export(true)
		}
	case Functor:
		if m.Result.Export(whole); whole && m.Param != nil {
			m.Param.ModuleType().Export(true)
		}
	case Structure:
		for _, item := range m.Signature.Items() {
			if item.Space == ValueName {
				item.Note.Add(Exported)
				continue
			}
			if item.ExportAs(item.Declaration()); item.Space == ModuleName || item.Space == ModuleTypeName {
				item.ModuleType().Export(whole || item.Space == ModuleTypeName)
			}
		}
	}
}
