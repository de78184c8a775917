package lower

import (
	"slices"

	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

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
}

// Expand is the thesis's translation. Each allocation tests for its own room, each
// store of a value calls the runtime's write barrier, and calls list their roots.
func Expand(u *term.Unit, options Options) *cminor.Unit {
	l := newUnit(u.Name, options)
	l.index(u)
	for _, d := range u.Defs {
		l.define(d)
	}
	for _, f := range u.Funcs {
		l.out.Funcs = append(l.out.Funcs, l.function(f))
	}
	return l.out
}

func newUnit(name string, options Options) *unit {
	return &unit{
		Options: options, arithmetic: newArithmetic(options.Machine), out: &cminor.Unit{Name: name},
		defs: map[string]*term.Def{}, funcs: map[string]*term.Func{},
		literals: map[prim.Const]string{}, tables: map[string]string{}, characters: map[*term.Var]*cminor.Expr{},
	}
}

func (l *unit) index(u *term.Unit) {
	for _, d := range u.Defs {
		l.defs[d.Name] = d
	}
	for _, f := range u.Funcs {
		l.funcs[f.Name] = f
	}
}

// builder builds one function.
type builder struct {
	*unit
	emitter
	vars    map[*term.Var][]cminor.Var
	targets map[int]target
	tries   int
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

func (l *unit) builder(fn *cminor.Func) *builder {
	return &builder{unit: l, emitter: emitter{fn: fn}, vars: map[*term.Var][]cminor.Var{}, targets: map[int]target{}}
}

func (l *unit) function(f *term.Func) *cminor.Func {
	b := l.builder(&cminor.Func{Name: f.Name, Exported: f.Exported})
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
		if t.Op == term.Let {
			b.bind(t.Vars, t.Args[0])
		} else {
			b.locate(b.Debug, t)
			b.allocate(t, t.Args[:len(t.Vars)], b.into(t.Vars).vars)
		}
	}
	b.step(t, d)
}

// bind lowers a step into variables. One that names a character also keeps it
// untagged, since most uses would take the tag off again. Both copies stay good,
// as the variable never changes and is no pointer.
func (b *builder) bind(vars []*term.Var, t *term.Term) {
	d := b.into(vars)
	if len(vars) != 1 || vars[0].Mutable || !t.IsPrim(prim.StringGet) && !t.IsPrim(prim.StringUnsafeGet) {
		b.step(t, d)
		return
	}
	b.locate(b.Debug, t)
	character := b.copy(b.untag(b.read(t)))
	b.small[character], b.characters[vars[0]] = true, b.tag(character)
	b.finish(d, []*cminor.Expr{b.tag(character)})
}

func (b *builder) step(t *term.Term, d destination) {
	b.locate(b.Debug, t)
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
		b.storeValue(symbol(naming.Cell(t.Sym)), b.value(t.Args[0]))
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
