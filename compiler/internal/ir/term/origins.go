package term

import "rules_ml/compiler/internal/ir/origin"

// At gives a node that has just been made its origin, and returns it.
func (t *Term) At(pos *origin.Pos) *Term {
	t.Pos = pos
	return t
}

// AllAt is At for new nodes around others: it gives pos to t and what is in it, as far
// as the nodes that have an origin already. It leaves variables, literals and globals alone.
func (t *Term) AllAt(pos *origin.Pos) *Term {
	if pos != nil && t.Pos == nil && !t.IsLeaf() {
		t.Pos = pos
		for _, arg := range t.Args {
			arg.AllAt(pos)
		}
	}
	return t
}

// IsLeaf reports whether t is a variable, a literal or a global.
func (t *Term) IsLeaf() bool { return t.Op == Ref || t.Op == Const || t.Op == Global }
