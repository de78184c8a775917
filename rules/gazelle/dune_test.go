package gazelle

import (
	"log"
	"os"
	"strings"
	"testing"
)

const manual = `tags = ["dune", "manual"]`

func TestDune(t *testing.T) {
	for name, test := range map[string]struct {
		given, want files
		// said lists what the messages must hold. There may be no others.
		said []string
	}{
		"libraries by either name, and the indirect ones that are named": {
			given: files{
				"a/dune": "(library (name low) (public_name pkg.low) (libraries unix str))", "a/x.ml": "", "a/x.mli": "", "a/x.cppo.ml": "",
				"b/dune": "(library (name mid) (wrapped false) (libraries pkg.low stdlib-shims zarith))", "b/y.ml": "",
				"c/dune": "(executable (name app) (libraries mid))", "c/app.ml": "let _ = Low.X.f Unix.time", "d/stray.ml": "", "_build/dune": "(",
			},
			want: files{
				"a": `ml_library(name = "low", srcs = ["x.ml", "x.mli"], namespace = "Low", deps = ["@rules_ml//lib:str", "@rules_ml//lib:unix"])`,
				"b": `ml_library(name = "mid", srcs = ["y.ml"], deps = ["//a:low", "@rules_ml//lib:zarith"])`,
				"c": `ml_binary(name = "app", srcs = ["app.ml"], deps = ["//a:low", "//b:mid", "@rules_ml//lib:unix"])`,
				"d": "", "_build": "",
			},
		},
		"a program has the modules that it reaches": {
			given: files{
				"dune":   `(library (name a) (modules (:standard \ A B shared idle))) (executables (names a b) (modules a b Shared idle))`,
				"lib.ml": "", "a.ml": "open Shared", "b.ml": "", "shared.ml": "", "idle.ml": "", "b/dune": "",
			},
			want: files{".": `ml_library(name = "a", srcs = ["lib.ml"], namespace = "A") ml_binary(name = "a_exe", srcs = ["a.ml", "shared.ml"]) ` +
				`ml_binary(name = "b_exe", srcs = ["b.ml"])`},
		},
		"flags are those of a release": {
			given: files{
				"dune":   "(env (dev (flags -w @a)) (_ (flags (:standard -w +a-4))))",
				"p/dune": "(library (name p) (flags :standard -safe-string -w -9 -open B -open A -warn-error=+26 -alert -deprecated\n-rectypes))", "p/p.ml": "",
			},
			want: files{"p": `ml_library(name = "p", srcs = ["p.ml"], alerts = "-deprecated", namespace = "P", opens = ["B", "A"], warn_error = "+26", warnings = "+a-4 -9")`},
			said: []string{"p/dune:2: the flag -rectypes is not translated"},
		},
		"grammars and subfolders": {
			given: files{
				"p/dune": "(include_subdirs unqualified) (library (name p)) (menhir (modules m) (flags --table --infer))", "p/m.mly": "", "p/m.ml": "",
				"p/s/dune": "(ocamllex l) (ocamlyacc (modules y))", "p/s/l.mll": "", "p/s/l.mli": "", "p/s/y.mly": "", "p/s/t/u.ml": "",
			},
			want: files{"p/s": "", "p/s/t": "", "p": `ml_menhir(name = "m_mly", src = "m.mly", flags = ["--table"]) ml_lex(name = "l_mll", src = "s/l.mll") ` +
				`ml_yacc(name = "y_mly", src = "s/y.mly") ml_library(name = "p", srcs = ["s/l.mli", "s/t/u.ml", ":l_mll", ":m_mly", ":y_mly"], namespace = "P")`},
		},
		"preprocessors": {
			given: files{
				"t/dune": "(executable (name pp) (public_name my-pp))", "t/pp.ml": "", "BUILD.bazel": "# gazelle:resolve dune ppx_x //third:driver",
				"p/dune": "(library (name p) (preprocess (action (run %{bin:my-pp} -V OCAML:%{ocaml_version} %{dep:c.h} %{input-file}))))", "p/p.ml": "", "p/c.h": "",
				"q/dune": "(library (name q) (preprocess (action (run ../t/pp.exe %{input-file} -q))))", "q/q.ml": "",
				"r/dune": "(library (name r) (preprocess (pps ppx_x -- -flag)))", "r/r.ml": "",
			},
			want: files{
				"p": `ml_library(name = "p", srcs = ["p.ml"], namespace = "P", preprocess = "//t:pp", preprocess_args = ["-V", "OCAML:4.13.1", "$(execpath c.h)"], preprocess_data = ["c.h"])`,
				"q": `ml_library(name = "q", srcs = ["q.ml"], namespace = "Q", preprocess = "//t:pp", preprocess_args = ["{src}", "-q"])`,
				"r": `ml_library(name = "r", srcs = ["r.ml"], namespace = "R", preprocess = "//third:driver", preprocess_args = ["-flag"])`,
			},
		},
		"tests": {
			given: files{
				"bin/dune": "(executable (name app))", "bin/app.ml": "",
				"p/dune": `(tests (names a b) (deps (glob_files *.txt)))
(rule (deps (:in x.txt)) (action (with-stdout-to run.out (run ../bin/app.exe %{in} "a $b"))))
(rule (alias runtest) (action (diff run.ref run.out)))`,
				"p/a.ml": "", "p/a.expected": "", "p/b.ml": "", "p/x.txt": "", "p/run.ref": "",
			},
			want: files{
				"bin": `ml_binary(name = "app", srcs = ["app.ml"]) ml_library(name = "app_modules", srcs = ["app.ml"])`,
				"p": `ml_test(name = "a", srcs = ["a.ml"], chdir = True, data = ["x.txt"], expected = "a.expected") ml_test(name = "b", srcs = ["b.ml"], chdir = True, data = ["x.txt"]) ` +
					`ml_test(name = "run_test", args = ["x.txt", "'a $$b'"], chdir = True, data = ["x.txt"], expected = "run.ref", deps = ["//bin:app_modules"])`,
			},
		},
		"rules that write sources": {
			given: files{
				"dune-project": "(lang dune 2.9) (version 1.2)", "gen.ml": "", "in.txt": "", "kept.ml": "",
				"dune": `(rule (with-stdout-to v.ml (progn (echo "let v = \"%{version:p}\" (* it's \%{$} *)") (run ./gen.exe %{dep:in.txt}))))
(rule (enabled_if (< %{ocaml_version} 4.8)) (action (copy in.txt v.ml)))
(rule (targets kept.ml) (mode promote) (action (system "make")))
(executable (name gen) (modules gen))`,
			},
			want: files{".": `genrule(name = "make_v_ml", srcs = ["in.txt"], outs = ["v.ml"], ` +
				`cmd = "{ printf '%s' 'let v = \"1.2\" (* it'\\''s %{$$} *)' && $(execpath :gen) $(execpath in.txt); } > $(execpath v.ml)", tools = [":gen"]) ` +
				`ml_binary(name = "gen", srcs = ["gen.ml"])`},
		},
		"what cannot build is manual, with all that needs it": {
			given: files{
				"a/dune": "(library (name a)\n (libraries lwt)\n (foreign_stubs (language c)))\n(cram)", "a/a.ml": "",
				"b/dune": "(test (name b) (libraries a))", "b/b.ml": "",
				"c/dune": "(library (name c) (preprocess (pps ppx_y)))\n(rule (targets c.ml) (action (bash x)))",
			},
			want: files{
				"b": `ml_test(name = "b", srcs = ["b.ml"], ` + manual + `, deps = ["//a"])`,
				"c": `ml_library(name = "c", srcs = ["c.ml"], namespace = "C", ` + manual + `)`,
			},
			said: []string{
				"a/dune:2: the library lwt is not in this workspace", "a/dune:3: the field foreign_stubs is not", "a/dune:4: the stanza cram is not",
				"c/dune:1: the rewriter ppx_y needs a driver", "c/dune:2: the action (bash ...) is not",
			},
		},
		"rules follow the file, but for those that are kept or taken over": {
			given: files{
				"p/dune": "(library (name a) (wrapped false) (modules a)) (library (name mine) (modules b))", "p/a.ml": "", "p/b.ml": "",
				"p/BUILD.bazel": load + `ml_library(name = "a", srcs = ["old.ml"], namespace = "A", tags = ["dune", "manual"], deps = ["//stale"],
    warnings = "+a",  # keep
)
ml_library(name = "gone", srcs = ["b.ml"], tags = ["dune"])
ml_library(name = "mine", srcs = ["b.ml"])`,
			},
			want: files{"p": `ml_library(name = "a", srcs = ["a.ml"], warnings = "+a", # keep ) ml_library(name = "mine", srcs = ["b.ml"])`},
		},
		"a malformed file changes no rule": {
			given: files{"p/dune": "\n(library (name a)", "p/a.ml": "", "p/BUILD.bazel": load + `ml_library(name = "a", srcs = ["b.ml"], tags = ["dune"])`},
			want:  files{"p": `ml_library(name = "a", srcs = ["b.ml"])`},
			said:  []string{"p/dune:2: this parenthesis is never closed"},
		},
		"a project that has rules already keeps to them": {
			given: files{
				"dune-project": "", "p/dune": "(library (name x))", "p/a.ml": "", "q/dune": "(library (name y))", "q/b.ml": "",
				"p/BUILD.bazel": load + `ml_library(name = "p", srcs = ["a.ml"])`,
			},
			want: files{"p": `ml_library(name = "p", srcs = ["a.ml"])`, "q": `ml_library(name = "q", srcs = ["b.ml"])`},
		},
		"a directive turns it off": {
			given: files{"BUILD.bazel": "# gazelle:dune off", "p/dune": "(library (name x))", "p/a.ml": ""},
			want:  files{"p": `ml_library(name = "p", srcs = ["a.ml"])`},
		},
		"as Windows saves it, with an included file and comments": {
			given: files{"p/dune": "\ufeff; (library\r\n(include dune.inc)\r\n", "p/dune.inc": "(library\r\n\t(name \"p\")) ; x", "p/p.ml": ""},
			want:  files{"p": `ml_library(name = "p", srcs = ["p.ml"], namespace = "P")`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			var said strings.Builder
			log.SetOutput(&said)
			defer log.SetOutput(os.Stderr)
			if test.given["dune-project"] == "" {
				test.given["dune-project"] = "(lang dune 2.9)"
			}
			check(t, test.given, test.want)
			const runs = 2
			for _, message := range test.said {
				if strings.Count(said.String(), message) != runs {
					t.Errorf("%q should be said once in each run", message)
				}
			}
			if t.Failed() || strings.Count(said.String(), "\n") != runs*len(test.said) {
				t.Errorf("the messages are:\n%s", &said)
			}
		})
	}
}
