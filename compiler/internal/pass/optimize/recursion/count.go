package recursion

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// Naturals says how the values that are about to become machine integers are made.
type Naturals interface {
	// IsSuccessor reports whether a node is the block S of such a value.
	IsSuccessor(*term.Term) bool
	// Sum adds two of them.
	Sum(a, b *term.Term) *term.Term
	// Lower replaces, in place, each successor in a term by its Sum.
	Lower(*term.Term) *term.Term
}

// CountInPlace is BuildInPlace for functions that return successors of their own result: a twin counts them.
//
//	f(n) = … let r = f(m) in S(r)   ⇒   f(n) = … f'(m, 1)      f'(n, k) = … f'(m, k + 1)
//
// If the group makes no tail call of another function, f is just f'(n, 0).
func CountInPlace(p *program.Program, naturals Naturals) {
	for _, members := range p.RecursiveGroups() {
		g := newGroup(p, members, func(r *recursion) bool {
			return naturals.IsSuccessor(r.outer) && !slices.ContainsFunc(r.steps, func(let *term.Term) bool { return !naturals.IsSuccessor(let.Args[0]) })
		})
		if !g.suitable() {
			continue
		}
		leaves := slices.ContainsFunc(members, g.leavesByTailCall)
		for _, d := range members {
			g.count(d, naturals, leaves)
		}
	}
}

func (g *group) leavesByTailCall(d *program.Def) (leaves bool) {
	analysis.EachTail(d.Body.Last(), func(step *term.Term) { leaves = leaves || step.Op == term.Apply && !g.recurs(step) })
	return leaves
}

func (g *group) count(d *program.Def, naturals Naturals, leaves bool) {
	count := &term.Var{Name: "count"}
	pos := d.Body.Pos.Own()
	twin := g.twin(d, []*term.Var{count}, func(r *recursion) *term.Term {
		more := naturals.Sum(term.NewRef(count), term.NewInt(int64(r.depth))).AllAt(r.outer.Pos)
		return analysis.Named(more, func(more *term.Term) *term.Term { return g.twinCall(r.call, more) })
	}, func(n *term.Term) *term.Term { return naturals.Sum(n, term.NewRef(count)).AllAt(pos) })
	body := term.NewApply(term.NewGlobal(g.twins[d]), append(term.NewRefs(d.Body.Vars), term.NewInt(0))...).At(pos)
	if leaves {
		body = g.tails(d, func(r *recursion) *term.Term { return g.twinCall(r.call, term.NewInt(int64(r.depth))) }, unchanged)
	}
	g.install(d, body, naturals.Lower(twin))
}
