package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/fminor"
	"rules_ml/compiler/internal/ir/mon"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Proved lowers u exactly as proofs/Lower.v does, down to the numbers of the variables. That is the
// thesis's translation: each global is read from its cell, each primitive is a fixed Template, and
// each allocation tests for its own room. A unit for which Lower.v has no rule gets Run's code,
// which the checker rejects.
func Proved(u *term.Unit, options Options) *cminor.Unit {
	f := &faithful{unit: newUnit(u.Name, options), templates: map[templateKey]*Template{}}
	f.index(u)
	for _, d := range u.Defs {
		f.define(d)
	}
	for _, function := range u.Funcs {
		f.out.Funcs = append(f.out.Funcs, f.function(function))
	}
	if f.beyond {
		return Run(u, options)
	}
	return f.out
}

// faithful holds what the functions of a unit share under Proved.
type faithful struct {
	*unit
	templates  map[templateKey]*Template
	emptyArray string
	// beyond says that the unit has a form for which Lower.v has no rule.
	beyond bool
}

// translator builds one function. Its methods are named after Lower.v's definitions.
type translator struct {
	*faithful
	emitter
	places   map[*term.Var]cminor.Var
	landings map[int]landing
	guarded  bool
}

// landing is where a Jump goes.
type landing struct {
	exit  cminor.Label
	first cminor.Var
	kinds []prim.Kind
}

// goal is where a term's value goes: to the caller, into the variables from first, or nowhere.
type goal struct {
	tail, drop bool
	first      cminor.Var
	kind       prim.Kind
}

func (f *faithful) function(source *term.Func) *cminor.Func {
	t := &translator{
		faithful: f, emitter: emitter{fn: &cminor.Func{Name: source.Name, Exported: source.Exported}},
		places: map[*term.Var]cminor.Var{}, landings: map[int]landing{},
	}
	if f.beyond = f.beyond || len(source.Results) != 1; f.beyond {
		return nil
	}
	t.declare(source.Params)
	t.fn.Params, t.fn.Results = len(t.fn.Vars), f.types(source.Results[0])
	t.lower(source.Body, goal{tail: true, kind: source.Results[0]})
	t.fn.Body = t.code
	return t.fn
}

func (t *translator) unused() cminor.Var { return cminor.Var(len(t.fn.Vars)) }

func (t *translator) fresh(types []cminor.Type, name string) []cminor.Var {
	return mapped(types, func(of cminor.Type) cminor.Var { return t.newVar(of, name) })
}

func (t *translator) declare(vars []*term.Var) (first cminor.Var) {
	first = t.unused()
	for _, v := range vars {
		t.places[v], t.beyond = t.fresh(t.types(v.Kind), v.Name)[0], t.beyond || v.Mutable
	}
	return first
}

func kindsOf(vars []*term.Var) []prim.Kind {
	return mapped(vars, func(v *term.Var) prim.Kind { return v.Kind })
}

func (t *translator) assign(first cminor.Var, values []*cminor.Expr) {
	for i, value := range values {
		t.emit(&cminor.Assign{Var: first + cminor.Var(i), Value: value})
	}
}

// copies puts values in new variables.
func (t *translator) copies(values []*cminor.Expr) []*cminor.Expr { return mapped(values, t.copy) }

// move sets the variables from first all at once.
func (t *translator) move(first cminor.Var, values []*cminor.Expr) {
	var reads func(e *cminor.Expr) bool
	reads = func(e *cminor.Expr) bool {
		return e.Op == cminor.Local && e.Var >= first && int(e.Var-first) < len(values) || slices.ContainsFunc(e.Args, reads)
	}
	if slices.ContainsFunc(values, reads) {
		values = t.copies(values)
	}
	t.assign(first, values)
}

func (t *translator) deliver(g goal, have prim.Kind, values ...*cminor.Expr) {
	switch {
	case g.drop:
	case !flows(have, g.kind):
		t.beyond = true
	case g.tail:
		t.emit(&cminor.Return{Values: values})
	default:
		t.move(g.first, values)
	}
}

func (t *translator) leave(g goal, label cminor.Label) {
	if !g.tail {
		t.emit(&cminor.Exit{Label: label})
	}
}

func (t *translator) lower(e *term.Term, g goal) {
	for ; (e.Op == term.Let || e.Op == term.LetRec) && !t.beyond; e = e.Last() {
		switch {
		case e.Op == term.LetRec:
			t.locate(t.Debug, e)
			t.closures(e)
		case len(e.Vars) == 0:
			t.lower(e.Args[0], goal{drop: true})
		default:
			t.beyond = t.beyond || len(e.Vars) > 1
			t.lower(e.Args[0], goal{first: t.declare(e.Vars), kind: e.Vars[0].Kind})
		}
	}
	if t.beyond {
		return
	}
	switch t.locate(t.Debug, e); e.Op {
	case term.If:
		test := t.condition(t.atom(e.Args[0], prim.Value)[0])
		yes := t.nested(func() { t.lower(e.Args[1], g) })
		t.emit(&cminor.If{Condition: test, Then: yes, Else: t.nested(func() { t.lower(e.Args[2], g) })})
	case term.Switch:
		t.cases(e, g)
	case term.Join:
		finish, to := t.newLabel(), t.landing(e)
		t.block(finish, func() {
			t.block(to.exit, func() {
				t.lower(e.Args[0], g)
				t.leave(g, finish)
			})
			t.lower(e.Last(), g)
		})
	case term.Loop:
		initial := t.gather(e.Args[:len(e.Vars)], kindsOf(e.Vars))
		finish, to := t.newLabel(), t.landing(e)
		t.assign(to.first, initial)
		t.block(finish, func() {
			t.emit(&cminor.Loop{Label: to.exit, Body: t.nested(func() {
				t.lower(e.Last(), g)
				t.leave(g, finish)
			})})
		})
	case term.Try:
		caught, outer := t.declare(e.Vars), t.guarded
		t.guarded = true
		body := t.nested(func() { t.lower(e.Args[0], g) })
		t.guarded = outer
		t.emit(&cminor.Try{Body: body, Var: caught, Handler: t.nested(func() { t.lower(e.Last(), g) })})
	default:
		t.operation(e, g)
	}
}

func (t *translator) landing(e *term.Term) landing {
	t.landings[e.Label()] = landing{t.newLabel(), t.declare(e.Vars), kindsOf(e.Vars)}
	return t.landings[e.Label()]
}

func (t *translator) operation(e *term.Term, g goal) {
	switch {
	case fminor.Calls(e):
		t.call(e, g)
	case makesArray(e) && len(e.Args) == 0:
		t.deliver(g, prim.Value, t.empty())
	case fminor.Allocates(e):
		plans := []plan{t.plan(e)}
		t.reserve(plans, e)
		block := t.newVar(cminor.Word, "")
		t.build(block, plans)
		t.deliver(g, prim.Value, local(block))
	case e.IsPrim(prim.Raise):
		t.emit(&cminor.Raise{Value: t.atom(e.Args[0], prim.Value)[0]})
	case e.Op == term.Jump:
		to := t.landings[e.Label()]
		t.move(to.first, t.gather(e.Args, to.kinds))
		t.emit(&cminor.Exit{Label: to.exit})
	case e.Op == term.SetGlobal:
		t.emit(&cminor.Call{Target: symbol(layout.SetFieldSymbol), Args: append([]*cminor.Expr{symbol(naming.Cell(e.Sym))}, t.values(e.Args)...)})
		t.deliver(g, prim.Immediate, t.tagged(0))
	case e.Op == term.Prim && len(t.template(e).Steps) > 0:
		code, first := t.template(e), mover(t.unused())
		t.copies(t.gather(e.Args, code.Takes))
		t.fresh(code.Temporaries, "")
		for _, s := range code.Steps {
			t.emit(first.stmt(s))
		}
		t.fn.StackBytes = max(t.fn.StackBytes, code.StackBytes)
		t.deliver(g, mon.KindOf(e), mapped(code.Yields, first.expr)...)
	case g.drop:
		t.atom(e, mon.KindOf(e))
	default:
		t.deliver(g, g.kind, t.atom(e, g.kind)...)
	}
}

func (t *translator) call(e *term.Term, g goal) {
	call, kind := cminor.Call{}, mon.KindOf(e)
	switch e.Op {
	case term.Apply:
		args := t.values(e.Args)
		call.Target, call.Args = t.slot(t.slot(args[0], 0), len(args)-2), slices.Concat(args[1:], args[:1])
	case term.Call:
		callee := t.funcs[e.Sym]
		call.Target, call.Args, kind = symbol(e.Sym), t.gather(e.Args, kindsOf(callee.Params)), callee.Results[0]
	case term.Init:
		call.Target = symbol(naming.Init(e.Sym))
	default:
		call.Target, call.Args = runtimeSymbol(e.Prim), t.values(e.Args)
		if e.Prim == prim.CCall {
			// mlcheck reads the description as the first operand. Only the optimiser makes a raw call.
			call.Args = slices.Insert(call.Args, 0, t.literal(prim.Const{Kind: prim.StringConst, Text: e.Sym}))
			t.beyond = t.beyond || e.Imm() != 0
		}
	}
	if g.tail && !t.guarded && flows(kind, g.kind) {
		t.emit(&cminor.TailCall{Target: call.Target, Args: call.Args})
		return
	}
	t.deliver(g, kind, locals(t.rooted(call, t.types(kind), e))...)
}

// rooted makes a call that may collect, with the roots of e, and gives the variables of its results.
func (t *translator) rooted(call cminor.Call, results []cminor.Type, e *term.Term) []cminor.Var {
	call.Roots = mapped(e.Roots, func(v *term.Var) cminor.Var { return t.places[v] })
	caught := noHandler
	if t.RootFrames && t.guarded {
		caught = t.newVar(cminor.Word, "")
	}
	call.Results = t.fresh(results, "")
	if t.RootFrames && (t.guarded || len(call.Roots) > 0) {
		t.inRootFrame(t.arithmetic, call, caught)
	} else {
		t.emit(&call)
	}
	return call.Results
}

// cases puts each arm after the block that the tests leave to reach it.
func (t *translator) cases(e *term.Term, g goal) {
	arms, finish := e.Args[1:], t.newLabel()
	labels := mapped(arms, func(*term.Term) cminor.Label { return t.newLabel() })
	code := t.nested(func() { t.tests(e, t.copy(t.atom(e.Args[0], prim.Value)[0]), labels) })
	for i, arm := range arms {
		code = t.nested(func() {
			t.emit(&cminor.Block{Label: labels[i], Body: code})
			t.lower(arm, g)
			t.leave(g, finish)
		})
	}
	t.emit(&cminor.Block{Label: finish, Body: code})
}

func (t *translator) tests(e *term.Term, subject *cminor.Expr, labels []cminor.Label) {
	keys, number, otherwise := e.Cases, t.newVar(cminor.Word, ""), cminor.NoLabel
	if e.Default() != nil {
		otherwise = labels[len(labels)-1]
	}
	untag := func(e *cminor.Expr) *cminor.Expr { return operate(cminor.ShiftRightSigned, e, t.constant(1)) }
	onInt := func() {
		if len(keys.Ints) > maxCompared {
			t.exitBy(keys.IntRange, untag(subject), keys.Ints, labels, otherwise)
			return
		}
		t.exitBy(keys.IntRange, subject, mapped(keys.Ints, func(n int64) int64 { return 2*n + 1 }), labels, otherwise)
	}
	onTag := func() {
		tag := t.tagOf(subject)
		if keys.TagRange > layout.WideTag {
			t.assign(number, []*cminor.Expr{tag})
			tag = local(number)
			words := operate(cminor.ShiftRight, t.field(subject, -1), t.constant(layout.SizeShift))
			last := t.offset(operate(cminor.Add, subject, operate(cminor.Mul, words, t.constant(t.word))), -t.word)
			t.when(operate(cminor.Eq, tag, t.constant(layout.WideTag)), func() {
				t.assign(number, []*cminor.Expr{untag(load(cminor.WordChunk, last))})
			})
		}
		t.exitBy(keys.TagRange, tag, mapped(keys.Tags, func(tag int) int64 { return int64(tag) }), labels[len(keys.Ints):], otherwise)
	}
	switch {
	case keys.TagRange == 0:
		onInt()
	case keys.IntRange == 0:
		onTag()
	default:
		t.emit(&cminor.If{Condition: t.isInt(subject), Then: t.nested(onInt), Else: t.nested(onTag)})
	}
}

func (t *translator) exitBy(keyRange int, value *cminor.Expr, keys []int64, labels []cminor.Label, otherwise cminor.Label) {
	switch {
	case len(keys) == 0 && otherwise == cminor.NoLabel:
		// The type is empty, so only Obj.magic leads here.
		t.emit(&cminor.Raise{Value: t.tagged(0)})
	case len(keys) == 0:
		t.emit(&cminor.Exit{Label: otherwise})
	case keyRange == 1 || len(keys) == 1 && otherwise == cminor.NoLabel:
		t.emit(&cminor.Exit{Label: labels[0]})
	default:
		s := &cminor.Switch{Value: value, Default: otherwise}
		for i, key := range keys {
			s.Cases = append(s.Cases, cminor.Case{Low: key, High: key, Label: labels[i]})
		}
		t.emit(s)
	}
}
