package pipeline

import (
	"fmt"

	"rules_ml/compiler/internal/cam"
	"rules_ml/compiler/internal/codec"
)

// CAM stands for the code of the Categorical Abstract Machine. It is made from
// εML, and is no link of the chain: no pass reads it, and no file holds it.
const CAM codec.IR = "cam"

func toCAM(u *Unit, o *Options) (*Unit, error) {
	if u.IR != codec.Eml {
		return nil, fmt.Errorf("%s is in %s, and the CAM's code is made from eml", u.Name(), u.IR)
	}
	out := &Unit{IR: CAM}
	return out, o.step("cam", u.Name(), func() error {
		out.CAM = cam.Translate(u.Term)
		return nil
	})
}
