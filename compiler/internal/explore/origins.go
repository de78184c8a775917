package explore

import (
	"cmp"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
)

// place identifies a definition, as an origin.Definition does.
type place struct {
	source string
	offset int32
}

// entryOf returns the innermost entry around an origin, or nil.
func (x *Explorer) entryOf(p *origin.Pos) *entry { return x.entryFor(p.Definition()) }

func (x *Explorer) entryFor(d *origin.Definition) *entry {
	for ; d != nil; d = d.Outer {
		if e := x.defined[place{d.Source, d.Offset}]; e != nil {
			return e
		}
	}
	return nil
}

func isInitialiser(symbol string) bool { return symbol == naming.Init(naming.UnitOf(symbol)) }

// adopt finds owners for the pieces that have no origin. What a pass has made goes
// with the first piece of the program's own that uses it, or else with the Def
// after which it is named. Any other code is an entry of its own.
func (x *Explorer) adopt(l *listing) {
	var spread func(p *piece)
	spread = func(p *piece) {
		for _, symbol := range p.uses {
			used := l.bySymbol[symbol]
			if used != nil && used.owner == nil && x.isMade(used) {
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
		if p.owner = cmp.Or(p.owner, x.namedAfter(p.symbol)); p.owner == nil && p.code {
			p.owner = x.other(naming.Root(p.symbol))
		}
		for e, g := range p.guests {
			if len(g.hosts) == 0 && p.code && !isInitialiser(p.symbol) && !e.holds(p.owner) {
				g.hosts = []*entry{p.owner}
			}
		}
	}
}

// isMade reports whether a pass has made p out of the program's own code. The functions that a library's functor gave are not.
func (x *Explorer) isMade(p *piece) bool {
	root := naming.Root(p.symbol)
	_, lifted := naming.Owner(p.symbol)
	return root != p.symbol && x.sources[naming.UnitOf(root)] != nil && (lifted || !p.code || x.namedAfter(root) != nil)
}

// namedAfter returns the owner of the Def of εML from which a symbol has its name, or nil.
func (x *Explorer) namedAfter(symbol string) *entry {
	if first := x.Listings[1].bySymbol[naming.Root(symbol)]; first != nil {
		return first.owner
	}
	return nil
}

// other returns the entry for code that the source does not name.
func (x *Explorer) other(name string) *entry {
	if x.others[name] == nil {
		x.others[name] = x.add(&entry{Name: name, Group: "Library and generated code"})
	}
	return x.others[name]
}
