package calls

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize/analysis"
	"rules_ml/compiler/internal/pass/optimize/program"
)

// SplitDefaults has the callers of a function fill in its optional arguments,
// so that they need not wrap those that they give.
//
//	f(o) = let x = if is_int(o) then 7 else field[0](o) in e   ⇒   f(o) = f'(if is_int(o) then 7 else field[0](o))      f'(x) = e
//
// The choice moves ahead of other bindings, so its default must be a literal or a global.
func SplitDefaults(p *program.Program) {
	for _, d := range p.Functions() {
		worker, args := d.Body.Shallow(), term.NewRefs(d.Body.Vars)
		worker.Vars = slices.Clone(d.Body.Vars)
		for rest := &worker.Args[0]; (*rest).Op == term.Let; {
			let := *rest
			if i := defaultedParameter(d, let); i >= 0 {
				worker.Vars[i], args[i], *rest = let.Vars[0], let.Args[0], let.Last()
			} else {
				rest = &let.Args[1]
			}
		}
		if !slices.Equal(worker.Vars, d.Body.Vars) {
			d.Wrap(worker, &d.Body.Args[0], args)
		}
	}
}

// defaultedParameter gives the place of the option that let unwraps, if that is
// its only use and the default costs nothing. Otherwise it gives -1.
func defaultedParameter(d *program.Def, let *term.Term) int {
	choice := let.Args[0]
	if !analysis.BindsOne(let) || choice.Op != term.If {
		return -1
	}
	test, absent, given := choice.Args[0], choice.Args[1], choice.Args[2]
	if !test.IsPrim(prim.IsInt) || !given.IsPrim(prim.Field) || given.Imm() != 0 || absent.Op != term.Const && absent.Op != term.Global {
		return -1
	}
	option := test.Args[0]
	if option.Op != term.Ref || !analysis.IsRef(given.Args[0], option.Var) || d.Census().Of(option.Var).Uses != 2 {
		return -1
	}
	return slices.Index(d.Body.Vars, option.Var)
}
