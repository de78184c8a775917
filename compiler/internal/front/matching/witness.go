package matching

import (
	"iter"
	"slices"
	"strings"

	"rules_ml/compiler/internal/front/typed"
	"rules_ml/compiler/internal/front/types"
	"rules_ml/compiler/internal/ir/prim"
)

// search looks for a value of the subject's type that reaches one node of the tree. It tries
// each way there, and types what the tests on that way saw as it would a pattern (Garrigue
// and Le Normand, "GADTs and exhaustiveness: looking for the impossible", 2015).
type search struct {
	*builder
	solver *types.Solver
	// leads tells from which nodes the target can be reached.
	leads  []bool
	target *node
	seen   example
	fuel   int
}

const (
	// searchFuel bounds the parts of values that one search types.
	searchFuel = 200_000
	// wildcardDepth is how far a search looks into what no test has.
	wildcardDepth = 5
)

// witness returns a value that reaches target, or nil if there is none or the search gives up.
func (b *builder) witness(order []*node, target *node) example {
	s := &search{builder: b, solver: b.host.Solver(), leads: make([]bool, len(b.nodes)), target: target, seen: example{}, fuel: searchFuel}
	for _, n := range slices.Backward(order) {
		s.leads[n.id] = n == target || slices.ContainsFunc(n.next, func(next *node) bool { return s.leads[next.id] })
	}
	if s.from(order[0]) {
		return s.seen
	}
	return nil
}

func (s *search) from(n *node) bool {
	switch s.fuel--; {
	case !s.leads[n.id] || s.fuel < 0:
		return false
	case n == s.target:
		return s.possible()
	case n.form != branch:
		return slices.ContainsFunc(n.next, s.from)
	}
	before, tested := s.seen[n.test.at]
	for key, next := range outcomes(n) {
		if !s.leads[next.id] {
			continue
		}
		s.seen[n.test.at] = outcome{n.test.pattern, &key}
		if (!generalized(n.test.pattern) || s.possible()) && s.from(next) {
			return true
		}
	}
	if delete(s.seen, n.test.at); tested {
		s.seen[n.test.at] = before
	}
	return false
}

// outcomes yields the keys that a branch may see, each with its arm. Of those that it does
// not name and no type tells apart, it yields one.
func outcomes(n *node) iter.Seq2[prim.Const, *node] {
	return func(yield func(prim.Const, *node) bool) {
		if len(n.next) > len(n.keys) {
			for _, k := range missing(n) {
				if !yield(k, n.next[len(n.keys)]) {
					return
				}
			}
		}
		for i, k := range n.keys {
			if !yield(k, n.next[i]) {
				return
			}
		}
	}
}

// unknown is the key of an extension or a tag that no pattern names.
var unknown = prim.Const{Bits: -1}

// missing lists keys that the branch n lacks.
func missing(n *node) (lacking []prim.Const) {
	if extension(n.test.pattern) != nil {
		return []prim.Const{unknown}
	}
	if tag, is := n.test.pattern.(*typed.TagPattern); is {
		return missingTags(tag, n.keys)
	}
	present := map[prim.Const]bool{}
	for _, k := range n.keys {
		present[k] = true
	}
	_, variant := n.test.pattern.(*typed.ConstructPattern)
	limit := span(n.test.pattern)
	for i := 0; i != limit && (variant || lacking == nil); i++ {
		k := prim.Const{Kind: n.keys[0].Kind, Bits: int64(i)}
		switch {
		case k.Kind == prim.FloatConst:
			k = prim.OfFloat(float64(i))
		case k.Kind == prim.StringConst:
			k = prim.Const{Kind: k.Kind, Text: strings.Repeat("*", i)}
		case limit == characters && onInts(n.test.pattern):
			k.Bits = int64(('a' + i) % characters)
		}
		if !present[k] {
			lacking = append(lacking, k)
		}
	}
	return lacking
}

// part is a place, which is nil if no pattern looks there, that must hold a value of a type.
type part struct {
	at    *place
	t     *types.Type
	depth int
	rest  *part
}

// possible reports whether some value of the subject's type is as the tests saw it.
func (s *search) possible() (ok bool) {
	s.solver.Speculate(func() {
		ok = s.inhabited(&part{at: s.subject, t: s.solver.Instance(s.match.Clauses[0].Pattern.Base().Type), depth: wildcardDepth})
	})
	return ok
}

// inhabited goes from left to right, so that each part is typed under the equations of those before it.
func (s *search) inhabited(p *part) bool {
	if s.fuel--; p == nil || s.fuel < 0 {
		return p == nil
	}
	if seen, tested := s.seen[p.at]; tested {
		return s.asSeen(p, seen)
	}
	t := types.Expand(p.t)
	if p.at == nil || len(p.at.children)+len(p.at.parts) == 0 {
		p = &part{nil, p.t, p.depth - 1, p.rest}
	}
	switch {
	case p.depth < 0:
	case t.Kind == types.Tuple:
		return s.inside(p, t.Args, func(i int) step { return step{read: prim.Field, n: i} })
	case t.Kind == types.Tags && !t.Row.Open:
		return len(t.Entries()) > 0 && s.inhabited(p.rest)
	case t.Kind == types.Con && t.Path.Decl().Kind == types.Record:
		d := t.Path.Decl()
		fields := make([]*types.Type, len(d.Fields))
		for i, f := range d.Fields {
			fields[i] = s.solver.Open(types.Specialize(f.Type, d.Params, t.Args))
		}
		return s.inside(p, fields, func(i int) step { return fieldStep(d.Fields[i]) })
	case t.Kind == types.Con && t.Path.Decl().Kind == types.Variant:
		return s.anyConstructor(p, t.Path.Decl().Constructors)
	}
	return s.inhabited(p.rest)
}

func (s *search) anyConstructor(p *part, all []*types.Constructor) bool {
	if len(all) > 1 {
		if slices.ContainsFunc(all, func(k *types.Constructor) bool { return !k.Generalized }) {
			return s.inhabited(p.rest)
		}
		p = &part{nil, p.t, min(p.depth, 1), p.rest}
	}
	return slices.ContainsFunc(all, func(k *types.Constructor) bool { return s.constructed(p, k) })
}

func (s *search) asSeen(p *part, seen outcome) bool {
	switch like := seen.like.(type) {
	case *typed.ConstructPattern:
		if k := like.Constructor; k.Owner != nil {
			return s.constructed(p, k.Owner.Constructors[seen.key.Bits])
		} else if *seen.key != unknown {
			return s.constructed(p, k)
		}
	case *typed.TagPattern:
		if row := types.RowOf(p.t); row != nil && row.Kind == types.Tags && *seen.key != unknown {
			e, found := row.Entry(tagName(*seen.key))
			if found {
				return s.inside(p, e.Types[:min(len(e.Types), 1)], func(int) step { return tagStep })
			}
			return row.Row.Open && s.inhabited(p.rest)
		}
	case *typed.LazyPattern:
		// A lazy value exists even if its result cannot.
		if t := types.Expand(p.t); t.Is(types.Lazy) {
			return s.inside(&part{p.at, p.t, 0, p.rest}, t.Args, func(int) step { return step{} })
		}
	case *typed.ArrayPattern:
		if t := types.Expand(p.t); t.Is(types.Array) {
			return s.inside(p, slices.Repeat(t.Args, int(seen.key.Bits)), func(i int) step { at, _ := stepTo(like, i); return at })
		}
	}
	return s.inhabited(p.rest)
}

func (s *search) constructed(p *part, k *types.Constructor) (ok bool) {
	s.solver.Speculate(func() {
		result, args, _ := s.solver.Unpack(k, s.solver.Level)
		if clash := s.solver.Assume(result, p.t, s.solver.Level); clash != nil && clash.Contradiction() {
			return
		}
		if k.Inline != nil {
			outcome, tested := s.seen[p.at]
			delete(s.seen, p.at)
			if ok = s.inhabited(&part{p.at, args[0], p.depth + 1, p.rest}); tested {
				s.seen[p.at] = outcome
			}
			return
		}
		ok = s.inside(p, args, func(i int) step { return argumentStep(k, i) })
	})
	return ok
}

func (s *search) inside(whole *part, ts []*types.Type, stepOf func(int) step) bool {
	rest := whole.rest
	for i, t := range slices.Backward(ts) {
		rest = &part{t: t, depth: whole.depth, rest: rest}
		if whole.at != nil {
			rest.at = whole.at.existing(stepOf(i))
		}
	}
	return s.inhabited(rest)
}
