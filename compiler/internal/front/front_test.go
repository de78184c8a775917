package front

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"

	"rules_ml/compiler/internal/front/iface"
	"rules_ml/runtime/stdlib"
)

var library = sync.OnceValues(func() (*Result, error) {
	names, err := fs.Glob(stdlib.Files, "*")
	if err != nil {
		return nil, err
	}
	var files []File
	for _, name := range names {
		data, err := fs.ReadFile(stdlib.Files, name)
		if err != nil {
			return nil, err
		}
		files = append(files, File{Path: name, Data: data})
	}
	return Compile(Config{WordBits: 32, Stdlib: true}, files)
})

// config finds the standard library, and the given units.
func config(t testing.TB, deps ...Dependency) Config {
	lib, err := library()
	if err != nil {
		t.Fatal(err)
	}
	byName := map[string]Dependency{}
	for _, u := range lib.Units {
		byName[u.Name] = Dependency{Interface: u.Interface}
	}
	for _, dep := range deps {
		byName[dep.Interface.Name()] = dep
	}
	return Config{WordBits: 32, Lookup: func(name string) (Dependency, error) { return byName[name], nil }}
}

// files takes paths and texts in turn.
func files(parts ...string) []File {
	var result []File
	for pair := range slices.Chunk(parts, 2) {
		result = append(result, File{Path: pair[0], Data: []byte(pair[1])})
	}
	return result
}

func compile(t *testing.T, c Config, parts ...string) []Unit {
	t.Helper()
	result, err := Compile(c, files(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return result.Units
}

func refuses(t *testing.T, c Config, want string, parts ...string) {
	t.Helper()
	if _, err := Compile(c, files(parts...)); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want one with %q", err, want)
	}
}

func TestUnitsComeInDependencyOrder(t *testing.T) {
	var names []string
	for _, u := range compile(t, config(t), "z.ml", "let z = B.b", "b.ml", "let b : A.t = 1", "a.mli", "type t = int", "free.ml", "") {
		if names = append(names, u.Name); (u.Code == nil) != (u.Name == "A") {
			t.Errorf("%s has the code %v", u.Name, u.Code)
		}
	}
	if want := []string{"A", "B", "Z", "Free"}; !slices.Equal(names, want) {
		t.Errorf("got %v, want %v", names, want)
	}
}

func TestInterfaceIgnoresTheImplementation(t *testing.T) {
	encoded := func(text string) []byte { return iface.Encode(compile(t, config(t), "a.ml", text)[0].Interface) }
	first := encoded("type t = int\nlet f (x : t list) = x\nlet pair x = (x, x)\nlet call g = g 1 + 1")
	same := encoded("(* note *) type t = int\nlet f (x : t list) = ignore (1 :: x); let exception E in x\n" +
		"let pair (y : 'element) = let p = (y, y) in p\nlet call (g : int -> int) = g 2")
	if !bytes.Equal(first, same) {
		t.Error("the interface changed with comments and bodies")
	}
	if bytes.Equal(first, encoded("type t = int\nlet f (x : t list) = x\nlet pair x = (x, 1)\nlet call g = g 1 + 1")) {
		t.Error("the interface did not change with a type")
	}
}

func TestIndirectDependenciesGiveTypesOnly(t *testing.T) {
	units := compile(t, config(t), "low.ml", "type t = int let x : t = 1", "mid.ml", "let y = Low.x")
	low, mid := Dependency{Interface: units[0].Interface, Indirect: true, Label: "//low"}, Dependency{Interface: units[1].Interface}
	compile(t, config(t, low, mid), "top.ml", "let z = Mid.y + 1")
	refuses(t, config(t, low, mid), "Low is in //low, which is missing from deps", "top.ml", "let z = Low.x")
	refuses(t, config(t, mid), "interface of the module Low is needed", "top.ml", "let z = Mid.y + 1")
}

func TestOnlyWhatIsUsedIsLookedUp(t *testing.T) {
	c, asked := config(t), []string(nil)
	find := c.Lookup
	c.Lookup = func(name string) (Dependency, error) {
		asked = append(asked, name)
		return find(name)
	}
	compile(t, c, "a.ml", "let n = List.length [] + List.length []")
	if want := []string{"Stdlib", "List", "Stdlib__List"}; !slices.Equal(asked, want) {
		t.Errorf("looked up %v, want %v", asked, want)
	}
}

func TestFaultsInTheSetOfFiles(t *testing.T) {
	c := config(t)
	refuses(t, c, "both define the module A", "x/a.ml", "", "y/A.ml", "")
	refuses(t, c, "kept for the standard library", "stdlib.ml", "")
	refuses(t, c, "NAME.ml or NAME.mli", "a.txt", "")
	c.Lookup = func(string) (Dependency, error) { return Dependency{}, errors.New("damaged") }
	refuses(t, c, "interface of the module Stdlib: damaged", "a.ml", "let x = succ 1")
}

func TestAnOpenDecidesWhetherThereIsACycle(t *testing.T) {
	compile(t, config(t), "a.ml", "open Random let x = State.make [||]", "state.ml", "let y = A.x")
	refuses(t, config(t), "cycle: A -> State -> A", "a.ml", "open Printf let x = State.y", "state.ml", "let y = A.x")
	refuses(t, config(t), "cycle: A -> B -> A", "a.ml", "open List module M = B", "b.ml", "open List module M = A")
}

func TestModuleName(t *testing.T) {
	for path, want := range map[string]string{"dir/binNums.mli": "BinNums", "my app.ml": "My_20app", "a.b.ml": "A_2eb"} {
		if got := ModuleName(path); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}

// doubling repeats a line, in which %[1]d is its number and %[2]d the one before.
func doubling(first, line, last string) string {
	for i := 1; i <= 40; i++ {
		first += fmt.Sprintf("\n"+line, i, i-1)
	}
	return first + "\n" + last
}

func TestTypesThatDoubleStayShared(t *testing.T) {
	compile(t, config(t), "a.ml", doubling("let x0 = 1 let y0 = 2", "let x%[1]d = (x%[2]d, x%[2]d) let y%[1]d = (y%[2]d, y%[2]d)", "let l = [x40; y40]"))
	compile(t, config(t), "a.ml", doubling("type t0 = int type u0 = int", "type t%[1]d = t%[2]d * t%[2]d type u%[1]d = u%[2]d * u%[2]d", "let f (x : t40) : u40 = x"))
	refuses(t, config(t), "...", "a.ml", doubling("let x0 = 1", "let x%[1]d = (x%[2]d, x%[2]d)", "let n = x40 + 1"))
}

func TestLimitOnTypeSize(t *testing.T) {
	refuses(t, config(t), "the limit on type size", "a.ml", doubling("let f0 x = (x, x)", "let f%[1]d x = f%[2]d (f%[2]d x)", ""))
	refuses(t, config(t), "the limit on type size", "a.ml", doubling("module type S0 = sig end",
		"module type S%[1]d = sig module A : S%[2]d module B : S%[2]d end", "module F (X : S40) = struct include X end"))
}

func TestAUnitMayHaveAnAccentedName(t *testing.T) {
	units := compile(t, config(t), "main.ml", "let y = Été.x + Caf\xe9.x", "été.ml", "let x = 1", "café.ml", "let x = 2")
	if last := units[len(units)-1]; last.Name != "Main" || len(last.Code.Imports) != 2 {
		t.Errorf("%s comes last, and imports %v", last.Name, last.Code.Imports)
	}
}

// OCaml 5.3 accepts each of these, and 4.13 none.
func TestLaterFormsAreAccepted(t *testing.T) {
	for _, text := range []string{
		`type '\#in t = '\#in list`,
		`external same : 'a. 'a -> 'a = "%identity" let n = same 1`,
		`let forever () : int = while true do () done`,
		`type _ t = P : 'a t * 'b t -> ('a * 'b) t let f : type a. a t -> a -> unit = fun (P (type x y) (_ : x t * y t)) v -> ignore (v : x * y)`,
	} {
		compile(t, config(t), "a.ml", text)
	}
}
