package stdlib

import (
	"testing"

	"rules_ml/tests/harness"
)

func TestModulesBehaveAsOCamls(t *testing.T) { harness.RunFolder(t, "testdata") }
