package optimize

import (
	"slices"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/ir/term"
)

// splitDefaults has the callers of a function fill in its optional arguments,
// so that they need not wrap those that they give.
//
//	f(o) = let x = if is_int(o) then 7 else field[0](o) in e   ⇒   f(o) = f'(if is_int(o) then 7 else field[0](o))      f'(x) = e
func splitDefaults(p *program) {
	for _, d := range slices.Clone(p.functions) {
		worker, args := d.body.Shallow(), term.NewRefs(d.body.Vars)
		worker.Vars = slices.Clone(d.body.Vars)
		for rest := &worker.Args[0]; (*rest).Op == term.Let; {
			let := *rest
			if i := defaultedParameter(d, let); i >= 0 {
				worker.Vars[i], args[i], *rest = let.Vars[0], let.Args[0], let.Last()
			} else {
				rest = &let.Args[1]
			}
		}
		if !slices.Equal(worker.Vars, d.body.Vars) {
			p.wrap(d, worker, &d.body.Args[0], args)
		}
	}
}

// defaultedParameter gives the place of the option that let unwraps, if that is
// its only use and the default costs nothing. Otherwise it gives -1.
func defaultedParameter(d *def, let *term.Term) int {
	choice := let.Args[0]
	if len(let.Vars) != 1 || let.Vars[0].Mutable || choice.Op != term.If {
		return -1
	}
	test, absent, given := choice.Args[0], choice.Args[1], choice.Args[2]
	if !test.IsPrim(prim.IsInt) || !given.IsPrim(prim.Field) || absent.Op != term.Const && absent.Op != term.Global {
		return -1
	}
	option := test.Args[0]
	if option.Op != term.Ref || given.Args[0].Op != term.Ref || given.Args[0].Var != option.Var || d.survey().of(option.Var).uses != 2 {
		return -1
	}
	return slices.Index(d.body.Vars, option.Var)
}
