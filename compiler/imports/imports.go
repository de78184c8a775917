// Package imports tells build tools which modules an ML file names:
//
//	open A  let x = B.C.f (List.rev [])   ⇒   A, B, List
package imports

import (
	"maps"
	"slices"
	"sync"

	"rules_ml/compiler/internal/front/order"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/front/source"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/runtime/stdlib"
)

// Scan parses an .ml or .mli file and lists, sorted, the modules that it names and
// does not bind. Some may be submodules of one that it opens.
func Scan(path string, text []byte) ([]string, error) {
	modules, err := ScanOpened(path, text)
	return slices.Sorted(maps.Keys(modules)), err
}

// ScanOpened is like Scan, and gives for each module those of other files that are open wherever it is named.
func ScanOpened(path string, text []byte) (map[string][]string, error) {
	file, err := parser.Parse(path, text)
	if err != nil {
		return nil, err
	}
	modules := map[string][]string{}
	for _, use := range order.FreeModules(file) {
		if before, named := modules[use.Name]; named {
			use.Opened = slices.DeleteFunc(use.Opened, func(name string) bool { return !slices.Contains(before, name) })
		}
		modules[use.Name] = use.Opened
	}
	return modules, nil
}

// Text returns a file's text as the compiler reads it: in UTF-8, with no byte-order mark and no CR.
func Text(path string, data []byte) (string, error) {
	file, err := source.Decode(path, data)
	if err != nil {
		return "", err
	}
	return file.Text, nil
}

// IsStandard reports whether the standard library has a module of that name.
func IsStandard(module string) bool {
	return module == naming.Stdlib || slices.Contains(standard(), module)
}

var standard = sync.OnceValue(func() []string {
	const path = "stdlib.mli"
	text, err := stdlib.Files.ReadFile(path)
	if err != nil {
		panic(err)
	}
	file, err := parser.Parse(path, text)
	if err != nil {
		panic(err)
	}
	return order.Submodules(file)
})
