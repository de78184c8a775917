// Package lower generates Cminor from Fminor (Dargaye, chapter 7): it gives
// values their layout, and spells out allocation, tagging and the write barrier.
//
//	block[0](x, y)   ⇒   if %hp <u %limit { gc_reserve(64) roots(x, y) }
//	                     word[%hp-8] = x; word[%hp-4] = y; b = %hp-8; word[%hp-12] = header; %hp -= 12
//
// The result is the same for every collector.
package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
)

// Options says what to lower for.
type Options struct {
	Machine layout.Machine
	// RootFrames makes the code keep its roots in chained frames, as in the
	// thesis. Otherwise calls list them, for the back end's frame tables.
	RootFrames bool
	// Debug records the place of each statement.
	Debug bool
}

// unit holds what the functions of a unit share.
type unit struct {
	Options
	arithmetic
	out   *cminor.Unit
	defs  map[string]*term.Def
	funcs map[string]*term.Func
	// literals and tables name the static data that is made on demand.
	literals  map[prim.Const]string
	tables    map[string]string
	anonymous int
	// characters gives the values of some variables, in terms of their untagged bytes.
	characters map[*term.Var]*cminor.Expr
	files      []term.File
}

// Run lowers u.
func Run(u *term.Unit, options Options) *cminor.Unit {
	l := &unit{
		Options: options, arithmetic: arithmetic{int64(options.Machine.WordBytes), map[*cminor.Expr]bool{}}, out: &cminor.Unit{Name: u.Name},
		defs: map[string]*term.Def{}, funcs: map[string]*term.Func{},
		literals: map[prim.Const]string{}, tables: map[string]string{}, files: filesOf(u),
		characters: map[*term.Var]*cminor.Expr{},
	}
	for _, d := range u.Defs {
		l.defs[d.Name] = d
	}
	for _, f := range u.Funcs {
		l.funcs[f.Name] = f
	}
	for _, d := range u.Defs {
		l.define(d)
	}
	for _, f := range u.Funcs {
		l.out.Funcs = append(l.out.Funcs, l.function(f))
	}
	return l.out
}

// builder builds one function.
type builder struct {
	*unit
	fn   *cminor.Func
	vars map[*term.Var][]cminor.Var
	// code is the list of statements that is being added to.
	code      []cminor.Stmt
	targets   map[int]target
	lastLabel cminor.Label
	tries     int
	barriers  int
	// reserved is how many words may be allocated here with no further test.
	reserved int
	// ahead is the term that follows the step being lowered, if any.
	ahead *term.Term
	// place is where the statements being added come from.
	place cminor.Place
}

// target is where a Jump goes.
type target struct {
	label cminor.Label
	vars  []*term.Var
}

// destination is where the results of a term go: back to the caller, into
// variables, or nowhere.
type destination struct {
	tail  bool
	kinds []prim.Kind
	vars  []cminor.Var
}

func (l *unit) function(f *term.Func) *cminor.Func {
	b := &builder{
		unit: l, fn: &cminor.Func{Name: f.Name, Exported: f.Exported},
		vars: map[*term.Var][]cminor.Var{}, targets: map[int]target{},
	}
	b.fn.Params = len(b.into(f.Params).vars)
	for _, kind := range f.Results {
		b.fn.Results = append(b.fn.Results, l.types(kind)...)
	}
	b.term(f.Body, destination{tail: true, kinds: f.Results})
	b.fn.Body = b.code
	return b.fn
}

// types returns the Cminor variables that one of that kind needs.
func (l *unit) types(kind prim.Kind) []cminor.Type {
	switch {
	case kind == prim.Float:
		return []cminor.Type{cminor.Float}
	case kind == prim.Int64 && l.word == 4:
		return []cminor.Type{cminor.Word, cminor.Word}
	default:
		return []cminor.Type{cminor.Word}
	}
}

func (b *builder) newVar(t cminor.Type, name string) cminor.Var {
	b.fn.Vars = append(b.fn.Vars, cminor.Variable{Type: t, Name: name})
	return cminor.Var(len(b.fn.Vars) - 1)
}

func (b *builder) newLabel() cminor.Label {
	b.lastLabel++
	return b.lastLabel
}

// into returns the destination that sets vars.
func (b *builder) into(vars []*term.Var) destination {
	var d destination
	for _, v := range vars {
		if b.vars[v] == nil {
			for _, t := range b.types(v.Kind) {
				b.vars[v] = append(b.vars[v], b.newVar(t, v.Name))
			}
		}
		d.kinds, d.vars = append(d.kinds, v.Kind), append(d.vars, b.vars[v]...)
	}
	return d
}

func (b *builder) emit(s cminor.Stmt) {
	b.code = append(b.code, s)
	b.record(s)
}

// nested returns the statements that build emits.
func (b *builder) nested(build func()) []cminor.Stmt {
	outer, place := b.code, b.place
	b.code = nil
	build()
	inner := b.code
	b.code, b.place = outer, place
	return inner
}

func (b *builder) when(condition *cminor.Expr, then func()) {
	b.emit(&cminor.If{Condition: condition, Then: b.nested(then)})
}

func (b *builder) rarely(condition *cminor.Expr, then func()) {
	b.emit(&cminor.If{Condition: condition, Then: b.nested(then), Unlikely: true})
}

// hold evaluates e now, so that the result can be used again or later.
func (b *builder) hold(e *cminor.Expr) *cminor.Expr {
	if e.Op == cminor.Local || e.Op == cminor.IntConst || e.Op == cminor.FloatConst || e.Op == cminor.Symbol {
		return e
	}
	return b.copy(e)
}

func (b *builder) copy(e *cminor.Expr) *cminor.Expr {
	v := b.newVar(b.fn.TypeOf(e), "")
	b.emit(&cminor.Assign{Var: v, Value: e})
	return local(v)
}

// assign sets variables all at once: a value may use any of them.
func (b *builder) assign(vars []cminor.Var, values []*cminor.Expr) {
	unchanged := func(i int) bool { return values[i].Op == cminor.Local && values[i].Var == vars[i] }
	for i := range vars {
		if len(vars) > 1 && !unchanged(i) {
			values[i] = b.copy(values[i])
		}
	}
	for i, v := range vars {
		if !unchanged(i) {
			b.emit(&cminor.Assign{Var: v, Value: values[i]})
		}
	}
}

// finish sends results, which have d's kinds, to d.
func (b *builder) finish(d destination, values []*cminor.Expr) {
	if d.tail {
		b.emit(&cminor.Return{Values: values})
		return
	}
	for i, v := range d.vars {
		b.emit(&cminor.Assign{Var: v, Value: values[i]})
	}
}

// deliver sends one result of that kind to d.
func (b *builder) deliver(d destination, kind prim.Kind, value ...*cminor.Expr) {
	if len(d.kinds) > 0 {
		b.finish(d, b.convert(value, kind, d.kinds[0]))
	}
}

func (b *builder) deliverUnit(d destination) { b.deliver(d, prim.Immediate, b.tagged(0)) }

// term lowers t. Unless d is the caller, control goes on after the emitted code.
func (b *builder) term(t *term.Term, d destination) {
	for ; t.Op == term.Let || t.Op == term.LetRec; t = t.Last() {
		b.ahead = t.Last()
		if t.Op == term.Let {
			b.bind(t.Vars, t.Args[0])
		} else {
			b.locate(t)
			b.allocate(t, t.Args[:len(t.Vars)], b.into(t.Vars).vars)
		}
	}
	b.ahead = nil
	b.step(t, d)
}

// bind lowers a step into variables. One that names a character also keeps it
// untagged, since most uses would take the tag off again.
func (b *builder) bind(vars []*term.Var, t *term.Term) {
	d := b.into(vars)
	if len(vars) != 1 || vars[0].Mutable || !t.IsPrim(prim.StringGet) && !t.IsPrim(prim.StringUnsafeGet) {
		b.step(t, d)
		return
	}
	b.locate(t)
	character := b.copy(b.untag(b.read(t)))
	b.small[character], b.characters[vars[0]] = true, b.tag(character)
	b.finish(d, []*cminor.Expr{b.tag(character)})
}

func (b *builder) step(t *term.Term, d destination) {
	b.locate(t)
	switch t.Op {
	case term.Let, term.LetRec:
		b.term(t, d)
	case term.If:
		b.conditional(t, d)
	case term.Switch:
		b.dispatch(t, d)
	case term.Join:
		b.join(t, d)
	case term.Loop:
		b.loop(t, d)
	case term.Try:
		b.try(t, d)
	case term.Jump:
		b.jump(b.targets[t.Label()], t.Args)
	case term.Values:
		b.finish(d, b.atoms(t.Args[:len(d.kinds)], d.kinds))
	case term.Assign:
		to := b.into([]*term.Var{t.Var})
		b.assign(to.vars, b.atoms(t.Args, to.kinds))
		b.deliverUnit(d)
	case term.SetGlobal:
		b.storeValue(symbol(naming.Cell(t.Sym)), t.Args[0])
		b.deliverUnit(d)
	case term.Apply, term.Call, term.Init:
		b.callML(t, d)
	case term.Block, term.Closure:
		b.construct(t, d)
	case term.Prim:
		b.primitive(t, d)
	default:
		b.finish(d, b.atoms(slices.Repeat([]*term.Term{t}, len(d.kinds)), d.kinds))
	}
}
