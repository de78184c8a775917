// Package imports tells build tools which modules an ML file names:
//
//	open A  let x = B.C.f (List.rev [])   ⇒   A, B, List
package imports

import (
	"slices"
	"sync"

	"rules_ml/compiler/internal/front/order"
	"rules_ml/compiler/internal/front/parser"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/runtime/stdlib"
)

// Scan parses an .ml or .mli file and lists, sorted, the modules that it names and
// does not bind. Some may be submodules of one that it opens.
func Scan(path string, text []byte) ([]string, error) {
	file, err := parser.Parse(path, text)
	if err != nil {
		return nil, err
	}
	var modules []string
	for _, use := range order.FreeModules(file) {
		modules = append(modules, use.Name)
	}
	slices.Sort(modules)
	return slices.Compact(modules), nil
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
