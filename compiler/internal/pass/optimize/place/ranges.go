package place

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// ranges numbers the nodes of a term in order, and says where each part lies
// and where each variable is used.
type ranges struct {
	frugal   frugal
	position int
	spans    map[*term.Term]span
	lives    map[*term.Var]*life
}

// span is the positions of a part, and what it may do.
type span struct {
	start, end               int
	calls, writes, allocates bool
	// lingers is set if it may allocate without bound, by a call or in a loop.
	lingers bool
}

// life is the positions that need a variable, maybe through a binding that can move.
type life struct {
	uses, first, last int
	// direct lists the positions of its uses outside such bindings.
	direct []int
}

func (s span) holds(l *life) bool { return l.first >= s.start && l.last <= s.end }

func (l *life) usedIn(s span) bool {
	i, _ := slices.BinarySearch(l.direct, s.start)
	return i < len(l.direct) && l.direct[i] <= s.end
}

// movable reports whether t binds a variable to a step that may be delayed: one
// that changes nothing and cannot raise.
func movable(t *term.Term) bool {
	if !analysis.BindsOne(t) {
		return false
	}
	step := t.Args[0]
	if slices.ContainsFunc(step.Args, func(arg *term.Term) bool { return !analysis.IsAtom(arg) }) {
		return false
	}
	return step.Op == term.Ref && step.Var.Mutable || step.Op == term.Block ||
		step.Op == term.Prim && !step.Prim.InRuntime() && step.Effects()&^prim.Reads == 0
}

func measure(t *term.Term, known frugal) *ranges {
	r := &ranges{frugal: known, spans: map[*term.Term]span{}, lives: map[*term.Var]*life{}}
	r.walk(t)
	return r
}

func (r *ranges) use(v *term.Var, first, last int) *life {
	l := r.lives[v]
	if l == nil {
		l = &life{first: first, last: last}
		r.lives[v] = l
	}
	l.uses, l.first, l.last = l.uses+1, min(l.first, first), max(l.last, last)
	return l
}

func (r *ranges) walk(t *term.Term) span {
	if movable(t) {
		s := r.walk(t.Last())
		s.allocates = s.allocates || r.frugal.allocates(t.Args[0])
		if l := r.lives[t.Vars[0]]; l != nil {
			for _, operand := range t.Args[0].Args {
				if operand.Op == term.Ref {
					r.use(operand.Var, l.first, l.last)
				}
			}
		}
		return s
	}
	r.position++
	s := span{start: r.position, allocates: r.frugal.allocates(t)}
	switch t.Op {
	case term.Ref:
		l := r.use(t.Var, r.position, r.position)
		l.direct = append(l.direct, r.position)
	case term.Apply, term.Init:
		s.calls = true
	case term.Assign:
		s.writes = true
	case term.Prim:
		s.calls, s.writes = t.Prim.InRuntime(), t.Prim.Has(prim.Writes)
	}
	s.lingers = s.calls && s.allocates
	for i, arg := range t.Args {
		isPart := t.Op == term.Let || t.Op == term.Join || (t.Op == term.If || t.Op == term.Switch) && i > 0
		if isPart && len(arg.Args) == 0 {
			// Atoms may be shared, and a part needs an identity.
			arg = arg.Shallow()
			t.Args[i] = arg
		}
		part := r.walk(arg)
		if isPart {
			r.spans[arg] = part
		}
		if t.Op != term.Fun {
			s.calls, s.writes = s.calls || part.calls, s.writes || part.writes
			s.allocates, s.lingers = s.allocates || part.allocates, s.lingers || part.lingers
		}
	}
	s.end, s.lingers = r.position, s.lingers || t.Op == term.Loop && s.allocates
	return s
}
