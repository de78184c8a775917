package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
)

// fuseCases removes a test of a value that has just come out of other branches:
// each of those jumps straight to the arm that it picks.
//
//	let x = if c then None else Some y in switch x | None -> a | Some -> b
//	  ⇒   join (if c then jump A(None) else jump B(Some y)) at A(x) -> a, at B(x) -> b
func (p *program) fuseCases(d *def) {
	f := &fuser{program: p, census: d.survey(), jumps: map[int][]*term.Term{}}
	if body := rewrite(d.body, f.node); f.changed {
		d.set(clean(body))
	}
}

type fuser struct {
	*program
	census  *census
	jumps   map[int][]*term.Term
	changed bool
}

func (p *program) knownShape(step *term.Term, c *census) shape {
	return stepShape(p.knownStep(step, c))
}

// knownStep returns what an atom is bound to, in its def or as static data, or the atom.
func (p *program) knownStep(atom *term.Term, c *census) *term.Term {
	if atom.Op == term.Global {
		if d := p.byName[atom.Sym]; d != nil && d.static {
			return d.body
		}
	}
	return c.bound(atom)
}

func (f *fuser) node(t *term.Term) *term.Term {
	switch {
	case t.Op == term.Jump:
		f.jumps[t.Label()] = append(f.jumps[t.Label()], t)
	case t.Op == term.Let && len(t.Vars) == 1 && !t.Vars[0].Mutable && branches(t.Args[0]):
		if f.worthAJoin(t) {
			label := f.newLabel()
			body := mapResults(t.Args[0], func(step *term.Term) *term.Term { return f.jump(label, step) })
			f.changed = true
			return f.thread(term.NewJoin(label, body, t.Vars, t.Last()))
		}
	case t.Op == term.Join && len(t.Vars) == 1:
		return f.thread(t)
	}
	return t
}

// jump passes the value of step to a label.
func (f *fuser) jump(label int, step *term.Term) *term.Term {
	return named(step, func(atom *term.Term) *term.Term {
		if atom != step {
			f.census.vars[atom.Var] = &usage{bound: step, uses: 1}
		}
		jump := term.NewJump(label, atom)
		f.jumps[label] = append(f.jumps[label], jump)
		return jump
	})
}

// testOf returns the branch on v with which t starts, or nil.
func testOf(t *term.Term, v *term.Var) *term.Term {
	if (t.Op == term.If || t.Op == term.Switch) && t.Args[0].Op == term.Ref && t.Args[0].Var == v {
		return t
	}
	return nil
}

// findTest returns the place of the branch on v that t starts with, under labels
// and at the head of a binding too, if nothing else there needs v.
func (f *fuser) findTest(t *term.Term, v *term.Var) (frames []*term.Term, test *term.Term) {
	for t.Op == term.Join || t.Op == term.Let {
		frames, t = append(frames, t), t.Args[0]
	}
	if test = testOf(t, v); test == nil || len(frames) == 0 {
		return nil, test
	}
	inside := int32(0)
	term.Walk(test, func(t *term.Term) {
		if t.Op == term.Ref && t.Var == v {
			inside++
		}
	})
	if inside != f.census.of(v).uses {
		return nil, nil
	}
	return frames, test
}

// worthAJoin reports whether the body of the Let t gains from knowing which branch gave its variable.
func (f *fuser) worthAJoin(t *term.Term) bool {
	v, steps := t.Vars[0], results(t.Args[0])
	isKnown := func(step *term.Term) bool { return f.knownShape(step, f.census).known }
	if _, test := f.findTest(t.Last(), v); test != nil && (test.Op == term.If || slices.ContainsFunc(steps, isKnown)) {
		return true
	}
	u := f.census.of(v)
	for _, step := range steps {
		if op := f.knownStep(step, f.census).Op; op != term.Block && (op != term.Fun || len(steps) > 1) {
			return false
		}
	}
	return len(steps) > 0 && u.reads+u.calls > 0
}

// thread sends the jumps to the Join t on to the arms of the branch that is its handler.
func (f *fuser) thread(t *term.Term) *term.Term {
	v, jumps := t.Vars[0], f.jumps[t.Label()]
	frames, test := f.findTest(t.Last(), v)
	if test == nil || test.Op != term.If && !slices.ContainsFunc(jumps, func(jump *term.Term) bool {
		return f.knownShape(jump.Args[0], f.census).known
	}) {
		return t
	}
	if len(frames) > 0 && !f.onlyJumps(t.Args[0]) || f.isDispatch(test) {
		return t
	}
	f.changed = true
	arms := slices.Clone(test.Args[1:])
	labels := make([]int, len(arms))
	for i := range arms {
		labels[i] = f.newLabel()
	}
	dispatch := func(atom *term.Term) *term.Term {
		branch := test.Shallow()
		branch.Args[0] = atom
		for i, label := range labels {
			branch.Args[1+i] = term.NewJump(label, atom)
		}
		return branch
	}
	for _, jump := range jumps {
		if arm, ok := chooseArm(test, f.knownShape(jump.Args[0], f.census)); ok {
			jump.SetLabel(labels[arm])
		} else if test.Op == term.If {
			*jump = *dispatch(jump.Args[0])
		}
	}
	handler := t.Last()
	subject := &term.Var{}
	result := term.NewJoin(t.Label(), t.Args[0], []*term.Var{subject}, dispatch(term.NewRef(subject)))
	for i, arm := range arms {
		param := term.CopyVars(t.Vars)
		if f.census.of(v).uses > 1 {
			arm = substitute(arm, v, term.NewRef(param[0]))
		}
		result = term.NewJoin(labels[i], result, param, arm)
	}
	if len(frames) == 0 {
		return result
	}
	frames[len(frames)-1].Args[0] = result
	return handler
}

// onlyJumps reports whether t never gives a result, so that it may stand in any context.
func (f *fuser) onlyJumps(t *term.Term) bool { return len(results(t)) == 0 }

// isDispatch reports whether a branch only passes its subject on, as those that thread leaves do.
func (f *fuser) isDispatch(test *term.Term) bool {
	return !slices.ContainsFunc(test.Args[1:], func(arm *term.Term) bool {
		return arm.Op != term.Jump || len(arm.Args) != 1 || arm.Args[0].Var != test.Args[0].Var
	}) && test.Op == term.Switch
}

// substitute replaces, in place, the uses of v in t.
func substitute(t *term.Term, v *term.Var, atom *term.Term) *term.Term {
	return rewrite(t, func(t *term.Term) *term.Term {
		if t.Op == term.Ref && t.Var == v {
			return atom
		}
		return t
	})
}
