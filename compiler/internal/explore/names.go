package explore

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// names finds the binding for which a path stands, through structures, signatures, includes and functors.
type names struct {
	units   map[string]typed.Module
	modules map[*types.Path]typed.Module
	// included gives the module from which an include has bound an identifier.
	included map[*types.Path]typed.Module
	entries  map[*types.Path]*entry
	// aliases has the entries whose definition is a mere path.
	aliases map[*entry]*types.Path
	uses    []use
}

// use says that an entry names a path, or gives a module to a functor. by is nil outside all entries.
type use struct {
	by       *entry
	path     *types.Path
	argument typed.Module
}

func newNames() names {
	return names{
		units: map[string]typed.Module{}, modules: map[*types.Path]typed.Module{}, included: map[*types.Path]typed.Module{},
		entries: map[*types.Path]*entry{}, aliases: map[*entry]*types.Path{},
	}
}

// resolve returns the identifier that p stands for, or else p, as for what a functor's parameter or the library has.
func (n *names) resolve(p *types.Path) *types.Path {
	holder := n.included[p]
	if p.Parent != nil {
		holder = n.named(p.Parent)
	}
	if field := n.field(holder, p); field != nil {
		return field
	}
	return p
}

// identity is the same for all the paths that stand for one value. Each unit has paths of its own into the others.
func (n *names) identity(p *types.Path) any {
	if p = n.resolve(p).Canonical(); p.Root().Unit {
		return [1]string{p.String()}
	}
	return p
}

// field resolves the field of m that is called as p is, or returns nil.
func (n *names) field(m typed.Module, p *types.Path) *types.Path {
	if s, known := n.written(m).(*typed.Structure); known {
		for _, field := range slices.Backward(s.Fields) {
			if field.Space == p.Space && field.Name == p.Name {
				return n.resolve(field)
			}
		}
	}
	return nil
}

func (n *names) named(p *types.Path) typed.Module {
	if p = p.Canonical(); p.Unit {
		return n.units[p.Name]
	}
	return n.modules[n.resolve(p)]
}

// written returns the Structure or Functor that m comes to, or nil.
func (n *names) written(m typed.Module) typed.Module {
	switch m := m.(type) {
	case *typed.ModuleIdent:
		return n.written(n.named(m.Path))
	case *typed.Coerce:
		return n.written(m.Module)
	case *typed.ApplyFunctor:
		if functor, known := n.written(m.Functor).(*typed.Functor); known {
			return n.written(functor.Body)
		}
		return nil
	default:
		return m
	}
}

// targets lists the entries that a use may reach. A functor may use all of its argument.
func (n *names) targets(u use) (entries []*entry) {
	if u.path != nil {
		return []*entry{n.entries[n.resolve(u.path)]}
	}
	seen := map[*typed.Structure]bool{}
	var members func(m typed.Module)
	members = func(m typed.Module) {
		switch m := n.written(m).(type) {
		case *typed.Functor:
			members(m.Body)
		case *typed.Structure:
			if !seen[m] {
				seen[m] = true
				for _, field := range m.Fields {
					entries = append(entries, n.entries[n.resolve(field)])
					members(n.modules[n.resolve(field)])
				}
			}
		}
	}
	members(u.argument)
	return entries
}
