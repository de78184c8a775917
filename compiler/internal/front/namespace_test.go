package front

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"rules_ml/compiler/internal/front/iface"
)

// wrapped is like files, but a folder with a capital is a namespace.
func wrapped(parts ...string) []File {
	result := files(parts...)
	for i, f := range result {
		if folder, _, found := strings.Cut(f.Path, "/"); found && CheckNamespace(folder) == nil {
			result[i].Namespace = folder
		}
	}
	return result
}

func compileWrapped(t *testing.T, c Config, parts ...string) []Unit {
	t.Helper()
	result, err := Compile(c, wrapped(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return result.Units
}

func TestANamespaceComesFirstForItsOwnModules(t *testing.T) {
	units := compileWrapped(t, config(t),
		"main.ml", "open Foo let n : int = A.n + List.n + Stdlib.List.length [] let s : string = Bar.Util.x",
		"Foo/a.ml", "let n = Util.x + List.n", "Foo/util.ml", "let x = 1", "Foo/list.ml", "let n = List.length []",
		"Bar/util.ml", "let x = Util.x", "util.ml", `let x = ""`, "Bar/0.ml", "")
	var names []string
	for _, u := range units {
		names = append(names, u.Name)
	}
	if want := []string{"Foo__Util", "Foo__List", "Foo__A", "Foo", "Util", "Bar__Util", "Bar", "Main", "Bar__0"}; !slices.Equal(names, want) {
		t.Errorf("got the units %q, want %q", names, want)
	}
}

func TestTheInterfaceOfANamespaceDependsOnItsNamesAlone(t *testing.T) {
	first := compileWrapped(t, config(t), "Foo/a.ml", "let x = B.x", "Foo/b.ml", "let x = 1")
	second := compileWrapped(t, config(t), "Foo/b.ml", "let y = A.y", "Foo/a.ml", "let y = 1.")
	if first[2].Code != nil || !bytes.Equal(iface.Encode(first[2].Interface), iface.Encode(second[2].Interface)) {
		t.Error("the main module has code, or its interfaces differ")
	}
}

func TestErrorsOfNamespaces(t *testing.T) {
	const nat = "type nat = O | S of nat"
	for want, parts := range map[string][]string{
		"Write Foo.Util, or open Foo":               {"Foo/util.ml", "let x = 1", "main.ml", "let y = Util.x"},
		"Unbound module Foo.Util":                   {"Foo/util.ml", "let x = 1", "Foo/foo.ml", "let y = Util.x", "main.ml", "let y = Foo.Util.x"},
		"names without that prefix":                 {"Foo/util.ml", "let x = 1", "Foo/a.ml", "let y = Foo.Util.x"},
		"Util is the module of this very file":      {"Foo/util.ml", "let x = Util.x"},
		"cycle: Foo.A -> Foo.B -> Foo.A":            {"Foo/a.ml", "open B", "Foo/b.ml", "open A"},
		"cycle: Foo -> Foo.A -> Foo":                {"Foo/foo.ml", "open A", "Foo/a.ml", "open Foo"},
		"has type Foo.A.t\n":                        {"Foo/a.ml", "type t = T", "main.ml", "let n : int = Foo.A.(T : t)"},
		"both define the module Foo":                {"Foo/foo.ml", "", "foo.ml", ""},
		"Foo/a.ml and foo.ml both define":           {"Foo/a.ml", "", "foo.ml", ""},
		"put one of them in a namespace":            {"a/util.ml", "", "b/util.ml", ""},
		"two types, though they are declared alike": {"Foo/d.ml", nat, "Bar/d.ml", nat, "main.ml", "let f (l : Foo.D.nat list) : Bar.D.nat list = l"},
	} {
		if _, err := Compile(config(t), wrapped(parts...)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestAHiddenStandardModuleIsNamedIfItIsTheCause(t *testing.T) {
	const list = "type 'a list = Nil | Cons of 'a * 'a list let rec map f = function Nil -> Nil | Cons (x, l) -> Cons (f x, map f l) let own = 1"
	hiders := []string{"List.ml", list, "String.ml", "type string = EmptyString"}
	var deps []Dependency
	for _, u := range compile(t, config(t), hiders...) {
		deps = append(deps, Dependency{Interface: u.Interface, Label: "//:extracted"})
	}
	for text, module := range map[string]string{
		"let n = List.length []":                 "List",
		"let l =\n List.map succ\n [1]":          "List",
		"open List\nlet n = length []":           "List",
		"module L = List\nlet n = L.length []":   "List",
		"let a = List.own\nlet l = List.rev [a]": "List",
		"let s : String.t = List.own":            "String",
		"module S = Set.Make (String)":           "String",
		"let n = List.owm":                       "",
		"let a = List.own\nlet n = 1 + true":     "",
		"open List\nlet n = 1 + true":            "",
	} {
		_, apart := Compile(config(t, deps...), files("a.ml", text))
		_, together := Compile(config(t), files(append([]string{"a.ml", text}, hiders...)...))
		for origin, err := range map[string]error{"//:extracted": apart, module + ".ml": together} {
			want := "The module " + module + " of " + origin + " hides the standard library's. Write Stdlib." + module
			if err == nil || module != "" && !strings.Contains(err.Error(), want) || module == "" && strings.Contains(err.Error(), "hides") {
				t.Errorf("%s: got %v", text, err)
			}
		}
	}
	refuses(t, config(t, deps...), "`Extraction Blacklist String.'", "a.mli", "val s : String.t")
	refuses(t, config(t), "Write Stdlib.String", "Ascii.ml", `let c = String.get "a" 0`, "String.ml", "open Ascii")
}
