package front

import (
	"cmp"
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
	// own gives the units being compiled, and namespaces one namespace for each of their modules.
	own        byUnit
	namespaces map[string]string
	known      map[string]Dependency
	current    *source
	// ignored is a name that stands for no unit.
	ignored string
}

func newScope(config Config, sources []*source) *scope {
	s := &scope{config: config, own: index(sources), namespaces: map[string]string{}, known: map[string]Dependency{}}
	s.context = typing.Context{
		Universe: types.NewUniverse(), Solver: &types.Solver{}, WordBits: config.WordBits, Library: config.Stdlib || config.Trusted, Unit: s.resolve,
	}
	s.loader = iface.NewLoader(s.context.Universe, s.require)
	if !config.Stdlib {
		s.context.Standard = s.loader.Unit
	}
	for _, source := range sources {
		s.namespaces[source.module] = source.namespace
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
	name = inASCII(name)
	switch own := s.own.meant(s.current, name); {
	case name == s.ignored:
		return nil, ""
	case s.current.cycles[name] != nil:
		panic(s.current.cycles[name])
	case own != nil && s.current.within(own):
		return nil, fmt.Sprintf("This file is in the namespace %s, whose modules it names without that prefix.", name)
	case own != nil:
		s.current.named[name] = own.whole().File.Path
		return s.loader.Unit(own.name), ""
	}
	switch dep := s.dependency(name); {
	case dep.Interface == nil:
		return nil, s.absence(name, dep)
	case dep.Indirect && dep.Label != "":
		return nil, fmt.Sprintf("The module %s is in %s, which is missing from deps.", name, dep.Label)
	case dep.Indirect:
		return nil, fmt.Sprintf("The library that has the module %s is missing from deps.", name)
	default:
		s.current.intrudes = s.current.intrudes || naming.ModuleOf(name) != name
		s.current.named[name] = cmp.Or(dep.Label, "a dependency")
		return s.loader.Unit(name), ""
	}
}

// absence may explain why no unit has that name.
func (s *scope) absence(name string, dep Dependency) string {
	if name == s.current.module {
		return fmt.Sprintf("%s is the module of this very file, and cannot refer to itself.", name)
	}
	namespace := cmp.Or(s.namespaces[name], dep.Namespace)
	if namespace == "" {
		return ""
	}
	return fmt.Sprintf("The namespace %[1]s has a module %[2]s. Write %[1]s.%[2]s, or open %[1]s.", namespace, name)
}

// exceptionPath gives what OCaml calls a unit in the names of its exceptions: Foo.Util if
// Foo is known to have that alias when Util is compiled, and else Foo__Util.
func (s *scope) exceptionPath(unit *source) string {
	if main := s.own[unit.namespace]; main != nil && (main.aliases || s.config.Stdlib) {
		return naming.PathOfUnit(unit.name)
	}
	return unit.name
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
