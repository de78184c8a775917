package parser

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
)

// passingMarks gives the names of the attributes that say how C has a number.
func passingMarks(attributes []attribute) (marks []string) {
	for _, a := range attributes {
		if a.Name == "unboxed" || a.Name == "untagged" {
			marks = append(marks, a.Name)
		}
	}
	return marks
}

// markType notes the attributes of a type, for the external that it may be a part of.
func (p *parser) markType(t ast.Type, attributes []attribute) {
	if marks := passingMarks(attributes); marks != nil && p.marked != nil {
		p.marked[t] = append(p.marked[t], marks...)
	}
}

// markExternal gives an external what its attributes and those in its type say.
func (p *parser) markExternal(item *ast.ValueDecl, attributes []attribute) {
	item.NoAlloc, item.Marks = has(attributes, "noalloc"), passingMarks(attributes)
	add := func(t ast.Type) {
		item.Parts = append(item.Parts, ast.ExternalPart{Span: t.Base().Span, Marks: p.marked[t]})
		delete(p.marked, t)
	}
	rest := item.Type
	if poly, ok := rest.(*ast.PolyType); ok {
		rest = poly.Body
	}
	for arrow, ok := rest.(*ast.ArrowType); ok; arrow, ok = rest.(*ast.ArrowType) {
		add(arrow.Param)
		rest = arrow.Result
	}
	add(rest)
	var misplaced []diag.Span
	for t := range p.marked {
		misplaced = append(misplaced, t.Base().Span)
	}
	if misplaced != nil {
		first := slices.MinFunc(misplaced, func(a, b diag.Span) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
		panic(diag.Errorf(first, "The attributes [@unboxed] and [@untagged] should be attached to a direct argument or result of the primitive"))
	}
}
