package main

import (
	"context"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// The protocol of testing/testing.ml. The runner sets both variables. With the case
// "list", the program writes each case's name to the report. With a number, it runs that
// case and writes one record, which is empty or says why the case failed.
// A record is its length, a colon and its bytes.
const (
	reportVariable = "ML_TEST_REPORT"
	caseVariable   = "ML_TEST_CASE"
)

// cases returns the cases of the test library, and the whole program if there are none or it must be judged too.
func (t test) cases(ctx context.Context) []testCase {
	whole := testCase{name: t.name, run: t.runWhole}
	if !t.hasCases {
		return []testCase{whole}
	}
	listing, names := t.ask(ctx, "list")
	var cases []testCase
	for i, name := range names {
		cases = append(cases, testCase{name: name, run: func(ctx context.Context) result { return t.runCase(ctx, i) }})
	}
	if listing.fault != "" {
		listing.message = "outside any case: " + listing.message
		broken := func(context.Context) result { return listing }
		return append(cases, testCase{name: t.name, run: broken, always: true})
	}
	if len(cases) == 0 || t.expected != "" || t.exitCode != 0 {
		cases = append(cases, whole)
	}
	return cases
}

func (t test) runCase(ctx context.Context, index int) result {
	r, records := t.ask(ctx, strconv.Itoa(index))
	switch {
	case r.fault != "":
		return r
	case len(records) != 1:
		return r.failed(faultExitCode, "the program exited before the case ended")
	case records[0] != "":
		return r.failed(faultAssertion, "%s", records[0])
	}
	return r
}

// ask runs the program with a request, and returns the records that it wrote.
func (t test) ask(ctx context.Context, request string) (result, []string) {
	report, err := os.CreateTemp(t.getenv("TEST_TMPDIR"), "report")
	if err != nil {
		return result{}.failed(faultRunner, "%v", err), nil
	}
	_ = report.Close()
	defer func() { _ = os.Remove(report.Name()) }()
	run := execution{variables: []string{reportVariable + "=" + report.Name(), caseVariable + "=" + request}}
	if request == "list" {
		run.exitCode, run.quiet = t.exitCode, true
	}
	r := t.execute(ctx, run)
	records, err := readRecords(report.Name())
	if err != nil && r.fault == "" {
		r = r.failed(faultRunner, "%v", err)
	}
	return r, records
}

func readRecords(path string) ([]string, error) {
	contents, err := os.ReadFile(path)
	var records []string
	for rest := string(contents); rest != ""; {
		digits, body, _ := strings.Cut(rest, ":")
		length, err := strconv.Atoi(digits)
		if err != nil || length < 0 || length > len(body) {
			return nil, fmt.Errorf("the program's report is damaged at %.20q", rest)
		}
		records, rest = append(records, body[:length]), body[length:]
	}
	return records, err
}
