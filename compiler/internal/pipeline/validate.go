package pipeline

import (
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/validate"
)

func judgeClosure(before, after *Unit) error { return validate.Closures(before.Term, after.Term) }
func judgeRoots(_, after *Unit) error        { return validate.Roots(after.Term) }
func judgeLower(_, after *Unit) error        { return validate.CminorRoots(after.Cminor) }

// Validate judges each step between a unit's successive IRs, which have passed
// their checkers. If the last is Cminor, it also judges code generation.
func Validate(units []*Unit, o *Options) error {
	for i, after := range units[1:] {
		before := units[i]
		row := slices.IndexFunc(Passes, func(p *Pass) bool { return p.run != nil && p.From == before.IR && p.To == after.IR })
		if row < 0 || before.Name() != after.Name() {
			return fmt.Errorf("no pass takes %s in %s to %s in %s", before.Name(), before.IR, after.Name(), after.IR)
		}
		if err := o.step("validate", before.Name(), func() error { return Passes[row].validate(before, after, false) }); err != nil {
			return err
		}
	}
	if last := units[len(units)-1]; last.IR == chain.Cminor {
		checking := *o
		checking.Validate = true
		_, err := Back(last, chain.Asm, &checking)
		return err
	}
	return nil
}

// validate judges one run of p, after its result's checker if that has yet to run.
func (p *Pass) validate(before, after *Unit, unchecked bool) error {
	var err error
	if unchecked {
		err = after.check()
	}
	if p.judge != nil && err == nil {
		err = p.judge(before, after)
	}
	return blame(p.Name, before.Name(), err)
}

// blame makes err, if there is one, the fault of a pass.
func blame(pass, unit string, err error) error {
	if err == nil {
		return nil
	}
	return &InternalError{Pass: pass, Unit: unit, Reason: err.Error()}
}

// checked returns u, which a step outside the table made, after its checker if o asks for that.
func (o *Options) checked(pass string, u *Unit) (*Unit, error) {
	if !o.Validate {
		return u, nil
	}
	return u, o.step("validate", u.Name(), func() error { return blame(pass, u.Name(), u.check()) })
}
