package cli

import (
	"strings"
	"testing"
)

func TestAFatalWarningLeavesNoOutput(t *testing.T) {
	w := newWorkspace(t, "a.ml", "let f x = 1")
	w.fail(exitFault, "build -w @27 -o a a.ml", "Error (warning 27 [unused-var-strict]): unused variable x.")
	w.fail(exitUsage, "check -w +27, a.ml", `goes wrong at ","`)
	w.fail(exitUsage, "check -warn-error +9..3 a.ml", "the range +9..3 is empty")
	w.fail(exitUsage, "check -alert deprecated a.ml", "no list of alerts")
}

func TestAnAttributeAloneFailsNoBuild(t *testing.T) {
	w := newWorkspace(t, "a.ml", `[@@@warning "@27"] let f x = 1`)
	w.contains(w.succeed("check a.ml"), "Warning 27")
	w.fail(exitFault, "check -warn-error -a a.ml", "Error (warning 27")
}

func TestExtractedCodeIsSpared(t *testing.T) {
	w := newWorkspace(t, "x.mli", "open List val f : int -> int", "x.ml", "let f = function 0 -> let y = 1 in 2", "a.ml", "let g y = X.f 1")
	said := w.mlc(exitFault, "", "check -w @a-70 --extracted=x.ml x.ml a.ml")
	if strings.Count(said, "File ") != 2 {
		t.Errorf("want two warnings:\n%s", said)
	}
	w.contains(said, "Warning 8")
	w.contains(said, "Error (warning 27")
	w.fail(exitUsage, "check --extracted=y.ml a.ml", "not among the files")
}

func TestOpenIsForTheFilesAfterIt(t *testing.T) {
	w := newWorkspace(t, "base.ml", "module Inner = struct let n = 7 end", "a.ml", "let () = print_int n", "b.ml", "let m = n")
	w.contains(w.succeed("eval --ir=eml -open Base -open Inner a.ml --open= base.ml"), "7")
	w.fail(exitFault, "check base.ml --open=Base.Inner a.ml --open= b.ml", "Unbound value n")
	w.fail(exitFault, "check --open=Gone a.ml", "File \"a.ml\", line 1:\nError: Unbound module Gone")
	w.fail(exitUsage, "check a.ml --open=Base", "there is none")
	w.fail(exitUsage, "check --open=base a.ml", "not the name of a module")
}

func TestPreprocessors(t *testing.T) {
	w := newWorkspace(t, "my a.ml", "#drop\n#drop\nlet () = assert FALSE\n", "a.ml", "let x = 1",
		"pp", "sed -e /^#drop/d -e s/FALSE/false/ \"$1\"", "fails", "echo \"no $1\" >&2; exit 3", "tree", "echo Caml1999M030")
	run := func(code int, args ...string) string {
		var output strings.Builder
		if got := Main(args, Streams{nil, &output, &output}); got != code {
			t.Fatalf("%q: exit code %d\n%s", args, got, &output)
		}
		return output.String()
	}
	w.contains(run(2, "eval", "--ir=eml", "-pp", "sh pp", "my a.ml"), `Assert_failure("my a.ml", 3, 9)`)
	w.contains(run(exitFault, "check", "--pp=sh tree", "a.ml"), "binary syntax tree")
	w.fail(exitFault, "action preprocess --tool=sh --tool=fails --display=p/a.ml -o out a.ml", "no p/a.ml\nError: the preprocessor failed on p/a.ml: exit status 3")
	w.fail(exitFault, "action preprocess --tool=./absent -o out a.ml", "the preprocessor failed")
	w.succeed("action preprocess --tool=cat --tool={src} --tool=tree --display=p/a.ml -o out a.ml")
	w.contains(w.read("out"), "# 1 \"p/a.ml\"\nlet x = 1echo")
}
