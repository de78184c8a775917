// Package roots lists the roots at each point that may collect, from Mon to
// Fminor (Dargaye, sections 6.2 and 6.5).
//
//	let y = call f(x) in block(y, z)   ⇒   let y = call f(x) roots[z] in block(y, z) roots[z, y]
//
// It is a backward liveness analysis over the variables that may hold pointers,
// so a variable stops being a root at its last use. Erasing the roots gives the input.
// A variable is live if some path leads to a use of it, where whatever may raise, if only
// for lack of stack or heap, leads to the handler.
package roots

import (
	"slices"

	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// Run gives u its roots.
func Run(u *term.Unit) *term.Unit {
	return u.MapFuncs(func(f *term.Func) *term.Func {
		a := &analysis{numbers: map[*term.Var]int32{}, labels: map[int]set{}, rough: map[*term.Term]set{}, record: true}
		a.declare(f.Params)
		out := *f
		out.Body = a.copy(f.Body)
		a.live(out.Body, nil)
		return &out
	})
}

// set holds the numbers of variables in order, after any marks. Sets are shared and never changed.
type set []int32

type analysis struct {
	numbers map[*term.Var]int32
	vars    []*term.Var
	// labels gives what is live where a jump lands, and handler where a raise does.
	labels  map[int]set
	handler set
	// record is unset while a loop is read for the first time, and rough keeps what that found.
	record bool
	rough  map[*term.Term]set
}

func (a *analysis) declare(vars []*term.Var) {
	for _, v := range vars {
		if v.Kind == prim.Value {
			a.numbers[v] = int32(len(a.vars))
			a.vars = append(a.vars, v)
		}
	}
}

// copy copies all of t that may get roots, and numbers its variables.
func (a *analysis) copy(t *term.Term) *term.Term {
	if t.Op == term.Ref || t.Op == term.Const || t.Op == term.Global {
		return t
	}
	a.declare(t.Vars)
	return t.Map(a.copy)
}

// live returns what is live before t, given what is live after it.
func (a *analysis) live(t *term.Term, after set) set {
	switch t.Op {
	case term.Let:
		return a.live(t.Args[0], a.without(a.live(t.Last(), after), t.Vars...))
	case term.LetRec:
		before := a.without(a.uses(a.live(t.Last(), after), t.Args[:len(t.Vars)]), t.Vars...)
		return a.collect(t, before)
	case term.If, term.Switch:
		var before set
		for _, arm := range t.Args[1:] {
			before = union(before, a.live(arm, after))
		}
		return a.uses(before, t.Args[:1])
	case term.Join:
		a.labels[t.Label()] = a.without(a.live(t.Last(), after), t.Vars...)
		return a.live(t.Args[0], after)
	case term.Loop:
		return a.uses(a.loop(t, after), t.Args[:len(t.Vars)])
	case term.Jump:
		return a.uses(a.labels[t.Label()], t.Args)
	case term.Try:
		outer := a.handler
		a.handler = union(outer, a.without(a.live(t.Last(), after), t.Vars...))
		before := union(a.live(t.Args[0], after), a.handler)
		a.handler = outer
		return before
	case term.Assign:
		return a.uses(a.without(after, t.Var), t.Args)
	}
	switch {
	case t.IsPrim(prim.Raise):
		return a.uses(a.handler, t.Args)
	case fminor.Calls(t):
		return a.uses(a.collect(t, after), t.Args)
	case fminor.Allocates(t):
		return a.collect(t, a.uses(after, t.Args))
	case t.Op == term.Prim && t.Prim.Has(prim.Raises):
		return a.uses(union(after, a.handler), t.Args)
	default:
		return a.uses(after, []*term.Term{t})
	}
}

// loop returns what is live at the start of each turn. One reading of the body
// finds that, since a path that goes round again adds nothing new. A second records the roots.
func (a *analysis) loop(t *term.Term, after set) set {
	record := a.record
	head, known := a.resolve(t)
	if !known {
		again := mark(t.Label())
		a.labels[t.Label()], a.record = set{again}, false
		head = remove(a.without(a.live(t.Last(), after), t.Vars...), again)
		a.rough[t], a.record = head, record
	}
	if record {
		a.labels[t.Label()] = head
		a.live(t.Last(), after)
	}
	return head
}

// mark stands, in a first reading, for all that is live at the start of the loop
// with that label. It is its own inverse.
func mark(label int) int32 { return -1 - int32(label) }

// resolve spares an inner loop another first reading, which would make a nest cost the
// square of its depth. What is live at the start of an outer loop is bound outside it,
// so it is live wherever the mark is, unless it is mutable and may be set on the way.
func (a *analysis) resolve(loop *term.Term) (head set, known bool) {
	rough, read := a.rough[loop]
	if !read || !a.record {
		return nil, false
	}
	marks, _ := slices.BinarySearch(rough, 0)
	head = rough[marks:]
	for _, m := range rough[:marks] {
		outer := a.labels[int(mark(int(m)))]
		if slices.ContainsFunc(outer, func(n int32) bool { return a.vars[n].Mutable }) {
			return nil, false
		}
		head = union(head, outer)
	}
	return head, true
}

// collect records the roots of t. It may raise, if only for lack of memory, so
// what a handler needs is live too.
func (a *analysis) collect(t *term.Term, live set) set {
	live = union(live, a.handler)
	if a.record && len(live) > 0 {
		t.Roots = make([]*term.Var, len(live))
		for i, n := range live {
			t.Roots[i] = a.vars[n]
		}
	}
	return live
}

func (a *analysis) uses(s set, atoms []*term.Term) set {
	var used set
	for _, atom := range atoms {
		term.Walk(atom, func(t *term.Term) {
			if t.Op == term.Ref && t.Var.Kind == prim.Value {
				used = append(used, a.numbers[t.Var])
			}
		})
	}
	slices.Sort(used)
	return union(s, slices.Compact(used))
}

func (a *analysis) without(s set, vars ...*term.Var) set {
	// The last variable has the greatest number, and is the cheapest to take off.
	for _, v := range slices.Backward(vars) {
		if v.Kind == prim.Value {
			s = remove(s, a.numbers[v])
		}
	}
	return s
}

func remove(s set, n int32) set {
	i, found := slices.BinarySearch(s, n)
	switch {
	case !found:
		return s
	case i == len(s)-1:
		return s[:i]
	default:
		return slices.Concat(s[:i], s[i+1:])
	}
}

func union(s, t set) set {
	if len(s) < len(t) {
		s, t = t, s
	}
	missing := func(n int32) bool { _, found := slices.BinarySearch(s, n); return !found }
	if !slices.ContainsFunc(t, missing) {
		return s
	}
	merged := make(set, 0, len(s)+len(t))
	for len(s) > 0 && len(t) > 0 {
		next := min(s[0], t[0])
		merged = append(merged, next)
		if s[0] == next {
			s = s[1:]
		}
		if t[0] == next {
			t = t[1:]
		}
	}
	return append(append(merged, s...), t...)
}
