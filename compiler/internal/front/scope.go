package front

import (
	"fmt"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/iface"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/front/typing"
	"rules_ml/compiler/internal/ir/naming"
)

// scope knows which units there are, and which of them a source may name.
type scope struct {
	config  Config
	context typing.Context
	loader  *iface.Loader
	// own gives the units being compiled, under each of their names.
	own     map[string]*source
	known   map[string]Dependency
	current *source
}

func newScope(config Config, sources []*source) *scope {
	s := &scope{config: config, own: map[string]*source{}, known: map[string]Dependency{}}
	s.context = typing.Context{
		Universe: types.NewUniverse(), Solver: &types.Solver{}, WordBits: config.WordBits, Library: config.Stdlib || config.Trusted, Unit: s.resolve,
	}
	s.loader = iface.NewLoader(s.context.Universe, s.require)
	for _, source := range sources {
		s.own[source.module], s.own[source.name] = source, source
		s.context.Units = append(s.context.Units, source.module)
	}
	return s
}

// enter returns the context in which to type a unit.
func (s *scope) enter(unit *source) typing.Context {
	s.current = unit
	ctx := s.context
	if !unit.bare {
		ctx.Prelude = s.loader.Unit(naming.Stdlib)
	}
	return ctx
}

// leave makes a unit's interface available to those after it.
func (s *scope) leave(unit *source, i *iface.Interface) {
	s.known[unit.name] = Dependency{Interface: i}
}

func (s *scope) dependency(name string) Dependency {
	dep, known := s.known[name]
	if !known && s.own[name] == nil && s.config.Lookup != nil {
		var err error
		if dep, err = s.config.Lookup(name); err != nil {
			panic(diag.Errorf(s.current.whole(), "Cannot read the interface of the module %s: %v", name, err))
		}
		s.known[name] = dep
	}
	return dep
}

// resolve finds the unit that a source means by a module's name.
func (s *scope) resolve(name string) (unit *types.Path, hint string) {
	switch own := s.own[name]; {
	case own == s.current:
		return nil, fmt.Sprintf("%s is the module of this very file, and cannot refer to itself.", name)
	case s.current.cycles[name] != nil:
		panic(s.current.cycles[name])
	case own != nil:
		return s.loader.Unit(own.name), ""
	}
	switch dep := s.dependency(name); {
	case dep.Interface == nil:
		return nil, ""
	case dep.Indirect && dep.Label != "":
		return nil, fmt.Sprintf("The module %s is in %s, which is missing from deps.", name, dep.Label)
	case dep.Indirect:
		return nil, fmt.Sprintf("The library that has the module %s is missing from deps.", name)
	default:
		s.current.intrudes = s.current.intrudes || naming.ModuleOf(name) != name
		return s.loader.Unit(name), ""
	}
}

// require returns the interface of a unit whose contents are needed.
func (s *scope) require(name string) *iface.Interface {
	dep := s.dependency(name)
	switch {
	case dep.Interface != nil:
	case s.own[name] != nil:
		panic(diag.Errorf(s.current.whole(), "The modules %s and %s depend on each other", s.current.module, s.own[name].module))
	default:
		panic(diag.Errorf(s.current.whole(), "The interface of the module %s is needed here, but is not among the dependencies", name))
	}
	return dep.Interface
}
