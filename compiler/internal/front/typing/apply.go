package typing

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// passing tells what a call gives to a parameter.
type passing uint8

const (
	asWritten passing = iota
	asSome            // ~l:e for an optional parameter
	asNone            // nothing, for an optional parameter
	skipped           // nothing yet
	guessed           // as written, to a function of unknown type
)

// slot is a parameter that a call reaches.
type slot struct {
	arrow *types.Type
	how   passing
	arg   ast.Expr
}

func (c *checker) apply(e *ast.Apply, node typed.Node) typed.Expr {
	function, t := c.infer(e.Func)
	args := e.Args
	if f, arg := pipeline(function, args); f != nil {
		function, t = c.infer(f)
		args = arg
	}
	if f, arg := c.wideLiteral(function, args); f != nil {
		function, t, args = f, f.Base().Type, arg
	}
	slots, result := c.matchArguments(function.Base().Span, c.Callable(t), args)
	call := &typed.Apply{Node: node, Hints: e.Hints, Func: function, Args: make([]typed.Expr, len(slots))}
	for i, s := range slots {
		call.Args[i] = c.pass(s, e.Span)
	}
	c.expect(e.Span, reopened(slots, result, skipped), node.Type)
	c.Watch.Call(call, args)
	return call
}

// pipeline recognises x |> f and f @@ x, which are typed as f x.
func pipeline(function typed.Expr, args []ast.Argument) (f ast.Expr, arg []ast.Argument) {
	role := external.RoleOf(function)
	if role == external.Ordinary || len(args) != 2 || args[0].Label.Name != "" || args[1].Label.Name != "" {
		return nil, nil
	}
	// Only at its most general type does the operator say just what the application does.
	switch v := external.Of(function); {
	case !mostGeneral(v.Type, role) || external.Casts(v):
		return nil, nil
	case role == external.Apply:
		return args[0].Expr, args[1:]
	case role == external.ReverseApply && synthesizes(args[1].Expr):
		return args[1].Expr, args[:1]
	default:
		return nil, nil
	}
}

// mostGeneral reports whether the type of an application operator takes a function
// from one variable to another.
func mostGeneral(operator *types.Type, role external.Role) bool {
	place := 0
	if role == external.ReverseApply {
		place = 1
	}
	f := types.Parameter(operator, place)
	return f != nil && types.Expand(f).Kind == types.Arrow && types.DistinctVars(types.Expand(f).Args)
}

// reopened makes the type of a function to result, from the parameters that were passed in one of these ways.
func reopened(slots []slot, result *types.Type, ways ...passing) *types.Type {
	for _, s := range slices.Backward(slots) {
		if slices.Contains(ways, s.how) {
			result = types.NewArrow(s.arrow.Label(), s.arrow.Args[0], result)
		}
	}
	return result
}

// matchArguments assigns the arguments to the parameters of the function at the given place.
func (c *checker) matchArguments(at diag.Span, function *types.Type, args []ast.Argument) ([]slot, *types.Type) {
	slots, t := make([]slot, 0, len(args)), function
	positional := omitsLabels(function, args)
	if positional {
		c.Watch.LabelsOmitted(at, function)
	}
	for len(args) > 0 {
		arrow := types.Expand(t)
		if arrow.Kind != types.Arrow || arrow.Guessed {
			break
		}
		s := slot{arrow: arrow, how: skipped}
		i := slices.IndexFunc(args, func(a ast.Argument) bool { return a.Label.Name == arrow.Name || positional && !arrow.Optional })
		if i >= 0 {
			if s.how, s.arg = asWritten, args[i].Expr; arrow.Optional && !args[i].Label.Optional {
				s.how = asSome
			}
			c.Watch.Argument(args[i], arrow)
			args = without(args, i)
		} else if arrow.Optional && slices.ContainsFunc(args, unlabelled) {
			s.how = asNone
		}
		slots, t = append(slots, s), arrow.Args[1]
	}
	for _, arg := range args {
		arrow := types.Expand(t)
		if arrow.Kind == types.Var {
			arrow = types.NewArrow(types.Label(arg.Label), c.parameterType(types.Label(arg.Label)), c.NewVar())
			arrow.Guessed = true
			c.expect(at, t, arrow)
		} else if arrow.Kind != types.Arrow || arrow.Label() != types.Label(arg.Label) {
			refuseArgument(at, function, t, reopened(slots, t, skipped, asNone), arg)
		}
		slots, t = append(slots, slot{arrow, guessed, arg.Expr}), arrow.Args[1]
	}
	return slots, t
}

func without(args []ast.Argument, i int) []ast.Argument {
	if i == 0 {
		return args[1:]
	}
	return slices.Concat(args[:i], args[i+1:])
}

func unlabelled(a ast.Argument) bool { return a.Label.Name == "" }

// omitsLabels reports whether a call gives every argument, and all without labels.
func omitsLabels(function *types.Type, args []ast.Argument) bool {
	required, labelled := 0, false
	t := types.Expand(function)
	for ; t.Kind == types.Arrow && required <= len(args); t = types.Expand(t.Args[1]) {
		if !t.Optional {
			required++
			labelled = labelled || t.Name != ""
		}
	}
	return labelled && t.Kind != types.Var && required == len(args) &&
		!slices.ContainsFunc(args, func(a ast.Argument) bool { return !unlabelled(a) })
}

// refuseArgument explains why arg fits no parameter. The call has got as far as result,
// and rest is that with the parameters before it that have no argument.
func refuseArgument(at diag.Span, function, result, rest *types.Type, arg ast.Argument) {
	label := types.Label(arg.Label)
	switch {
	case types.Expand(function).Kind != types.Arrow:
		fail(at, "This expression has type %s\nThis is not a function; it cannot be applied.", show(function))
	case types.Expand(rest).Kind != types.Arrow:
		fail(at, "This function has type %s\nIt is applied to too many arguments; maybe you forgot a `;'.", show(function))
	}
	for t := types.Expand(result); t.Kind == types.Arrow; t = types.Expand(t.Args[1]) {
		if t.Label() == label || types.Expand(t.Args[1]).Kind == types.Var {
			fail(at, "This function is applied to arguments in an order different from other calls.\nThis is only allowed when the real type is known.")
		}
	}
	fail(arg.Expr.Base().Span, "The function applied to this argument has type %s\nThis argument cannot be applied %s", show(rest), describe(label))
}

func (c *checker) pass(s slot, call diag.Span) typed.Expr {
	switch t := s.arrow.Args[0]; s.how {
	case asWritten:
		return c.argument(s.arg, t)
	case guessed:
		return c.expr(s.arg, t)
	case asSome:
		option, at := c.parameterType(s.arrow.Label()), s.arg.Base().Span
		c.expect(at, option, t)
		return c.option("Some", typed.Node{Span: at, Type: t}, c.argument(s.arg, option.Args[0]))
	case asNone:
		return c.option("None", typed.Node{Span: call, Type: t})
	default:
		return nil
	}
}

func (c *checker) option(name string, node typed.Node, args ...typed.Expr) typed.Expr {
	return &typed.Construct{Node: node, Constructor: c.Universe.Path(types.Option).Decl().Constructor(name), Args: args}
}

// synthesizes reports whether e's type owes nothing to what is expected of it.
func synthesizes(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident, *ast.Apply, *ast.GetField, *ast.Constraint, *ast.Coerce:
		return true
	case *ast.Sequence:
		return synthesizes(e.Second)
	case *ast.LetItem:
		_, open := e.Item.(*ast.Open)
		return open && synthesizes(e.Body)
	case *ast.If:
		return e.Else != nil && synthesizes(e.Then) && synthesizes(e.Else)
	default:
		return false
	}
}

// argument is like expr, but where a function without labels is expected, one
// that begins with optional parameters is accepted, and loses them.
func (c *checker) argument(e ast.Expr, expected *types.Type) typed.Expr {
	want := types.Expand(expected)
	if want.Kind != types.Arrow || want.Name != "" || !synthesizes(e) {
		return c.expr(e, expected)
	}
	at := e.Base().Span
	function, t := c.infer(e)
	var defaults []typed.Expr
	rest := types.Expand(t)
	for ; rest.Kind == types.Arrow && rest.Optional; rest = types.Expand(rest.Args[1]) {
		defaults = append(defaults, c.option("None", typed.Node{Span: at, Type: rest.Args[0]}))
	}
	plain := rest.Kind == types.Arrow && rest.Name == ""
	fits := plain && hasNoLabels(rest.Args[1]) || (plain || rest.Kind == types.Var) && hasNoLabels(want.Args[1])
	if defaults == nil || !fits {
		c.expect(at, t, expected)
		return function
	}
	c.expect(at, rest, expected)
	c.Watch.Eliminated(at, t)
	return letIn(function, t, func(f typed.Expr) typed.Expr {
		x, param := newValue("arg", want.Args[0]), typed.Node{Span: at, Type: want.Args[0]}
		call := &typed.Apply{Node: typed.Node{Span: at, Type: want.Args[1]}, Func: f, Args: append(defaults, &typed.Ident{Node: param, Path: x})}
		only := typed.Case{Pattern: &typed.VarPattern{Node: param, Var: x}, Body: call}
		return &typed.Function{Node: typed.Node{Span: at, Type: expected}, Cases: []typed.Case{only}}
	})
}

func hasNoLabels(t *types.Type) bool {
	for t = types.Expand(t); t.Kind == types.Arrow; t = types.Expand(t.Args[1]) {
		if t.Name != "" {
			return false
		}
	}
	return t.Kind != types.Var
}

// letIn evaluates e, of type t, before the expression that body makes of its value.
func letIn(e typed.Expr, t *types.Type, body func(typed.Expr) typed.Expr) typed.Expr {
	v, node := newValue("value", t), typed.Node{Span: e.Base().Span, Type: t}
	binding := typed.Binding{Span: node.Span, Pattern: &typed.VarPattern{Node: node, Var: v}, Expr: e}
	inner := body(&typed.Ident{Node: node, Path: v})
	return &typed.Let{Node: *inner.Base(), Bindings: []typed.Binding{binding}, Body: inner}
}
