package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
)

// A test is one ml_test.
type test struct {
	name           string
	command        []string
	expected       string
	expectedSource string
	stdin          string
	exitCode       int
	hasCases       bool
	getenv         func(string) string
	log            io.Writer
}

// A testCase is the whole program, or one case of the test library.
type testCase struct {
	name   string
	run    func(context.Context) result
	always bool // no filter hides it: the list of cases may be incomplete
}

// A result is how a case ended.
type result struct {
	process
	name    string
	fault   fault  // empty if the case passed
	message string // the fault in a line
	details string // such as a diff
}

// A fault is a kind of failure, named as the XML report names it.
type fault string

const (
	faultAssertion fault = "assertion"
	faultExitCode  fault = "exit-code"
	faultOutput    fault = "output"
	faultCrash     fault = "crash"
	faultTimeout   fault = "timeout"
	faultRunner    fault = "runner"
)

// run runs the cases that Bazel asks for, reports them, and tells whether all passed.
func (t test) run(ctx context.Context) (bool, error) {
	selected, err := t.selection()
	if err != nil {
		return false, err
	}
	cases := selected(t.cases(ctx))
	if len(cases) == 0 {
		t.logf("No case is selected.\n")
	}
	var results []result
	passed := true
	for _, c := range cases {
		r := c.run(ctx)
		r.name = c.name
		t.logResult(r)
		results = append(results, r)
		passed = passed && r.fault == ""
		if r.fault == faultTimeout {
			break
		}
	}
	if path := t.getenv("XML_OUTPUT_FILE"); path != "" {
		err = writeReport(path, t.name, results)
	}
	return passed, err
}

// selection returns the function that applies --test_filter and keeps this shard's cases.
func (t test) selection() (func([]testCase) []testCase, error) {
	filter, err := regexp.Compile(t.getenv("TESTBRIDGE_TEST_ONLY"))
	if err != nil {
		return nil, fmt.Errorf("--test_filter is no regular expression: %w", err)
	}
	shards, _ := strconv.Atoi(t.getenv("TEST_TOTAL_SHARDS"))
	shard, _ := strconv.Atoi(t.getenv("TEST_SHARD_INDEX"))
	if path := t.getenv("TEST_SHARD_STATUS_FILE"); path != "" {
		if err := os.WriteFile(path, nil, 0o644); err != nil {
			return nil, err
		}
	}
	return func(cases []testCase) (kept []testCase) {
		matches := 0
		for _, c := range cases {
			if !c.always && !filter.MatchString(c.name) {
				continue
			}
			if matches%max(shards, 1) == shard {
				kept = append(kept, c)
			}
			matches++
		}
		return kept
	}, nil
}

func (t test) logf(format string, args ...any) {
	_, _ = fmt.Fprintf(t.log, format, args...)
}

// logResult shows a case's output, unless it was compared with a file, and then its verdict.
func (t test) logResult(r result) {
	texts := []string{r.stdout, r.stderr, r.details}
	if t.expected != "" && (r.fault == "" || r.fault == faultOutput) {
		texts = texts[1:]
	}
	for _, text := range texts {
		t.logf("%s", text)
		if text != "" && text[len(text)-1] != '\n' {
			t.logf("\n")
		}
	}
	if r.fault == "" {
		t.logf("PASS %s\n", r.name)
	} else {
		t.logf("FAIL %s: %s\n", r.name, r.message)
	}
}
