package calls

import (
	"slices"

	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// RaiseArities gives a function the further arguments that all its callers
// apply its result to, so that it need not build a closure for them.
//
//	f = fun x -> if x then g else h;  f(a, b)   ⇒   f = fun x, y -> if x then g(y) else h(y)
//
// Every call but its own tail calls must have them, so no work is done more
// often, and a frame waited for each result already. No result may come out of a
// Try, which would then catch more.
func RaiseArities(p *program.Program) {
	sites := p.CallSites()
	for _, d := range p.Functions() {
		if !d.Private() || d.Body.Results() > 0 || !slices.ContainsFunc(sites[d], func(s program.Site) bool { return len(s.Call.Args) > 1+d.Arity() }) {
			continue
		}
		inTail := map[*term.Term]bool{}
		guarded := analysis.EachTail(d.Body.Last(), func(step *term.Term) { inTail[step] = true })
		extra, outside := analysis.MaxParams-d.Arity(), false
		for _, s := range sites[d] {
			if !inTail[s.Call] {
				extra, outside = min(extra, len(s.Call.Args)-1-d.Arity()), true
			}
		}
		if extra <= 0 || guarded || !outside {
			continue
		}
		more := term.NewVars(extra)
		d.Body.Vars = slices.Concat(d.Body.Vars, more)
		d.Body.Args[0] = analysis.MapResults(d.Body.Last(), func(step *term.Term) *term.Term {
			if step.Op == term.Apply {
				step.Args = slices.Concat(step.Args, term.NewRefs(more))
				return step
			}
			return analysis.Named(step, func(f *term.Term) *term.Term { return term.NewApply(f, term.NewRefs(more)...).At(d.Body.Pos.Own()) })
		})
		d.Changed()
	}
}
