package gazelle

import (
	"reflect"
	"testing"
)

func TestCoq(t *testing.T) {
	for name, test := range map[string]struct{ files, want files }{
		"a project's subfolders are one library": {
			files{
				"p/_CoqProject":  "-R theories Foo # -Q no No\n-arg -w -arg -all",
				"p/theories/A.v": "Require Import List B. From stdpp Require Import gmap. (* Require Flocq.Core. *)", "p/theories/x/y/B.v": "",
				"q/_CoqProject": "-Q . Bar -Q ../p/theories Foo", "q/C.v": "From Foo Require B. From Coq Require A. Require Flocq.Core.Core.",
			},
			files{
				"p": "", "p/theories/x": "", "p/theories/x/y": "",
				"p/theories": `coq_library(name = "theories", srcs = ["A.v", "x/y/B.v"], flags = ["-w", "-all"], logical_path = "Foo", deps = ["@rules_ml//coq:stdpp"])`,
				"q":          `coq_library(name = "q", srcs = ["C.v"], logical_path = "Bar", deps = ["//p/theories", "@rules_ml//coq:flocq"])`,
			},
		},
		"a subfolder that is a package takes its files": {
			files{
				"_CoqProject": "-Q p Foo", "p/A.v": "Require Foo.x.B Foo.y.C.", "p/x/B.v": "", "p/x/b.ml": "", "p/y/C.v": "", "p/y/BUILD.bazel": "",
				"p/BUILD.bazel": `coq_library(name = "mine", srcs = ["A.v", "Gone.v", "x/B.v", "y/C.v"], logical_path = "Old")`,
			},
			files{
				"p":   `coq_library(name = "mine", srcs = ["A.v"], logical_path = "Foo", deps = ["//p/x:x_coq", "//p/y"])`,
				"p/x": `ml_library(name = "x", srcs = ["b.ml"]) coq_library(name = "x_coq", srcs = ["B.v"], logical_path = "Foo.x")`,
				"p/y": `coq_library(name = "y", srcs = ["C.v"], logical_path = "Foo.y")`,
			},
		},
		"a project may map a folder beside it, and list its files": {
			files{"a/L.v": "", "p/_CoqProject": "-Q ../a Lib\n-Q . P\nA.v\nx", "p/A.v": "From Lib Require L.", "p/Scratch.v": "", "p/x/B.v": ""},
			files{
				"a": `coq_library(name = "a", srcs = ["L.v"], logical_path = "Lib")`,
				"p": `coq_library(name = "p", srcs = ["A.v", "x/B.v"], logical_path = "P", deps = ["//a"])`,
			},
		},
		"a whole name wins over the end of a library's own": {
			files{"a/_CoqProject": "-R . Base", "a/Util.v": "", "p/_CoqProject": "-R . App", "p/A.v": "Require Base.Util.", "p/Base/Util.v": ""},
			files{"p": `coq_library(name = "p", srcs = ["A.v", "Base/Util.v"], logical_path = "App", deps = ["//a"])`},
		},
		"with no project each folder is a library": {
			files{"p/A.v": "Require Import B.", "p/x/B.v": "", "p/no-name.v": "", "chip/adder.v": "module adder;\nendmodule\n"},
			files{"p": `coq_library(name = "p", srcs = ["A.v"], deps = ["//p/x"])`, "p/x": `coq_library(name = "x", srcs = ["B.v"])`, "chip": ""},
		},
		"an extraction keeps its sources, and gets deps": {
			files{
				"p/X.v": "Require Import Y. From Lib Require L.", "p/x/Y.v": "", "a/L.v": "", "a/BUILD.bazel": "# gazelle:coq_logical_path Lib",
				"p/BUILD.bazel": `coq_extraction(name = "p", srcs = ["X.v", "x/Y.v"], outs = ["x.ml"])`,
			},
			files{"p": `coq_extraction(name = "p", srcs = ["X.v", "x/Y.v"], outs = ["x.ml"], deps = ["//a"]) ml_library(name = "p_ml", srcs = ["x.ml"])`, "p/x": ""},
		},
		"directives, imports and the workspace come before the pinned libraries": {
			files{
				"p/A.v":       "From iris.algebra Require Import auth. From stdpp Require base. Require Built.M.",
				"BUILD.bazel": "# gazelle:resolve coq iris //third:iris\n" + `coq_import(name = "built", logical_path = "Built")`,
				"s/base.v":    "", "s/BUILD.bazel": `coq_library(name = "s", srcs = glob(["**/*.v"]), logical_path = "stdpp")`, "s/x/more.v": "",
			},
			files{
				"p": `coq_library(name = "p", srcs = ["A.v"], deps = ["//:built", "//s", "//third:iris"])`,
				"s": `coq_library(name = "s", srcs = glob(["**/*.v"]), logical_path = "stdpp")`, "s/x": "",
			},
		},
		"an unknown library loses no dep, and a kept path stays": {
			files{"p/_CoqProject": "-Q . P", "p/A.v": "From Far Require B.", "p/BUILD.bazel": `coq_library(
    name = "p",
    srcs = ["A.v"],
    logical_path = "Mine",  # keep
    deps = ["@far"],
)`},
			files{"p": `coq_library(name = "p", srcs = ["A.v"], logical_path = "Mine", # keep deps = ["@far"])`},
		},
	} {
		t.Run(name, func(t *testing.T) { check(t, test.files, test.want) })
	}
}

func TestACoqProjectIsReadAsCoqReadsIt(t *testing.T) {
	got := parseCoqProject("p/_CoqProject", `# A comment
-Q "my theories/" Foo -R _build/default/src "" -I plugin -docroot doc
COQEXTRAFLAGS = quick
-arg "-w -a,-b" -arg "-set 'Default Goal Selector=!'"
./A.v plugin/g.mlg sub/ -Q last`)
	want := &coqProject{
		path: "p/_CoqProject", roots: map[string]string{"p/my theories": "Foo", "p/src": ""},
		flags: []string{"-w", "-a,-b", "-set", "Default Goal Selector=!"}, listed: []string{"p/A.v", "p/sub"},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
