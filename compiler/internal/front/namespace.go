package front

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/ir/naming"
)

var validModule = regexp.MustCompile(`^[A-Z][A-Za-z0-9_']*$`)

// CheckNamespace says what is wrong with the name of a namespace, if anything is.
func CheckNamespace(name string) error {
	switch {
	case !validModule.MatchString(name):
		return fmt.Errorf("the namespace %q is not the name of a module, such as Foo", name)
	case naming.InLibrary(name + "__"):
		return fmt.Errorf("the namespace %s is kept for the standard library", name)
	default:
		return nil
	}
}

// byUnit finds sources by the names of their units.
type byUnit map[string]*source

func index(sources []*source) byUnit {
	units := byUnit{}
	for _, s := range sources {
		units[s.name] = s
	}
	return units
}

// meant returns the source that another means by a module's name, or nil. One of the same
// namespace comes first. A file's own name means another module: List, in list.ml, is the library's.
func (units byUnit) meant(from *source, module string) *source {
	module = inASCII(module)
	for _, name := range []string{naming.Wrapped(from.namespace, module), module} {
		if s := units[name]; s != nil && s != from {
			return s
		}
	}
	return nil
}

// withAliases adds the main module of each namespace that has no file for it. As
// it only names the others, it is an interface with no code:
//
//	util.ml, in Foo   ⇒   foo.mli: module Util = Foo__Util
func withAliases(sources []*source) ([]*source, error) {
	units, aliases := index(sources), map[string]*strings.Builder{}
	var missing []string
	for _, s := range sources {
		switch main := units[s.namespace]; {
		case main != nil && main.namespace != s.namespace:
			return nil, diag.Errorf(main.whole(), "The namespace of %s and %s both define the module %s", s.whole().File.Path, main.whole().File.Path, s.namespace)
		case s.namespace != "" && main == nil && aliases[s.namespace] == nil:
			aliases[s.namespace], missing = &strings.Builder{}, append(missing, s.namespace)
		}
	}
	// By name, so that the order of the files changes no interface.
	for _, name := range slices.Sorted(maps.Keys(units)) {
		if s := units[name]; aliases[s.namespace] != nil && validModule.MatchString(s.module) {
			fmt.Fprintf(aliases[s.namespace], "module %s = %s\n", s.module, s.name)
		}
	}
	for _, namespace := range missing {
		file, err := parser.Parse("(the namespace "+namespace+").mli", []byte(aliases[namespace].String()))
		if err != nil {
			return nil, err
		}
		sources = append(sources, &source{module: namespace, name: namespace, namespace: namespace, mli: file, aliases: true, named: map[string]string{}})
	}
	return sources, nil
}
