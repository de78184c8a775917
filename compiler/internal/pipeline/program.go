package pipeline

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/envelope"
	"rules_ml/compiler/internal/front"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/pass/entry"
	"rules_ml/compiler/internal/pass/optimize"
	"rules_ml/compiler/internal/pb"
)

// Plan says which units make a program. Those of the standard library run
// first, and each list is in the order in which its units run.
type Plan struct {
	Library []*envelope.Member
	Modules []string
	// standard names all the units of the standard library, reached or not.
	standard []string
}

// NewPlan plans the program of some libraries, given in dependency order. All
// their modules run, but only the units of the standard library that are reached.
func NewPlan(stdlib *envelope.Archive, manifests []*pb.Manifest) (*Plan, error) {
	plan := &Plan{}
	reached := map[string]bool{}
	for _, name := range entry.Unit(nil).Imports {
		reached[name] = true
	}
	owners := map[string]string{}
	for _, member := range stdlib.Members {
		owners[member.Module] = stdlib.Label
		plan.standard = append(plan.standard, member.Module)
	}
	for _, manifest := range manifests {
		for _, m := range manifest.Modules {
			if owner, taken := owners[m.Name]; taken {
				return nil, duplicateModule(m.Name, owner, manifest.Label)
			}
			owners[m.Name] = manifest.Label
			plan.Modules = append(plan.Modules, m.Name)
			for _, name := range m.Imports {
				reached[name] = true
			}
		}
	}
	// A member imports only earlier ones.
	for i := len(stdlib.Members) - 1; i >= 0; i-- {
		if member := stdlib.Members[i]; reached[member.Module] {
			plan.Library = append([]*envelope.Member{member}, plan.Library...)
			for _, name := range member.Imports {
				reached[name] = true
			}
		}
	}
	return plan, nil
}

func duplicateModule(name, first, second string) error {
	return fmt.Errorf("the module %s is defined both in %s and in %s; a program has one module of each name\nHint: %s",
		naming.PathOfUnit(name), first, second, front.DuplicateCure)
}

// Linked names all the units whose code is linked at -O0: all the standard library's, and the two that mlc makes.
func (p *Plan) Linked() []string {
	return slices.Concat(p.standard, p.Modules, []string{naming.Program, naming.Apply})
}

// joinEntry makes the unit that runs the separately compiled units of p.
func joinEntry(p *Plan, _ []*Unit, o *Options) *Unit {
	var names []string
	for _, member := range p.Library {
		names = append(names, member.Module)
	}
	return &Unit{Term: entry.For(o.WithC, append(names, p.Modules...))}
}

// joinOptimize merges the units, and optimises the whole.
func joinOptimize(_ *Plan, units []*Unit, o *Options) *Unit {
	return &Unit{Term: optimize.Run(Terms(units), optimize.Options{Machine: o.Machine(), WithC: o.WithC, Disabled: o.Disabled, Origins: o.Debug || o.Origins})}
}

// LibraryUnits decodes what the program reaches of the standard library.
func (p *Plan) LibraryUnits(o *Options) (units []*Unit, err error) {
	err = o.Time("load", func() error {
		units, err = Map(p.Library, func(m *envelope.Member) (*Unit, error) { return Decode(m.Content) })
		return err
	})
	return units, err
}

// units gives all the units of p in their order, from its own modules in any order.
func (p *Plan) units(modules []*Unit, ir chain.IR, o *Options) ([]*Unit, error) {
	units, err := p.LibraryUnits(o)
	if err != nil {
		return nil, err
	}
	byName := map[string]*Unit{}
	for _, u := range modules {
		byName[u.Name()] = u
	}
	for _, name := range p.Modules {
		if byName[name] == nil {
			return nil, fmt.Errorf("the nML of the module %s is missing", name)
		}
		units = append(units, byName[name])
	}
	for _, u := range units {
		if u.IR != ir {
			return nil, fmt.Errorf("%s is in %s, where %s is expected", u.Name(), u.IR, ir)
		}
	}
	return units, nil
}
