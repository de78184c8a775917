package main

import (
	"context"
	"fmt"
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
	log            *testLog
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
		t.log.print("No case is selected.\n")
	}
	report := newReport(t.name)
	failFast := t.getenv("TESTBRIDGE_TEST_RUNNER_FAIL_FAST") == "1"
	passed := true
	for _, c := range cases {
		r := c.run(ctx)
		r.name = c.name
		t.logResult(r)
		report.add(r)
		passed = passed && r.fault == ""
		if r.fault == faultTimeout || failFast && !passed {
			break
		}
	}
	if path := t.getenv("XML_OUTPUT_FILE"); path != "" {
		err = report.write(path)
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

// logResult shows a case's verdict. Output that was held back comes first, unless the case passed or a diff stands for it.
func (t test) logResult(r result) {
	if r.fault != "" && r.fault != faultOutput {
		t.log.print(r.unlogged)
	}
	t.log.print(r.details)
	if r.fault == "" {
		t.log.print(fmt.Sprintf("PASS %s\n", r.name))
	} else {
		t.log.print(fmt.Sprintf("FAIL %s: %s\n", r.name, r.message))
	}
}
