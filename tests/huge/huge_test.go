package huge

import (
	"testing"

	"rules_ml/tests/harness"
)

// modest keeps the hazards that need some size: wide tags, far branches, arguments beyond the registers.
func modest(shape Shape) int { return min(max(shape.Size/10, 40), 1500) }

func TestShapes(t *testing.T) {
	for _, shape := range Shapes {
		t.Run(shape.Name, func(t *testing.T) {
			t.Parallel()
			p, err := shape.Write(t.TempDir(), modest(shape))
			if err != nil {
				t.Fatal(err)
			}
			harness.Test(t, p, harness.Basic...)
		})
	}
}
