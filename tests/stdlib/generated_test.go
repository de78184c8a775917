//go:build host

package stdlib

import (
	"os"
	"testing"

	"rules_ml/tests/harness"
)

func TestLexingAndParsingRunWhatOCamlsGeneratorsWrite(t *testing.T) {
	p := &harness.Program{Dir: t.TempDir(), Sources: []string{"parser.mli", "parser.ml", "lexer.ml", "main.ml"}}
	if err := os.CopyFS(p.Dir, os.DirFS("generated")); err != nil {
		t.Fatal(err)
	}
	for _, command := range [][]string{
		{"ocamllex", "lexer.mll"}, {"ocamlyacc", "parser.mly"}, append([]string{"ocamlc", "-o", "peer"}, p.Sources...), {"ocamlrun", "peer"},
	} {
		result, err := harness.Command{Args: command, Dir: p.Dir}.Succeed()
		if err != nil {
			t.Fatal(err)
		}
		p.Stdout, p.Stderr = result.Stdout, &result.Stderr
	}
	harness.Test(t, p, harness.Basic...)
}
