package program

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// Merge returns the program that evaluates the Defs of units in order where main
// initialises naming.Program. It does not change the units.
func Merge(units []*term.Unit, main *term.Term, options Options) *Program {
	p := &Program{Options: options, byName: map[string]*Def{}, clock: 1}
	add := func(name, label string, body *term.Term) {
		d := &Def{Name: name, Label: label, Body: body, program: p, changed: p.clock}
		p.defs, p.byName[name] = append(p.defs, d), d
	}
	equations := false
	for _, u := range units {
		p.Casts, equations = p.Casts || u.Casts, equations || u.Equations
		for _, d := range u.Defs {
			add(d.Name, d.Label, d.Body)
		}
	}
	add(naming.Program, "", main)
	// Most of the standard library is never reached, so bodies are opened late.
	p.dropUnreached()
	ForEach(p.defs, func(d *Def) { d.Body = term.Open(d.Body) })
	p.settleNativeints()
	if p.Casts {
		ForEach(p.defs, func(d *Def) { forgetTypes(d.Body) })
	}
	p.Casts = p.Casts || equations
	p.Shake()
	return p
}

// dropUnreached is Shake for bodies that are still nameless.
func (p *Program) dropUnreached() {
	work := those(p.defs, func(d *Def) bool { return !(analysis.Impurities{}).Pure(d.Body) })
	reached := map[*Def]bool{}
	for _, d := range work {
		reached[d] = true
	}
	for i := 0; i < len(work); i++ {
		term.Walk(work[i].Body, func(t *term.Term) {
			if d := p.Find(t); d != nil && !reached[d] {
				reached[d], work = true, append(work, d)
			}
		})
	}
	p.defs = those(p.defs, func(d *Def) bool { return reached[d] })
}

// settleNativeints drops the marks of nativeints from a program that never reads one. In a program
// that may, a variable must not be unboxed on the strength of its type, since a new box has no mark.
func (p *Program) settleNativeints() {
	var marks []*term.Term
	read := false
	for _, d := range p.defs {
		term.Walk(d.Body, func(t *term.Term) {
			if t.IsPrim(prim.BoxedNative) {
				marks = append(marks, t)
			}
			read = read || t.IsPrim(prim.BoxedBits)
		})
	}
	if read {
		p.Casts = p.Casts || len(marks) > 0
		return
	}
	for _, mark := range slices.Backward(marks) {
		*mark = *mark.Args[0]
	}
}

// forgetTypes is for a program in which a variable of a number's type may hold something else.
func forgetTypes(body *term.Term) {
	term.Walk(body, func(t *term.Term) {
		for _, v := range t.Vars {
			v.Kind = prim.Value
		}
	})
}

// Unit returns the program as one nML unit with a Main. The defs that were made
// from one of the source are numbered from 1.
func (p *Program) Unit() *term.Unit {
	defs := slices.Concat(p.Statics(), p.Functions(), those(p.nodes, (*Def).IsValue))
	names, counts := map[string]string{}, map[string]int{}
	for _, d := range defs {
		if names[d.Name] = d.Name; naming.Origin(d.Name) != d.Name {
			origin := naming.Origin(d.Name)
			counts[origin]++
			names[d.Name] = naming.Derived(origin, counts[origin])
		}
	}
	closed := make([]*term.Term, len(defs))
	ForEach(defs, func(d *Def) {
		closed[d.index] = term.Close(d.Body)
		term.Walk(closed[d.index], func(t *term.Term) {
			if t.Op == term.Global {
				t.Sym = names[t.Sym]
			}
		})
	})
	u := &term.Unit{Name: naming.Program, Replaced: p.replaced.set}
	for _, d := range defs {
		if d.Name == naming.Program {
			u.Main = closed[d.index]
		} else {
			u.Defs = append(u.Defs, &term.Def{Name: names[d.Name], Label: d.Label, Body: closed[d.index]})
		}
	}
	return u
}
