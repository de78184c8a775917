//go:build consumer

package consumer

import (
	"fmt"
	"maps"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const coqRules = `load("@rules_ml//rules:defs.bzl", "coq_assumptions_test", "coq_extraction", "coq_library")
package(default_visibility = ["//visibility:public"])
`

// theories is two libraries, and one of generated files. Top requires Left, and both Left and Right require Root.
func theories(folder string) files {
	contents := files{}
	for path, text := range (files{
		"base/BUILD.bazel": coqRules + `coq_library(name = "base", srcs = glob(["**/*.v"]), logical_path = "Base")`,
		"base/Left.v":      "Require Import Root.\nDefinition left := S root.\n",
		"base/Right.v":     "\ufeffFrom Base Require\r\n  Root.\r\nDefinition right := S Root.root.\r\n",
		"base/sub/Root.v":  "(* Require Left. *)\nDefinition root := 0.\nLtac finish := exact I.\n",
		"BUILD.bazel": coqRules + fmt.Sprintf(`
coq_library(name = "top", srcs = ["Top.v"], deps = ["//%[1]s/base"])
[genrule(name = "copy" + n, srcs = [n + ".txt"], outs = [n + ".v"], cmd = "cp $< $@") for n in ["A", "B", "C"]]
coq_library(name = "made", srcs = ["A.v", "B.v", "C.v"], logical_path = "Made", deps = ["//%[1]s/base"])
`, folder),
		"Top.v": "From Base Require Import Left.\nDefinition top := S left.\n",
		"A.txt": "Require Import B.\nDefinition a := S b.\n",
		"B.txt": "Require Base.sub.Root.\nDefinition b := Root.root.\n",
		"C.txt": "Require Base.Right.\nDefinition c := Right.right.\n",
	}) {
		contents[filepath.Join(folder, path)] = text
	}
	return contents
}

// checked lists the files on which Coq ran, by their base names. A file in a slot is "slot".
func checked(log []spawn) (names []string) {
	for _, s := range log {
		if s.Mnemonic == "CoqCompile" && !s.CacheHit {
			name, _, _ := strings.Cut(filepath.Base(s.ActualOutputs[0].Path), ".")
			if strings.Contains(s.ActualOutputs[0].Path, ".slots/") {
				name = "slot"
			}
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func objects(log []spawn) map[string]string {
	sums := map[string]string{}
	for _, s := range log {
		for _, output := range s.ActualOutputs {
			if filepath.Ext(output.Path) == ".vo" {
				sums[output.Path] = output.Digest.Hash
			}
		}
	}
	return sums
}

func TestCoqRunsOnAnEditedFileAndItsDependentsAlone(t *testing.T) {
	contents := theories("edits")
	shared.write(t, contents)
	build := []string{"build", "//edits/...", "--disk_cache=" + t.TempDir()}
	shared.bazel(t, build...)
	for _, edit := range []struct{ file, text, want string }{
		{"base/Left.v", "Definition more := 1.", "Left Top"},
		{"base/Right.v", "Definition more := 1.", "Right slot"},
		{"A.txt", "Definition more := 1.", "slot"},
		{"base/New.v", "Require Left.", "New"},
		{"base/New.v", "Require Right. Check Right.more.", "New"},
	} {
		path := filepath.Join("edits", edit.file)
		contents[path] += edit.text + "\n"
		shared.write(t, contents)
		mustEqual(t, edit.file, checked(shared.spawns(t, build...)), strings.Fields(edit.want))
	}

	// It has the files as they are after the edits, which the first checkout never built all at once.
	contents["WORKSPACE"] = archiveWorkspace()
	second := newWorkspace(t, contents)
	cached := second.spawns(t, build...)
	mustEqual(t, "a second checkout", checked(cached), nil)
	second.bazel(t, "clean")
	if got, want := objects(second.spawns(t, "build", "//edits/...")), objects(cached); len(want) < 8 || !maps.Equal(got, want) {
		t.Errorf("without the cache, the .vo files differ:\n got %v\nwant %v", got, want)
	}

	t.Run("a library from source", func(t *testing.T) {
		tarball := filepath.Join(t.TempDir(), "library.tar.gz")
		if output, err := exec.Command("tar", "-czf", tarball, "--exclude=BUILD.bazel", "-C", second.root, "edits").CombinedOutput(); err != nil {
			t.Fatal(err, string(output))
		}
		second.write(t, files{
			"WORKSPACE": archiveWorkspace() + fmt.Sprintf(`load("@rules_ml//rules:repositories.bzl", "coq_repository")
coq_repository(name = "theirs", urls = [%q], strip_prefix = "edits/base", logical_path = "Base", exclude = ["New.v"])`, "file://"+tarball),
			"ours/BUILD.bazel": coqRules + `coq_library(name = "ours", srcs = ["Top.v"], deps = ["@theirs"])`,
			"ours/Top.v":       contents["edits/Top.v"],
		})
		mustEqual(t, "checked", checked(second.spawns(t, "build", "//ours")), []string{"Left", "Root", "Top"})
	})
}

func TestCoqFaultsGiveOneErrorEach(t *testing.T) {
	shared.write(t, theories("faults"))
	library := func(deps string) string {
		return `coq_library(name = "it", srcs = glob(["*.v"]), deps = [` + deps + `])`
	}
	const gated = `coq_library(name = "dep", srcs = ["Dep.v"])
coq_extraction(name = "it", srcs = ["X.v"], deps = [":dep"], outs = ["x.ml"])`
	const extracts = `Require Extraction Dep. Extraction "x.ml" Dep.x.`
	cases := map[string]struct {
		build   string
		sources files
		want    string
	}{
		"proof": {library(""), files{"A.v": "Goal 1 = 2.\nreflexivity. Qed.", "B.v": "Require A."}, `File "faults/proof/A.v", line 2`},
		"cycle": {library(""), files{"A.v": "Require B.", "B.v": "\nRequire A.", "C.v": "Require A."},
			"File \"faults/cycle/B.v\", line 2, characters 8-9:\nError: This Require makes a cycle"},
		"indirect":   {library(`"//faults:top"`), files{"A.v": "From Base Require Left."}, `Add "//faults/base" to its deps.`},
		"pinned":     {library(""), files{"A.v": "From stdpp Require list."}, `Add "@rules_ml//coq:stdpp" to this target's deps.`},
		"missing":    {library(""), files{"A.v": "Require Elsewhere.", "sub/Elsewhere.v": ""}, "If it is faults/missing/sub/Elsewhere.v, add"},
		"undeclared": {library(""), files{"A.v": "From Base Require Right."}, `If it is faults/base/Right.v, add "//faults/base" to this target's deps.`},
		"admitted":   {gated, files{"X.v": extracts, "Dep.v": "Definition x := 0.\nLemma l : False. Admitted."}, "faults/admitted/Dep.v:2: Dep.l is admitted"},
		"unrealised": {gated, files{"X.v": extracts, "Dep.v": "Axiom a : nat. Definition x := S a."}, "Dep.a is not realised"},
		"axiom": {`coq_library(name = "dep", srcs = ["Dep.v"])
coq_library(name = "top", srcs = ["T.v"], deps = [":dep"])
coq_assumptions_test(name = "it", deps = [":top"], theorems = ["t"])`,
			files{"Dep.v": "Axiom a : False.", "T.v": "Require Dep. Theorem t : False. exact Dep.a. Qed."}, "Dep.a is an axiom\n    assumed by T.t"},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			c.sources["BUILD.bazel"] = coqRules + c.build
			for path, text := range c.sources {
				shared.write(t, files{filepath.Join("faults", name, path): text})
			}
			output := shared.fails(t, "test", "--keep_going", "--test_output=errors", "//faults/"+name+":it")
			mustContain(t, output, c.want)
			if errors := strings.Count(output, "\nError: "); errors != 1 {
				t.Errorf("%d errors:\n%s", errors, output)
			}
		})
	}
}

func TestAnExtractionWithoutDepsOnlyWarns(t *testing.T) {
	const extraction = `coq_extraction(name = "old", srcs = ["my-proofs/X.v", "Part.v"], outs = ["x.ml"]`
	shared.write(t, files{
		"old/BUILD.bazel":   coqRules + extraction + ")",
		"old/Part.v":        "Lemma l : False. Admitted.",
		"old/my-proofs/X.v": `Require Extraction. Load Part. Axiom a : nat. Extraction "x.ml" a.`,
	})
	_, output, err := shared.try("build", "//old")
	if err != nil {
		t.Error(err)
	}
	mustContain(t, output, "Warning: the extraction rests", "X.l is admitted", "X.a is not realised")
	shared.write(t, files{"old/BUILD.bazel": coqRules + extraction + ", allowed_axioms = [])"})
	mustContain(t, shared.fails(t, "build", "//old"), "Error: the extraction rests")
	shared.write(t, files{"old/BUILD.bazel": coqRules + extraction + `, allowed_axioms = ["l", "X.a"])`})
	shared.bazel(t, "build", "//old")
}

// Debian's testing release soon drops a pinned package, so this test is not in the usual run.
func TestRocq(t *testing.T) {
	if !*slow {
		t.Skip("needs -slow")
	}
	contents := files{}
	for _, name := range []string{"BUILD.bazel", "Modes.v", "main.ml", "main.expected"} {
		contents["rocq/modes/"+name] = strings.ReplaceAll(read(t, checkout, "tests/extraction", name), `"//rules`, `"@rules_ml//rules`)
	}
	for _, name := range []string{"UsesBignums.v", "UsesEquations.v", "UsesExtLib.v"} {
		contents["rocq/"+name] = read(t, checkout, "tests/coq/pinned", name)
	}
	contents["rocq/Only.v"] = "From Corelib Require Import Init.Nat.\nFrom stdpp Require list.\nFrom Flocq Require Zaux.\n"
	contents["rocq/BUILD.bazel"] = coqRules + `
coq_library(name = "all_pinned", srcs = glob(["*.v"]), deps = ["@rules_ml//coq:" + name for name in ["bignums", "equations", "ext_lib", "flocq", "stdpp"]])
coq_assumptions_test(name = "test", deps = [":all_pinned"], theorems = ["half_of_four", "binds"])`
	shared.write(t, contents)
	mustContain(t, shared.bazel(t, "test", "--@rules_ml//toolchain:prover=rocq", "//rocq/..."), "//rocq:test", "//rocq/modes:modes_O2")
}
