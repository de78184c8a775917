package typing

import (
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// In OCaml a format is the constructor Format, with a tree and a text. Ours is its text alone, so the library
// declares that constructor for another type, and here it becomes one of format6 that converts.
const formatConstructor = "Format"

// constructor resolves a constructor's name.
func (c *checker) constructor(p *ast.Path, expected *types.Type, in subject) *types.Constructor {
	if p.Name != formatConstructor || c.Standard == nil {
		return c.declaredConstructor(p, expected, in)
	}
	if !types.Expand(expected).Is(types.Format6) {
		if k := c.declaredConstructor(p, expected, in); k.Owner == nil || k.Owner.Self.Path.Root().Name != naming.FormatBasics {
			return k
		}
	}
	k := *c.Standard(naming.FormatBasics).Find(types.TypeName, "format_parts").Decl().Constructors[0]
	k.Result = c.builtin(types.Format6, k.Result.Args...)
	return &k
}

// assembled takes the parts of a format to that format, and leaves any other construction as it is.
func (c *checker) assembled(e *typed.Construct) typed.Expr {
	if !e.Constructor.OfFormat() {
		return e
	}
	join := c.Standard(naming.FormatText).Find(types.ValueName, "to_format")
	function := &typed.Ident{Node: typed.Node{Span: e.Span, Type: c.Instance(join.Value().Type)}, Path: join}
	return &typed.Apply{Node: e.Node, Func: function, Args: []typed.Expr{e}}
}
