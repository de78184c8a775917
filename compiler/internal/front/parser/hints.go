package parser

import "rules_ml/compiler/internal/front/ast"

// wish reads the last attribute of that name, or else keeps the old wish.
func wish(attributes []attribute, name string, old ast.Wish) ast.Wish {
	for _, a := range attributes {
		switch {
		case a.Name != name:
		case a.Word == "never" || a.Word == "false":
			old = ast.Unwanted
		case a.Word == "" && !a.HasText || a.Word == "always" || a.Word == "hint" || a.Word == "true":
			old = ast.Wanted
		}
	}
	return old
}

// hint notes what the attributes on an expression or a module ask of it, and of a call of it.
func (p *parser) hint(phrase any, attributes []attribute) {
	if len(attributes) == 0 {
		return
	}
	call := p.calls[phrase]
	call.Inline, call.TailCall = wish(attributes, "inlined", call.Inline), wish(attributes, "tailcall", call.TailCall)
	if call != (ast.Hints{}) {
		p.calls[phrase] = call
	}
	if functor, is := phrase.(*ast.Functor); is {
		functor.Inline = wish(attributes, "inline", functor.Inline)
	} else if h := functionHints(phrase); h != nil {
		h.Inline, h.TailModCons = wish(attributes, "inline", h.Inline), h.TailModCons || has(attributes, "tail_mod_cons")
	}
}

// functionHints finds those of the function that e is, under any annotations, or gives nil.
func functionHints(e any) *ast.Hints {
	switch e := e.(type) {
	case *ast.Fun:
		return &e.Hints
	case *ast.Function:
		return &e.Hints
	case *ast.NewType:
		return functionHints(e.Body)
	case *ast.Constraint:
		return functionHints(e.Expr)
	case *ast.Coerce:
		return functionHints(e.Expr)
	default:
		return nil
	}
}
