package warn

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/external"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// arrows lists the parameters of a function's type, each as its arrow, and gives the result.
func arrows(t *types.Type) (params []*types.Type, result *types.Type) {
	for t = types.Expand(t); t.Kind == types.Arrow; t = types.Expand(t.Args[1]) {
		if params = append(params, t); len(params) > types.MaxSize {
			panic(types.TooLarge{})
		}
	}
	return params, t
}

// LabelsOmitted reports a call that gives a function all its arguments by position.
func (w *Watcher) LabelsOmitted(at diag.Span, function *types.Type) {
	var labels []string
	params, _ := arrows(function)
	for _, p := range params {
		if p.Name != "" && !p.Optional {
			labels = append(labels, "~"+p.Name)
		}
	}
	w.warn(diag.LabelsOmitted, at, "this function is applied without its labels: %s.", strings.Join(labels, " "))
}

// Argument checks one that is passed to the parameter of an arrow.
func (w *Watcher) Argument(arg ast.Argument, arrow *types.Type) {
	if arg.Label.Optional && !arrow.Optional {
		w.warn(diag.NonoptionalLabel, arg.Expr.Base().Span, "the label %s is not optional.", arrow.Name)
	}
}

// Eliminated reports a function that is passed without its first, optional, parameters.
func (w *Watcher) Eliminated(at diag.Span, function *types.Type) {
	w.warn(diag.EliminatedOptional, at, "this function loses its optional argument ?%s here.", types.Expand(function).Name)
}

// Function checks one whose body has that type.
func (w *Watcher) Function(f *typed.Function, body *types.Type) {
	w.Exhaustive(f.Span, f.Cases)
	if !f.Label.Optional {
		return
	}
	params, result := arrows(body)
	if result.Kind != types.Var && !slices.ContainsFunc(params, func(p *types.Type) bool { return p.Name == "" }) {
		w.warn(diag.UnerasableOptional, f.Cases[0].Pattern.Base().Span, "this optional argument cannot be left out, since no unlabelled one follows it.")
	}
}

// Call checks an application to some arguments.
func (w *Watcher) Call(call *typed.Apply, written []ast.Argument) {
	if v := external.Of(call.Func); v != nil && v.Primitive == "%ignore" && len(written) == 1 && len(call.Args) == 1 {
		w.dropped(written[0].Expr, call.Args[0].Base().Type, false)
	}
	if !w.may(diag.ExtraArgument) || external.RoleOf(call.Func) == external.Identity {
		return
	}
	if taken, never := returnsAnything(call.Func, len(call.Args)); never {
		for _, extra := range call.Args[taken:] {
			if extra != nil {
				w.warn(diag.ExtraArgument, extra.Base().Span, "the function will not use this argument.")
			}
		}
	}
}

// returnsAnything reports whether f, after fewer arguments than the limit, has every type.
func returnsAnything(f typed.Expr, limit int) (taken int, never bool) {
	switch f := f.(type) {
	case *typed.Assert:
		return 0, f.Absurd
	case *typed.Apply:
		if _, named := f.Func.(*typed.Ident); !named {
			return 0, false
		}
		taken, never = returnsAnything(f.Func, len(f.Args)+1)
		return 0, never && taken == len(f.Args) && !slices.Contains(f.Args, nil)
	case *typed.Ident:
		var params []*types.Type
		t := f.Path.Value().Type.Repr()
		for ; t.Kind == types.Arrow && len(params) < limit; t = t.Args[1].Repr() {
			params = append(params, t.Args[0])
		}
		return len(params), len(params) < limit && t.Kind == types.Var && t.IsGeneric() && !slices.Contains(types.Vars(params...), t)
	default:
		return 0, false
	}
}
