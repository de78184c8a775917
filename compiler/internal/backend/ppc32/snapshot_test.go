package ppc32_test

import (
	"flag"
	"testing"

	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/ppc32"
)

var update = flag.Bool("update", false, "rewrite the snapshot")

func TestSnapshot(t *testing.T) { backendtest.Snapshot(t, ppc32.Target, *update) }
