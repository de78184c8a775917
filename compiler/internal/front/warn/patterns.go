package warn

import (
	"slices"
	"strings"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/naming"
)

// ConstructPattern checks the argument in a pattern of k.
func (w *Watcher) ConstructPattern(p *ast.ConstructPattern, k *types.Constructor) {
	switch arg := p.Arg.(type) {
	case *ast.AnyPattern:
		if len(k.Args) == 0 {
			w.warn(diag.WildcardToConstant, arg.Span, "the constructor %s takes no argument.", k.Name)
		}
	case *ast.ConstPattern:
		if k.Extension != nil && slices.Contains([]string{"Failure", "Invalid_argument", "Sys_error"}, k.Name) &&
			k.Extension.Parent != nil && k.Extension.Parent.Unit && k.Extension.Parent.Name == naming.Stdlib {
			w.warn(diag.FragileLiteral, arg.Span, "the argument of %s is for people to read, and may change. Do not match on it.", k.Name)
		}
	}
}

// RecordPattern checks one of the type d. The places tell where each field is written, from 1.
func (w *Watcher) RecordPattern(p *ast.RecordPattern, d *types.Decl, places []int) {
	if p.Open || len(p.Fields) == len(d.Fields) || !w.may(diag.MissingFields) {
		return
	}
	var missing []string
	for i, f := range d.Fields {
		if places[i] == 0 {
			missing = append(missing, f.Name)
		}
	}
	w.warn(diag.MissingFields, p.Span, "this pattern lacks the fields %s.\nName them, or end it with '; _'.", strings.Join(missing, ", "))
}

func hasAlternatives(p typed.Pattern) bool {
	_, is := p.(*typed.OrPattern)
	return is || slices.ContainsFunc(matching.Parts(p), hasAlternatives)
}

// Cases checks the alternatives in the patterns of a match.
func (w *Watcher) Cases(cases []typed.Case) {
	if !w.may(diag.RedundantSubpattern) || !slices.ContainsFunc(cases, func(c typed.Case) bool { return hasAlternatives(c.Pattern) }) {
		return
	}
	s := &search{}
	var before []row
	for _, c := range cases {
		p := simplify(c.Pattern)
		if hasAlternatives(c.Pattern) && s.useful(before, cons(p, nil)) {
			w.alternatives(s, before, p, p)
		}
		if c.Guard == nil {
			before = append(before, cons(p, nil))
		}
	}
}

// alternatives reports those in a part of whole that match no value which gets past the rows before.
// It narrows each or-pattern in turn to one of its sides, and then puts it back.
func (w *Watcher) alternatives(s *search, before []row, whole, part *pattern) {
	if part == nil || s.exhausted() {
		return
	}
	if part.sides == nil {
		for _, arg := range part.args {
			w.alternatives(s, before, whole, arg)
		}
		return
	}
	sides := part.sides
	for _, side := range sides {
		if side == nil || side.at == part.at {
			break // They are not written out, as in #t.
		}
		if part.sides = []*pattern{side}; s.useful(before, cons(whole, nil)) {
			w.alternatives(s, before, whole, side)
		} else {
			w.warn(diag.RedundantSubpattern, side.at, "this sub-pattern is unused.")
		}
		before = append(slices.Clip(before), cons(s.copy(whole), nil))
	}
	part.sides = sides
}

// Exhaustive checks whether a match would stay so if one of its types gained a constructor.
func (w *Watcher) Exhaustive(at diag.Span, cases []typed.Case) {
	if !w.may(diag.FragileMatch) {
		return
	}
	w.postponed = append(w.postponed, func() {
		var rows []row
		var variants []*types.Path
		for _, c := range cases {
			if variants = appendVariants(variants, c.Pattern); c.Guard == nil {
				rows = append(rows, cons(simplify(c.Pattern), nil))
			}
		}
		for _, variant := range variants {
			if s := (&search{extended: variant}); !s.useful(rows, cons(nil, nil)) {
				w.warn(diag.FragileMatch, at, "this match is fragile.\nIt will stay exhaustive if the type %s gains a constructor.", types.PathName(variant))
			}
		}
	})
}

// appendVariants adds the types, but for the predefined ones, of which p names a constructor.
func appendVariants(variants []*types.Path, p typed.Pattern) []*types.Path {
	if k, is := p.(*typed.ConstructPattern); is && k.Constructor.Owner != nil {
		if variant := variantOf(k.Constructor); variant.Builtin == 0 && !slices.Contains(variants, variant) {
			variants = append(variants, variant)
		}
	}
	for _, part := range matching.Parts(p) {
		variants = appendVariants(variants, part)
	}
	return variants
}

func variantOf(k *types.Constructor) *types.Path {
	if t := types.Expand(k.Owner.Self); t.Kind == types.Con {
		return t.Path.Canonical()
	}
	return k.Owner.Self.Path
}
