package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// entries gathers those of a row that is written out.
type entries struct {
	list   []types.Entry
	byHash map[int64]int
}

// addEntry adds e, unless the row has it already. It must then be the same.
func (c *checker) addEntry(at diag.Span, row *entries, e types.Entry, what string) {
	i, known := row.byHash[types.Hash(e.Name)]
	if !known {
		row.byHash[types.Hash(e.Name)], row.list = len(row.list), append(row.list, e)
		return
	}
	old := row.list[i]
	if old.Name != e.Name {
		fail(at, "The %ss %s and %s have the same hash value.\nChange one of them.", what, old.Name, e.Name)
	}
	if old.Flags != e.Flags || len(old.Types) != len(e.Types) {
		fail(at, "The %s %s is given twice, with different arguments", what, e.Name)
	}
	for j, t := range e.Types {
		c.unify(at, phrasing{"The " + what + " " + e.Name + " has type", "but also type"}, t, old.Types[j])
	}
}

func (c *checker) variantType(t *ast.VariantType, vars *typeVars) *types.Type {
	row := &entries{byHash: map[int64]int{}}
	present := map[string]bool{}
	for _, name := range t.Present {
		present[name.Text] = true
	}
	for _, tag := range t.Tags {
		for _, e := range c.writtenTags(tag, vars) {
			if t.Bounded && !present[e.Name] {
				e.Flags |= types.Maybe
			} else if len(e.Types) > 1 || len(e.Types) == 1 && e.Has(types.Bare) {
				fail(tag.Span, "The present constructor %s has a conjunctive type", e.Name)
			}
			c.addEntry(tag.Span, row, e, "variant tag")
		}
	}
	for _, name := range t.Present {
		if !slices.ContainsFunc(row.list, func(e types.Entry) bool { return e.Name == name.Text }) {
			fail(t.Span, "The constructor %s is missing from the upper bound (between '<' and '>') of this polymorphic variant\n"+
				"but is present in its lower bound (after '>').", name.Text)
		}
	}
	return types.NewRow(types.Tags, c.Level, types.Bounds{Open: t.Open}, row.list)
}

func (c *checker) writtenTags(tag ast.TagDecl, vars *typeVars) []types.Entry {
	if tag.Inherit == nil {
		return []types.Entry{{Name: tag.Name, Flags: flagIf(tag.Bare, types.Bare), Types: c.typeExprs(tag.Args, vars)}}
	}
	if v, is := tag.Inherit.(*ast.VarType); is {
		fail(tag.Span, "The type '%s does not expand to a polymorphic variant type\nHint: Did you mean `%[1]s?", v.Name)
	}
	return exactTags(tag.Span, c.typeExpr(tag.Inherit, vars))
}

func flagIf(set bool, flag types.Flags) types.Flags {
	if set {
		return flag
	}
	return 0
}

func exactTags(at diag.Span, t *types.Type) []types.Entry {
	row := types.Expand(t)
	if row.Kind != types.Tags || !row.Exact() {
		fail(at, "The type %s does not expand to a polymorphic variant type", show(t))
	}
	return row.Entries()
}

func (c *checker) objectType(t *ast.ObjectType, vars *typeVars) *types.Type {
	row := &entries{byHash: map[int64]int{}}
	for _, m := range t.Methods {
		at, written := m.Type.Base().Span, c.polyType(m.Type, vars)
		if m.Name.Text != "" {
			c.addEntry(at, row, types.Entry{Name: m.Name.Text, Types: []*types.Type{written}}, "method")
			continue
		}
		inherited := types.Expand(written)
		if inherited.Kind != types.Object {
			fail(at, "The type %s is not an object type", show(written))
		} else if !inherited.Exact() {
			fail(at, "Illegal open object type %s", show(written))
		}
		for _, e := range inherited.Entries() {
			c.addEntry(at, row, e, "method")
		}
	}
	return types.NewRow(types.Object, c.Level, types.Bounds{Open: t.Open}, row.list)
}

// subclassType translates #c: the objects of the class c and of its subclasses. For a
// variant type t, #t is an old way to write [< t ].
func (c *checker) subclassType(t *ast.SubclassType, vars *typeVars) *types.Type {
	if c.find(types.ClassTypeName, t.Path) == nil && c.find(types.TypeName, t.Path) != nil {
		named := &ast.NamedType{Node: t.Node, Path: t.Path, Args: t.Args}
		return c.variantType(&ast.VariantType{Node: t.Node, Bounded: true, Tags: []ast.TagDecl{{Node: t.Node, Inherit: named}}}, vars)
	}
	return c.subclass(t, vars)
}
