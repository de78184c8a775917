//go:build consumer

package consumer

import "testing"

func TestADuneProjectBuildsAndPassesItsTests(t *testing.T) {
	shared.write(t, files{
		"duned/dune-project": "(lang dune 2.9) (version 1.5)",
		"duned/tool/dune":    "(executable (name shout) (public_name shout) (libraries str))",
		"duned/tool/shout.ml": `let c = open_in Sys.argv.(1)
let () = print_string (Str.global_replace (Str.regexp "LOUD") "String.uppercase_ascii" (really_input_string c (in_channel_length c)))`,
		"duned/lib/dune": `(ocamllex lexer)
(rule (with-stdout-to version.ml (echo "let it's = \"%{version:words}\"")))
(library (name words) (public_name my-words) (flags :standard -w @32 -open Printf) (preprocess (action (run %{bin:shout} %{input-file}))))`,
		"duned/lib/lexer.mll": "rule first = parse ['a'-'z']+ as word { word }",
		"duned/lib/say.mli":   "val say : in_channel -> unit",
		"duned/lib/say.ml":    `let say c = printf "%s %s" (LOUD (Lexer.first (Lexing.from_channel c))) Version.it's`,
		"duned/bin/dune":      "(executable (name main) (libraries my-words))",
		"duned/bin/main.ml":   "let () = Words.Say.say (open_in Sys.argv.(1))",
		"duned/bin/idle.ml":   "let () = exit 1",
		"duned/test/dune": `(test (name direct) (libraries words) (deps input.txt))
(rule (with-stdout-to main.output (run ../bin/main.exe %{dep:input.txt})))
(rule (alias runtest) (action (diff direct.expected main.output)))`,
		"duned/test/direct.ml":       `let () = Words.Say.say (open_in "input.txt")`,
		"duned/test/input.txt":       "hello there",
		"duned/test/direct.expected": "HELLO 1.5",
		"duned/web/dune":             "(library (name web)\n (libraries lwt))",
		"duned/web/web.ml":           "let run = Lwt_main.run",
	})
	_, said, err := shared.try("run", "@rules_ml//rules:gazelle", "--", "duned")
	if mustContain(t, said, "duned/web/dune:2: the library lwt is not in this workspace"); err != nil {
		t.Fatal(err)
	}
	mustContain(t, shared.bazel(t, "test", "//duned/..."), "//duned/test:direct", "//duned/test:main_test")

	shared.write(t, files{"duned/lib/say.ml": "let say _ = ()\n\nlet idle = LOUD"})
	mustContain(t, shared.fails(t, "build", "//duned/lib:words"), `File "duned/lib/say.ml", line 3`, "Error (warning 32")
}
