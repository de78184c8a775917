package local

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// maxFrames bounds the labels and bindings under which a test is looked for.
const maxFrames = 256

// FuseCases removes a test of a value that has just come out of other branches:
// each of those jumps straight to the arm that it picks.
//
//	let x = if c then None else Some y in switch x | None -> a | Some -> b
//	  ⇒   join (if c then jump A(None) else jump B(Some y)) at A(x) -> a, at B(x) -> b
//
// Nothing but the test may run between the value and its arm, and no code is copied.
func FuseCases(p *program.Program, d *program.Def) {
	f := &fuser{
		Program: p, def: d, census: d.Census(), Resultless: analysis.Resultless{}, returns: map[*term.Term]bool{},
		named: map[*term.Var]*term.Term{}, jumps: map[int][]*term.Term{}, uses: term.NewTable[int32](d.Census().Vars()), within: map[*term.Term]int32{},
	}
	if body := f.term(d.Body); f.changed {
		d.Set(Clean(bindApart(body)))
	}
}

type fuser struct {
	*program.Program
	analysis.Resultless
	def *program.Def
	// census is that of the def before this rewrite. Its counts only guide the choices.
	census *analysis.Census
	// named gives the steps of the variables that the census lacks.
	named map[*term.Var]*term.Term
	jumps map[int][]*term.Term
	// uses counts the uses met or made so far, and within those of a branch's subject inside the branch.
	uses   term.Table[int32]
	within map[*term.Term]int32
	// returns holds terms that were found to give a result.
	returns map[*term.Term]bool
	changed bool
}

func (f *fuser) knownStep(atom *term.Term) *term.Term {
	if step := f.named[atom.Var]; step != nil {
		return step
	}
	return f.KnownStep(atom, f.census)
}

func (f *fuser) shape(atom *term.Term) analysis.Shape { return analysis.StepShape(f.knownStep(atom)) }

func (f *fuser) term(t *term.Term) *term.Term {
	switch t.Op {
	case term.Ref:
		return f.use(t)
	case term.If, term.Switch:
		before := f.uses.Get(t.Args[0].Var)
		t.Update(f.term)
		f.within[t] = f.uses.Get(t.Args[0].Var) - before
		return t
	}
	switch t.Update(f.term); {
	case t.Op == term.Jump:
		f.jumps[t.Label()] = append(f.jumps[t.Label()], t)
	case analysis.BindsOne(t) && analysis.Branches(t.Args[0]) && f.worthAJoin(t):
		label := f.def.NewLabel()
		body := f.MapResults(t.Args[0], func(step *term.Term) *term.Term { return f.jump(label, step) })
		f.Resultless[body], f.changed = true, true
		return f.thread(term.NewJoin(label, body, t.Vars, t.Last()))
	case t.Op == term.Join && len(t.Vars) == 1:
		return f.thread(t)
	}
	return t
}

// use counts one more use of an atom.
func (f *fuser) use(atom *term.Term) *term.Term {
	if atom.Op == term.Ref {
		*f.uses.At(atom.Var)++
	}
	return atom
}

// jump passes the value of step to a label.
func (f *fuser) jump(label int, step *term.Term) *term.Term {
	return analysis.Named(step, func(atom *term.Term) *term.Term {
		if atom != step {
			f.named[atom.Var] = step
		}
		jump := term.NewJump(label, atom).At(cmp.Or(step.Pos, f.def.Body.Pos.Own()))
		f.jumps[label] = append(f.jumps[label], jump)
		return jump
	})
}

// findTest returns the branch on v that t starts with. It may stand under frames,
// which are labels and the heads of bindings, if nothing else there needs v.
func (f *fuser) findTest(t *term.Term, v *term.Var) (innermostFrame, test *term.Term) {
	for depth := 0; (t.Op == term.Join || t.Op == term.Let) && depth < maxFrames; depth++ {
		innermostFrame, t = t, t.Args[0]
	}
	if !analysis.IsTestOf(t, v) || innermostFrame != nil && f.within[t] != f.uses.Get(v) {
		return nil, nil
	}
	return innermostFrame, t
}

// worthAJoin reports whether the body of the Let t gains from knowing which branch gave its variable.
func (f *fuser) worthAJoin(t *term.Term) bool {
	v, steps := t.Vars[0], f.Results(t.Args[0])
	isKnown := func(step *term.Term) bool { return f.shape(step).Known }
	if _, test := f.findTest(t.Last(), v); test != nil && (test.Op == term.If || slices.ContainsFunc(steps, isKnown)) {
		return true
	}
	for _, step := range steps {
		if op := f.knownStep(step).Op; op != term.Block && (op != term.Fun || len(steps) > 1) {
			return false
		}
	}
	return len(steps) > 0 && f.census.Of(v).Reads+f.census.Of(v).Calls > 0
}

// thread sends the jumps to the Join t on to the arms of the branch that is its
// handler. Each arm becomes the handler of a label that binds t's variable.
func (f *fuser) thread(t *term.Term) *term.Term {
	jumps := f.jumps[t.Label()]
	frame, test := f.findTest(t.Last(), t.Vars[0])
	if test == nil || test.Op != term.If && !slices.ContainsFunc(jumps, func(jump *term.Term) bool { return f.shape(jump.Args[0]).Known }) {
		return t
	}
	// The body moves under the frames, where a result of its own would be taken for the test's.
	if isDispatch(test) || frame != nil && f.mayReturn(t.Args[0]) {
		return t
	}
	f.changed = true
	arms := test.Args[1:]
	labels := make([]int, len(arms))
	for i := range arms {
		labels[i] = f.def.NewLabel()
	}
	dispatch := func(atom *term.Term) *term.Term {
		branch := test.Shallow()
		branch.Args[0] = f.use(atom)
		for i, label := range labels {
			branch.Args[1+i] = term.NewJump(label, f.use(atom)).At(test.Pos)
		}
		return branch
	}
	for _, jump := range jumps {
		if arm, ok := analysis.ChooseArm(test, f.shape(jump.Args[0])); ok {
			jump.SetLabel(labels[arm])
		} else if test.Op == term.If {
			*jump = *dispatch(jump.Args[0])
		}
	}
	subject := &term.Var{}
	result := term.NewJoin(t.Label(), t.Args[0], []*term.Var{subject}, dispatch(term.NewRef(subject)))
	for i, arm := range arms {
		result = term.NewJoin(labels[i], result, t.Vars, arm)
	}
	if frame == nil {
		return result
	}
	frame.Args[0] = result
	return t.Last()
}

// mayReturn reports whether t may give a result.
func (f *fuser) mayReturn(t *term.Term) bool {
	if f.Resultless[t] || analysis.Diverges(t) {
		return false
	}
	if _, compound := analysis.FirstTail(t); !compound || f.returns[t] {
		return true
	}
	for i, part := range t.Args {
		if analysis.GivesResult(t, i) && f.mayReturn(part) {
			f.returns[t] = true
			return true
		}
	}
	f.Resultless[t] = true
	return false
}

// isDispatch reports whether a branch only passes its subject on, as those that thread leaves do.
func isDispatch(test *term.Term) bool {
	return test.Op == term.Switch && !slices.ContainsFunc(test.Args[1:], func(arm *term.Term) bool {
		return arm.Op != term.Jump || len(arm.Args) != 1 || !analysis.IsRef(arm.Args[0], test.Args[0].Var)
	})
}

// bindApart gives, in place, each Join variables of its own, where several bind the same.
func bindApart(t *term.Term) *term.Term {
	copies := map[*term.Var]*term.Var{}
	var walk func(t *term.Term) *term.Term
	walk = func(t *term.Term) *term.Term {
		switch {
		case t.Op == term.Ref && copies[t.Var] != nil:
			return term.NewRef(copies[t.Var])
		case t.Op != term.Join:
			return t.Update(walk)
		}
		// No handler lies inside another that binds the same variable.
		t.Args[0] = walk(t.Args[0])
		vars := term.CopyVars(t.Vars)
		for i, v := range t.Vars {
			copies[v] = vars[i]
		}
		t.Vars, t.Args[1] = vars, walk(t.Args[1])
		return t
	}
	return walk(t)
}
