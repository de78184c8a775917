// Package programs holds small programs, each named for the hazard that it
// guards against, with the output that OCaml gives.
package programs

import (
	"testing"

	"rules_ml/tests/harness"
)

func TestPrograms(t *testing.T) { harness.RunFolder(t, ".") }
