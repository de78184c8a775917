//go:build consumer

package consumer

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const provedFlag = "--@rules_ml//toolchain:proved"

// provedProgram is program, with more targets that ask for proofs.
func provedProgram(name string) files {
	contents := program(name)
	contents[name+"/BUILD.bazel"] += `
ml_binary(name = "proved", srcs = ["main.ml"], deps = [":middle"], proved = True)
ml_test(name = "proved_test", srcs = ["main.ml"], deps = [":middle"], expected = "main.expected", proved = True)
ml_binary(name = "variant", srcs = ["main.ml"], deps = [":middle"], proved = True, cps = "onepass", target = "amd64")
genrule(name = "generated", outs = ["generated.txt"], tools = [":app"], cmd = "$(execpath :app) >$@")
`
	return contents
}

// proofs runs a command, and lists its MlProve actions as "TARGET STEM".
func proofs(t *testing.T, args ...string) (ran []string) {
	t.Helper()
	for _, s := range shared.spawns(t, args...) {
		if _, target, _ := strings.Cut(s.TargetLabel, ":"); s.Mnemonic == "MlProve" {
			ran = append(ran, target+" "+strings.TrimSuffix(filepath.Base(s.ActualOutputs[0].Path), ".proved"))
		}
	}
	return sorted(ran)
}

func TestProvedPrograms(t *testing.T) {
	shared.write(t, provedProgram("proofs"))
	mustEqual(t, "an unproved program", proofs(t, "build", "//proofs:app"), nil)
	mustEqual(t, "a proved one", proofs(t, "build", "//proofs:proved"), []string{
		"base base", "base other", "middle middle", "ppc32 runtime-generational", "ppc32 stdlib-none", "proved link", "proved main", "proved program",
	})
	mustEqual(t, "a second", proofs(t, "test", "//proofs:proved_test"), []string{"proved_test link", "proved_test main", "proved_test program"})
	shared.write(t, files{"proofs/other.ml": "let offset = 1 + 1\n"})
	mustEqual(t, "a changed body", proofs(t, "build", "//proofs:proved"), []string{"base other"})
	if actions := shared.bazel(t, "aquery", "deps(//proofs:proved)"); strings.Contains(actions, "rules_ml_coq") {
		t.Error("a proved build from the release needs Coq")
	}

	t.Run("the command line gives the same executable", func(t *testing.T) {
		if got := shared.bazel(t, "run", "//proofs:variant"); got != "42\n" {
			t.Errorf("it prints %q", got)
		}
		output := filepath.Join(t.TempDir(), "a.out")
		args := strings.Fields("--proved --cps=onepass --target=amd64 proofs/base.ml proofs/other.ml proofs/middle.ml proofs/main.ml")
		mlc := exec.Command(released(t, "toolchain/host/bin/mlc"), append([]string{"build", "-o", output}, args...)...)
		mlc.Dir = shared.root
		mlc.Env = append(mlc.Environ(), "ML_CACHE="+t.TempDir(), "ML_CHECK="+released(t, "toolchain/host/bin/mlcheck"))
		if messages, err := mlc.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, messages)
		}
		if read(t, output) != read(t, shared.root, "bazel-bin/proofs/variant.elf") {
			t.Error("it differs")
		}
	})
	t.Run("the flag is for all but tools", func(t *testing.T) {
		mustContain(t, shared.bazel(t, "aquery", provedFlag, "//proofs:app + //proofs:middle"), "main.proved", "middle.proved")
		if strings.Contains(shared.bazel(t, "aquery", provedFlag, "deps(//proofs:generated)"), "MlProve") {
			t.Error("a tool is proved")
		}
	})
	t.Run("-O2 is an error", func(t *testing.T) {
		mustContain(t, shared.fails(t, "build", "-c", "opt", "//proofs:proved"), "`proved` needs -O0")
		mustContain(t, shared.fails(t, "build", "-c", "opt", provedFlag, "//proofs:app"), "`proved` needs -O0")
	})
}

func TestARejectedPassFailsTheBuild(t *testing.T) {
	// This compiler makes a mutable block static, which the checker of closure does not allow.
	shared.write(t, files{
		"rejected/mlc.sh": fmt.Sprintf("#!/bin/sh\ngrep -v '^--proved' \"${1#@}\" | exec %q @/dev/stdin\n", released(t, "toolchain/host/bin/mlc")),
		"rejected/a.ml":   "let cell = ref 1",
		"rejected/BUILD.bazel": rules + `load("@rules_ml//rules:defs.bzl", "ml_toolchain")
ml_toolchain(name = "tools", assembler = "@rules_ml//toolchain:ppc32_as", linker = "@rules_ml//toolchain:ppc32_ld", compiler = "mlc.sh")
toolchain(name = "toolchain", toolchain = ":tools", toolchain_type = "@rules_ml//toolchain:ml_toolchain_type")
ml_library(name = "a", srcs = ["a.ml"])
`,
	})
	messages := shared.fails(t, "build", provedFlag, "--extra_toolchains=//rejected:toolchain", "--spawn_strategy=local", "//rejected:a")
	mustContain(t, messages, "MlProve", "A: the pass closure is rejected in A")
}
