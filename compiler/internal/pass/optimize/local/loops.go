package local

import (
	"cmp"
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// MakeLoops turns tail calls into jumps: those of a function to itself, and
// those to a local function that has no other use. A function that is no longer
// recursive can then be inlined.
//
//	let rec f x = … f(y) … in e   ⇒   let f x = loop x = x: … jump(y) … in e
//	let f x = b in … f(y) …       ⇒   join … jump(y) … at x -> b
//
// Every use that goes must be an exact call, and return to where the function's
// body or its binder does. So it is in no Try and no other Fun, and what was a
// tail call in b still is one.
func MakeLoops(d *program.Def) {
	l := &looper{def: d, functions: map[*term.Var]*uses{}}
	if !d.IsFunction() {
		d.Body = l.term(d.Body, &continuation{})
	} else {
		inside := &continuation{}
		d.Body.Args[0] = l.term(d.Body.Last(), inside)
		if len(l.self) > 0 && l.self.allReturnTo(inside, d.Body) {
			l.loop(d.Body, l.self)
		}
	}
	if l.changed {
		d.Changed()
	}
}

// continuation is where a term returns to. That of a function which becomes a label joins that of its binder.
type continuation struct{ joined *continuation }

func (k *continuation) root() *continuation {
	if k.joined == nil {
		return k
	}
	k.joined = k.joined.root()
	return k.joined
}

// use is a use of a function: a call and its continuation, or the zero use for any other.
type use struct {
	call *term.Term
	k    *continuation
}

type uses []use

func (all uses) allReturnTo(k *continuation, fun *term.Term) bool {
	return !slices.ContainsFunc(all, func(u use) bool {
		return u.call == nil || len(u.call.Args) != 1+len(fun.Vars) || u.k.root() != k.root()
	})
}

func (all uses) forbidInlining(fun *term.Term) bool {
	return slices.ContainsFunc(all, func(u use) bool { return cmp.Or(u.call.Inlining, fun.Inlining) == term.InlineNever })
}

func (all uses) toJumps(label int) {
	for _, u := range all {
		u.call.Op, u.call.Args, u.call.Inlining = term.Jump, u.call.Args[1:], term.InlineFreely
		u.call.SetLabel(label)
	}
}

type looper struct {
	def *program.Def
	// self and functions hold the uses met so far of the def, and of its local functions.
	self      uses
	functions map[*term.Var]*uses
	changed   bool
}

func (l *looper) record(atom *term.Term, u use) {
	if l.def.NamedBy(atom) {
		l.self = append(l.self, u)
	} else if all := l.functions[atom.Var]; all != nil {
		*all = append(*all, u)
	}
}

// term rewrites t, which returns to k; a nil k is a continuation that no other term has.
func (l *looper) term(t *term.Term, k *continuation) *term.Term {
	if analysis.IsAtom(t) {
		l.record(t, use{})
		return t
	}
	if _, compound := analysis.FirstTail(t); k == nil && (compound || t.Op == term.Apply) {
		k = &continuation{}
	}
	if (analysis.BindsOne(t) || t.Op == term.LetRec && len(t.Vars) == 1) && t.Args[0].Op == term.Fun {
		return l.function(t, k)
	}
	for i, arg := range t.Args {
		switch {
		case t.Op == term.Apply && i == 0 && analysis.IsAtom(arg):
			l.record(arg, use{t, k})
		case analysis.InTail(t, i):
			t.Args[i] = l.term(arg, k)
		default:
			t.Args[i] = l.term(arg, nil)
		}
	}
	return t
}

// function rewrites the binder t of one function.
func (l *looper) function(t *term.Term, k *continuation) *term.Term {
	fun, inside, all := t.Args[0], &continuation{}, &uses{}
	l.functions[t.Vars[0]] = all
	fun.Args[0] = l.term(fun.Last(), inside)
	if t.Op == term.LetRec && all.allReturnTo(inside, fun) {
		l.loop(fun, *all)
		t.Op, *all = term.Let, nil
	}
	t.Args[1] = l.term(t.Last(), k)
	// The simplifier inlines a function that is called once.
	if t.Op == term.LetRec || len(*all) < 2 || !all.allReturnTo(k, fun) || all.forbidInlining(fun) {
		return t
	}
	label := l.def.NewLabel()
	all.toJumps(label)
	inside.joined, l.changed = k, true
	return term.NewJoin(label, t.Last(), fun.Vars, fun.Last())
}

// loop makes jumps of the tail calls of fun to itself. A parameter that they all
// pass on unchanged stays outside the loop, where more may be known of it.
func (l *looper) loop(fun *term.Term, calls uses) {
	if l.changed = true; len(calls) == 0 {
		return
	}
	label := l.def.NewLabel()
	calls.toJumps(label)
	constant := make([]bool, len(fun.Vars))
	params := term.CopyVars(fun.Vars)
	for i, param := range fun.Vars {
		if constant[i] = !slices.ContainsFunc(calls, func(u use) bool { return !analysis.IsRef(u.call.Args[i], param) }); constant[i] {
			params[i] = param
		}
	}
	for _, u := range calls {
		u.call.Args = analysis.Without(u.call.Args, constant)
	}
	pos := fun.Pos.Own()
	fun.Args[0] = term.NewLoop(label, analysis.Without(fun.Vars, constant), term.NewRefs(analysis.Without(params, constant)), fun.Last()).At(pos)
	fun.Vars = params
}
