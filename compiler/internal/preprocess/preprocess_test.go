package preprocess

import (
	"io"
	"os/exec"
	"strings"
	"testing"

	"rules_ml/compiler/internal/diag"
	"rules_ml/compiler/internal/front/lexer"
)

func TestLinesAreTheOriginals(t *testing.T) {
	for name, test := range map[string]struct {
		original, output string
		// want is where the compiler takes the token here to be.
		want diag.Position
	}{
		"unchanged":       {"let a = 1\nlet here = 2\n", "let a = 1\nlet here = 2\n", diag.Position{Path: "p/a.ml", Line: 2}},
		"lines dropped":   {"#if\nx\n#endif\nlet here = 2\n", "let here = 2\n", diag.Position{Path: "p/a.ml", Line: 4}},
		"a header":        {"let here = 2\n", "let x = 1\nlet y = 2\nlet here = 2\n", diag.Position{Path: "p/a.ml", Line: 1}},
		"the tool's line": {"\n\ntype t = A [@@deriving]\n\nlet z = 1", "type t = A\nlet here = A\nlet z = 1", diag.Position{Path: "p/a.ml", Line: 3}},
		"laid out anew": {
			"(* Two\n lines. *)\ntype t = A | B [@@deriving show]\n\nlet f x = g x (here + 1)\n\nlet last = 1\n",
			"type t =\n  | A\n  | B [@@deriving show]\nlet rec show = function\n  | A -> \"A\"\n  | B -> \"B\"\nlet f x =\n  g x\n    (here + 1)\nlet last = 1\n",
			diag.Position{Path: "p/a.ml", Line: 5},
		},
		"directives are believed": {"\n\n\nlet here = 2", "# 9 \"out/a.ml\"\nlet here = 2", diag.Position{Path: "p/a.ml", Line: 9}},
		"an included file":        {"#include", "# 7 \"b.h\"\nlet here = 2", diag.Position{Path: "b.h", Line: 7}},
		"a mark and CR LF":        {"\ufeff\r\nlet here = 2\r\n", "\ufeff\r\nlet here = 2\r\n", diag.Position{Path: "p/a.ml", Line: 2}},
	} {
		file := diag.NewFile("preprocessed.ml", run(t, test.original, test.output))
		var got diag.Position
		for l, token := lexer.New(file), (lexer.Token{}); token.Kind != lexer.EOF; token = l.Next() {
			if token.Text == "here" {
				got = file.Position(int(token.Start))
			}
		}
		if got.Column = 0; got != test.want {
			t.Errorf("%s: got %v, want %v, in:\n%s", name, got, test.want, file.Text)
		}
	}
}

func TestStringsAndCommentsStayWhole(t *testing.T) {
	const text = "let s = \"a\nb\" ^ {|c\nd|} (* e\nf *) let t = 1\n"
	if got := run(t, strings.ReplaceAll(text, "\n", "\n\n\n"), text); !strings.Contains(got, text) {
		t.Errorf("got:\n%s", got)
	}
}

func run(t *testing.T, original, output string) string {
	command := exec.Command("cat")
	command.Stdin = strings.NewReader(output)
	text, err := Run(Job{Command: command, Path: "out/a.ml", Display: "p/a.ml", Original: []byte(original)}, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
