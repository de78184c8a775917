package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestAHeaderDecidesTheSources(t *testing.T) {
	for text, want := range map[string]string{
		"(* TEST *) let x = 1":                   "tests/d/t.ml",
		"(* TEST\n * bytecode\n * native *)":     "tests/d/t.ml",
		"(* TEST\n modules = \"m.ml\" *)":        "tests/d/m.mli tests/d/m.ml tests/d/t.ml",
		"(* TEST\n include testing\n*)":          "lib/testing.mli lib/testing.ml tests/d/t.ml",
		"(* TEST\n modules = \"stub.c\" *)":      "it needs stub.c, which is not ML",
		"(* TEST\n include unix\n*)":             "it needs a library: unix",
		"(* TEST\n flags = \"-x\"\n * expect *)": errNotAProgram.Error() + " (expect)",
		"let helper = 1":                         errNoHeader.Error(),
	} {
		files, err := suite{"tests/d/t.ml": text, "tests/d/m.ml": "", "tests/d/m.mli": ""}.sources("d/t.ml")
		got := strings.Join(files, " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestASelectionNamesFoldersOrFiles(t *testing.T) {
	files := suite{"tests/a/x.ml": "", "tests/a/x.reference": "", "tests/a/deep/y.ml": "", "tests/b/y.ml": "", "tests/b/z.ml": ""}
	names, err := files.tests([]string{"b/z.ml", "a"})
	if got := fmt.Sprint(names, err); got != "[b/z.ml a/x.ml] <nil>" {
		t.Errorf("got %s", got)
	}
	if _, err := files.tests([]string{"c"}); err == nil {
		t.Error("an unknown folder was accepted")
	}
}

func TestAPlainTestHasABareHeader(t *testing.T) {
	files := suite{"tests/a/x.ml": "(* TEST *)", "tests/a/b/y.ml": "(* TEST\n*)", "tests/a/z.ml": "(* TEST\n flags = \"-g\" *)", "tests/a/part.ml": ""}
	if got := fmt.Sprint(files.plainTests()); got != "[a/b/y.ml a/x.ml]" {
		t.Errorf("got %s", got)
	}
}
