package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

const (
	modulesPerLibrary  = 5
	librariesPerLayer  = 10
	functionsPerModule = 12
)

// deepest is the file that everything depends on, and editable is a piece of a function's body in it.
const (
	deepest  = "lib000/m000_0.ml"
	editable = "(x + 1)"
)

// generate returns the files of a monorepo, with dune's build files and none of Bazel's. Its libraries lie in layers,
// and each uses the first library and some of the layer below. One test uses them all.
func generate(libraries int) map[string]string {
	random := rand.New(rand.NewPCG(1, 2))
	files := map[string]string{"dune-project": "(lang dune 2.9)\n"}
	var names, calls []string
	for l := range libraries {
		used := usedBy(l, random)
		var deps []string
		for _, other := range used {
			deps = append(deps, libraryName(other))
		}
		name := libraryName(l)
		files[name+"/dune"] = fmt.Sprintf("(library (name %s) (wrapped false) (libraries %s))\n", name, strings.Join(deps, " "))
		for m := range modulesPerLibrary {
			files[fmt.Sprintf("%s/m%03d_%d.ml", name, l, m)] = moduleText(l, m, used)
		}
		names, calls = append(names, name), append(calls, topModule(l)+".value")
	}
	files["all/dune"] = fmt.Sprintf("(executable (name all_test) (libraries %s))\n", strings.Join(names, " "))
	files["all/all_test.ml"] = fmt.Sprintf("let () = List.iter (Printf.printf \"%%d\\n\") [%s]\n", strings.Join(calls, "; "))
	return files
}

func libraryName(l int) string { return fmt.Sprintf("lib%03d", l) }

func topModule(l int) string { return fmt.Sprintf("M%03d_%d", l, modulesPerLibrary-1) }

func usedBy(l int, random *rand.Rand) []int {
	if l == 0 {
		return nil
	}
	used := []int{0}
	if below := (l/librariesPerLayer - 1) * librariesPerLayer; below >= 0 {
		for range 3 {
			used = append(used, below+random.IntN(librariesPerLayer))
		}
	}
	slices.Sort(used)
	return slices.Compact(used)
}

// moduleText is a tree type, some functions on it, and a value that needs the modules below.
func moduleText(l, m int, used []int) string {
	var text strings.Builder
	text.WriteString(`type tree = Leaf | Node of tree * int * tree

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (insert x l, y, r) else Node (l, y, insert x r)

let rec fold f acc = function Leaf -> acc | Node (l, x, r) -> fold f (f (fold f acc l) x) r

let step0 x = (x + 1) mod 9973
`)
	for f := 1; f <= functionsPerModule; f++ {
		fmt.Fprintf(&text, `
let step%d x =
  let tree = List.fold_left (fun t y -> insert (x * y mod 101) t) Leaf [%d; %d; %d] in
  fold (fun acc y -> (acc * 31 + y) mod 9973) (step%d x) tree
`, f, l+f, m+2*f, 3*f, f-1)
	}
	inputs := []string{"1"}
	if m > 0 {
		inputs = append(inputs, fmt.Sprintf("M%03d_%d.value", l, m-1))
	}
	for _, other := range used {
		inputs = append(inputs, topModule(other)+".step0 "+topModule(other)+".value")
	}
	fmt.Fprintf(&text, "\nlet value = step%d (%s)\n", functionsPerModule, strings.Join(inputs, " + "))
	return text.String()
}
