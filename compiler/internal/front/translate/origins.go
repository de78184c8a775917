package translate

import (
	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
)

// placed records where code comes from, unless that is known more exactly.
func (t *translator) placed(code *term.Term, at diag.Span) *term.Term {
	if code.Pos == nil && at.File != nil && len(code.Args) > 0 {
		p := at.Position()
		code.Pos = &origin.Pos{Line: int32(p.Line), Column: int32(p.Column), Scope: origin.Scope{File: p.Path, In: t.definition}}
	}
	return code
}

// defining makes what stands at a place the definition from which code comes, until the result is called.
func (t *translator) defining(name string, at diag.Span) (leave func()) {
	outer, p := t.definition, at.Position()
	if outer == nil || outer.Offset != at.Start {
		t.definition = &origin.Definition{
			Name: name, Source: t.Source, Offset: at.Start, Line: int32(p.Line), Column: int32(p.Column), Outer: outer,
		}
	}
	return func() { t.definition = outer }
}

// definingValue is defining for e, which has that name or none, if it is a named function or in no other definition.
func (t *translator) definingValue(name string, e typed.Expr) (leave func()) {
	if _, isFunction := e.(*typed.Function); t.definition == nil || isFunction && name != "" {
		return t.defining(name, e.Base().Span)
	}
	return func() {}
}

func nameOf(p typed.Pattern) string {
	if variable, named := p.(*typed.VarPattern); named {
		return variable.Var.Name
	}
	return ""
}

// claim makes a body the present definition's, even if it is a mere literal.
func (t *translator) claim(body *term.Term) {
	if body != nil && body.Pos == nil && t.definition != nil {
		body.Pos = &origin.Pos{Scope: origin.Scope{File: t.Source, In: t.definition}}
	}
}

// completeOrigins gives the nodes for which no expression stands, such as the tests
// of a pattern, the scope of what is around them.
func completeOrigins(code *term.Term, around *origin.Pos) {
	if code.Pos != nil {
		around = code.Pos
	} else if !code.IsLeaf() {
		around = around.WithoutLine()
		code.Pos = around
	}
	for _, arg := range code.Args {
		completeOrigins(arg, around)
	}
}
