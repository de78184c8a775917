// Package program holds a whole program while it is optimised: its definitions,
// who names whom, and what has changed.
//
// Rewrites work on several defs at once. Each changes only its own def and adds
// only defs that are made from it, so the result is the same on any number of cores.
package program

import (
	"slices"
	"sync"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// Program is the whole program, in named form.
type Program struct {
	Options
	replaced replacements
	// Casts is set if the source may give a value a type that is not its own, or one that only an earlier match on a GADT proves.
	Casts bool

	// defs has the values in the order of their evaluation; the last is the program's Main.
	defs []*Def
	// nodes are those that are not inert.
	nodes  []*Def
	byName map[string]*Def
	// recent holds, by name, the defs that were added since the last Shake.
	recent sync.Map
	// clock counts the Shakes.
	clock int
}

// Defs lists the defs, as of the last Shake.
func (p *Program) Defs() []*Def { return p.defs }

// Code lists the functions and values.
func (p *Program) Code() []*Def { return those(p.nodes, func(d *Def) bool { return !d.Static }) }

// Functions lists the functions.
func (p *Program) Functions() []*Def { return those(p.nodes, (*Def).IsFunction) }

func those(defs []*Def, wanted func(*Def) bool) []*Def {
	return slices.DeleteFunc(slices.Clone(defs), func(d *Def) bool { return !wanted(d) })
}

// Statics lists the statics, each after those that it holds.
func (p *Program) Statics() (statics []*Def) {
	listed := make([]bool, len(p.defs))
	var list func(d *Def)
	list = func(d *Def) {
		if d.Static && !listed[d.index] {
			listed[d.index] = true
			for _, field := range d.Mentions() {
				list(field)
			}
			statics = append(statics, d)
		}
	}
	for _, d := range p.defs {
		list(d)
	}
	return statics
}

// Find returns the def that t names, or nil if t is no Global.
func (p *Program) Find(t *term.Term) *Def {
	if t.Op != term.Global {
		return nil
	}
	if d := p.byName[t.Sym]; d != nil {
		return d
	}
	d, found := p.recent.Load(t.Sym)
	if !found {
		panic("the global " + t.Sym + " is not defined")
	}
	return d.(*Def)
}

// Function returns the function that t names, or nil.
func (p *Program) Function(t *term.Term) *Def {
	if d := p.Find(t); d != nil && d.IsFunction() {
		return d
	}
	return nil
}

// Callee returns the function that t applies to all its arguments or more, or nil.
func (p *Program) Callee(t *term.Term) *Def {
	if t.Op == term.Apply {
		if d := p.Function(t.Args[0]); d != nil && len(t.Args) > d.Arity() {
			return d
		}
	}
	return nil
}

// ExactCallee returns the function that t gives just its arguments, or nil.
func (p *Program) ExactCallee(t *term.Term) *Def {
	if d := p.Callee(t); d != nil && len(t.Args) == 1+d.Arity() {
		return d
	}
	return nil
}

// KnownStep returns what an atom is bound to, in the term that c describes or as static data; or else the atom.
func (p *Program) KnownStep(atom *term.Term, c *analysis.Census) *term.Term {
	if d := p.Find(atom); d != nil && d.Static {
		return d.Body
	}
	return c.Bound(atom)
}

// IsException reports whether an atom is an exception's constructor that no other atom of this sort names.
func (p *Program) IsException(atom *term.Term) bool {
	if d := p.Find(atom); d != nil {
		return d.Body.IsPrim(prim.NewException)
	}
	return atom.Op == term.Const && atom.Const.Kind == prim.ExceptionConst
}

// Shake takes in the defs that were added, drops those that no effect of the
// program reaches, and counts the uses of the others. It comes between any two rewrites.
func (p *Program) Shake() {
	ForEach(p.takeIn(), func(d *Def) { d.surveyed() })
	p.clock++
	var work []*Def
	for _, d := range p.nodes {
		if d.survey.needed {
			work = append(work, d)
		}
	}
	for i := 0; i < len(work); i++ {
		for _, d := range work[i].survey.mentions {
			if d.Uses++; d.Uses == 1 && !d.survey.needed {
				work = append(work, d)
			}
		}
		if !work[i].Static {
			p.countCalls(work[i])
		}
	}
	kept := p.defs[:0]
	p.nodes = nil
	for _, d := range p.defs {
		if d.Uses == 0 && !d.survey.needed {
			delete(p.byName, d.Name)
			continue
		}
		if now := (popularity{d.Uses > 0, d.CalledOnce()}); now != d.popularity {
			d.popularity, d.changed = now, p.clock
		}
		if d.index, kept = len(kept), append(kept, d); !d.inert {
			d.node, p.nodes = len(p.nodes), append(p.nodes, d)
		}
	}
	p.defs = kept
}

func (p *Program) countCalls(caller *Def) {
	for _, call := range caller.Census().Calls {
		if callee := p.Callee(call); callee != nil {
			callee.Calls++
		}
	}
}

// popularity is as much of a def's counts as the simplifier goes by.
type popularity struct{ used, calledOnce bool }

// CalledOnce reports whether d is a function whose only use is a full call.
func (d *Def) CalledOnce() bool { return d.Uses == 1 && d.Calls == 1 }

// takeIn lists the added defs with the others, and clears all counts. It returns the defs that need a survey.
func (p *Program) takeIn() (unsurveyed []*Def) {
	all := make([]*Def, 0, len(p.defs))
	p.nodes = nil
	var take func(d *Def)
	take = func(d *Def) {
		for _, made := range d.derived {
			p.byName[made.Name] = made
			take(made)
		}
		if d.derived, d.Uses, d.Calls, all = nil, 0, 0, append(all, d); !d.inert {
			p.nodes = append(p.nodes, d)
		}
		if d.survey.Census == nil {
			unsurveyed = append(unsurveyed, d)
		}
	}
	for _, d := range p.defs {
		take(d)
	}
	p.defs = all
	p.recent.Clear()
	return unsurveyed
}
