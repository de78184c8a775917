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
	// level is that of the variables that are made on first use.
	level types.Level
	// closed forbids making any.
	closed bool
	// aliases lists the names that "as" has bound since then.
	aliases []string
	// uses collects the applications of type constructors, if it is not nil.
	uses *[]typeUse
}

type typeUse struct {
	at diag.Span
	t  *types.Type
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
	if v.vars[name] == nil {
		if v.closed {
			known := slices.Collect(maps.Keys(v.vars))
			panic(diag.Errorf(at, "The type variable '%s is unbound in this type declaration.", name).WithSpelling(name, known))
		}
		v.set(name, namedVar(name, v.level))
	}
	return v.vars[name]
}

func namedVar(name string, level types.Level) *types.Type {
	t := types.NewVar(level)
	t.Name = name
	return t
}

// annotation translates a type that is written in an expression or a pattern.
func (c *checker) annotation(t ast.Type) *types.Type { return c.typeExpr(t, c.named) }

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
		aliased := c.typeExpr(t.Type, vars)
		if vars.vars[t.Name] == nil && vars.closed {
			vars.set(t.Name, aliased)
			vars.aliases = append(vars.aliases, t.Name)
		}
		c.unify(t.Span, phrasing{"This alias is bound to type", "but is used as an instance of type"}, aliased, vars.get(t.Span, t.Name))
		return aliased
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

func (c *checker) namedType(t *ast.NamedType, vars *typeVars) *types.Type {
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
	if d.Constrained() {
		for i, param := range c.Instance(d.Self).Args {
			c.unify(written[i].Base().Span, typeClash, result.Args[i], param)
		}
	}
	if vars.uses != nil {
		*vars.uses = append(*vars.uses, typeUse{t.Span, result})
	}
	return result
}

// polyType translates a type that may be explicitly polymorphic. The variables
// that it binds are generic.
func (c *checker) polyType(t ast.Type, vars *typeVars) (bound []*types.Type, body *types.Type) {
	poly, ok := t.(*ast.PolyType)
	if !ok {
		return nil, c.typeExpr(t, vars)
	}
	for _, v := range poly.Vars {
		bound = append(bound, namedVar(v.Text, types.Generic))
		defer vars.set(v.Text, vars.vars[v.Text])
		vars.set(v.Text, bound[len(bound)-1])
	}
	return bound, c.typeExpr(poly.Body, vars)
}

// scheme translates the type in a value's declaration, all of whose variables are quantified.
func (c *checker) scheme(t ast.Type) *types.Type {
	outer := c.Enter()
	_, body := c.polyType(t, c.newTypeVars())
	c.Leave(outer)
	c.Generalize(body)
	return body
}
