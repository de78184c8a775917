package explore

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
)

// nest holds the entries of some nodes that lie inside each other, the innermost last.
type nest []nested

type nested struct {
	*entry
	end int
}

// at drops the nodes that end before an offset, and returns the entry of the innermost that is left, or nil.
func (n *nest) at(offset int) *entry {
	for ; len(*n) > 0; *n = (*n)[:len(*n)-1] {
		if last := (*n)[len(*n)-1]; last.end > offset {
			return last.entry
		}
	}
	return nil
}

// defPiece gives the piece of a Def. A function goes with the definition that it is written in,
// and a value with the one that computes it. The second name of a value has no origin.
func (t *termLister) defPiece(d *term.Def) *piece {
	p := &piece{symbol: d.Name, label: d.Label}
	switch {
	case d.Body == nil:
	case d.Body.Op == term.Fun || d.Body.Op == term.Closure:
		p.code = d.Body.Op == term.Fun
		t.own(p, d.Body.Pos)
	case t.ir == chain.Eml:
		p.owner = cmp.Or(t.entryOf(d.Body.Pos), t.sources[naming.UnitOf(d.Name)].values[d.Name])
	case t.ir == chain.Numbered && d.Body.Op == term.Const:
		if e := t.entryOf(d.Body.Pos); e != nil {
			e.literal = true
		}
	}
	p.owner = cmp.Or(p.owner, t.namedAfter(d.Name))
	return p
}

// own gives a function the entries that its origin tells.
func (t *termLister) own(p *piece, pos *origin.Pos) {
	p.client, p.whole = t.entryOf(pos.Outermost()), p.code && t.entryOf(pos) != nil && pos.StartsDefinition()
	p.owner = cmp.Or(t.entryOf(pos), p.client)
}

// hostOf gives the entry by which a reader knows a piece. For the copy of an anonymous
// function, that is the one that it was made for, and not the one that it is written in.
func (t *termLister) hostOf(p *piece) *entry {
	if root := t.namedAfter(p.symbol); !p.whole && root != nil && !root.holds(p.client) {
		return root
	}
	if p.whole {
		return p.owner
	}
	return cmp.Or(p.client, p.owner)
}

// follow gives the line of a node to the entries from which it comes.
func (t *termLister) follow(s term.Span) {
	node := s.Term
	if node.Pos == nil || node.Op == term.Let || node.Op == term.LetRec || node.Op == term.Join {
		return // A binder does nothing itself.
	}
	within, caller := cmp.Or(t.writers.at(s.Start), t.piece.owner), t.callers.at(s.Start)
	// A literal's origin tells where it was defined, and not who uses it.
	if node.Op != term.Const {
		caller = t.entryOf(node.Pos.Outermost())
		t.callers = append(t.callers, nested{caller, s.End})
	}
	host := cmp.Or(t.hosts.at(s.Start), caller)
	for p := node.Pos; p != nil; p = p.Call {
		e := t.entryOf(p)
		// To make the closure of a named function is no part of that function.
		if e != nil && p == node.Pos && (node.Op == term.Fun || node.Op == term.Closure) && p.StartsDefinition() {
			e = e.parent
		}
		t.piece.visit(e, within, host, t.line(s.Start), node.Op == term.Const)
	}
	if e := t.entryOf(node.Pos); node.Op == term.Fun && e != nil && e != within {
		t.enter(s, e)
	}
	if t.ir == chain.Fminor {
		for _, operand := range mon.Operands(node) {
			t.carry(node.Pos, operand)
		}
	}
}

// enter gives to e a Fun that is written in it, and that stands in another's code.
func (t *termLister) enter(s term.Span, e *entry) {
	start, whole := s.Start, s.Term.Pos.StartsDefinition()
	if v := t.named[s.Term]; v != nil {
		start = t.binders[v]
	}
	t.show(e, t.span(start, s.End), whole)
	t.writers, t.piece.inner = append(t.writers, nested{e, s.End}), append(t.piece.inner, e)
	if whole {
		t.hosts = append(t.hosts, nested{e, s.End})
	}
}

// carry notes the origins in an atom that the step with that origin takes.
func (t *termLister) carry(step *origin.Pos, atom *term.Term) {
	term.Walk(atom, func(part *term.Term) {
		if part.Pos != nil && part.Pos.Scope != step.Scope && !slices.Contains(t.piece.carried[step], part.Pos) {
			t.piece.carried[step] = append(t.piece.carried[step], part.Pos)
		}
	})
}
