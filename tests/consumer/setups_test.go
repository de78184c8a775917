//go:build consumer

package consumer

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
)

func TestACopyOfTheMonorepoExample(t *testing.T) {
	w := copyOfExample(t, "monorepo")
	summary := w.bazel(t, "test", "//...")
	for _, name := range strings.Fields("exp3_8 exp7_20 fib heapsort kb nqueens permut7 tak") {
		mustContain(t, summary, "thesis:"+name+"_O0", "thesis:"+name+"_O2")
	}
	mustContain(t, summary, "//app:app_test", "//stats:stats_test")
	if got := w.bazel(t, "run", "//app", "3", "1", "2"); got != "median 2\n" {
		t.Errorf("the example prints %q", got)
	}

	t.Run("Coq's faults are explained", func(t *testing.T) {
		w.write(t, files{
			"faults/BUILD.bazel": rules + `
coq_extraction(name = "unproved", srcs = ["Unproved.v"], outs = ["unproved.ml"])
coq_extraction(name = "misnamed", srcs = ["Top.v", "lib/Base.v"], outs = ["other.ml"], logical_path = "Project")
`,
			"faults/Unproved.v": "Theorem wrong : 1 = 2.\nProof. reflexivity. Qed.\n",
			"faults/lib/Base.v": "Definition one := 1.\n",
			"faults/Top.v":      "Require Import Extraction Project.lib.Base.\nExtraction \"one.ml\" one.\n",
		})
		mustContain(t, w.fails(t, "build", "--keep_going", "//faults:all"),
			`File "faults/Unproved.v", line 2`, "`outs` names other.ml, but the extracted files are [one.ml one.mli]")
	})
}

const dependency = `bazel_dep(name = "rules_ml", version = "0.1.0")` + "\n"

func TestTheReleaseUnderBzlmodNeedsNoGo(t *testing.T) {
	w := copyOfExample(t, "bzlmod")
	override := fmt.Sprintf(`archive_override(module_name = "rules_ml", urls = [%q], strip_prefix = %q)`, "file://"+archive, archivePrefix())
	w.write(t, files{"MODULE.bazel": dependency + override})
	w.env = []string{"GOROOT=/nonexistent"}
	mustContain(t, w.bazel(t, "test", "//..."), "//:hello_test")
}

func TestFromSource(t *testing.T) {
	if !*slow {
		t.Skip("needs -slow")
	}
	head, err := exec.Command("git", "rev-parse", "HEAD").Output()
	if err != nil {
		t.Fatal(err)
	}
	git := fmt.Sprintf("remote = %q, commit = %q", "file://"+checkout, strings.TrimSpace(string(head)))

	t.Run("a copy of the bzlmod example", func(t *testing.T) {
		mustContain(t, copyOfExample(t, "bzlmod").bazel(t, "test", "//..."), "//:hello_test")
	})
	t.Run("git under bzlmod", func(t *testing.T) {
		w := copyOfExample(t, "bzlmod")
		w.write(t, files{"MODULE.bazel": dependency + `git_override(module_name = "rules_ml", ` + git + ")"})
		mustContain(t, w.bazel(t, "test", "//..."), "//:hello_test")
	})
	t.Run("git under WORKSPACE", func(t *testing.T) {
		w := copyOfExample(t, "monorepo")
		w.write(t, files{"WORKSPACE": `load("@bazel_tools//tools/build_defs/repo:git.bzl", "git_repository")
git_repository(name = "rules_ml", ` + git + ")" + setup})
		mustContain(t, w.bazel(t, "test", "//app:app_test"), "//app:app_test")
	})
}
