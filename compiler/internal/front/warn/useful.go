package warn

import (
	"slices"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/matching"
	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// This file decides whether a pattern matches a value that some others do not, as in
// Maranget's "Warnings for pattern matching". It knows nothing of GADTs, and so may say
// yes wrongly, but never no.

// pattern is an or-pattern if it has sides, and else a head with its arguments. Nil matches anything.
type pattern struct {
	at    diag.Span
	sides []*pattern
	head  head
	args  []*pattern
	// heads is the number of heads that the type has, or 0 if that is open or unknown.
	heads int
	// constructor is set for that of a variant.
	constructor *types.Constructor
}

type head struct {
	constant  prim.Const
	extension *types.Path
}

func numbered(n int) head { return head{constant: prim.Const{Bits: int64(n)}} }

const characters = 256

func simplify(written typed.Pattern) *pattern {
	p := &pattern{at: written.Base().Span, heads: 1}
	switch written := written.(type) {
	case *typed.AnyPattern, *typed.VarPattern:
		return nil
	case *typed.AliasPattern:
		return simplify(written.Pattern)
	case *typed.OrPattern:
		p.sides = []*pattern{simplifySide(written.Left), simplifySide(written.Right)}
		return p
	case *typed.RangePattern:
		for c := int(written.Low); c <= int(written.High); c++ {
			p.sides = append(p.sides, &pattern{at: p.at, head: numbered(c), heads: characters})
		}
	case *typed.ConstPattern:
		if p.head.constant, p.heads = written.Value, 0; written.Type.Is(types.Char) {
			p.heads = characters
		}
	case *typed.ConstructPattern:
		if k := written.Constructor; k.Owner != nil {
			p.head, p.heads, p.constructor = numbered(k.Index), len(k.Owner.Constructors), k
		} else {
			p.head.extension, p.heads = k.Extension.Canonical(), 0
		}
	case *typed.TagPattern:
		p.head.constant.Text, p.heads = written.Name, 0
		if row := types.Expand(written.Type); row.Kind == types.Tags && !row.Row.Open {
			if _, allowed := row.Entry(written.Name); allowed {
				p.heads = len(row.Entries())
			}
		}
	case *typed.ArrayPattern:
		p.head, p.heads = numbered(len(written.Elements)), 0
	}
	for _, part := range matching.Parts(written) {
		p.args = append(p.args, simplify(part))
	}
	return p
}

// simplifySide gives even a wildcard a place.
func simplifySide(written typed.Pattern) *pattern {
	if p := simplify(written); p != nil {
		return p
	}
	return &pattern{at: written.Base().Span, sides: anything}
}

var anything = []*pattern{nil}

// row is a list of patterns, each for one part of a value.
type row = *cell

type cell struct {
	first *pattern
	rest  row
}

func cons(first *pattern, rest row) row { return &cell{first, rest} }

func prepend(patterns []*pattern, rest row) row {
	for _, p := range slices.Backward(patterns) {
		rest = cons(p, rest)
	}
	return rest
}

// search is the work on one match.
type search struct {
	work int
	// extended, if set, is a type that is taken to have one more constructor.
	extended *types.Path
}

// maxWork bounds a search. Past it every pattern counts as useful.
const maxWork = 1_000_000

func (s *search) exhausted() bool { return s.work > maxWork }

// copy keeps p as it is now narrowed. An or-pattern that has all its sides holds no narrowed one.
func (s *search) copy(p *pattern) *pattern {
	if s.work++; p == nil || len(p.sides) > 1 || p.sides == nil && p.args == nil {
		return p
	}
	if p.sides != nil {
		return s.copy(p.sides[0])
	}
	copied := *p
	copied.args = make([]*pattern, len(p.args))
	for i, arg := range p.args {
		copied.args[i] = s.copy(arg)
	}
	return &copied
}

// eachSide visits what is no or-pattern in p.
func (s *search) eachSide(p *pattern, visit func(*pattern)) {
	if s.work++; p == nil || p.sides == nil {
		visit(p)
		return
	}
	for _, side := range p.sides {
		s.eachSide(side, visit)
	}
}

// specialize keeps the rows that may match a value with the head of like, or with a head that none of them names if that is nil.
func (s *search) specialize(rows []row, like *pattern) (kept []row) {
	var wildcards []*pattern
	if like != nil {
		wildcards = make([]*pattern, len(like.args))
	}
	for _, r := range rows {
		s.eachSide(r.first, func(p *pattern) {
			if p == nil {
				kept = append(kept, prepend(wildcards, r.rest))
			} else if like != nil && p.head == like.head && len(p.args) == len(like.args) {
				kept = append(kept, prepend(p.args, r.rest))
			}
		})
	}
	s.work += len(kept) * len(wildcards)
	return kept
}

// complete returns a pattern for each head of the first column's type, if the rows name them all.
func (s *search) complete(rows []row) (heads []*pattern) {
	seen := map[head]bool{}
	for _, r := range rows {
		s.eachSide(r.first, func(p *pattern) {
			if p != nil && p.heads > 0 && !seen[p.head] {
				seen[p.head], heads = true, append(heads, p)
			}
		})
	}
	if len(heads) == 0 || slices.ContainsFunc(heads, func(p *pattern) bool { return p.heads != len(heads) }) {
		return nil
	}
	if k := heads[0].constructor; k != nil && s.extended != nil && variantOf(k) == s.extended {
		return nil
	}
	return heads
}

// useful reports whether q matches a value that none of the rows does.
func (s *search) useful(rows []row, q row) bool {
	switch {
	case len(rows) == 0 || s.exhausted():
		return true
	case q == nil:
		return false
	case q.first == nil:
		heads := s.complete(rows)
		if heads == nil {
			return s.useful(s.specialize(rows, nil), q.rest)
		}
		return slices.ContainsFunc(heads, func(like *pattern) bool {
			return s.useful(s.specialize(rows, like), prepend(make([]*pattern, len(like.args)), q.rest))
		})
	case q.first.sides != nil:
		return slices.ContainsFunc(q.first.sides, func(side *pattern) bool { return s.useful(rows, cons(side, q.rest)) })
	default:
		return s.useful(s.specialize(rows, q.first), prepend(q.first.args, q.rest))
	}
}
