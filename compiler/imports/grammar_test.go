package imports

import (
	"strings"
	"testing"
)

func TestTheModulesOfAGrammar(t *testing.T) {
	for _, test := range []struct{ path, text, want string }{
		{"a.mll", `{ open Parser module L = Loc.Sub module M = struct end let x' = L.a M.b r.Field.f }
			(* No.x "*)" No.x *) rule t = parse '"' | '}' | "{ No.x" { Text.Inner.f '{' {|No.x }|} EOF } | '\'' { Last.x }`, "Field Last Loc Parser Text"},
		{"a.mly", `%{ open! Ast %} /* it's No.x { */ %token <Big.t -> Res.t> N // No.x
			%% a: N { Build.node $1 "No.x" } %% let f = Trail.x`, "Ast Big Build Res Trail"},
		{"a.mll", `{ open Outer.Middle.Inner module S = Set.Make (Key) module T = Pair.Make (Wrap (Left.Sub)) (Right) }`, "Key Left Outer Pair Right Set Wrap"},
		{"a.mly", `%% a: { {| (* "`, ""},
	} {
		got, err := ScanGrammar(test.path, []byte(test.text))
		if err != nil || strings.Join(got.Modules, " ") != test.want {
			t.Errorf("%s: got %v, %v, want %s", test.text, got.Modules, err, test.want)
		}
	}
}

func TestMenhirsSyntaxIsKnown(t *testing.T) {
	for text, want := range map[string]bool{
		"%{ let s = \"\" %} %token <int * int> A %start a %type <(int) list> a %% a: A { (f = $1 + 1) } /* (x) */ | a %prec A { 0 }; %% let f = (1)": false,
		"%start <int> a %% a: A { 1 }": true,
		`%token A "a" %% a: A { 1 }`:   true,
		"%% a: x = A { x }":            true,
		"%% a: list(A) { $1 }":         true,
		"%% a: A? { $1 }":              true,
		"%% %inline a: A { $1 }":       true,
		"%% a: A { $startpos }":        true,
	} {
		if got, err := ScanGrammar("a.mly", []byte(text)); err != nil || got.NeedsMenhir != want {
			t.Errorf("%s: got %v, %v", text, got.NeedsMenhir, err)
		}
	}
}
