//go:build consumer

package consumer

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// program returns a package with two libraries, one above the other, and a binary and a test above both.
func program(name string) files {
	return files{
		name + "/BUILD.bazel": rules + `
ml_library(name = "base", srcs = ["base.ml", "other.ml"])
ml_library(name = "middle", srcs = ["middle.mli", "middle.ml"], deps = [":base"])
ml_binary(name = "app", srcs = ["main.ml"], deps = [":middle"])
ml_test(name = "test", srcs = ["main.ml"], deps = [":middle"], expected = "main.expected")
`,
		name + "/base.ml":       "let scale factor x = let product = factor * x in assert (x >= 0); product\n",
		name + "/other.ml":      "let offset = 2\n",
		name + "/middle.mli":    "val total : int list -> int\n",
		name + "/middle.ml":     "let total l = List.fold_left ( + ) Other.offset (List.map (Base.scale 4) l)\n",
		name + "/main.ml":       `let () = Printf.printf "%d\n" (Middle.total [1; 2; 3; 4])`,
		name + "/main.expected": "42\n",
	}
}

func TestAqueryShowsEachPassOfTheGoTable(t *testing.T) {
	shared.write(t, files{
		"passes/BUILD.bazel": rules + `ml_binary(name = "app", srcs = ["main.ml"], cps = "onepass")`,
		"passes/main.ml":     "let () = print_int 1",
	})
	table, err := exec.Command(released(t, "toolchain/host/bin/mlc"), "action", "passes").Output()
	if err != nil {
		t.Fatal(err)
	}
	mnemonics := regexp.MustCompile(`Ml\w+`).FindAllString(string(table)+"MlTypecheck MlOptimize MlAssemble MlLink MlValidate", -1)
	if len(mnemonics) < 13 {
		t.Fatalf("too few passes in:\n%s", table)
	}
	actions := shared.bazel(t, "aquery", "-c", "opt", "//passes:app")
	for _, mnemonic := range mnemonics {
		mustContain(t, actions, "Mnemonic: "+mnemonic+"\n")
	}
	if strings.Contains(shared.bazel(t, "aquery", "//passes:app"), "MlOptimize") {
		t.Error("fastbuild optimises")
	}
}

func TestBazelAndTheCommandLineGiveTheSameExecutable(t *testing.T) {
	contents := program("same")
	contents["same/BUILD.bazel"] += `ml_binary(name = "variant", srcs = ["main.ml"], deps = [":middle"], gc = "marksweep", cps = "onepass", target = "amd64")`
	shared.write(t, contents)
	cache := t.TempDir()
	for mode, level := range map[string]string{"fastbuild": "-O0", "opt": "-O2", "dbg": "-O0 -g"} {
		for name, flags := range map[string]string{"app": "", "variant": "--gc=marksweep --cps=onepass --target=amd64"} {
			if got := shared.bazel(t, "run", "-c", mode, "//same:"+name); got != "42\n" {
				t.Errorf("%s in %s prints %q", name, mode, got)
			}
			output := filepath.Join(t.TempDir(), "a.out")
			args := strings.Fields(level + " " + flags + " same/base.ml same/other.ml same/middle.mli same/middle.ml same/main.ml")
			mlc := exec.Command(released(t, "toolchain/host/bin/mlc"), append([]string{"build", "-o", output}, args...)...)
			mlc.Dir = shared.root
			mlc.Env = append(mlc.Environ(), "GOMAXPROCS=7", "TZ=Asia/Tokyo", "LC_ALL=tr_TR.UTF-8", "ML_CACHE="+cache)
			if messages, err := mlc.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, messages)
			}
			if read(t, output) != read(t, shared.root, "bazel-bin/same", name+".elf") {
				t.Errorf("%s in %s differs from mlc build %s", name, mode, level)
			}
		}
	}
}

func TestEachIRIsAnOutputGroup(t *testing.T) {
	shared.write(t, program("groups"))
	for _, ir := range []string{"eml", "numbered", "nml", "fml", "mon", "fminor", "cminor"} {
		shared.bazel(t, "build", "//groups:app", "--output_groups="+ir)
		file := filepath.Join(shared.root, "bazel-bin/groups/base.ml_files/modules/base."+ir+".pb")
		text, err := exec.Command(released(t, "toolchain/host/bin/mlc"), "dump", "--ir="+ir, file).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		mustContain(t, string(text), "scale")
	}
	shared.bazel(t, "build", "//groups:app", "--output_groups=explore")
	mustContain(t, read(t, shared.root, "bazel-bin/groups/app.html"), "<html", "product")
}

func TestFaultsInSourcesAreExplained(t *testing.T) {
	contents := program("faults")
	contents["faults/BUILD.bazel"] += `
ml_library(name = "cycle", srcs = ["ping.ml", "pong.ml"])
ml_library(name = "indirect", srcs = ["reach.ml"], deps = [":middle"])
ml_library(name = "missing", srcs = ["reach.ml"])
ml_library(name = "ill_typed", srcs = ["wrong.ml"])
ml_library(name = "second_base", srcs = ["again/base.ml"])
ml_binary(name = "clash", deps = [":middle", ":second_base"])
`
	shared.write(t, contents)
	shared.write(t, files{
		"faults/ping.ml":       "let x = Pong.x",
		"faults/pong.ml":       "let x = Ping.x",
		"faults/reach.ml":      "let x = Base.scale 1 2",
		"faults/wrong.ml":      "let x = 1\nlet y = x + \"2\"",
		"faults/again/base.ml": "let x = 1",
	})
	for target, parts := range map[string][]string{
		"cycle":     {"cycl", "Ping", "Pong"},
		"indirect":  {`File "faults/reach.ml", line 1`, "Base", "deps", "//faults:base"},
		"missing":   {`File "faults/reach.ml", line 1`, "Unbound module Base"},
		"ill_typed": {`File "faults/wrong.ml", line 2, characters 12-15`, "string", "int"},
		"clash":     {"Base", "//faults:base", "//faults:second_base"},
	} {
		// Bazel's own lines name the target, so look only at what the compiler says.
		messages := regexp.MustCompile(`(?m)^(ERROR|INFO|Target|Analyzing).*$`).ReplaceAllString(shared.fails(t, "build", "//faults:"+target), "")
		mustContain(t, messages, parts...)
	}
}

// Bazel 7 cannot start any test whose own label has a space, so only the test's files have.
func TestPathsWithSpacesAndAccents(t *testing.T) {
	const want = "odd names/déjà vu/where.ml\n"
	shared.write(t, files{
		"odd names/BUILD.bazel": rules + `
ml_library(name = "lib", srcs = glob(["d*/*.ml"]), visibility = ["//visibility:public"])
ml_binary(name = "it's", deps = [":lib"])
`,
		"odd names/déjà vu/where.ml": "let () = print_endline __FILE__",
		"odd/BUILD.bazel":            rules + `ml_test(name = "it's", deps = ["//odd names:lib"], expected = glob(["*.expected"])[0])`,
		"odd/l'été $(x).expected":    want,
	})
	shared.bazel(t, "test", "--test_output=errors", "//odd:all")
	if got := shared.bazel(t, "run", "//odd names:it's"); got != want {
		t.Errorf("it prints %q", got)
	}
}

const printWordSize = "let () = print_int Sys.word_size"

func TestAToolIsBuiltForTheMachineThatRunsIt(t *testing.T) {
	shared.write(t, files{
		"tool/BUILD.bazel": rules + `
ml_binary(name = "app", srcs = ["main.ml"])
genrule(name = "generate", outs = ["answer"], tools = [":app"], cmd = "$(execpath :app) >$@")
`,
		"tool/main.ml": printWordSize,
	})
	shared.bazel(t, "build", "//tool:generate", "--@rules_ml//toolchain:target=ppc32")
	mustContain(t, read(t, shared.root, "bazel-bin/tool/answer"), "64")
}

func TestChoosingTheTarget(t *testing.T) {
	shared.write(t, files{
		"target/BUILD.bazel": rules + `load("@rules_ml//rules:defs.bzl", "ml_test_on_both_targets")
ml_library(name = "lib", srcs = ["main.ml"])
[ml_binary(name = target, deps = [":lib"], target = target) for target in ["auto", "amd64", "ppc32"]]
ml_test_on_both_targets(
    name = "test",
    deps = [":lib"],
    expected = select({"@rules_ml//toolchain:is_amd64": "64.expected", "@rules_ml//toolchain:is_ppc32": "32.expected"}),
)
`,
		"target/main.ml": printWordSize, "target/32.expected": "32", "target/64.expected": "64",
	})
	mustContain(t, shared.bazel(t, "test", "//target:test"), "test_amd64", "test_ppc32")
	for _, run := range []struct{ args, want string }{
		{"//target:auto", "32"},
		{"//target:amd64", "64"},
		{"//target:auto --@rules_ml//toolchain:target=amd64", "64"},
		{"//target:ppc32 --@rules_ml//toolchain:target=amd64", "32"},
		{"//target:auto --platforms=@rules_ml//toolchain:linux_amd64", "64"},
		{"//target:auto --platforms=@rules_ml//toolchain:linux_ppc32", "32"},
	} {
		if got := shared.bazel(t, strings.Fields("run "+run.args)...); got != run.want {
			t.Errorf("%s has words of %s bits", run.args, got)
		}
	}
	mustContain(t, shared.fails(t, "build", "//target:auto", "--@rules_ml//toolchain:target=vax"), "the choices are auto, ppc32, amd64")
}

func TestUsersRegisterTheirOwnTools(t *testing.T) {
	shared.write(t, files{
		"own/BUILD.bazel": rules + `load("@rules_ml//rules:defs.bzl", "ml_tool", "ml_toolchain")
ml_tool(name = "board", executable = "board.sh")
ml_toolchain(name = "tools", assembler = "@rules_ml//toolchain:ppc32_as", linker = "@rules_ml//toolchain:ppc32_ld", emulator = ":board", cpu = "750")
toolchain(name = "toolchain", toolchain = ":tools", toolchain_type = "@rules_ml//toolchain:ml_toolchain_type")
ml_binary(name = "app", srcs = ["main.ml"])
`,
		"own/board.sh": "#!/bin/sh\necho \"board $1 $2 ${3##*/} $4\"\n",
		"own/main.ml":  "let () = print_string Sys.argv.(1)",
	})
	own, cpu := "--extra_toolchains=//own:toolchain", "--@rules_ml//toolchain:cpu="
	mustContain(t, shared.bazel(t, "run", own, "//own:app", "word"), "board -cpu 750 app.elf word")
	mustContain(t, shared.bazel(t, "run", cpu+"7400", "//own:app", "word"), "word")
	mustContain(t, shared.fails(t, "run", cpu+"z80", "//own:app", "word"), "z80")
}

func TestGazelleWritesRulesThatBuild(t *testing.T) {
	shared.write(t, files{
		"written/low/digits.ml":            "let answer = 42",
		"written/high/lexer.mll":           "rule token = parse _ { Parser.INT Digits.answer }",
		"written/high/parser.mly":          "%token <int> INT %start <string> main %% main: n = INT { string_of_int n }",
		"written/high/words.ml":            `let answer = Parser.main Lexer.token (Lexing.from_string "x")`,
		"written/base/_CoqProject":         "-R theories Base -arg -w -arg -all",
		"written/base/theories/Two.v":      "Require Import One. Definition two := S one.",
		"written/base/theories/sub/One.v":  "Definition one := 1.",
		"written/proof/_CoqProject":        "-Q . Proof -Q ../base/theories Base",
		"written/proof/P.v":                "From Base Require Import Two. Lemma l : two = 2. Proof. reflexivity. Qed.",
		"written/high/words_test.ml":       "let () = print_string Words.answer",
		"written/high/words_test.expected": "42",
	})
	shared.bazel(t, "run", "@rules_ml//rules:gazelle", "--", "written")
	mustContain(t, shared.bazel(t, "test", "//written/..."), "//written/high:words_test")
	shared.bazel(t, "build", "//written/proof")
}
