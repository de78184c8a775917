package order

import (
	"fmt"
	"strings"
	"testing"

	"rules_ml/compiler/internal/front/parser"
)

func unit(t *testing.T, path, text string) Unit {
	t.Helper()
	file, err := parser.Parse(path, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return Unit{Name: strings.ToUpper(path[:1]), Uses: FreeModules(file), Submodules: Submodules(file)}
}

func TestFreeModules(t *testing.T) {
	for text, want := range map[string]string{
		"let f (A.C {B.x}) : C.t = D.(x.E.f <- F.K) and g = [| G.v; lazy H.v |]":        "A B C D E F G H",
		"type t = A.t * (B.t -> int) and u = K of {f : 'a. C.F(D).t} exception E = E.X": "A B C D E",
		"type A.t += K of B.t let _ = for i = C.a to D.b do assert E.c done":            "A B C D E",
		"module A = A let x = A.x": "A",
		"module F (X : S.T with module M = N) = struct let x = X.x end let y = X.y":              "S N X",
		"let x = (let module A = struct end in A.x), A.y":                                        "A",
		"module M = struct module A = struct end end open M let x = A.x":                         "",
		"module M = struct module A = struct end end let x = M.(A.x) + B.x":                      "B",
		"module type S = sig module A : sig end end module F (X : S) = struct open X open A end": "",
		"module M : sig end = struct module A = struct end end include M let x = A.x":            "A",
	} {
		var names []string
		for _, use := range unit(t, "z.ml", text).Uses {
			if !strings.Contains(strings.Join(names, " "), use.Name) {
				names = append(names, use.Name)
			}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

// order sorts the files a.ml, b.ml and so on.
func order(t *testing.T, texts ...string) (string, error) {
	var units []Unit
	for i, text := range texts {
		units = append(units, unit(t, fmt.Sprintf("%c.ml", 'a'+i), text))
	}
	places, err := Sort(units)
	names := ""
	for _, place := range places {
		names += units[place].Name
	}
	return names, err
}

func TestSort(t *testing.T) {
	for _, test := range []struct {
		want  string
		texts []string
	}{
		{"CBAD", []string{"open B", "let x = C.x", "", "let x = List.x"}},
		// In a.ml, B is C's submodule, or may be that of another library's module.
		{"CAB", []string{"open C let x = B.x", "let y = A.x", "module B = struct end"}},
		{"AB", []string{"open Elsewhere let x = B.x", "let y = A.x"}},
		{"BA", []string{"let y = B.x", "open Elsewhere let x = A.x"}},
		{"BA", []string{"open Elsewhere let x = B.x", ""}},
	} {
		if got, err := order(t, test.texts...); got != test.want || err != nil {
			t.Errorf("%q: got %s and %v, want %s", test.texts, got, err, test.want)
		}
	}
}

func TestACycleIsShownWithEachOfItsUses(t *testing.T) {
	_, err := order(t, "open B", "let x = C.x", "\nlet x = D.x", "type t = B.t")
	for _, want := range []string{`"b.ml", line 1, characters 8-9`, "cycle: B -> C -> D -> B", `"c.ml", line 2`, "D uses B here"} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}
