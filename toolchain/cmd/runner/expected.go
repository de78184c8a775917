package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// runWhole runs the program as its user would, and compares its output with the expected file.
func (t test) runWhole(ctx context.Context) result {
	r := t.execute(ctx, t.exitCode)
	if r.fault != "" || t.expected == "" {
		return r
	}
	expected, err := os.ReadFile(t.expected)
	switch {
	case err != nil:
		return r.failed(faultRunner, "%v", err)
	case string(expected) == r.stdout:
		return r
	case t.getenv("ML_ACCEPT") == "1":
		return t.accept(r)
	}
	name := cmp.Or(t.expectedSource, filepath.Base(t.expected))
	r.details = udiff.Unified(name, "actual output", visible(string(expected)), visible(r.stdout))
	if t.expectedSource != "" {
		r.details += fmt.Sprintf("To accept this output: ML_ACCEPT=1 bazel run %s\n", cmp.Or(t.getenv("TEST_TARGET"), t.name))
	}
	return r.failed(faultOutput, "the output differs from %s", name)
}

// visible shows carriage returns, without which a diff could show two lines that look the same.
func visible(text string) string { return strings.ReplaceAll(text, "\r", "␍") }

// accept makes a run's output the expected one.
func (t test) accept(r result) result {
	workspace := t.getenv("BUILD_WORKSPACE_DIRECTORY")
	if workspace == "" || t.expectedSource == "" {
		return r.failed(faultRunner, "ML_ACCEPT needs `bazel run`, and an expected file that is a source of this workspace")
	}
	if err := os.WriteFile(filepath.Join(workspace, t.expectedSource), []byte(r.stdout), 0o644); err != nil {
		return r.failed(faultRunner, "%v", err)
	}
	r.details = "Updated " + t.expectedSource
	return r
}
