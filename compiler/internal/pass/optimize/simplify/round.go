// Package simplify copies each definition, callees first, and on the way names
// every intermediate result, folds what it knows and inlines.
//
//	let double x = add(x, x) in block(double(3), y)   ⇒   block(6, y)
//
// Its output, in which every operand is an atom, is what the other rewrites read.
package simplify

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/local"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// Round simplifies the defs that may have something to gain since the last round.
func Round(p *program.Program) {
	for _, d := range p.Code() {
		d.Inlining.Started, d.Inlining.Finished, d.Inlining.Cycle = false, false, 0
	}
	for i, group := range p.RecursiveGroups() {
		for _, d := range group {
			if len(group) > 1 {
				d.Inlining.Cycle = i + 1
			}
		}
	}
	p.BottomUp((&visit{Program: p}).movable, func(group []*program.Def) {
		(&visit{Program: p, moved: map[*program.Def]bool{}}).group(group)
	})
}

// visit is the work of a round on one group of defs. All others that it can see are finished.
type visit struct {
	*program.Program
	// moved holds the functions whose code has gone to their only call.
	moved map[*program.Def]bool
}

// movable reports whether d might be moved to its only call, and so must wait for its caller.
func (v *visit) movable(d *program.Def) bool {
	return d.CalledOnce() && d.Census().Size <= singleSize && d.Body.Inlining != term.InlineNever && v.On(program.Inline)
}

func (v *visit) group(group []*program.Def) {
	if !slices.ContainsFunc(group, func(d *program.Def) bool { return !d.Static && !d.Settled() }) {
		for _, d := range group {
			d.Inlining.Started, d.Inlining.Finished = true, true
		}
		return
	}
	// A function is simplified when a call of it is first met, and the rest afterwards.
	for _, ready := range []func(*program.Def) bool{
		(*program.Def).IsValue,
		func(d *program.Def) bool { return !v.movable(d) },
		func(d *program.Def) bool { return !v.moved[d] },
	} {
		for _, d := range group {
			if !d.Static && !d.Inlining.Started && ready(d) {
				v.simplify(d)
			}
		}
	}
}

// demand simplifies a function that caller calls, unless that is under way.
func (v *visit) demand(d, caller *program.Def) {
	switch {
	case !d.Inlining.Started:
		v.simplify(d)
	case !d.Inlining.Finished && d != caller:
		d.Inlining.Recursive = true
	}
}

// simplify tidies up after the rewrites that look at one def, so that its callers see it at its best.
func (v *visit) simplify(d *program.Def) {
	const maxTurns = 3
	isValue, recursive := d.IsValue(), d.IsFunction() && d.SelfUses() > 0
	d.Inlining.Started, d.Inlining.Recursive = true, false
	if d.Inlining.Allowed == 0 {
		d.Inlining.Allowed = baseBudget + growth*d.Census().Size
	}
	d.Revise(func() {
		v.copy(d, recursive)
		for turn := 0; turn < maxTurns && v.improve(d); turn++ {
			v.copy(d, recursive)
		}
		if isValue && d.Uses > 0 && v.On(program.Functors) {
			spread(v.Program, d)
		}
	})
	d.Inlining.Recursive = d.Inlining.Recursive || d.SelfUses() > 0
	d.Inlining.Finished = true
}

func (v *visit) copy(d *program.Def, recursive bool) {
	s := &simplifier{
		visit: v, def: d, known: term.NewTable[*term.Term](d.Census().Vars()), recursive: map[*term.Var]bool{},
		facts:   facts{available: map[operation]*term.Var{}},
		context: context{once: true, hot: recursive || d.Inlining.Recursive || d.Inlining.Cycle != 0},
		room:    maxGrown - d.Census().Size,
	}
	s.recurs = s.hot
	// Callers go on reading the old body until the new one is whole.
	d.Set(s.valueOf(d.Body, local.Clean(s.scoped(d.Body, newEnv(d.Census())))))
}

// improve runs the rewrites that look at one def, and reports whether any changed it.
func (v *visit) improve(d *program.Def) bool {
	before := d.Census()
	if v.On(program.Loops) && (d.Census().Funs > 1 || !d.IsFunction() || d.SelfUses() > 0) {
		local.MakeLoops(d)
	}
	if v.On(program.Raises) && d.Census().Has(term.Try) {
		local.ShortenRaises(v.Program, d)
	}
	if v.On(program.Refs) {
		local.UnboxRefs(d)
	}
	if v.On(program.Cases) && d.Census().Merges {
		local.FuseCases(v.Program, d)
	}
	if v.On(program.Tuples) && (d.Census().Merges || d.Census().Has(term.Loop)) {
		local.SpreadJumps(v.Program, d)
	}
	return d.Census() != before
}
