package huge

import (
	"fmt"
	"strings"
)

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

// tableRows is a table of constants in rows of a hundred.
func tableRows(s *source, n int) (sum int) {
	var rows []string
	for first := 0; first < n; first += 100 {
		var cells []string
		for i := first; i < min(first+100, n); i++ {
			cells, sum = append(cells, fmt.Sprint(i*7%1000)), mix(sum, i*7%1000)
		}
		rows = append(rows, fmt.Sprint("row", first))
		s.line("let row%d = [%s]", first, strings.Join(cells, "; "))
	}
	s.line("let result = List.fold_left (List.fold_left mix) 0 [%s]", strings.Join(rows, "; "))
	return sum
}

func recordTable(s *source, n int) (sum int) {
	s.line("type row = { key : int; name : string; next : int option }")
	s.line("let table = [|")
	for i := range n {
		s.line(`  { key = %d; name = "n%[1]d"; next = Some %d };`, i, i%7)
		sum = mix(sum, i+len(fmt.Sprint("n", i))+i%7)
	}
	s.line("|]")
	s.line("let result = Array.fold_left (fun sum r -> mix sum (r.key + String.length r.name + Option.get r.next)) 0 table")
	return sum
}

func floatTable(s *source, n int) (sum int) {
	s.line("let table = [|")
	for i := range n {
		s.line("  %d.5;", i)
		sum = mix(sum, i)
	}
	s.line("|]")
	s.line("let result = Array.fold_left (fun sum x -> mix sum (truncate x)) 0 table")
	return sum
}

func stringMatch(s *source, n int) (sum int) {
	s.line("let find = function")
	for i := range n {
		s.line(`  | "key%d" -> %d`, i, i%97)
		sum = mix(sum, i%97)
	}
	s.line("  | _ -> -1")
	s.line(`let result = List.fold_left mix 0 (List.init %d (fun i -> find ("key" ^ string_of_int i)))`, n)
	return sum
}

// globals are computed when the program starts, each from the one before.
func globals(s *source, n int) (sum int) {
	s.line("let g0 = ref (id 0)")
	for i := 1; i < n; i++ {
		s.line("let g%d = ref (mix !(id g%d) %[1]d)", i, i-1)
		sum = mix(sum, i)
	}
	s.line("let result = !g%d", n-1)
	return sum
}
