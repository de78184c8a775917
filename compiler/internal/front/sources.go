package front

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/order"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/ir/naming"
)

// source is a unit's files, of which one may be nil.
type source struct {
	// module is how programs name the unit. In the library, name has a prefix.
	module, name string
	ml, mli      *ast.File
	// bare is set for the units of the library that do not open Stdlib.
	bare bool
	// intrudes is set if the unit names one of the library's directly, not by way of
	// Stdlib. It may then reach the library's inner functions, whose types promise nothing.
	intrudes bool
	// cycles gives the error for each unit that this one may not name.
	cycles map[string]*diag.Diagnostic
}

func (s *source) whole() diag.Span {
	if s.ml != nil {
		return diag.WholeFile(s.ml.Source.Path)
	}
	return diag.WholeFile(s.mli.Source.Path)
}

// ModuleName returns the name of the module in the file at path. A byte that
// cannot be in a name is spelt in hexadecimal: "my app.ml" holds My_20app.
func ModuleName(path string) string {
	base := filepath.Base(path)
	var name strings.Builder
	for i, b := range []byte(strings.TrimSuffix(base, filepath.Ext(base))) {
		switch lower := 'a' <= b && b <= 'z'; {
		case lower && i == 0:
			name.WriteByte(b - 'a' + 'A')
		case lower || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_' || b == '\'':
			name.WriteByte(b)
		default:
			fmt.Fprintf(&name, "_%02x", b)
		}
	}
	return name.String()
}

// read parses the files, and returns their units in the order of their dependencies.
func read(files []File, library bool) ([]*source, error) {
	var sources []*source
	byModule := map[string]*source{}
	for _, f := range files {
		module := ModuleName(f.Path)
		if err := checkName(f.Path, module, library); err != nil {
			return nil, err
		}
		file, err := parser.Parse(f.Path, f.Data)
		if err != nil {
			return nil, err
		}
		if byModule[module] == nil {
			byModule[module] = newSource(module, library)
			sources = append(sources, byModule[module])
		}
		if err := byModule[module].add(file); err != nil {
			return nil, err
		}
	}
	return sorted(sources, library)
}

func checkName(path, module string, library bool) error {
	switch ext := filepath.Ext(path); {
	case ext != ".ml" && ext != ".mli" || module == "":
		return diag.Errorf(diag.WholeFile(path), "A source file must be called NAME.ml or NAME.mli")
	case !library && naming.InLibrary(module):
		return diag.Errorf(diag.WholeFile(path), "The module name %s is kept for the standard library", module)
	default:
		return nil
	}
}

func newSource(module string, library bool) *source {
	s := &source{module: module, name: module}
	if library {
		s.name = naming.LibraryUnit(module)
	}
	s.bare = library && !naming.OpensStdlib(module)
	return s
}

func (s *source) add(file *ast.File) error {
	place := &s.ml
	if file.Interface {
		place = &s.mli
	}
	if *place != nil {
		return diag.Errorf(diag.WholeFile(file.Source.Path), "The files %s and %s both define the module %s", (*place).Source.Path, file.Source.Path, s.module)
	}
	*place = file
	return nil
}

func sorted(sources []*source, library bool) ([]*source, error) {
	if len(sources) == 1 {
		return sources, nil
	}
	units := make([]order.Unit, len(sources))
	for i, s := range sources {
		units[i] = order.Unit{Name: s.module, Uses: s.uses(library), Submodules: order.Submodules(cmp.Or(s.mli, s.ml))}
	}
	places, err := order.Sort(units)
	result := make([]*source, len(places))
	for i, place := range places {
		result[i] = sources[place]
		result[i].cycles = units[place].Cycles
	}
	return result, err
}

// uses lists the modules that must be compiled before s, if they are among the files.
func (s *source) uses(library bool) []order.Use {
	var uses []order.Use
	if library && !s.bare {
		uses = append(uses, order.Use{Name: naming.Stdlib, Span: s.whole()})
	}
	for _, file := range []*ast.File{s.mli, s.ml} {
		if file == nil {
			continue
		}
		for _, use := range order.FreeModules(file) {
			if library {
				use.Name = naming.ModuleOf(use.Name)
			}
			// A unit's own name means another module: List, in list.ml, is the library's.
			if use.Name != s.module && (s.name != naming.Stdlib || !use.Alias) {
				uses = append(uses, use)
			}
		}
	}
	return uses
}
