package explore

import (
	"cmp"
	"strconv"
	"strings"

	"rules_ml/compiler/internal/ir/naming"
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
		e := m.owner(d)
		if e != nil {
			m.claimed[e] = true
			d.Label = numbered(d.Label, e)
		}
		m.stamp(d.Body, e)
	}
}

// owner returns the top-level entry in which the code of d starts. A constant or
// an alias, say, has no position, and goes by its name.
func (m *module) owner(d *term.Def) *entry {
	var at term.Pos
	term.Walk(d.Body, func(t *term.Term) { at = cmp.Or(at, t.Pos) })
	before := func(a, b term.Pos) bool { return a.Line < b.Line || a.Line == b.Line && a.Column < b.Column }
	unit := naming.UnitOf(d.Name)
	for _, e := range m.top {
		named := d.Name == naming.Member(unit, e.Name) || !d.Exported && d.Label != "" && naming.EndsIn(naming.Member(unit, e.Name), d.Label)
		if !before(at, e.start) && before(at, e.end) || at == (term.Pos{}) && named && !m.claimed[e.entry] {
			return e.entry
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

func isInitialiser(symbol string) bool { return symbol == naming.Init(naming.UnitOf(symbol)) }

// adopt finds owners for the pieces that had no number. What a pass has made goes
// with the first piece of the program's own that uses it, or else with the Def
// after which it is named. Any other code is an entry of its own.
func (x *Explorer) adopt(l *listing) {
	var spread func(p *piece)
	spread = func(p *piece) {
		for _, symbol := range p.uses {
			used := l.bySymbol[symbol]
			if used != nil && used.owner == nil && used.label == "" && naming.Root(symbol) != symbol && x.modules[naming.UnitOf(symbol)] != nil {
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
	for _, p := range l.pieces {
		if first := x.Listings[1].bySymbol[naming.Root(p.symbol)]; p.owner == nil && first != nil {
			p.owner = first.owner
		}
		if p.owner == nil && p.code {
			p.owner = x.other(naming.Root(p.symbol))
		}
	}
}

// other returns the entry for code that the source does not name.
func (x *Explorer) other(name string) *entry {
	if x.others[name] == nil {
		x.others[name] = x.add(&entry{Name: name, Group: "Library and generated code"})
	}
	return x.others[name]
}
