package build

import (
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/interp/cminorvm"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/compiler/internal/pipeline"
)

// Eval runs the program in that IR's interpreter, and returns its exit code.
// Cminor's runs the real runtime, and needs root frames.
func (b *Builder) Eval(p *Program, ir chain.IR, world interp.Config) (int, error) {
	if ir == chain.CAM {
		return b.EvalCAM(p, world, nil)
	}
	units, err := b.Whole(p, ir)
	if err != nil {
		return 0, err
	}
	return b.Interpret(units, ir, world)
}

// Interpret is Eval, given what Whole gave.
func (b *Builder) Interpret(units []*pipeline.Unit, ir chain.IR, world interp.Config) (int, error) {
	world.Machine = b.Options.Machine()
	if ir != chain.Cminor {
		return interp.Run(ir, pipeline.Terms(units), world)
	}
	runtime, err := pipeline.Runtime(b.Options)
	if err != nil {
		return 0, err
	}
	code := []*cminor.Unit{runtime.Cminor}
	for _, u := range units {
		code = append(code, u.Cminor)
	}
	return cminorvm.Run(code, world)
}
