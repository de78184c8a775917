package gazelle

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const load = `load("@rules_ml//rules:defs.bzl", "coq_extraction", "ml_library")` + "\n"

// compact puts a BUILD file on one line, without its loads, its visibilities and the tag of rules from dune.
func compact(text string) string {
	text = regexp.MustCompile(`(?m)^(load\(.*|\s*visibility = .*|\s*tags = \["dune"\],)$`).ReplaceAllString(text, "")
	return strings.NewReplacer("( ", "(", "[ ", "[", ", )", ")", ", ]", "]").Replace(strings.Join(strings.Fields(text), " "))
}

func TestUpdates(t *testing.T) {
	for name, test := range map[string]struct {
		files files
		want  string // p/BUILD.bazel
	}{
		"new rules": {
			files{
				"p/a.ml": "let x = B.y + Far.z + List.length []", "p/b.ml": "let y = 1", "p/b.mli": "val y : int",
				"p/main.ml": "open A", "p/a_test.ml": "let () = Testing.case \"\" (fun () -> ignore A.x)", "p/a_test.expected": "",
				"q/far.ml": "let z = 1",
			},
			`ml_library(name = "p", srcs = ["a.ml", "b.ml", "b.mli"], deps = ["//q"]) ` +
				`ml_test(name = "a_test", srcs = ["a_test.ml"], expected = "a_test.expected", deps = [":p", "@rules_ml//testing"]) ` +
				`ml_binary(name = "main", srcs = ["main.ml"], deps = [":p"])`,
		},
		"names in comments, strings and local modules": {
			files{"p/a.ml": "(* Far.z *) let s = \"Far.z\" module Far = struct let z = 1 end let x = Far.z", "q/far.ml": ""},
			`ml_library(name = "p", srcs = ["a.ml"])`,
		},
		"stale files, rules and deps go, and kept ones stay": {
			files{"p/a.ml": "", "p/new.ml": "", "p/BUILD.bazel": load + `
ml_library(name = "p", srcs = ["a.ml", "gone.ml"], deps = [
    "//kept",  # keep
    "//stale",
])
ml_library(name = "empty", srcs = ["lost.ml"])
# keep
ml_library(name = "mine", srcs = ["absent.ml"])
ml_library(name = "facade", deps = [":p"])`},
			`ml_library(name = "p", srcs = ["a.ml", "new.ml"], deps = ["//kept", # keep ]) ` +
				`# keep ml_library(name = "mine", srcs = ["absent.ml"]) ml_library(name = "facade", deps = [":p"])`,
		},
		"a file stays with its rule, and its interface joins it": {
			files{"p/a.ml": "open B", "p/b.ml": "", "p/b.mli": "", "p/BUILD.bazel": load + `ml_library(name = "low", srcs = ["b.ml"])`},
			`ml_library(name = "low", srcs = ["b.ml", "b.mli"]) ml_library(name = "p", srcs = ["a.ml"], deps = [":low"])`,
		},
		"a glob stays": {
			files{"p/a.ml": "open Far", "q/far.ml": "", "p/BUILD.bazel": load + `ml_library(name = "all", srcs = glob(["*.ml"]))`},
			`ml_library(name = "all", srcs = glob(["*.ml"]), deps = ["//q"])`,
		},
		"extracted modules are found, and replace no standard module elsewhere": {
			files{
				"p/a.ml": "let x = Proved.x + List.length []",
				"q/BUILD.bazel": load + `OUTS = ["Proved.ml"]
coq_extraction(name = "x", srcs = ["P.v"], outs = OUTS)
ml_library(name = "proved", srcs = [":x"])`,
				"r/List.ml": "",
			},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//q:proved"])`,
		},
		"a namespace has its modules under it": {
			files{
				"p/a.ml": "open Foo let x = Util.x + Bar.Other.y", "q/util.ml": "", "r/util.ml": "", "s/other.ml": "",
				"q/BUILD.bazel": load + `ml_library(name = "q", srcs = ["util.ml"], namespace = "Foo")`,
				"s/BUILD.bazel": load + `ml_library(name = "s", srcs = ["other.ml"], namespace = "Bar")`,
			},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//q", "//s"])`,
		},
		"other languages' rules keep their names, and hold back no subfolder": {
			files{"p/a.ml": "open B", "p/BUILD.bazel": `filegroup(name = "p", srcs = glob(["*/**"]))`, "p/x/b.ml": ""},
			`filegroup(name = "p", srcs = glob(["*/**"])) ml_library(name = "p_ml", srcs = ["a.ml"], deps = ["//p/x"])`,
		},
		"a dep stays if a module may be among its outputs": {
			files{
				"p/a.ml": "open Proved", "p/b.ml": "open List", "r/r.ml": "",
				"p/BUILD.bazel": load + `ml_library(name = "a", srcs = ["a.ml"], deps = ["//q", "//r"])
ml_library(name = "b", srcs = ["b.ml"], deps = ["//q"])`,
				"q/BUILD.bazel": load + `coq_extraction(name = "x", srcs = ["//t:P.v"], outs = OUTS)
ml_library(name = "q", srcs = [":x"])`,
			},
			`ml_library(name = "a", srcs = ["a.ml"], deps = ["//q"]) ml_library(name = "b", srcs = ["b.ml"])`,
		},
		"computed outs are guessed, and of two libraries the old dep stays": {
			files{
				"p/a.ml": "open Proved open Twice", "r/twice.ml": "", "s/twice.ml": "",
				"p/BUILD.bazel": load + `ml_library(name = "p", srcs = ["a.ml"], deps = ["//s"])`,
				"q/BUILD.bazel": load + `coq_extraction(name = "x", srcs = ["//t:P.v"], outs = [m + ".ml" for m in ["Proved"]])
ml_library(name = "q", srcs = [":x"])`,
			},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//q", "//s"])`,
		},
		"the bundled libraries are found": {
			files{"p/a.ml": "let x = Uint63.of_int 1"},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["@rules_ml//lib:coq_primitives"])`,
		},
		"grammars get rules, and their stale outputs none": {
			files{
				"p/lexer.mll": "{ open Old } rule t = parse _ { Far.x }", "p/lexer.mli": "", "p/lexer.ml": "", "p/old.mli": "",
				"p/old.mly": "%% a: A { $1 }", "p/new.mly": "%% a: x = A { Near.f x }", "q/far.ml": "", "r/near.ml": "", "p/main.ml": "open New",
			},
			`ml_lex(name = "lexer_mll", src = "lexer.mll") ml_menhir(name = "new_mly", src = "new.mly") ml_yacc(name = "old_mly", src = "old.mly") ` +
				`ml_library(name = "p", srcs = ["lexer.mli", ":lexer_mll", ":new_mly", ":old_mly"], deps = ["//q", "//r"]) ` +
				`ml_binary(name = "main", srcs = ["main.ml"], deps = [":p"])`,
		},
		"a grammar keeps its rule, which goes with it": {
			files{"p/a.mly": "%% a: A { $1 }", "p/kept.mll": "", "p/kept.ml": "", "p/BUILD.bazel": load + `
ml_menhir(name = "mine", src = "a.mly", flags = ["--table"])
ml_lex(name = "gone", src = "gone.mll")
ml_library(name = "p", srcs = ["kept.ml", ":gone"], deps = ["//stale"])`},
			`ml_menhir(name = "mine", src = "a.mly", flags = ["--table"]) ml_library(name = "p", srcs = ["kept.ml", ":mine"], deps = ["@rules_ml//lib:menhir"])`,
		},
		"a directive chooses": {
			files{"p/a.ml": "open Far", "q/far.ml": "", "r/far.ml": "", "BUILD.bazel": "# gazelle:resolve ml Far //r"},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//r"])`,
		},
		"a syntax error loses no dep": {
			files{"p/a.ml": "let (", "p/BUILD.bazel": load + `ml_library(name = "p", srcs = ["a.ml"], deps = ["//q"])`},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//q"])`,
		},
	} {
		t.Run(name, func(t *testing.T) { check(t, test.files, files{"p": test.want}) })
	}
}

type files = map[string]string

// check runs Gazelle twice, and compares the BUILD files of some folders. One that must not exist is "".
func check(t *testing.T, given, want files) {
	root := t.TempDir()
	given["WORKSPACE"] = ""
	for path, text := range given {
		path = filepath.Join(root, path)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for _, run := range []string{"first", "second"} {
		if err := Run(root, []string{"-repo_root", root}); err != nil {
			t.Fatal(err)
		}
		for folder, rules := range want {
			text, err := os.ReadFile(filepath.Join(root, folder, "BUILD.bazel"))
			if got := compact(string(text)); (err != nil) != (rules == "") || got != rules {
				t.Fatalf("%s run, in %s: %v\n got %s\nwant %s", run, folder, err, got, rules)
			}
		}
	}
}
