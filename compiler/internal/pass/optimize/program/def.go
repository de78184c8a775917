package program

import (
	"slices"

	"rules_ml/compiler/internal/ir/naming"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
)

// Def is a top-level definition. It is a function, a static, or else a value,
// which is evaluated in its turn when the program starts.
type Def struct {
	Name, Label string
	// Body is closed and named. Whoever changes it in place must then call Changed.
	Body *term.Term
	// Static marks an immutable block of literals, functions and other statics.
	Static bool
	// Wrapper marks what Wrap leaves of a function. It is inlined as it stands.
	Wrapper bool
	// Uses counts the Globals that name the def, and Calls those that are applied
	// in full, as of the last Shake.
	Uses, Calls int
	// Inlining is the simplifier's.
	Inlining Inlining

	program *Program
	// inert marks a static that holds no function, however deep. Tables are many such, and most work skips them.
	inert bool
	// index is its place among the program's defs, and node among those that are not inert.
	index, node int
	// derived holds the defs that are yet to go before it.
	derived []*Def
	// The counters are a def's own, so that its names do not depend on what else is being optimised.
	lastName, lastLabel int
	// survey describes Body, or is empty if Body has changed since.
	survey survey
	// changed and settled are times of the program's clock.
	changed, settled int
	popularity       popularity
}

// Inlining is what the simplifier keeps of a def.
type Inlining struct {
	// Started and Finished say how far the present round is with it.
	Started, Finished bool
	// Recursive is set if it is on a cycle of calls that inlining must not unroll.
	Recursive bool
	// Cycle is the same for functions that name each other, and else 0.
	Cycle int
	// Allowed is how much inlining may add to it in all, and Spent how much it
	// has. Applied counts the functors and marked functions that it took in, which have a bound of their own.
	Allowed, Spent, Applied int
}

type survey struct {
	*analysis.Census
	// mentions holds the def of each of the Census's Globals.
	mentions []*Def
	// needed is set for a value whose evaluation may have an effect.
	needed bool
}

// IsFunction reports whether d is a function.
func (d *Def) IsFunction() bool { return d.Body.Op == term.Fun }

// IsValue reports whether d is evaluated when the program starts.
func (d *Def) IsValue() bool { return !d.Static && !d.IsFunction() }

// Arity counts a function's parameters.
func (d *Def) Arity() int { return len(d.Body.Vars) }

// Private reports whether d is a function all of whose uses are full calls.
func (d *Def) Private() bool { return d.IsFunction() && d.Uses == d.Calls }

// NamedBy reports whether t is d's Global.
func (d *Def) NamedBy(t *term.Term) bool { return t.Op == term.Global && t.Sym == d.Name }

// Set gives d a new body.
func (d *Def) Set(body *term.Term) {
	d.Body = body
	d.Changed()
}

// Changed forgets what was known of d's body.
func (d *Def) Changed() { d.survey, d.changed = survey{}, d.program.clock }

func (d *Def) surveyed() *survey {
	if d.survey.Census == nil {
		s := survey{Census: analysis.TakeCensus(d.Body), needed: d.IsValue() && !(analysis.Impurities{}).Pure(d.Body)}
		s.mentions = make([]*Def, len(s.Globals))
		for i, global := range s.Globals {
			s.mentions[i] = d.program.Find(global)
		}
		d.survey = s
	}
	return &d.survey
}

// Census describes d's body.
func (d *Def) Census() *analysis.Census { return d.surveyed().Census }

// Mentions lists the defs that d's body names, each as often as it does.
func (d *Def) Mentions() []*Def { return d.surveyed().mentions }

// SelfUses counts the places in which d names itself.
func (d *Def) SelfUses() (n int) {
	for _, other := range d.Mentions() {
		if other == d {
			n++
		}
	}
	return n
}

// Revise runs improve, which leaves d's old body as it is and Sets a new one. If
// that is the old one again, d is Settled.
func (d *Def) Revise(improve func()) {
	body, size, changed := d.Body, d.Census().Size, d.changed
	if improve(); d.Census().Size == size && analysis.Alike(body, d.Body) {
		d.changed, d.settled = changed, d.program.clock
	}
}

// Settled reports whether Revise found nothing to improve, and neither d nor any def that it names has changed since.
func (d *Def) Settled() bool {
	if d.changed > d.settled {
		return false
	}
	for _, other := range d.Mentions() {
		if other.changed > d.settled {
			return false
		}
	}
	return true
}

// NewLabel returns a label that d does not have yet.
func (d *Def) NewLabel() int {
	d.lastLabel--
	return d.lastLabel
}

// NewName returns a name for a def that is made from d.
func (d *Def) NewName() string {
	d.lastName++
	return naming.Derived(d.Name, d.lastName)
}

// Add adds a def that is made from d, and may hold some of its labels. If it is
// a value it is evaluated just before d, after those that were added earlier.
func (d *Def) Add(made *Def) *Def {
	made.program, made.lastLabel, made.changed = d.program, d.lastLabel, d.program.clock
	made.inert = made.Static && !slices.ContainsFunc(made.Body.Args, func(field *term.Term) bool {
		return field.Op == term.Global && !d.program.Find(field).inert
	})
	d.derived = append(d.derived, made)
	d.program.recent.Store(made.Name, made)
	return made
}

// Wrap makes a def of a copy of the function worker, and puts its call in a place of d's body.
func (d *Def) Wrap(worker *term.Term, place **term.Term, args []*term.Term) {
	name := d.Add(&Def{Name: d.NewName(), Label: d.Label, Body: analysis.Copy(worker)}).Name
	*place = term.NewApply(term.NewGlobal(name), args...).At(worker.Pos.Own())
	d.Wrapper = true
	d.Changed()
}
