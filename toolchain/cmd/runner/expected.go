package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/aymanbagabas/go-udiff"
)

// runWhole runs the program as its user would, and compares its output with the expected file.
func (t test) runWhole(ctx context.Context) result {
	request := execution{exitCode: t.exitCode}
	if t.expected == "" {
		return t.execute(ctx, request)
	}
	expected, err := os.Open(t.expected)
	if err != nil {
		return result{}.failed(faultRunner, "%v", err)
	}
	defer func() { _ = expected.Close() }()
	c := &comparison{expected: bufio.NewReaderSize(expected, 1<<16)}
	request.stdout = c
	if t.getenv("ML_ACCEPT") == "1" {
		return t.accept(ctx, request, c)
	}
	r := t.execute(ctx, request)
	if r.fault != "" || c.same() {
		return r
	}
	name := cmp.Or(t.expectedSource, filepath.Base(t.expected))
	if r.details, err = c.explain(name, expected, r.stdout); err != nil {
		return r.failed(faultRunner, "%v", err)
	}
	if t.expectedSource != "" {
		r.details += fmt.Sprintf("To accept this output: ML_ACCEPT=1 bazel run %s\n", cmp.Or(t.getenv("TEST_TARGET"), t.name))
	}
	return r.failed(faultOutput, "the output differs from %s", name)
}

// excerpt is how many bytes are shown on each side of the first difference between long texts.
const excerpt = 200

// A comparison reads the expected file as fast as the output comes.
type comparison struct {
	expected *bufio.Reader
	written  int64
	// These describe the part that agrees: its bytes, its whole lines, and where its last line starts.
	agreed, lines, lineStart int64
	// after is the output from the first difference on, up to an excerpt.
	after []byte
}

func (c *comparison) Write(p []byte) (int, error) {
	rest := p
	for agrees := c.agreed == c.written; agrees && len(rest) > 0; {
		next, _ := c.expected.Peek(min(len(rest), c.expected.Size()))
		n := commonPrefix(next, rest)
		c.lines += int64(bytes.Count(rest[:n], []byte("\n")))
		if end := bytes.LastIndexByte(rest[:n], '\n'); end >= 0 {
			c.lineStart = c.agreed + int64(end) + 1
		}
		c.agreed += int64(n)
		_, _ = c.expected.Discard(n)
		rest, agrees = rest[n:], n > 0
	}
	c.after = append(c.after, rest[:min(len(rest), excerpt-len(c.after))]...)
	c.written += int64(len(p))
	return len(p), nil
}

func commonPrefix(a, b []byte) (n int) {
	if bytes.HasPrefix(b, a) {
		return len(a)
	}
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// same reports whether the output, which has ended, is the whole file.
func (c *comparison) same() bool {
	_, err := c.expected.Peek(1)
	return c.agreed == c.written && errors.Is(err, io.EOF)
}

// explain returns a diff, or if a text is too long to hold, the first line that differs.
func (c *comparison) explain(name string, expected io.ReaderAt, stdout string) (string, error) {
	whole, err := io.ReadAll(io.NewSectionReader(expected, 0, maxOutput+1))
	if err != nil || len(whole) <= maxOutput && c.written <= maxOutput {
		return udiff.Unified(name, "actual output", visible(string(whole)), visible(stdout)), err
	}
	start := max(c.lineStart, c.agreed-excerpt)
	want, err := io.ReadAll(io.NewSectionReader(expected, start, c.agreed-start+excerpt))
	got := append(bytes.Clone(want[:min(int64(len(want)), c.agreed-start)]), c.after...)
	return fmt.Sprintf("The first difference is in line %d.\nexpected %q\n     got %q\n", c.lines+1, firstLine(want), firstLine(got)), err
}

func firstLine(text []byte) []byte { return bytes.SplitAfterN(text, []byte("\n"), 2)[0] }

// visible shows carriage returns, without which a diff could show two lines that look the same.
func visible(text string) string { return strings.ReplaceAll(text, "\r", "␍") }
