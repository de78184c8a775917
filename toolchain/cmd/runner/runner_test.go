package main

import (
	"context"
	"encoding/xml"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// runScript runs a shell script as the program, and returns each case as "NAME=FAULT", and the log.
func runScript(ctx context.Context, t *testing.T, subject test, env map[string]string, script string) ([]string, string) {
	t.Helper()
	var log strings.Builder
	report := filepath.Join(t.TempDir(), "test.xml")
	subject.name, subject.command, subject.log = "whole", []string{"/bin/sh", "-c", script}, &testLog{to: &log}
	subject.getenv = func(name string) string {
		if name == "XML_OUTPUT_FILE" {
			return report
		}
		return env[name]
	}
	passed, err := subject.run(ctx)
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(report)
	var parsed junitReport
	if err != nil || xml.Unmarshal(text, &parsed) != nil {
		t.Fatalf("no valid XML: %v\n%s", err, text)
	}
	if faults := parsed.Suite.Failures + parsed.Suite.Errors; passed != (faults == 0) {
		t.Errorf("passed = %v, with %d faults", passed, faults)
	}
	var cases []string
	for _, c := range parsed.Suite.Cases {
		verdict := c.Name + "="
		for _, f := range []*junitFault{c.Failure, c.Error} {
			if f != nil {
				verdict += string(f.Type)
			}
		}
		cases = append(cases, verdict)
	}
	return cases, log.String()
}

func TestWholePrograms(t *testing.T) {
	expected := filepath.Join(t.TempDir(), "a.expected")
	if err := os.WriteFile(expected, []byte("one\ntwo\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ script, fault, log string }{
		{`printf 'one\ntwo\n'`, "", "PASS whole"},
		{`printf 'one\n2\n'`, "output", " one\n-two\n+2\n"},
		{`printf 'one\ntwo'`, "output", "No newline at end of file"},
		{`printf 'one\r\ntwo\n'`, "output", "+one␍\n"},
		{`printf '<&"]]>\377\000'`, "output", "+<&"},
		{`printf 'one\ntwo\n'; echo oops >&2; exit 2`, "exit-code", "oops\none\ntwo\nFAIL whole: the exit code is 2, not 0"},
		{`kill -KILL $$`, "crash", "signal 9"},
		{`kill -TERM $$`, "timeout", "timed out"},
	} {
		cases, log := runScript(t.Context(), t, test{expected: expected}, nil, c.script)
		if !slices.Equal(cases, []string{"whole=" + c.fault}) || !strings.Contains(log, c.log) {
			t.Errorf("%s gives %q:\n%s", c.script, cases, log)
		}
	}
}

const fiveCases = `case $ML_TEST_CASE in
  list) printf '1:a3:<&"1:c1:d1:e' ;;
  1) printf 2:no ;;
  2) ;;
  3) printf 9:short ;;
  *) printf 0: ;;
esac >"$ML_TEST_REPORT"`

func TestShardsRunEachCaseOnce(t *testing.T) {
	want := []string{`<&"=assertion`, "a=", "c=exit-code", "d=runner", "e="}
	for shards := 1; shards <= 6; shards++ {
		var all []string
		for shard := range shards {
			env := map[string]string{"TEST_TOTAL_SHARDS": strconv.Itoa(shards), "TEST_SHARD_INDEX": strconv.Itoa(shard)}
			cases, _ := runScript(t.Context(), t, test{hasCases: true}, env, fiveCases)
			all = append(all, cases...)
		}
		if slices.Sort(all); !slices.Equal(all, want) {
			t.Errorf("%d shards ran %q", shards, all)
		}
	}
}

func TestAFilterHidesNoFaultOutsideTheCases(t *testing.T) {
	env := map[string]string{"TESTBRIDGE_TEST_ONLY": "^[ae]$"}
	cases, _ := runScript(t.Context(), t, test{hasCases: true}, env, fiveCases+`; [ "$ML_TEST_CASE" != list ]`)
	if want := []string{"a=", "e=", "whole=exit-code"}; !slices.Equal(cases, want) {
		t.Errorf("got %q, want %q", cases, want)
	}
}

func TestNothingPassesOnceTimeIsUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if cases, _ := runScript(ctx, t, test{}, nil, "true"); !slices.Equal(cases, []string{"whole=timeout"}) {
		t.Errorf("got %q", cases)
	}
}

func TestFailFastStopsAtTheFirstFault(t *testing.T) {
	cases, _ := runScript(t.Context(), t, test{hasCases: true}, map[string]string{"TESTBRIDGE_TEST_RUNNER_FAIL_FAST": "1"}, fiveCases)
	if want := []string{"a=", `<&"=assertion`}; !slices.Equal(cases, want) {
		t.Errorf("got %q, want %q", cases, want)
	}
}

// interrupter ends a test's time as soon as anything reaches the log.
type interrupter struct {
	strings.Builder
	cancel func()
}

func (i *interrupter) Write(p []byte) (int, error) {
	defer i.cancel()
	return i.Builder.Write(p)
}

func TestOutputReachesTheLogAtOnceAndOutlivesATimeOut(t *testing.T) {
	for _, c := range []struct{ expected, script string }{
		{"", "printf so-far; exec sleep 600"},
		{os.DevNull, "printf so-far; printf x >&2; exec sleep 600"},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		log := &interrupter{cancel: cancel}
		subject := test{name: "whole", expected: c.expected, command: []string{"/bin/sh", "-c", c.script}, log: &testLog{to: log}}
		subject.getenv = func(string) string { return "" }
		if passed, _ := subject.run(ctx); passed || !strings.HasSuffix(log.String(), "so-far\nFAIL whole: timed out\n") {
			t.Errorf("%s gives:\n%s", c.script, log)
		}
	}
}

func TestLongOutputIsComparedAsItComes(t *testing.T) {
	var numbers strings.Builder
	for i := 1; i <= 500000; i++ {
		numbers.WriteString(strconv.Itoa(i) + "\n")
	}
	expected := filepath.Join(t.TempDir(), "a.expected")
	if err := os.WriteFile(expected, []byte(numbers.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	for script, want := range map[string]string{
		"seq 500000":                          "PASS whole",
		"seq 500001":                          "line 500001.\nexpected \"\"\n     got \"500001\\n\"",
		"seq 499999":                          "line 500000.\nexpected \"500000\\n\"\n     got \"\"",
		"seq 500000 | sed s/^400000$/40x000/": "line 400000.\nexpected \"400000\\n\"\n     got \"40x000\\n\"",
		"seq 500000; exit 1":                  " bytes are left out]\n",
	} {
		if _, log := runScript(t.Context(), t, test{expected: expected}, nil, script); !strings.Contains(log, want) || len(log) > maxOutput+100 {
			t.Errorf("%s gives %d bytes:\n%.300s", script, len(log), log)
		}
	}
}

func TestWhatIsHeldHasABound(t *testing.T) {
	var end ending
	chunk := []byte(strings.Repeat("x", 1<<15))
	for range 1000 {
		_, _ = end.Write(chunk)
	}
	p := newReport("many")
	for range 100 {
		p.add(result{process: process{stdout: end.String()}, fault: faultCrash})
	}
	if cap(end.kept) > 3*maxOutput || p.held > maxReport+2*maxOutput || p.suite.Cases[99].Stdout == "" {
		t.Errorf("a stream holds %d bytes, and the report %d", cap(end.kept), p.held)
	}
}

func TestOnlyAGoodRunIsAccepted(t *testing.T) {
	workspace := t.TempDir()
	expected := filepath.Join(workspace, "a.expected")
	if err := os.WriteFile(expected, []byte("old\n"), 0o640); err != nil {
		t.Fatal(err)
	}
	env := map[string]string{"ML_ACCEPT": "1", "BUILD_WORKSPACE_DIRECTORY": workspace}
	for _, c := range []struct{ script, want string }{{"echo half; exit 1", "old\n"}, {"echo new", "new\n"}} {
		runScript(t.Context(), t, test{expected: expected, expectedSource: "a.expected"}, env, c.script)
		text, _ := os.ReadFile(expected)
		files, _ := os.ReadDir(workspace)
		if string(text) != c.want || len(files) != 1 {
			t.Errorf("%s leaves %q, among %v", c.script, text, files)
		}
	}
}
