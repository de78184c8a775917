//go:build consumer

package consumer

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestEditorsAreToldOfGeneratedSources(t *testing.T) {
	shared.write(t, files{
		"edited/low/BUILD.bazel": rules + `genrule(name = "make", outs = ["made.ml"], cmd = "echo 'let n = ONE' > $@")
ml_library(name = "low", srcs = ["made.ml"], namespace = "Low", preprocess = "one.sh", visibility = ["//visibility:public"])`,
		"edited/low/one.sh":      "#!/bin/sh\nsed s/ONE/1/ \"$1\"",
		"edited/app/BUILD.bazel": rules + `ml_binary(name = "app", srcs = ["main.ml"], deps = ["//edited/low"])`,
		"edited/app/main.ml":     "let n = Low.Made.n",
	})
	bazel := filepath.Join(t.TempDir(), "bazel")
	script := "#!/bin/sh\nexec '" + strings.Join(shared.command().Args, "' '") + "' \"$@\"\n"
	if err := os.WriteFile(bazel, []byte(script), 0o755); err != nil {
		t.Fatal(err)
	}
	run := func(program string, args ...string) string {
		command := exec.Command(program, args...)
		command.Dir = shared.root
		said, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s", program, err, said)
		}
		return string(said)
	}
	run(released(t, "toolchain/host/bin/editors"), "-bazel", bazel, "//edited/...")
	flags := []string{"-i", "edited/app/main.ml"}
	for line := range strings.Lines(read(t, shared.root, "edited/app/.merlin")) {
		if folder, is := strings.CutPrefix(strings.TrimSpace(line), "B "); is {
			flags = append(flags, "-I", folder)
		}
	}
	mustContain(t, run("ocamlc", flags...), "val n : int")
}
