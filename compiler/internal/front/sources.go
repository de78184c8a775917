package front

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"
	"unicode"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/lexer"
	"rules_ml/compiler/internal/front/order"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/front/warn"
	"rules_ml/compiler/internal/ir/naming"
)

// source is a unit's files, of which one may be nil.
type source struct {
	// module is how its namespace names the unit. The standard library is a namespace too.
	module, namespace, name string
	ml, mli                 *ast.File
	checkedInts             bool
	warnings                map[*ast.File]*warn.Settings
	// aliases is set for the main module of a namespace, if no file gives it.
	aliases bool
	// named tells where each unit that this one has named comes from.
	named map[string]string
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
	base := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if first, size := lexer.Letter(base); size > 0 {
		base = string(unicode.ToUpper(first)) + base[size:]
	}
	return inASCII(base)
}

// inASCII spells a module's name as that of its unit.
func inASCII(module string) string {
	var name strings.Builder
	for _, b := range []byte(module) {
		if 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_' || b == '\'' {
			name.WriteByte(b)
		} else {
			fmt.Fprintf(&name, "_%02x", b)
		}
	}
	return name.String()
}

// read parses the files, and returns their units.
func read(files []File, library bool) ([]*source, error) {
	var sources []*source
	units := byUnit{}
	for _, f := range files {
		s, err := newSource(f, library)
		if err != nil {
			return nil, err
		}
		file, err := parser.Parse(f.Path, f.Data)
		if err != nil {
			return nil, err
		}
		if err := open(file, f.Opens); err != nil {
			return nil, err
		}
		if units[s.name] == nil {
			units[s.name], sources = s, append(sources, s)
		}
		if err := units[s.name].add(file, f); err != nil {
			return nil, err
		}
	}
	return withAliases(sources)
}

func newSource(f File, library bool) (*source, error) {
	s := &source{module: ModuleName(f.Path), namespace: f.Namespace, named: map[string]string{}, warnings: map[*ast.File]*warn.Settings{}}
	if library {
		s.namespace, s.bare = naming.Stdlib, !naming.OpensStdlib(s.module)
	} else if s.namespace != "" {
		if err := CheckNamespace(s.namespace); err != nil {
			return nil, err
		}
	}
	s.name = naming.Wrapped(s.namespace, s.module)
	switch ext := filepath.Ext(f.Path); {
	case ext != ".ml" && ext != ".mli" || s.module == "":
		return nil, diag.Errorf(diag.WholeFile(f.Path), "A source file must be called NAME.ml or NAME.mli")
	case !library && naming.InLibrary(s.module):
		return nil, diag.Errorf(diag.WholeFile(f.Path), "The module name %s is kept for the standard library", s.module)
	default:
		return s, nil
	}
}

func (s *source) add(file *ast.File, f File) error {
	place := &s.ml
	if file.Interface {
		place = &s.mli
	} else {
		s.checkedInts = f.CheckedInts
	}
	if *place != nil {
		return diag.Errorf(diag.WholeFile(f.Path), "The files %s and %s both define the module %s", (*place).Source.Path, f.Path, s.module).
			WithHint("%s", DuplicateCure)
	}
	*place, s.warnings[file] = file, f.Warnings
	return nil
}

// DuplicateCure says what to do about two modules of one name.
const DuplicateCure = "If they are different modules, put one of them in a namespace. If Coq extracted both from one module, extract that once\n" +
	"and whole, as with `Separate Extraction Datatypes.', and have all the extractions share it."

// sorted returns the units in the order of their dependencies.
func (s *scope) sorted(sources []*source) ([]*source, error) {
	if len(sources) == 1 {
		return sources, nil
	}
	units := make([]order.Unit, len(sources))
	for i, source := range sources {
		units[i] = order.Unit{Name: source.name, Uses: s.uses(source), Submodules: order.Submodules(cmp.Or(source.mli, source.ml))}
		units[i].Hint = func() string {
			if s.current = source; s.standard(source.module) == nil {
				return ""
			}
			return hidingHint(source.module, source.whole().File.Path)
		}
	}
	places, err := order.Sort(units)
	result := make([]*source, len(places))
	for i, place := range places {
		result[i] = sources[place]
		result[i].cycles = units[place].Cycles
	}
	return result, err
}

// uses lists the units among the files that must be compiled before from.
func (s *scope) uses(from *source) []order.Use {
	var uses []order.Use
	if s.config.Stdlib && !from.bare {
		uses = append(uses, order.Use{Name: naming.Stdlib, Unit: naming.Stdlib, Span: from.whole()})
	}
	for _, file := range []*ast.File{from.mli, from.ml} {
		if file == nil {
			continue
		}
		for _, use := range order.FreeModules(file) {
			used := s.own.meant(from, use.Name)
			if used == nil || from.within(used) || from.name == naming.Stdlib && use.Alias {
				continue
			}
			use.Unit = used.name
			for i, module := range use.Opened {
				if opened := s.own.meant(from, module); opened != nil {
					use.Opened[i] = opened.name
				}
			}
			uses = append(uses, use)
		}
	}
	return uses
}

// within reports whether other is the list of aliases of s's own namespace, which comes after s.
func (s *source) within(other *source) bool { return other.aliases && other.namespace == s.namespace }
