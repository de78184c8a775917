package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// coercion types (e : from :> to). Without from, it is exact only if both types are fully known.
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
	switch c.at = e.Span; {
	case e.From == nil && c.coercesSelf(e, result, to):
	case e.From == nil && len(types.Vars(from, to)) > 0:
		c.unify(e.Expr.Base().Span, phrasing{"This expression cannot be coerced to type " + show(to) + "; it has type", "but is here used with type"},
			from, c.Widen(to, c.classOf))
	default:
		if c.Subtype(from, to) != nil {
			var p types.Printer
			fail(e.Span, "Type %s is not a subtype of %s", p.Type(from), p.Type(to))
		}
	}
	c.expect(e.Span, to, expected)
	return result
}
