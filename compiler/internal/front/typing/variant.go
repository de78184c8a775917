package typing

import (
	"slices"

	"rules_ml/compiler/internal/front/ast"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
)

// openTag makes the type of the variants that have a tag, whose argument may be nil, and any others.
func (c *checker) openTag(name string, flags types.Flags, arg *types.Type) *types.Type {
	e := types.Entry{Name: name, Flags: flags | types.Bare}
	if arg != nil {
		e.Flags, e.Types = flags, []*types.Type{arg}
	}
	return types.NewRow(types.Tags, c.Level, types.Bounds{Open: true}, []types.Entry{e})
}

func (c *checker) tag(e *ast.Tag, node typed.Node) typed.Expr {
	result := &typed.Tag{Node: node, Name: e.Name}
	if row := types.Expand(node.Type); row.Kind == types.Tags && e.Arg != nil {
		if known, found := row.Entry(e.Name); found && !known.Has(types.Maybe|types.Bare) {
			result.Arg = c.argument(e.Arg, known.Types[0])
			return result
		}
	}
	var arg *types.Type
	if e.Arg != nil {
		result.Arg, arg = c.infer(e.Arg)
	}
	c.expect(e.Span, c.openTag(e.Name, 0, arg), node.Type)
	return result
}

// matchTag makes the pattern of a tag, whose argument has the type arg or is absent if that is nil.
func (c *checker) matchTag(b *binder, node typed.Node, name string, arg *types.Type) *typed.TagPattern {
	row := c.openTag(name, types.Maybe|types.Matched, arg)
	c.unify(node.Span, patternClash, row, node.Type)
	p := &typed.TagPattern{Node: typed.Node{Span: node.Span, Type: row}, Name: name}
	b.tags = append(b.tags, p)
	return p
}

func (c *checker) tagPattern(b *binder, p *ast.TagPattern, node typed.Node) typed.Pattern {
	if p.Arg == nil {
		return c.matchTag(b, node, p.Name, nil)
	}
	arg := c.NewVar()
	result := c.matchTag(b, node, p.Name, arg)
	result.Arg = c.pattern(b, p.Arg, arg)
	return result
}

// typePattern spells out #t as the alternatives of t's tags.
func (c *checker) typePattern(b *binder, p *ast.TypePattern, node typed.Node) typed.Pattern {
	tags := exactTags(p.Path.Span, c.Instance(c.lookup(types.TypeName, p.Path).Decl().Self))
	if len(tags) == 0 {
		fail(p.Span, "The type %s has no tags to match", p.Path)
	}
	bound := slices.Clone(tags)
	for i := range bound {
		bound[i].Flags |= types.Maybe | types.Matched
	}
	row := types.NewRow(types.Tags, c.Level, types.Bounds{Open: true}, bound)
	c.unify(p.Span, patternClash, row, node.Type)
	node.Type = row
	var alternatives func(tags []types.Entry) typed.Pattern
	alternatives = func(tags []types.Entry) typed.Pattern {
		if half := len(tags) / 2; half > 0 {
			return &typed.OrPattern{Node: node, Left: alternatives(tags[:half]), Right: alternatives(tags[half:])}
		}
		only := &typed.TagPattern{Node: node, Name: tags[0].Name}
		if b.tags = append(b.tags, only); !tags[0].Has(types.Bare) {
			only.Arg = &typed.AnyPattern{Node: typed.Node{Span: p.Span, Type: tags[0].Types[0]}}
		}
		return only
	}
	return alternatives(tags)
}

func hasTag(p ast.Pattern) bool {
	return contains(p, func(p ast.Pattern) bool {
		switch p.(type) {
		case *ast.TagPattern, *ast.TypePattern:
			return true
		default:
			return false
		}
	})
}

// closeRows ends the typing of a match's patterns, which have the given tags. A row stays
// open only where the patterns have an answer for any other tag.
func (c *checker) closeRows(patterns []typed.Pattern, tags []*typed.TagPattern) {
	if len(tags) == 0 {
		return
	}
	matching.CloseRows(patterns)
	var last *types.Type
	for _, tag := range tags {
		if row := tag.Type.Repr(); row.Kind == types.Tags && row != last {
			row.EndMatch()
			last = row
		}
	}
	c.tags = append(c.tags, tags...)
}

// checkTags refuses a pattern whose type has turned out, by the end of the unit, to be exact and to lack its tag.
func (c *checker) checkTags() {
	for _, tag := range c.tags {
		if row := types.Expand(tag.Type); row.Kind == types.Tags && row.Exact() {
			if _, found := row.Entry(tag.Name); !found {
				fail(tag.Span, "This pattern matches values of type %s,\nwhich does not allow the tag `%s", show(tag.Type), tag.Name)
			}
		}
	}
}
