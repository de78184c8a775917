package build

import (
	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/cam/camvm"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
	"rules_ml/compiler/internal/pipeline"
)

// EvalCAM runs the program on the Categorical Abstract Machine. The trace may be nil.
func (b *Builder) EvalCAM(p *Program, world interp.Config, trace *camvm.Trace) (int, error) {
	units, err := b.Whole(p, chain.Eml)
	if err != nil {
		return 0, err
	}
	code := make([]*cam.Unit, len(units))
	for i, u := range units {
		if u, err = pipeline.Front(u, chain.CAM, b.Options); err != nil {
			return 0, err
		}
		code[i] = u.CAM
	}
	world.Machine = b.Options.Machine()
	return camvm.Run(code, world, trace)
}
