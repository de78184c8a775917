package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// accept runs the program and makes its output the expected one. The old file stays unless the run passes otherwise.
func (t test) accept(ctx context.Context, request execution, c *comparison) result {
	path, draft, obstacle := t.newDraft()
	if obstacle == nil {
		defer func() { _, _ = draft.Close(), os.Remove(draft.Name()) }()
		request.stdout = io.MultiWriter(c, draft)
	}
	r := t.execute(ctx, request)
	if r.fault != "" || c.same() {
		return r
	}
	if obstacle == nil {
		obstacle = draft.Close()
	}
	if obstacle == nil {
		obstacle = os.Rename(draft.Name(), path)
	}
	if obstacle != nil {
		return r.failed(faultRunner, "%v", obstacle)
	}
	r.details = "Updated " + t.expectedSource
	return r
}

// newDraft returns the path of the expected file in the workspace, and a new file beside it with the same mode.
func (t test) newDraft() (string, *os.File, error) {
	workspace := t.getenv("BUILD_WORKSPACE_DIRECTORY")
	if workspace == "" || t.expectedSource == "" {
		return "", nil, errors.New("ML_ACCEPT needs `bazel run`, and an expected file that is a source of this workspace")
	}
	path, err := filepath.EvalSymlinks(filepath.Join(workspace, t.expectedSource))
	if err != nil {
		return "", nil, err
	}
	old, err := os.Stat(path)
	if err != nil {
		return "", nil, err
	}
	draft, err := os.CreateTemp(filepath.Dir(path), ".accepted")
	if err == nil {
		_ = draft.Chmod(old.Mode().Perm())
	}
	return path, draft, err
}
