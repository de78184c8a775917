package monadic

import (
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// arm builds one side of a conditional.
type arm func() *term.Term

func (n *normaliser) lazily(t *term.Term, want []prim.Kind) arm {
	return func() *term.Term { return n.body(t, want) }
}

// branch tests a condition. One that branches by itself, such as a && b, jumps
// straight to the side that it picks and makes no boolean.
func (n *normaliser) branch(condition *term.Term, then, otherwise arm) *term.Term {
	condition = n.binders(condition)
	if value, ok := condition.IsInt(); ok {
		if value == 0 {
			then = otherwise
		}
		return n.splice(then())
	}
	switch {
	case condition.IsPrim(prim.Not):
		return n.branch(condition.Args[0], otherwise, then)
	case condition.Op == term.If:
		n.lastLabel += 2
		yes, no := n.lastLabel-1, n.lastLabel
		jumps := func(inner *term.Term) arm {
			return func() *term.Term {
				return n.scoped(func() *term.Term { return n.branch(inner, jumpTo(yes), jumpTo(no)) })
			}
		}
		test := n.scoped(func() *term.Term {
			return n.branch(condition.Args[0], jumps(condition.Args[1]), jumps(condition.Args[2]))
		})
		return term.NewJoin(no, term.NewJoin(yes, test, nil, then()), nil, otherwise())
	default:
		return term.NewIf(n.operands([]*term.Term{condition}, nil)[0], then(), otherwise())
	}
}

func jumpTo(label int) arm { return func() *term.Term { return term.NewJump(label) } }

// splice emits the binders of a term that is already normal, and returns the rest.
func (n *normaliser) splice(t *term.Term) *term.Term {
	for ; t.Op == term.Let || t.Op == term.LetRec; t = t.Last() {
		n.pending = append(n.pending, t)
	}
	return t
}
