package gazelle

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const load = `load("@rules_ml//rules:defs.bzl", "coq_extraction", "ml_library")` + "\n"

// compact puts a BUILD file on one line, without its loads and visibilities.
func compact(text string) string {
	text = regexp.MustCompile(`(?m)^(load\(.*|\s*visibility = .*)$`).ReplaceAllString(text, "")
	return strings.NewReplacer("( ", "(", "[ ", "[", ", )", ")", ", ]", "]").Replace(strings.Join(strings.Fields(text), " "))
}

func TestUpdates(t *testing.T) {
	type files = map[string]string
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
		"a directive chooses": {
			files{"p/a.ml": "open Far", "q/far.ml": "", "r/far.ml": "", "BUILD.bazel": "# gazelle:resolve ml Far //r"},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//r"])`,
		},
		"a syntax error loses no dep": {
			files{"p/a.ml": "let (", "p/BUILD.bazel": load + `ml_library(name = "p", srcs = ["a.ml"], deps = ["//q"])`},
			`ml_library(name = "p", srcs = ["a.ml"], deps = ["//q"])`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			root := t.TempDir()
			test.files["WORKSPACE"] = ""
			for path, text := range test.files {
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
				text, err := os.ReadFile(filepath.Join(root, "p/BUILD.bazel"))
				if got := compact(string(text)); err != nil || got != test.want {
					t.Fatalf("%s run: %v\n got %s\nwant %s", run, err, got, test.want)
				}
			}
		})
	}
}
