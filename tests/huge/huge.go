// Package huge writes programs of a size that only extraction reaches, each
// with the output that it must give.
package huge

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rules_ml/tests/harness"
)

// Shape is one way of being huge.
type Shape struct {
	Name string
	// Size is the full size, in what the shape has many of.
	Size int
	// write returns the number that the program prints.
	write func(s *source, n int) int
}

// Shapes lists them all.
var Shapes = []Shape{
	{"list", 100_000, func(s *source, n int) int { return list(s, n, "%d") }},
	{"computed-list", 100_000, func(s *source, n int) int { return list(s, n, "id %d") }},
	{"computed-array", 50_000, array},
	{"numeral", 50_000, func(s *source, n int) int { return numeral(s, n, "O") }},
	{"computed-numeral", 50_000, func(s *source, n int) int { return numeral(s, n, "id O") }},
	{"functions", 20_000, functions},
	{"recursive-functions", 20_000, recursiveFunctions},
	{"local-functions", 20_000, localFunctions},
	{"constructors", 5_000, constructors},
	{"statements", 20_000, statements},
	{"live-variables", 9_000, liveVariables},
	{"exponential-match", 100, exponentialMatch},
	{"tail-call-arguments", 40, tailCallArguments},
}

// Write puts the program of size n in a folder.
func (shape Shape) Write(folder string, n int) (*harness.Program, error) {
	s := &source{}
	s.line("let id x = Sys.opaque_identity x")
	s.line("let mix a b = (a * 31 + b) land 0xffffff")
	result := shape.write(s, n)
	s.line("let () = print_int result; print_newline ()")
	p := &harness.Program{Name: shape.Name, Dir: folder, Sources: []string{"huge.ml"}, Stdout: fmt.Sprintln(result)}
	return p, os.WriteFile(filepath.Join(folder, p.Sources[0]), []byte(s.String()), 0o644)
}

type source struct{ strings.Builder }

func (s *source) line(format string, args ...any) { s.WriteString(fmt.Sprintf(format, args...) + "\n") }

// mix is the programs' checksum, which depends on order and fits in 31 bits.
func mix(a, b int) int { return (a*31 + b) & 0xffffff }

func list(s *source, n int, element string) (sum int) {
	s.line("let l = [")
	for i := range n {
		s.line("  "+element+";", i)
		sum = mix(sum, i)
	}
	s.line("]")
	s.line("let result = List.fold_left mix 0 l")
	return sum
}

// array holds new blocks, which a collection must find in it.
func array(s *source, n int) (sum int) {
	s.line("let a = [|")
	for i := range n {
		s.line("  ref (id %d);", i)
		sum = mix(sum, i)
	}
	s.line("|]")
	s.line("let result = Gc.minor (); ignore (id (List.init 1000 ref)); Array.fold_left (fun sum r -> mix sum !r) 0 a")
	return sum
}

func numeral(s *source, n int, zero string) int {
	s.line("type nat = O | S of nat")
	s.line("let n = %s%s%s", strings.Repeat("S (", n), zero, strings.Repeat(")", n))
	s.line("let rec to_int = function O -> 0 | S n -> 1 + to_int n")
	s.line("let result = to_int n")
	return n
}

// functions makes each call two earlier ones.
func functions(s *source, n int) int {
	s.line("let f0 x = x + 1")
	for i := 1; i < n; i++ {
		s.line("let f%d x = if x < 0 then f%d (-x) else mix (f%d (x + 1)) %[1]d", i, i/2, i-1)
	}
	s.line("let result = f%d (id 0)", n-1)
	sum := n
	for i := 1; i < n; i++ {
		sum = mix(sum, i)
	}
	return sum
}

// recursiveFunctions are one recursive definition, and the run goes round it twice.
func recursiveFunctions(s *source, n int) (sum int) {
	keyword := "let rec"
	for i := range n {
		s.line("%s f%d k x = if k = 0 then x else f%d (k - 1) (mix x %[2]d)", keyword, i, (i+1)%n)
		keyword = "and"
	}
	s.line("let result = f0 (id %d) 0", 2*n)
	for k := range 2 * n {
		sum = mix(sum, k%n)
	}
	return sum
}

// localFunctions escape and share a variable, so their closures are made together.
func localFunctions(s *source, n int) (sum int) {
	keyword := "let make step = let rec"
	for i := range n {
		s.line("%s f%d k x = if k = 0 then x else id f%d (k - !step) (mix x %[2]d)", keyword, i, (i+1)%n)
		keyword = "and"
		sum = mix(sum, i)
	}
	s.line("in f0")
	s.line("let result = let f = id make (ref 1) in Gc.minor (); Gc.full_major (); f %d 0", n)
	return sum
}

func constructors(s *source, n int) (sum int) {
	s.line("type t =")
	for i := range n {
		s.line("  | C%d of int%s", i, strings.Repeat(" * int", i%2))
	}
	s.line("let make i x = match i with")
	for i := range n {
		s.line("  | %d -> C%[1]d (x%s)", i, strings.Repeat(", 7", i%2))
	}
	s.line("  | _ -> raise Not_found")
	s.line("let read = function")
	for i := range n {
		s.line("  | C%d (x%s) -> x + %[1]d%[3]s", i, strings.Repeat(", y", i%2), strings.Repeat(" + y", i%2))
		sum = mix(sum, 3+i+7*(i%2))
	}
	s.line("let result = List.fold_left mix 0 (List.init %d (fun i -> read (id (make i 3))))", n)
	return sum
}

// statements lie in a conditional inside a loop, so branches must span them all.
func statements(s *source, n int) (sum int) {
	s.line("let run r = for turn = 1 to 3 do if turn <> id 2 then begin")
	for i := range n {
		if i%4 == 0 {
			s.line("  if !r land 1 = 0 then r := mix !r %d;", i)
		} else {
			s.line("  r := mix !r %d;", i)
		}
	}
	s.line("end done")
	s.line("let result = let r = ref 0 in run (id r); !r")
	for k := range 2 * n {
		if i := k % n; i%4 != 0 || sum&1 == 0 {
			sum = mix(sum, i)
		}
	}
	return sum
}

// liveVariables point into the heap, and all are live across a collection.
func liveVariables(s *source, n int) (sum int) {
	s.line("let run make =")
	for i := range n {
		s.line("  let v%d = make %[1]d in", i)
	}
	s.line("  Gc.full_major ();")
	s.line("  let sum = 0 in")
	for i := range n {
		s.line("  let sum = mix sum !v%d in", i)
		sum = mix(sum, i)
	}
	s.line("  sum")
	s.line("let result = id run (id ref)")
	return sum
}

// exponentialMatch has a case i that tests columns i and n+i, so a tree that
// never backs up has a leaf for each subset of the first n.
func exponentialMatch(s *source, n int) (sum int) {
	columns := func(of func(j int) string) string {
		parts := make([]string, 2*n)
		for j := range parts {
			parts[j] = of(j)
		}
		return strings.Join(parts, ", ")
	}
	s.line("let first = function")
	for i := range n {
		s.line("  | (%s) -> %d", columns(func(j int) string {
			if j%n == i {
				return "true"
			}
			return "_"
		}), i)
	}
	s.line("  | _ -> %d", n)
	s.line("let probe k = first (id (%s))", columns(func(j int) string {
		if j < n {
			return fmt.Sprint("k mod 3 = ", j%3)
		}
		return fmt.Sprint("k <= ", j-n)
	}))
	s.line("let result = List.fold_left mix 0 (List.init %d probe)", n+1)
	for k := range n + 1 {
		sum = mix(sum, k)
	}
	return sum
}

// tailCallArguments rotates n arguments between two functions, a million times.
func tailCallArguments(s *source, n int) (sum int) {
	const turns = 1_000_001
	names, numbers := make([]string, n), make([]string, n)
	for i := range n {
		names[i], numbers[i] = fmt.Sprint("a", i), fmt.Sprint(i)
		sum = mix(sum, (i+turns)%n)
	}
	all, rotated := strings.Join(names, " "), strings.Join(names[1:], " ")+" a0"
	finish := fmt.Sprintf("List.fold_left mix 0 [%s]", strings.Join(names, "; "))
	s.line("let rec ping k %s = if k = 0 then %s else pong (k - 1) %s", all, finish, rotated)
	s.line("and pong k %s = if k = 0 then %s else (id ping) (k - 1) %s", all, finish, rotated)
	s.line("let result = ping (id %d) %s", turns, strings.Join(numbers, " "))
	return sum
}

// Monster is a source beyond the compiler's limits, which it must still answer.
type Monster struct {
	Name string
	Text func() string
}

// Monsters lists them all.
var Monsters = []Monster{
	{"20 million parentheses", func() string {
		const n = 20_000_000
		return "let x = " + strings.Repeat("(", n) + "0" + strings.Repeat(")", n)
	}},
	{"a type that doubles 40 times", func() string {
		return "let x = 0\n" + strings.Repeat("let x = (x, x)\n", 40)
	}},
	{"a polymorphic type that doubles 40 times", func() string {
		return "let f x = (x, x)\n" + strings.Repeat("let f x = f (f x)\n", 40)
	}},
}
