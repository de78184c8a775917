package typing

import (
	"maps"
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/types"
)

// typeVars gives meaning to the variables in type expressions.
type typeVars struct {
	vars map[string]*types.Type
	// order lists the names, each where it first stands.
	order []ast.Name
	// level is that of the variables that are made on first use.
	level types.Level
	// closed forbids making any.
	closed bool
	// quantified forbids making any that has a name.
	quantified bool
	// quantifiers counts those around the place.
	quantifiers int
	// abstract holds the variables that a "type a." in hand binds.
	abstract map[string]*types.Type
	// aliases lists the names that "as" has bound since then, or under a quantifier.
	aliases []string
	// uses collects the applications of type constructors, if it is not nil.
	uses *[]typeUse
}

type typeUse struct {
	at diag.Span
	t  *types.Type
	// postponed says that its constraints could not be met while the group in hand was unknown.
	postponed bool
}

// newTypeVars is a scope for variables of the current level.
func (c *checker) newTypeVars() *typeVars { return &typeVars{level: c.Level} }

func (v *typeVars) set(name string, t *types.Type) {
	if v.vars == nil {
		v.vars = map[string]*types.Type{}
	}
	v.vars[name] = t
}

// forgetAliases ends a field or an argument. An alias may name a variable that only that field binds.
func (v *typeVars) forgetAliases() {
	for _, name := range v.aliases {
		delete(v.vars, name)
	}
	v.aliases = nil
}

func (v *typeVars) get(at diag.Span, name string) *types.Type {
	if strings.HasPrefix(name, "_") {
		fail(at, "The type variable name '%s is not allowed in programs", name)
	}
	if v.abstract[name] != nil {
		fail(at, "In this scoped type, variable '%s is reserved for the local type %s.", name, name)
	}
	if v.vars[name] == nil {
		if v.closed || v.quantified {
			known := slices.Collect(maps.Keys(v.vars))
			panic(diag.Errorf(at, "The type variable '%s is unbound in this type declaration.", name).WithSpelling(name, known))
		}
		v.set(name, namedVar(name, v.level))
		v.order = append(v.order, ast.Name{Span: at, Text: name})
	}
	return v.vars[name]
}

func namedVar(name string, level types.Level) *types.Type {
	t := types.NewVar(level)
	t.Name = name
	return t
}

// annotation translates a type that is written in an expression or a pattern. Its variables
// are those of the whole item, but for an alias of a type that cannot live so long.
func (c *checker) annotation(t ast.Type) *types.Type {
	own := c.newTypeVars()
	result := c.polyType(t, own)
	for _, name := range own.order {
		v, shared := own.vars[name.Text], types.NewVar(c.named.level)
		if v != nil && c.Try(func() bool { return c.Unify(v, shared) == nil }) {
			c.unify(name.Span, typeClash, v, c.named.get(name.Span, name.Text))
		}
	}
	return result
}

func (c *checker) typeExpr(t ast.Type, vars *typeVars) *types.Type {
	switch t := t.(type) {
	case *ast.AnyType:
		if vars.closed {
			fail(t.Span, "The type variable _ is unbound in this type declaration.")
		}
		return c.NewVar()
	case *ast.VarType:
		return vars.get(t.Span, t.Name)
	case *ast.ArrowType:
		param := c.typeExpr(t.Param, vars)
		if t.Label.Optional {
			param = c.builtin(types.Option, param)
		}
		return types.NewArrow(types.Label(t.Label), param, c.typeExpr(t.Result, vars))
	case *ast.TupleType:
		return types.NewTuple(c.typeExprs(t.Parts, vars)...)
	case *ast.NamedType:
		return c.namedType(t, vars)
	case *ast.AliasType:
		return c.aliasedType(t, vars)
	case *ast.VariantType:
		return c.variantType(t, vars)
	case *ast.ObjectType:
		return c.objectType(t, vars)
	case *ast.SubclassType:
		return c.subclassType(t, vars)
	case *ast.PackageType:
		return c.packageType(t, vars)
	case *ast.OpenType:
		defer c.env.restore(c.env.mark())
		c.open(t.Module.Span, t.Module, false)
		return c.typeExpr(t.Type, vars)
	default:
		panic(diag.Errorf(t.Base().Span, "An explicitly polymorphic type is not allowed here"))
	}
}

func (c *checker) typeExprs(ts []ast.Type, vars *typeVars) []*types.Type {
	var translated []*types.Type
	for _, t := range ts {
		translated = append(translated, c.typeExpr(t, vars))
	}
	return translated
}

func (c *checker) aliasedType(t *ast.AliasType, vars *typeVars) *types.Type {
	if vars.vars[t.Name] == nil && (vars.closed || vars.quantified || vars.quantifiers > 0) {
		vars.set(t.Name, c.NewVar())
		vars.aliases, vars.order = append(vars.aliases, t.Name), append(vars.order, ast.Name{Span: t.Span, Text: t.Name})
	}
	name, aliased := vars.get(t.Span, t.Name), c.typeExpr(t.Type, vars)
	c.unify(t.Span, phrasing{"This alias is bound to type", "but is used as an instance of type"}, aliased, name)
	return aliased
}

func (c *checker) namedType(t *ast.NamedType, vars *typeVars) *types.Type {
	if v := vars.abstract[t.Path.Name]; v != nil && t.Path.Parent == nil && len(t.Args) == 0 {
		return v
	}
	path := c.lookup(types.TypeName, t.Path)
	d, written := path.Decl(), t.Args
	if len(written) == 1 && len(d.Params) > 1 {
		if _, wild := written[0].(*ast.AnyType); wild {
			written = slices.Repeat(written, len(d.Params))
		}
	}
	if len(written) != len(d.Params) {
		fail(t.Span, "The type constructor %s expects %d argument(s),\nbut is here applied to %d argument(s)", t.Path, len(d.Params), len(written))
	}
	result := types.NewCon(path, c.typeExprs(written, vars)...)
	use := typeUse{at: t.Span, t: result}
	switch {
	case c.pending[path] != nil:
		c.unify(t.Span, typeClash, types.NewTuple(result.Args...), types.NewTuple(d.Params...))
	case !d.Constrained():
	case vars.uses != nil || c.outlining:
		use.postponed = !c.Try(func() bool {
			return c.Unify(types.NewTuple(result.Args...), c.Instance(types.NewTuple(d.Params...))) == nil
		}) && !c.outlining
	default:
		for i, param := range c.Instance(d.Self).Args {
			c.unify(written[i].Base().Span, typeClash, result.Args[i], param)
		}
	}
	if vars.uses != nil {
		*vars.uses = append(*vars.uses, use)
	}
	return result
}

// polyType translates a type that may be explicitly polymorphic.
func (c *checker) polyType(t ast.Type, vars *typeVars) *types.Type {
	poly, ok := t.(*ast.PolyType)
	if !ok {
		return c.typeExpr(t, vars)
	}
	outer, aliases := c.Enter(), len(vars.aliases)
	bound := make([]*types.Type, len(poly.Vars))
	if poly.Abstract {
		vars.abstract = map[string]*types.Type{}
		defer func() { vars.abstract = nil }()
	}
	for i, v := range poly.Vars {
		if bound[i] = namedVar(v.Text, c.Level); poly.Abstract {
			vars.abstract[v.Text] = bound[i]
		} else {
			defer vars.set(v.Text, vars.vars[v.Text])
			vars.set(v.Text, bound[i])
		}
	}
	vars.quantifiers++
	body := c.typeExpr(poly.Body, vars)
	vars.quantifiers--
	c.Leave(outer)
	for i, v := range bound {
		if bound[i] = v.Repr(); !bound[i].IsVariable() || !c.Generalizable(v) || slices.Contains(bound[:i], bound[i]) {
			fail(poly.Span, "The universal type variable '%s cannot be generalized:\nit is bound to %s, or escapes its scope.", poly.Vars[i].Text, show(v))
		}
	}
	// An alias or a row that holds one of the variables cannot outlive them.
	holds := func(t *types.Type) bool {
		return slices.ContainsFunc(types.Vars(t), func(v *types.Type) bool { return slices.Contains(bound, v) })
	}
	for _, name := range vars.aliases[aliases:] {
		if alias := vars.vars[name]; alias != nil && holds(alias) {
			delete(vars.vars, name)
		} else if alias != nil && !vars.closed {
			c.Lower(alias, vars.level)
		}
	}
	named := len(bound)
	for _, v := range types.Vars(body) {
		if v.IsRow() && !slices.Contains(bound, v) && holds(v) {
			if bound = append(bound, v); vars.closed {
				fail(poly.Span, "A type variable is unbound in this type declaration.\nIt occurs in %s", show(v))
			}
		}
	}
	result := types.Quantify(bound, body)
	if c.Lower(result, c.Level); len(bound) > named {
		c.unnamedRows[result] = len(bound) - named
	}
	return result
}

// scheme translates the type in a value's declaration, all of whose variables are quantified.
func (c *checker) scheme(t ast.Type) *types.Type {
	outer := c.Enter()
	vars := c.newTypeVars()
	if poly, is := t.(*ast.PolyType); is {
		for _, v := range poly.Vars {
			vars.get(v.Span, v.Text)
		}
		t = poly.Body
	}
	body := c.typeExpr(t, vars)
	c.Leave(outer)
	c.Generalize(body)
	return body
}
