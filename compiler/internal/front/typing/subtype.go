package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// coercion types (e : from :> to), by which a private abbreviation becomes its definition.
func (c *checker) coercion(e *ast.Coerce, expected *types.Type) typed.Expr {
	var result typed.Expr
	var from *types.Type
	to := c.annotation(e.To)
	if e.From != nil {
		from = c.annotation(e.From)
		result = c.argument(e.Expr, from)
	} else {
		result, from = c.infer(e.Expr)
	}
	if e.From == nil && len(types.Vars(from, to)) > 0 {
		c.expect(e.Expr.Base().Span, from, to)
	} else if !c.subtype(from, to, map[[2]*types.Type]bool{}) {
		var p types.Printer
		fail(e.Span, "Type %s is not a subtype of %s", p.Type(from), p.Type(to))
	}
	c.expect(e.Span, to, expected)
	return result
}

func (c *checker) subtype(a, b *types.Type, seen map[[2]*types.Type]bool) bool {
	a, b = types.Expand(a), types.Expand(b)
	if len(seen) > types.MaxSize {
		panic(types.TooLarge{})
	}
	if seen[[2]*types.Type{a, b}] {
		return true
	}
	seen[[2]*types.Type{a, b}] = true
	if a.Kind == types.Var || b.Kind == types.Var {
		return c.Unify(a, b) == nil
	}
	if !types.SameHead(a, b) {
		revealed := types.Reveal(a)
		return revealed != nil && c.subtype(revealed, b, seen)
	}
	for i := range a.Args {
		variance, ok := types.Positive, true
		if a.Kind == types.Con {
			variance = a.Path.Decl().VarianceOf(i) & signs
		} else if a.Kind == types.Arrow && i == 0 {
			variance = types.Negative
		}
		switch variance {
		case types.Positive:
			ok = c.subtype(a.Args[i], b.Args[i], seen)
		case types.Negative:
			ok = c.subtype(b.Args[i], a.Args[i], seen)
		case signs:
			ok = c.Unify(a.Args[i], b.Args[i]) == nil
		}
		if !ok {
			return false
		}
	}
	return true
}
