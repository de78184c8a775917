package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/entry"
)

// program is the whole program, in named form.
type program struct {
	Options
	byName map[string]*def
	// Statics are immutable blocks of constants, each after those that it holds.
	// Values are evaluated in order; the last is the program's Main.
	statics, functions, values []*def
	lastName, lastLabel        int
	// budget is how much inlining may still add. Tiny functions may overdraw it.
	budget, overdraft int
}

// def is a top-level definition.
type def struct {
	name, label string
	body        *term.Term
	static      bool
	// wrapper marks what wrap leaves of a function. It is inlined as it stands.
	wrapper bool
	// uses counts the Globals that name the def, and calls those that are applied in full.
	uses, calls int
	// census describes body, or is nil if body has changed since.
	census *census
	round  roundState
}

func (d *def) isFunction() bool { return d.body.Op == term.Fun }

func (d *def) arity() int { return len(d.body.Vars) }

// private reports whether d is a function all of whose callers are known.
func (d *def) private() bool { return d.isFunction() && d.uses == d.calls }

func (d *def) set(body *term.Term) { d.body, d.census = body, nil }

func (d *def) survey() *census {
	if d.census == nil {
		d.census = takeCensus(d.body)
	}
	return d.census
}

func merge(units []*term.Unit, options Options) *program {
	p := &program{Options: options, byName: map[string]*def{}}
	for _, u := range units {
		for _, d := range u.Defs {
			// Most of the standard library is never reached, so bodies are opened late.
			p.add(&def{name: d.Name, label: d.Label, body: d.Body})
		}
	}
	p.add(&def{name: naming.Program, body: entry.Unit([]string{naming.Program}).Main})
	p.shake()
	casts := slices.ContainsFunc(units, func(u *term.Unit) bool { return u.Casts })
	for _, d := range p.code() {
		if d.body = term.Open(d.body); casts {
			forgetTypes(d.body)
		}
	}
	p.budget = baseBudget + growth*p.size()
	p.overdraft = p.budget
	return p
}

func (p *program) size() (total int) {
	for _, d := range p.code() {
		total += d.survey().size
	}
	return total
}

func forgetTypes(body *term.Term) {
	term.Walk(body, func(t *term.Term) {
		for _, v := range t.Vars {
			v.Kind = prim.Value
		}
	})
}

func (p *program) add(d *def) *def {
	p.byName[d.name] = d
	switch {
	case d.static:
		p.statics = append(p.statics, d)
	case d.isFunction():
		p.functions = append(p.functions, d)
	default:
		p.values = append(p.values, d)
	}
	return d
}

// wrap makes a def of a copy of the function worker, and puts its call in a place of d's body.
func (p *program) wrap(d *def, worker *term.Term, place **term.Term, args []*term.Term) {
	name := p.add(&def{name: p.newName(d.name), label: d.label, body: term.Open(term.Close(worker))}).name
	*place = term.NewApply(term.NewGlobal(name), args...)
	d.set(d.body)
	d.wrapper = true
}

// newName returns a new name for a def that is made from the def called origin.
func (p *program) newName(origin string) string {
	p.lastName++
	return naming.Derived(naming.Origin(origin), p.lastName)
}

// newLabel returns a label that is distinct from all others.
func (p *program) newLabel() int {
	p.lastLabel--
	return p.lastLabel
}

// code lists the defs that hold code.
func (p *program) code() []*def { return slices.Concat(p.functions, p.values) }

// function returns the function that t names, or nil.
func (p *program) function(t *term.Term) *def {
	if t.Op == term.Global {
		if d := p.byName[t.Sym]; d != nil && d.isFunction() {
			return d
		}
	}
	return nil
}

// callee returns the function that t applies to all its arguments or more, or nil.
func (p *program) callee(t *term.Term) *def {
	if t.Op == term.Apply {
		if d := p.function(t.Args[0]); d != nil && len(t.Args) > d.arity() {
			return d
		}
	}
	return nil
}

// shake drops the defs that no effect of the program reaches, and counts the uses of the others.
func (p *program) shake() {
	for _, d := range p.byName {
		d.uses, d.calls = 0, 0
	}
	var work []*def
	reached := map[*def]bool{}
	for _, d := range p.values {
		if !pure(d.body) {
			work, reached[d] = append(work, d), true
		}
	}
	for i := 0; i < len(work); i++ {
		term.Walk(work[i].body, func(t *term.Term) {
			if callee := p.callee(t); callee != nil {
				callee.calls++
			}
			if t.Op != term.Global {
				return
			}
			if d := p.byName[t.Sym]; d != nil {
				if d.uses++; d.uses == 1 && !reached[d] {
					work = append(work, d)
				}
			}
		})
	}
	for _, list := range []*[]*def{&p.statics, &p.functions, &p.values} {
		*list = slices.DeleteFunc(*list, func(d *def) bool {
			if d.uses > 0 || reached[d] {
				return false
			}
			delete(p.byName, d.name)
			return true
		})
	}
}

func (p *program) unit() *term.Unit {
	u := &term.Unit{Name: naming.Program}
	for _, d := range slices.Concat(p.statics, p.code()) {
		if d.name == naming.Program {
			u.Main = term.Close(d.body)
		} else {
			u.Defs = append(u.Defs, &term.Def{Name: d.name, Label: d.label, Body: term.Close(d.body)})
		}
	}
	return u
}
