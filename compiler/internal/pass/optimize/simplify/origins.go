package simplify

import (
	"rules_ml/compiler/internal/ir/origin"
	"rules_ml/compiler/internal/ir/term"
)

// origin gives the origin of the copy of t, a node of the input.
func (s *simplifier) origin(t *term.Term) *origin.Pos { return s.inlining.Of(t.Pos) }

// startInlining has the nodes to come tell that they replace a call of fun. It returns what endInlining restores.
func (s *simplifier) startInlining(fun *term.Term, call *origin.Pos) (outer *origin.Inlining) {
	if outer = s.inlining; s.Origins {
		s.inlining = origin.Inline(fun.Pos, call)
	}
	return outer
}

// endInlining records what a call of fun came to, and returns that result. A literal gets the origin of fun.
func (s *simplifier) endInlining(outer *origin.Inlining, fun *term.Term, call *origin.Pos, result *term.Term) *term.Term {
	if !s.Origins {
		return result
	}
	// An anonymous function is only a part of its definition, and of those whose calls made it.
	whole := fun.Pos.StartsDefinition()
	for p := fun.Pos; p != nil; p = p.Call {
		s.Record(origin.Replacement{Of: p.In, Within: call.Outermost().Definition(), Constant: whole && p == fun.Pos && s.isConstant(result)})
	}
	if whole && result.Op == term.Const && result.Pos == nil {
		result = result.Shallow().At(s.inlining.Of(nil))
	}
	s.inlining = outer
	return result
}

// copiedAt gives the origin of a copy of fun that is made for a call.
func (s *simplifier) copiedAt(fun *term.Term, call *origin.Pos) *origin.Pos {
	if !s.Origins {
		return fun.Pos
	}
	return origin.Inline(fun.Pos, call).Of(fun.Pos)
}

// valueOf records it if the body of a def has come to a constant, and returns that result. A literal gets the body's origin.
func (s *simplifier) valueOf(body, result *term.Term) *term.Term {
	if !s.Origins || !s.isConstant(result) {
		return result
	}
	pos := body.Pos.Outermost()
	s.Record(origin.Replacement{Of: pos.Definition(), Constant: true})
	if result.Op == term.Const && pos != nil {
		return result.Shallow().At(pos.WithoutLine())
	}
	return result
}

func (s *simplifier) isConstant(t *term.Term) bool {
	d := s.Find(t)
	return t.Op == term.Const || d != nil && d.Static
}
