package modtype

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// optional reports whether a module need not have an item: a value or an exception that the
// standard library gained after OCaml 4.13. A module that was written by hand to have one of
// the library's types thus still has it.
func optional(item *types.Path) bool {
	return item.Later && (item.Space == types.ValueName || item.Space == types.ExtensionName)
}

// Provided takes from the type m, and from a coercion to it, the optional items that the module
// lacks. No other item can name those, so what is left is well formed.
func Provided(m *types.ModuleType, c *typed.Coercion) (*types.ModuleType, *typed.Coercion) {
	if !lacks(c) {
		return m, c
	}
	m, less := m.Unfold(), *c
	if c.Functor {
		functor := *m
		functor.Result, less.Result = Provided(m.Result, c.Result)
		return &functor, &less
	}
	items := types.NewSubst().Items(m.Signature.Items(), nil)
	fields, absent := types.NewStructure(items).Signature.Fields(), map[*types.Path]bool{}
	less.Fields = nil
	for i, f := range c.Fields {
		if absent[fields[i]] = f.Absent != nil; f.Absent != nil {
			continue
		}
		if lacks(f.Coercion) {
			var inner *types.ModuleType
			inner, f.Coercion = Provided(fields[i].ModuleType(), f.Coercion)
			fields[i].Define(inner)
		}
		less.Fields = append(less.Fields, f)
	}
	return types.NewStructure(slices.DeleteFunc(items, func(item *types.Path) bool { return absent[item] })), &less
}

func lacks(c *typed.Coercion) bool {
	return c != nil && (lacks(c.Result) || slices.ContainsFunc(c.Fields, func(f typed.FieldCoercion) bool { return f.Absent != nil || lacks(f.Coercion) }))
}
