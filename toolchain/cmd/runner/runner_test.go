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
	subject.name, subject.command, subject.log = "whole", []string{"/bin/sh", "-c", script}, &log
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
		{`printf 'one\ntwo\n'; echo oops >&2; exit 2`, "exit-code", "oops\nFAIL whole: the exit code is 2, not 0"},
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
