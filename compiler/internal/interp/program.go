package interp

import (
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/layout"
	"rules_ml/compiler/internal/pass/entry"
)

// program links the units. It prepares a global or a function only when some
// code that is about to run names it, since most of a library never runs.
type program struct {
	ir         chain.IR
	intShift   uint
	units      []*term.Unit
	defs       map[string]*cell
	funcs      map[string]*function
	exceptions map[string]value
}

// cell holds the value of a Def.
type cell struct {
	unit   *term.Unit
	def    *term.Def
	value  value
	filled bool
}

func newProgram(ir chain.IR, units []*term.Unit, machine layout.Machine) *program {
	p := &program{
		ir: ir, intShift: uint(65 - machine.WordBits()), units: units,
		defs: map[string]*cell{}, funcs: map[string]*function{}, exceptions: map[string]value{},
	}
	for i, name := range prim.Exceptions {
		p.exceptions[name] = ofFields(layout.ExceptionTag, ofString(name), ofInt(-1-i))
	}
	for _, u := range units {
		for _, d := range u.Defs {
			p.defs[d.Name] = &cell{unit: u, def: d}
		}
		for _, f := range u.Funcs {
			p.funcs[f.Name] = &function{name: f.Name, arity: f.Arity(), unit: u, source: f}
		}
	}
	return p
}

// kindsHold says whether the variables' kinds are facts. Before Mon they come from
// types, which only a whole program with no cast may be held to.
func (p *program) kindsHold() bool {
	return !p.ir.Before(chain.Mon) || len(p.units) == 1 && !p.units[0].Casts
}

// wrap makes an int of the low bits of n.
func (p *program) wrap(n int64) value { return value{n: n << p.intShift >> p.intShift} }

// start returns the function of no argument that is the whole program.
func (p *program) start() *function {
	if main := p.funcs[layout.MainSymbol]; main != nil {
		return main
	}
	var names []string
	for _, u := range p.units {
		if u.Main != nil {
			return thunk("main", u, u.Main)
		}
		names = append(names, u.Name)
	}
	if u := entry.Unit(names); p.ir.Before(chain.Fml) && slices.Contains(names, naming.UnitOf(naming.Finish)) {
		return thunk("main", u, u.Main)
	}
	body := term.NewInt(0)
	for _, name := range slices.Backward(names) {
		body = term.NewSeq(&term.Term{Op: term.Init, Sym: name}, body)
	}
	return thunk("main", nil, body)
}

func thunk(name string, u *term.Unit, body *term.Term) *function {
	return &function{name: name, unit: u, source: &term.Func{Body: body}}
}

// initialiser returns the function that evaluates the Defs of a unit.
func (p *program) initialiser(name string) *function {
	if !p.ir.Before(chain.Fml) {
		return p.function(naming.Init(name))
	}
	i := slices.IndexFunc(p.units, func(u *term.Unit) bool { return u.Name == name })
	if i < 0 {
		panic(stuck("there is no unit %s", name))
	}
	body := term.NewInt(0)
	for _, d := range slices.Backward(p.units[i].Defs) {
		if d.Body.Op != term.Fun && !literalBlock(d.Body) {
			body = term.NewSeq(&term.Term{Op: term.SetGlobal, Sym: d.Name, Args: []*term.Term{d.Body}}, body)
		}
	}
	return thunk(naming.Init(name), p.units[i], body)
}

func (p *program) function(name string) *function {
	f := p.funcs[name]
	if f == nil {
		panic(stuck("there is no function %s", name))
	}
	return f
}

// global returns the cell of a Def, filled if the Def has its value from the start.
func (p *program) global(name string) *cell {
	c := p.defs[name]
	if c == nil {
		panic(stuck("there is no global %s", name))
	}
	switch body := c.def.Body; {
	case c.filled || body == nil:
	case body.Op == term.Fun:
		code := &function{name: name, arity: len(body.Vars), unit: c.unit, source: asFunc(body)}
		c.value, c.filled = value{o: &object{tag: layout.ClosureTag, code: code}}, true
	case !p.ir.Before(chain.Fml) || literalBlock(body):
		c.filled = true
		p.static(body, &c.value)
	}
	return c
}

func literalBlock(t *term.Term) bool {
	return t.Op == term.Block && !slices.ContainsFunc(t.Args, func(field *term.Term) bool { return field.Op != term.Const })
}

// static builds static data. It sets *into before it fills the fields, which may lead back to it.
func (p *program) static(t *term.Term, into *value) {
	switch t.Op {
	case term.Const:
		*into = p.literal(t.Const)
		return
	case term.Global:
		*into = p.global(t.Sym).value
		return
	case term.Closure:
		*into = value{o: newObject(layout.ClosureTag, len(t.Args))}
		into.o.code = p.function(t.Sym)
	case term.Prim:
		*into = value{o: newObject(layout.DoubleArrayTag, len(t.Args))}
	default:
		*into = value{o: newConstructed(t.Tag(), len(t.Args))}
	}
	for i, arg := range t.Args {
		p.static(arg, &into.o.fields[i])
	}
}

// newConstructed makes the block of a constructor, wide if its number is no tag.
func newConstructed(number, size int) *object {
	if number < layout.WideTag {
		return newObject(number, size)
	}
	o := newObject(layout.WideTag, size+1)
	o.fields[size] = ofInt(number)
	return o
}

func (p *program) literal(c prim.Const) value {
	switch c.Kind {
	case prim.FloatConst:
		return ofFloat(c.Float())
	case prim.Int32Const:
		return ofBoxed(32, c.Bits)
	case prim.Int64Const:
		return ofBoxed(64, c.Bits)
	case prim.StringConst:
		return ofString(c.Text)
	case prim.ExceptionConst:
		return p.exceptions[c.Text]
	default:
		return p.wrap(c.Bits)
	}
}

// asFunc gives a Fun the shape of a Func.
func asFunc(fun *term.Term) *term.Func {
	return &term.Func{Params: fun.Vars, Results: make([]prim.Kind, fun.Results()), Body: fun.Last()}
}
