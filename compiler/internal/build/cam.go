package build

import (
	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/codec"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/pipeline"
)

// EvalCAM runs the program on the Categorical Abstract Machine. The trace may be nil.
func (b *Builder) EvalCAM(p *Program, world interp.Config, trace *interp.Trace) (int, error) {
	units, err := b.Whole(p, codec.Eml)
	if err != nil {
		return 0, err
	}
	code := make([]*cam.Unit, len(units))
	for i, u := range units {
		if u, err = pipeline.Front(u, pipeline.CAM, b.Options); err != nil {
			return 0, err
		}
		code[i] = u.CAM
	}
	world.Machine = b.Options.Machine()
	return interp.RunCAM(code, world, trace)
}
