package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/naming"
)

// LastProved is the last IR that the proved checkers judge.
const LastProved = chain.Cminor

// ErrProvedOptimised refuses a build that asks for both.
var ErrProvedOptimised = errors.New("--proved needs -O0: the optimiser, which -O2 runs, has no proved checker")

// Stored is the file of a unit, as a pass read or wrote it.
type Stored struct {
	// Name is the IR's, or its variant's.
	Name string
	Data []byte
}

// origin gives the IR in which a unit is first made.
func origin(unit string) chain.IR {
	switch unit {
	case naming.Program:
		return chain.Nml
	case naming.Apply:
		return chain.Fml
	default:
		return chain.Eml
	}
}

// history gives all the IRs of u so far. It is taken before the next pass runs, since that is not trusted to leave u alone.
func (u *Unit) history() ([]Stored, error) {
	if u.earlier == nil && u.IR != origin(u.Name()) {
		return nil, fmt.Errorf("%s cannot be proved without its IRs before %s", u.Name(), u.IR)
	}
	name := string(u.IR)
	if u.madeBy != nil && u.madeBy.Variant.Name != "" {
		name = u.madeBy.Variant.Name
	}
	data, err := u.Encode()
	return append(slices.Clip(u.earlier), Stored{name, data}), err
}

// proving runs a pass on u, and has o.Prove judge the unit once it is in LastProved.
func (p *Pass) proving(u *Unit, o *Options) (*Unit, error) {
	earlier, err := u.history()
	if err != nil {
		return nil, err
	}
	out, err := p.apply(u, o)
	if err != nil {
		return nil, err
	}
	// The proved checker lets a closure hold too much, since that keeps the meaning.
	if out.objection = u.objection; out.IR == chain.Fml {
		out.objection = o.step("validate", u.Name(), func() error { return p.validate(u, out, o, false) })
	}
	if out.earlier = earlier; out.IR != LastProved {
		return out, nil
	}
	return out, o.Time("prove", func() error {
		irs, err := out.history()
		if out.earlier = nil; err != nil {
			return err
		}
		return cmp.Or(o.Prove(u.Name(), irs), out.objection)
	})
}
