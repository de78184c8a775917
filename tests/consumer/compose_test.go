//go:build consumer

package consumer

import (
	"strings"
	"testing"
)

func TestANamespaceKeepsAChangedBodyToItsModule(t *testing.T) {
	shared.write(t, files{
		"wrapped/BUILD.bazel": rules + `
ml_library(name = "foo", srcs = ["a.ml", "util.ml"], namespace = "Foo")
ml_library(name = "bar", srcs = ["bar/util.ml"], namespace = "Bar", checked_ints = True, deps = [":foo"])
ml_binary(name = "app", srcs = ["main.ml"], deps = [":bar", ":foo"])
ml_library(name = "unqualified", srcs = ["unqualified.ml"], deps = [":foo"])`,
		"wrapped/a.ml": "let n = Util.n", "wrapped/util.ml": "let n = 20", "wrapped/bar/util.ml": "let n = Foo.A.n + 1",
		"wrapped/main.ml": "let () = print_int (Foo.Util.n + Bar.Util.n)", "wrapped/unqualified.ml": "let n = A.n",
	})
	want := sorted([]string{"foo MlTypecheck"}, passes("foo", frontPasses+backPasses, "util"), relink)
	mustEqual(t, "a body", rebuild(t, "wrapped/util.ml", "20", "30"), want)
	mustContain(t, shared.bazel(t, "run", "//wrapped:app"), "61")
	mustContain(t, shared.fails(t, "build", "//wrapped:unqualified"), "Write Foo.A, or open Foo")
}

func TestTwoCopiesOfAModuleAreToldTheCure(t *testing.T) {
	const nat = "type nat = O | S of nat"
	shared.write(t, files{
		"copies/BUILD.bazel": rules + `
ml_library(name = "a", srcs = ["a/A.ml", "a/Datatypes.ml"])
ml_library(name = "b", srcs = ["b/Datatypes.ml"])
ml_binary(name = "both", srcs = ["main.ml"], deps = [":a", ":b"])
ml_library(name = "above", srcs = ["c/C.ml", "c/Datatypes.ml"], deps = [":a"])`,
		"copies/a/Datatypes.ml": nat, "copies/a/A.ml": "let zero = Datatypes.O", "copies/b/Datatypes.ml": nat, "copies/main.ml": "",
		"copies/c/Datatypes.ml": "type bool = True | False", "copies/c/C.ml": "let one = Datatypes.S A.zero",
	})
	for _, target := range []string{"both", "above"} {
		mustContain(t, shared.fails(t, "build", "//copies:"+target), "Datatypes is defined both in", "Separate Extraction Datatypes", "namespace")
	}
}

func TestErrorsPointIntoTheGrammar(t *testing.T) {
	const parser = "%token A\n%start main\n%type <int> main\n%%\nmain: A { unknown }\n"
	shared.write(t, files{
		"grammar/BUILD.bazel": `load("@rules_ml//rules:defs.bzl", "ml_lex", "ml_library", "ml_menhir", "ml_yacc")
ml_lex(name = "lex", src = "my lexer.mll")
ml_yacc(name = "yacc", src = "parser.mly")
ml_menhir(name = "menhir", src = "parser.mly")
[ml_library(name = name + "_lib", srcs = [name]) for name in ["lex", "yacc", "menhir"]]
ml_lex(name = "bad_lex", src = "bad.mll")
ml_yacc(name = "bad_yacc", src = "bad.mly")
ml_menhir(name = "bad_menhir", src = "bad.mly")`,
		"grammar/my lexer.mll": "rule t = parse\n  _ { unknown }\n", "grammar/parser.mly": parser,
		"grammar/bad.mll": "rule t = parse\n  digit { 0 }\n", "grammar/bad.mly": strings.Replace(parser, "main:", "main |", 1),
	})
	for target, place := range map[string]string{
		"lex_lib":    `"grammar/my lexer.mll", line 2, characters 6-13`,
		"yacc_lib":   `"grammar/parser.mly", line 5, characters 10-17`,
		"menhir_lib": `"grammar/parser.mly", line 5, characters 10-17`,
		"bad_lex":    `"grammar/bad.mll", line 2`,
		"bad_yacc":   `"grammar/bad.mly", line 5`,
		"bad_menhir": `"grammar/bad.mly", line 5`,
	} {
		mustContain(t, shared.fails(t, "build", "//grammar:"+target), "File "+place)
	}
}
