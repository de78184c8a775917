//go:build consumer

package consumer

import (
	"encoding/xml"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// verdicts reads a test's JUnit reports, and lists each case as "NAME: pass" or "NAME: KIND OF FAULT".
func verdicts(t *testing.T, pattern string) (cases []string) {
	t.Helper()
	type fault struct {
		Type string `xml:"type,attr"`
	}
	paths, _ := filepath.Glob(filepath.Join(shared.root, "bazel-testlogs", pattern, "test.xml"))
	for _, path := range paths {
		var report struct {
			Cases []struct {
				Name    string `xml:"name,attr"`
				Failure fault  `xml:"failure"`
				Error   fault  `xml:"error"`
			} `xml:"testsuite>testcase"`
		}
		if err := xml.Unmarshal([]byte(read(t, path)), &report); err != nil {
			t.Fatalf("%s: %v", path, err)
		}
		for _, c := range report.Cases {
			verdict := c.Failure.Type + c.Error.Type
			if verdict == "" {
				verdict = "pass"
			}
			cases = append(cases, c.Name+": "+verdict)
		}
	}
	slices.Sort(cases)
	return cases
}

func TestAWrongExpectedFileShowsADiffAndCanBeAccepted(t *testing.T) {
	contents := program("wrong")
	contents["wrong/main.expected"] = "41\n"
	shared.write(t, contents)
	mustContain(t, shared.fails(t, "test", "--test_output=errors", "//wrong:test"), "--- wrong/main.expected", "\n-41\n+42\n", "ML_ACCEPT=1")
	mustEqual(t, "cases", verdicts(t, "wrong/test"), []string{"test: output"})

	accepting := *shared
	accepting.env = []string{"ML_ACCEPT=1"}
	accepting.bazel(t, "run", "//wrong:test")
	if got := read(t, shared.root, "wrong/main.expected"); got != "42\n" {
		t.Errorf("accepted %q", got)
	}
	shared.bazel(t, "test", "//wrong:test")
}

func TestArgumentsEnvironmentDataInputAndExitCode(t *testing.T) {
	shared.write(t, files{
		"inputs/BUILD.bazel": rules + `
[ml_test(
    name = "exit_%d" % code,
    srcs = ["main.ml"],
    args = ["'two words'", "--name=mine"],
    data = ["data.txt"],
    env = {"DATA": "$(rootpath data.txt)"},
    stdin = "input.txt",
    exit_code = code,
    expected = "main.expected",
) for code in [0, 3]]
`,
		"inputs/main.ml": `let () =
  List.iter print_endline [Sys.argv.(1); Sys.argv.(2); input_line (open_in (Sys.getenv "DATA")); read_line ()];
  exit 3`,
		"inputs/data.txt":      "from data\n",
		"inputs/input.txt":     "from stdin\n",
		"inputs/main.expected": "two words\n--name=mine\nfrom data\nfrom stdin\n",
	})
	shared.bazel(t, "test", "--test_output=errors", "//inputs:exit_3")
	mustContain(t, shared.fails(t, "test", "--test_output=errors", "//inputs:exit_0"), "the exit code is 3, not 0")
}

func TestCasesFiltersAndShards(t *testing.T) {
	shared.write(t, files{
		"cases/BUILD.bazel": rules + `
ml_library(name = "cases", srcs = ["cases.ml"], deps = ["@rules_ml//testing"], testonly = True)
ml_test(name = "whole", deps = [":cases"])
ml_test(name = "sharded", deps = [":cases"], shard_count = 3)
`,
		"cases/cases.ml": `open Testing
let () =
  case "a <b> & \"c\" 'd'" (fun () -> print_string "]]> <&\000\xff");
  case "b\xff\n" (fun () -> equal int ~expected:1 2);
  case "crash" (fun () -> print_int !(Sys.opaque_identity (Obj.magic 0 : int ref)));
  case "exception" (fun () -> raise Not_found);
  case "exit" (fun () -> exit 0);
  case "twice" ignore;
  case "twice" ignore
`,
	})
	want := []string{`a <b> & "c" 'd': pass`, "b\uFFFD\n: assertion", "crash: crash", "exception: assertion", "exit: exit-code", "twice: pass", "twice: pass"}
	mustContain(t, shared.fails(t, "test", "--test_output=errors", "//cases:all"), "expected 1, got 2", "uncaught exception Not_found", "crashed with signal 11")
	mustEqual(t, "unsharded", verdicts(t, "cases/whole"), want)
	mustEqual(t, "all shards", verdicts(t, "cases/sharded/shard_*"), want)
	if first := verdicts(t, "cases/sharded/shard_1_of_3"); len(first) != 3 {
		t.Errorf("the first shard ran %q", first)
	}
	shared.bazel(t, "test", "//cases:whole", "--test_filter=^tw")
	mustEqual(t, "filtered", verdicts(t, "cases/whole"), want[5:])
}

func TestAProgramRunsFromTheDataOfAnother(t *testing.T) {
	shared.write(t, files{
		"nested/BUILD.bazel": rules + `
ml_binary(name = "inner", srcs = ["inner.ml"])
ml_binary(name = "outer", srcs = ["outer.ml"], data = [":inner"], target = "amd64")
`,
		"nested/inner.ml": `let () = print_endline "inner"`,
		"nested/outer.ml": `let () = exit (Sys.command ("nested/inner && env -i nested/inner && cd / && $OLDPWD/nested/inner"))`,
	})
	if got := shared.bazel(t, "run", "//nested:outer"); got != "inner\ninner\ninner\n" {
		t.Errorf("it prints %q", got)
	}
}

func TestATimeOutIsReportedAsSuch(t *testing.T) {
	shared.write(t, files{
		"endless/BUILD.bazel": rules + `ml_test(name = "test", srcs = ["main.ml"], deps = ["@rules_ml//testing"])`,
		"endless/main.ml":     `let () = Testing.case "ends" ignore; Testing.case "spins" (fun () -> while true do () done)`,
	})
	if messages := shared.fails(t, "test", "--test_timeout=10", "//endless:test"); !strings.Contains(messages, "TIMEOUT") {
		t.Error(messages)
	}
	mustEqual(t, "cases", verdicts(t, "endless/test"), []string{"ends: pass", "spins: timeout"})
}
