package front

import (
	"fmt"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
)

// CheckOpen says what is wrong with the name of a module to open, if anything is.
func CheckOpen(name string) error {
	for part := range strings.SplitSeq(name, ".") {
		if !validModule.MatchString(part) {
			return fmt.Errorf("%q cannot be opened: it is not the name of a module, such as Foo or Foo.Bar", name)
		}
	}
	return nil
}

// open has a file begin by opening some modules. Those items stand at no place in it.
func open(file *ast.File, modules []string) error {
	var items []ast.Item
	for _, name := range modules {
		if err := CheckOpen(name); err != nil {
			return err
		}
		var path *ast.Path
		node := ast.Node{Span: diag.WholeFile(file.Source.Path)}
		for part := range strings.SplitSeq(name, ".") {
			path = &ast.Path{Span: node.Span, Parent: path, Name: part}
		}
		items = append(items, &ast.Open{Node: node, Module: &ast.ModuleIdent{Node: node, Path: path}})
	}
	if file.Interface {
		file.Signature = slices.Insert(file.Signature, 0, items...)
	} else {
		file.Structure = slices.Insert(file.Structure, 0, items...)
	}
	return nil
}
