package amd64_test

import (
	"flag"
	"testing"

	"rules_ml/compiler/internal/backend/amd64"
	"rules_ml/compiler/internal/backend/backendtest"
)

var update = flag.Bool("update", false, "rewrite the snapshot")

func TestSnapshot(t *testing.T) { backendtest.Snapshot(t, amd64.Target, *update) }
