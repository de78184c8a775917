package explore

import (
	"cmp"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/ir/term"
)

// origins finds the entry from which some code comes. The passes copy names and
// positions and never look at them. So before they run, stamp appends the entry's
// number to the name of each function, and puts it in place of each position.
// After they have run, recover takes the numbers off the names.
type origins struct {
	// owners has the *Var, *Def and *Func that had a number.
	owners map[any]*entry
}

// separator stands in no name.
const separator = "\x00"

func numbered(name string, e *entry) string { return name + separator + strconv.Itoa(e.id) }

func (x *Explorer) stamp(u *term.Unit) {
	m := x.modules[u.Name]
	for _, d := range u.Defs {
		e := m.around(d.Body)
		if e != nil {
			d.Label = numbered(d.Label, e)
		}
		m.stamp(d.Body, e)
	}
}

// around returns the top-level entry in which t starts.
func (m *module) around(t *term.Term) *entry {
	var at term.Pos
	term.Walk(t, func(t *term.Term) { at = cmp.Or(at, t.Pos) })
	before := func(a, b term.Pos) bool { return a.Line < b.Line || a.Line == b.Line && a.Column < b.Column }
	for _, d := range m.top {
		if !before(at, d.start) && before(at, d.end) {
			return d.entry
		}
	}
	return nil
}

func (m *module) stamp(t *term.Term, within *entry) {
	if t.Pos = (term.Pos{}); within != nil && len(t.Args) > 0 {
		t.Pos.Line = int32(within.id)
	}
	for i, arg := range t.Args {
		e := within
		if own := m.functions[arg.Pos]; own != nil && bindsFunction(t, i) {
			e, t.Vars[i].Name = own, numbered(t.Vars[i].Name, own)
		}
		m.stamp(arg, e)
	}
}

// bindsFunction reports whether t names its argument i, and that is a function.
func bindsFunction(t *term.Term, i int) bool {
	return (t.Op == term.Let || t.Op == term.LetRec) && i < len(t.Vars) && t.Args[i].Op == term.Fun
}

func (x *Explorer) recover(stages []stage) {
	x.owners = map[any]*entry{}
	restore := func(thing any, name *string) {
		if plain, number, found := strings.Cut(*name, separator); found {
			*name = plain
			if id, err := strconv.Atoi(number); err == nil {
				x.owners[thing] = x.Entries[id]
			}
		}
	}
	variables := func(vars []*term.Var) {
		for _, v := range vars {
			restore(v, &v.Name)
		}
	}
	for _, s := range stages {
		for _, u := range s.units {
			if u.Term == nil {
				continue
			}
			for _, d := range u.Term.Defs {
				restore(d, &d.Label)
			}
			for _, f := range u.Term.Funcs {
				restore(f, &f.Label)
				variables(f.Params)
			}
			u.Term.Walk(func(t *term.Term) { variables(t.Vars) })
		}
	}
}

// adopt finds owners for the pieces that had no number. Nameless code and data go
// with the first piece that uses them, and any other code is an entry of its own.
func (x *Explorer) adopt(l *listing) {
	var spread func(p *piece)
	spread = func(p *piece) {
		for _, symbol := range p.uses {
			if used := l.bySymbol[symbol]; used != nil && used.owner == nil && used.label == "" && !isInitialiser(symbol) {
				used.owner = p.owner
				spread(used)
			}
		}
	}
	for _, p := range l.pieces {
		if p.owner != nil {
			spread(p)
		}
	}
	for _, named := range []bool{true, false} {
		for _, p := range l.pieces {
			if p.owner == nil && p.code && named == (p.label != "" || isInitialiser(p.symbol)) {
				p.owner = x.other(p)
				spread(p)
			}
		}
	}
}

func isInitialiser(symbol string) bool { return symbol == term.InitName(term.UnitOf(symbol)) }

// other returns the entry for code that the source does not name. The optimiser's copies of a function share one.
func (x *Explorer) other(p *piece) *entry {
	name := p.symbol
	if at := strings.LastIndexByte(name, '@'); at >= 0 && strings.Trim(name[at+1:], "0123456789.") == "" {
		name = name[:at]
	}
	if p.label != "" && !strings.HasSuffix(name, "."+p.label) {
		name += " " + p.label
	}
	if x.others[name] == nil {
		x.others[name] = x.add(&entry{Name: name, Group: "Library and generated code"})
	}
	return x.others[name]
}
