package closure

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
)

// Hoist makes a Def of each constant term, from named nML to named nML, so that
// it is built once and no closure needs to hold it.
//
//	def f = fun x -> let l = block(1, 0) in fun y -> apply(y, l)
//	⇒   def f.1 = block(1, 0)   def f.2 = fun y -> apply(y, f.1)   def f = fun x -> f.2
//
// A term is constant if it is a literal, a static Def, a variable that is bound to
// a constant, an immutable block of constants, or a function whose free variables are
// all constant. Putting the new Defs back in place of their names gives the input,
// with its constant variables substituted.
//
// A constant has no effect and no identity, so it may be evaluated first and once.
// Its size is bounded by its text, and so is the memory that it now holds for ever.
func Hoist(u *term.Unit) *term.Unit { return usual.hoist(u) }

func (m mode) hoist(u *term.Unit) *term.Unit {
	h := &hoister{mode: m, mutableData: m.mutableData(u), symbols: newSymbols(u), statics: functionsOf(u), constants: map[name]*term.Term{}}
	for _, d := range u.Defs {
		if m == provable && isWide(d.Body) {
			delete(h.statics, d.Name)
		}
	}
	// Values go first, so that functions know which of them are static.
	for _, d := range u.Defs {
		if d.Body.Op != term.Fun {
			h.valueDef(*d)
		}
	}
	for _, d := range u.Defs {
		if d.Body.Op == term.Fun {
			h.enter(d.Name, d.Body)
			h.function(*d)
		}
	}
	out := *u
	if u.Main != nil {
		h.enter(naming.Init(u.Name), u.Main)
		out.Main = h.value(u.Main)
	}
	out.Defs = slices.Concat(h.data, h.code)
	return &out
}

type hoister struct {
	mode        mode
	mutableData bool
	symbols     symbols
	statics     statics
	// data holds the static Defs that are no functions, each after those that it names.
	data, code []*term.Def
	// constants gives the literal or the static Def for which a name stands.
	constants map[name]*term.Term
	// owner is the Def being read, and open those of its Funs that are not constant.
	owner string
	open  map[*term.Term]bool
}

func (h *hoister) enter(owner string, body *term.Term) {
	h.owner = owner
	h.open = h.mode.openFunctions(body, func(global *term.Term) bool { return h.constant(global) != nil })
}

func (h *hoister) constant(t *term.Term) *term.Term {
	if known := h.constants[nameOf(t)]; known != nil {
		return known.Shallow()
	}
	if t.Op == term.Global && h.statics[t.Sym] {
		return t
	}
	return nil
}

func (h *hoister) valueDef(d term.Def) {
	h.enter(d.Name, d.Body)
	if whole := d.Body; h.mutableData && whole.Op == term.Block && len(whole.Args) <= maxStaticMutable {
		d.Body, _ = h.block(whole, true)
	} else {
		d.Body, _ = h.term(whole)
	}
	if !h.statics.admit(&d, h.mutableData) {
		h.code = append(h.code, &d)
		return
	}
	h.data = append(h.data, &d)
	if isLeaf(d.Body) {
		h.constants[name{global: d.Name}] = d.Body
	}
}

func isLeaf(t *term.Term) bool { return t.Op == term.Const || t.Op == term.Global }

func (h *hoister) function(d term.Def) {
	h.code = append(h.code, &d)
	d.Body = d.Body.Rewrite(h.value)
}

// value rewrites t, and leaves a literal or a name if it is constant.
func (h *hoister) value(t *term.Term) *term.Term {
	t, constant := h.term(t)
	if constant {
		return h.define(t)
	}
	return t
}

func (h *hoister) define(constant *term.Term) *term.Term {
	if isLeaf(constant) {
		return constant
	}
	d := &term.Def{Name: h.newStatic(), Body: constant}
	h.data = append(h.data, d)
	return term.NewGlobal(d.Name)
}

func (h *hoister) newStatic() string {
	symbol := h.symbols.fresh(h.owner)
	h.statics[symbol] = true
	return symbol
}

// term rewrites t, and reports whether it is constant. If so, the result is static data.
func (h *hoister) term(t *term.Term) (_ *term.Term, constant bool) {
	switch {
	case t.Op == term.Const:
		return t, true
	case t.Op == term.Ref || t.Op == term.Global:
		if known := h.constant(t); known != nil {
			return known, true
		}
		return t, false
	case t.Op == term.Block:
		return h.block(t, !t.Mutable)
	case t.Op == term.Fun && !h.open[t]:
		symbol := h.newStatic()
		h.function(term.Def{Name: symbol, Body: t})
		return term.NewGlobal(symbol), true
	case bindsFunctions(t):
		return h.functions(t)
	case namesOne(t):
		bound, constant := h.term(t.Args[0])
		if !constant {
			return t.With(t.With(t, 0, bound), 1, h.value(t.Last())), false
		}
		h.constants[name{variable: t.Vars[0]}] = h.define(bound)
		return h.scope(t)
	default:
		return t.Rewrite(h.value), false
	}
}

// block keeps constant fields in place if the whole can be static, and else names them.
func (h *hoister) block(t *term.Term, mayBeStatic bool) (_ *term.Term, constant bool) {
	var constants []int
	out := t
	for i, field := range t.Args {
		field, constant := h.term(field)
		if out = t.With(out, i, field); constant {
			constants = append(constants, i)
		}
	}
	if mayBeStatic && len(constants) == len(t.Args) {
		return out, true
	}
	for _, i := range constants {
		out = t.With(out, i, h.define(out.Args[i]))
	}
	return out, false
}

// functions takes the constant functions out of a group.
func (h *hoister) functions(t *term.Term) (_ *term.Term, constant bool) {
	for i, v := range t.Vars {
		if !h.open[t.Args[i]] {
			h.constants[name{variable: v}] = term.NewGlobal(h.newStatic())
		}
	}
	rest := &term.Term{Op: t.Op, Pos: t.Pos}
	for i, v := range t.Vars {
		if global := h.constants[name{variable: v}]; global != nil {
			h.function(term.Def{Name: global.Sym, Label: v.Name, Body: t.Args[i]})
		} else {
			rest.Vars, rest.Args = append(rest.Vars, v), append(rest.Args, t.Args[i].Rewrite(h.value))
		}
	}
	if len(rest.Vars) == 0 {
		return h.scope(t)
	}
	rest.Args = append(rest.Args, h.value(t.Last()))
	return rest, false
}

// scope rewrites the body of t, whose variables all stand for constants.
func (h *hoister) scope(t *term.Term) (_ *term.Term, constant bool) {
	if h.mode == usual {
		return h.term(t.Last())
	}
	body := h.value(t.Last())
	for _, v := range slices.Backward(t.Vars) {
		body = term.NewLet(v, h.constant(term.NewRef(v)), body)
	}
	return body, false
}
