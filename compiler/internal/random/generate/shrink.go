package generate

import "slices"

// Shrink returns a program, as small as it can find, of which keep still holds.
// It drops items and clauses, and puts for an expression the simplest of its
// type or one from inside it, so each program that it tries is well typed and terminates.
func (p *Program) Shrink(keep func(*Program) bool) *Program {
	s := &shrinker{Program: &Program{p.Seed, p.root.clone(), true}, keep: keep, tried: map[string]bool{}}
	for s.text = s.root.String(); ; {
		before := len(s.text)
		s.shrink(s.root)
		if len(s.text) == before {
			return s.Program
		}
	}
}

type shrinker struct {
	*Program
	keep  func(*Program) bool
	text  string
	tried map[string]bool
}

// shrink works from the outside in, and from the end, where nothing depends on what goes.
func (s *shrinker) shrink(n *node) {
	for slices.ContainsFunc(replacements(n), func(r *node) bool { return s.replace(n, r) }) {
		continue
	}
	for _, part := range slices.Backward(n.parts) {
		if part.optional {
			s.replace(part, &node{})
		}
	}
	for _, part := range slices.Backward(n.parts) {
		s.shrink(part)
	}
}

func replacements(n *node) []*node {
	if n.typ == nil {
		return nil
	}
	found := []*node{join(n.typ, n.typ.simplest())}
	var search func(*node)
	search = func(outer *node) {
		for _, part := range outer.parts {
			if part.typ == n.typ {
				found = append(found, part)
			}
			search(part)
		}
	}
	search(n)
	const most = 6
	return found[:min(len(found), most)]
}

// replace puts r for n if that gives a shorter program that is still wanted.
func (s *shrinker) replace(n, r *node) bool {
	old := *n
	*n = *r
	if text := s.root.String(); len(text) < len(s.text) && !s.tried[text] && closed(text) {
		if s.tried[text] = true; s.keep(s.Program) {
			s.text = text
			return true
		}
	}
	*n = old
	return false
}
