package matching

import (
	"slices"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// CloseRows closes the type of each polymorphic variant in the patterns of one match, if a
// tag that they do not name could get past them all. It works on the matrix of Maranget's
// "Warnings for pattern matching", since there is no decision tree while types are inferred.
//
//	`A, true | _, false   ⇒   [< `A ] * bool
//	`A, _    | _, `B      ⇒   [> `A ] * [> `B ]
func CloseRows(patterns []typed.Pattern) {
	m := make(matrix, len(patterns))
	for i, p := range patterns {
		m[i] = []typed.Pattern{p}
	}
	(&closer{}).close(m)
}

// matrix has rows of equal length, in which nil matches anything.
type matrix [][]typed.Pattern

type closer struct{ work int }

// maxClosingWork bounds the search. Past it every row that is met is closed, which is safe.
const maxClosingWork = 2_000_000

// column is a matrix, split by its first patterns.
type column struct {
	// heads has a pattern for each outcome that is named, and parts the matrix that each leaves.
	heads []typed.Pattern
	parts []matrix
	// rest is what remains for any other outcome.
	rest matrix
}

type outcomeKey struct {
	key  prim.Const
	sort any
}

func (c *closer) split(m matrix) *column {
	col, places := &column{}, map[outcomeKey]int{}
	var add func(p typed.Pattern, tail []typed.Pattern)
	add = func(p typed.Pattern, tail []typed.Pattern) {
		c.work += 1 + len(tail)
		switch p := p.(type) {
		case nil, *typed.AnyPattern, *typed.VarPattern:
			col.rest = append(col.rest, tail)
		case *typed.AliasPattern:
			add(p.Pattern, tail)
		case *typed.OrPattern:
			add(p.Left, tail)
			add(p.Right, tail)
		default:
			for _, k := range keys(p) {
				i, known := places[outcomeKey{k, sortOf(p)}]
				if !known {
					i, places[outcomeKey{k, sortOf(p)}] = len(col.heads), len(col.heads)
					col.heads, col.parts = append(col.heads, p), append(col.parts, nil)
				}
				col.parts[i] = append(col.parts[i], slices.Concat(Parts(p), tail))
			}
		}
	}
	for _, row := range m {
		add(row[0], row[1:])
	}
	for i, head := range col.heads {
		for _, tail := range col.rest {
			if c.work++; c.work < maxClosingWork {
				col.parts[i] = append(col.parts[i], append(make([]typed.Pattern, len(Parts(head))), tail...))
			}
		}
	}
	return col
}

func (c *closer) close(m matrix) {
	if slices.ContainsFunc(m, takesAll) || !slices.ContainsFunc(m, namesTag) {
		return
	}
	col := c.split(m)
	if len(col.heads) == 0 {
		c.close(col.rest)
	}
	for _, part := range col.parts {
		c.close(part)
	}
	for _, head := range col.heads {
		if _, is := head.(*typed.TagPattern); !is {
			continue
		}
		if row := head.Base().Type.Repr(); row.IsVariable() && row.Row.Open {
			if c.covers(col.rest) {
				return
			}
			row.Close()
		}
	}
}

// covers reports whether m would match every value, were all its variants closed.
func (c *closer) covers(m matrix) bool {
	switch {
	case slices.ContainsFunc(m, takesAll):
		return true
	case len(m) == 0 || c.work > maxClosingWork:
		return false
	}
	col := c.split(m)
	if len(col.heads) == 0 || !col.complete() {
		return c.covers(col.rest)
	}
	return !slices.ContainsFunc(col.parts, func(part matrix) bool { return !c.covers(part) })
}

func (col *column) complete() bool {
	switch head := col.heads[0].(type) {
	case *typed.TuplePattern, *typed.RecordPattern:
		return true
	case *typed.TagPattern:
		row := types.RowOf(head.Type)
		return row != nil && len(row.Entries()) <= len(col.heads)
	default:
		return span(head) == len(col.heads)
	}
}

func takesAll(row []typed.Pattern) bool {
	return !slices.ContainsFunc(row, func(p typed.Pattern) bool {
		switch p.(type) {
		case nil, *typed.AnyPattern, *typed.VarPattern:
			return false
		default:
			return true
		}
	})
}

func namesTag(row []typed.Pattern) bool {
	return slices.ContainsFunc(row, func(p typed.Pattern) bool {
		_, is := p.(*typed.TagPattern)
		return is || namesTag(Parts(p))
	})
}
