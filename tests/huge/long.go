package huge

import (
	"fmt"
	"strings"
)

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

// tailCallArguments rotates 40 arguments round a ring of functions, a million times. Every other call is of an unknown function.
func tailCallArguments(s *source, n int) (sum int) {
	const turns, width = 1_000_001, 40
	names, numbers := make([]string, width), make([]string, width)
	for i := range width {
		names[i], numbers[i] = fmt.Sprint("a", i), fmt.Sprint(i)
		sum = mix(sum, (i+turns)%width)
	}
	all, rotated := strings.Join(names, " "), strings.Join(names[1:], " ")+" a0"
	s.line("let finish %s = List.fold_left mix 0 [%s]", all, strings.Join(names, "; "))
	keyword := "let rec"
	for i := range n {
		s.line("%s f%d k %s = if k = 0 then finish %[3]s else (%sf%d) (k - 1) %s", keyword, i, all, strings.Repeat("id ", i%2), (i+1)%n, rotated)
		keyword = "and"
	}
	s.line("let result = f0 (id %d) %s", turns, strings.Join(numbers, " "))
	return sum
}

// calls is one long sequence of calls that are not inlined.
func calls(s *source, n int) (sum int) {
	s.line("let run add r =")
	for i := range n {
		s.line("  add r (%d, r);", i)
		sum = mix(sum, i)
	}
	s.line("  !r")
	s.line("let result = id run (fun r (i, _) -> r := mix !r i) (ref 0)")
	return sum
}

// loops follow each other in one function.
func loops(s *source, n int) (sum int) {
	s.line("let run a = let r = ref 0 in")
	for i := range n {
		s.line("  for i = 0 to Array.length a - 1 do r := mix !r (a.(i) + %d) done;", i)
		sum = mix(mix(sum, 1+i), 2+i)
	}
	s.line("  !r")
	s.line("let result = id run [| 1; 2 |]")
	return sum
}

// handlers follow each other in one function, and every third is used.
func handlers(s *source, n int) (sum int) {
	s.line("let run check sum =")
	for i := range n {
		s.line("  let sum = try mix sum (check %d) with Exit -> sum in", i)
		if i%3 != 0 {
			sum = mix(sum, i)
		}
	}
	s.line("  sum")
	s.line("let result = id run (fun i -> if i mod 3 = 0 then raise Exit else i) 0")
	return sum
}

func floatLets(s *source, n int) (sum int) {
	s.line("let run x y =")
	for i := range n {
		s.line("  let x = x +. y *. %d. in", i%100)
		sum += 2 * (i % 100)
	}
	s.line("  x")
	s.line("let result = truncate (id run 0. 2.)")
	return sum
}

func functorApplications(s *source, n int) (sum int) {
	s.line("module Step (M : sig val f : int -> int end) (K : sig val k : int end) = struct")
	s.line("  let rec repeat n x = if n = 0 then x else repeat (n - 1) (mix x K.k)")
	s.line("  let f x = repeat (id 1) (M.f x)")
	s.line("end")
	s.line("module M0 = struct let f x = x end")
	for i := 1; i < n; i++ {
		s.line("module M%d = Step (M%d) (struct let k = %[1]d end)", i, i-1)
		sum = mix(sum, i)
	}
	s.line("let result = M%d.f (id 0)", n-1)
	return sum
}
