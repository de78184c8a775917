package pipeline

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/chain"
)

// Wanted reports whether a build with those options runs p.
func (p *Pass) Wanted(o *Options) bool { return p.wanted == nil || p.wanted(o) }

// Run applies p, which reads one unit, to u. With o.Validate or o.Prove it also checks the result.
func (p *Pass) Run(u *Unit, o *Options) (*Unit, error) {
	if o.Prove != nil && p.Phase != AsidePhase && !LastProved.Before(p.To) {
		return p.proving(u, o)
	}
	return p.apply(u, o)
}

func (p *Pass) apply(u *Unit, o *Options) (out *Unit, err error) {
	err = o.step(p.Name, u.Name(), func() error {
		if out, err = p.run(u, o); err == nil {
			out.IR, out.madeBy = p.To, p
		}
		return err
	})
	if err == nil && o.Validate && p.To.Info().Stored {
		err = o.step("validate", u.Name(), func() error { return p.validate(u, out, o, true) })
	}
	return out, err
}

// Join applies p, which is of the ProgramPhase, to a plan. If p reads units,
// modules are those of the plan's own modules, in any order.
func (p *Pass) Join(plan *Plan, modules []*Unit, o *Options) (out *Unit, err error) {
	var units []*Unit
	if p.From != "" {
		if units, err = plan.units(modules, p.From, o); err != nil {
			return nil, err
		}
	}
	err = o.step(p.Name, "the program", func() error {
		out = p.join(plan, units, o)
		out.IR, out.madeBy = p.To, p
		return nil
	})
	if err != nil {
		return nil, err
	}
	return o.checked(p.Name, out)
}

// Front takes a module from εML towards the IR to, but no further than nML as
// the optimiser reads it; or to the CAM's code.
func Front(u *Unit, to chain.IR, o *Options) (*Unit, error) {
	if !to.Info().Aside {
		return advance(u, FrontPhase, to, o)
	}
	p := Passes[slices.IndexFunc(Passes, func(p *Pass) bool { return p.To == to })]
	if u.IR != p.From {
		return nil, fmt.Errorf("%s is in %s, and the %s's code is made from %s", u.Name(), u.IR, to.Info().Title, p.From)
	}
	return p.Run(u, o)
}

// Program gives the unit that starts a program: when optimising all of it, made
// from the nML of its modules, and else one that only runs them.
func Program(plan *Plan, modules []*Unit, o *Options) (*Unit, error) {
	row := slices.IndexFunc(Passes, func(p *Pass) bool { return p.Phase == ProgramPhase && p.Wanted(o) })
	return Passes[row].Join(plan, modules, o)
}

// Back takes a unit on to the IR to, from where Front left it or from later.
func Back(u *Unit, to chain.IR, o *Options) (*Unit, error) { return advance(u, BackPhase, to, o) }

func advance(u *Unit, phase Phase, to chain.IR, o *Options) (_ *Unit, err error) {
	for _, p := range Passes {
		if p.Phase != phase || p.From != u.IR || to.Before(p.To) || p == u.madeBy || !p.Wanted(o) {
			continue
		}
		if u, err = p.Run(u, o); err != nil {
			return nil, err
		}
	}
	return u, nil
}
