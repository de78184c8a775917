package pipeline

import (
	"bytes"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/validate"
)

func judgeClosure(before, after *Unit, _ *Options) error {
	return validate.Closures(before.Term, after.Term)
}

func judgeRoots(before, after *Unit, _ *Options) error {
	return validate.Roots(before.Term, after.Term)
}

func judgeLower(before, after *Unit, o *Options) error {
	return validate.Lowering(before.Term, after.Cminor, o.Machine())
}

// Validate judges each step between a unit's successive IRs, which have passed
// their checkers. If the last is Cminor, it also judges code generation, which
// must give the assembly, unless that is nil.
func Validate(units []*Unit, assembly []byte, o *Options) error {
	for i, after := range units[1:] {
		before := units[i]
		row := slices.IndexFunc(Passes, func(p *Pass) bool { return p.run != nil && p.From == before.IR && p.To == after.IR })
		if row < 0 || before.Name() != after.Name() {
			return fmt.Errorf("no pass takes %s in %s to %s in %s", before.Name(), before.IR, after.Name(), after.IR)
		}
		if err := o.step("validate", before.Name(), func() error { return Passes[row].validate(before, after, o, false) }); err != nil {
			return err
		}
	}
	last := units[len(units)-1]
	if last.IR == chain.Cminor {
		return Revalidate(func(o *Options) (*Unit, error) { return Back(last, chain.Asm, o) }, assembly, o)
	}
	if assembly != nil {
		return fmt.Errorf("no pass takes %s in %s to assembly", last.Name(), last.IR)
	}
	return nil
}

// Revalidate compiles a unit to assembly again, with every validator on. The steps
// in between are in no file, so it vouches for the earlier run by giving the same text.
func Revalidate(compile func(*Options) (*Unit, error), assembly []byte, o *Options) error {
	checking := *o
	checking.Validate = true
	u, err := compile(&checking)
	if err == nil && assembly != nil && !bytes.Equal(u.Assembly.Text, assembly) {
		return fmt.Errorf("the assembly of %s is not the one that was validated", u.Name())
	}
	return err
}

// validate judges one run of p, after its result's checker if that has yet to run.
func (p *Pass) validate(before, after *Unit, o *Options, unchecked bool) error {
	var err error
	if unchecked {
		err = after.check()
	}
	if p.judge != nil && err == nil {
		err = p.judge(before, after, o)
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
