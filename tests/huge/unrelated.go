package huge

import (
	"fmt"
	"strings"
)

// unrelatedPart is ordinary code on types of its own, which shares the standard
// library with any program. Its number is the first argument, and the part before it the second.
const unrelatedPart = `type tree%[1]d = Leaf%[1]d | Node%[1]d of tree%[1]d * int * tree%[1]d
type item%[1]d = { name%[1]d : string; mutable count%[1]d : int; weight%[1]d : float }
exception Stop%[1]d of int
let rec insert%[1]d x = function
  | Leaf%[1]d -> Node%[1]d (Leaf%[1]d, x, Leaf%[1]d)
  | Node%[1]d (l, y, r) ->
    if x < y then Node%[1]d (insert%[1]d x l, y, r)
    else Node%[1]d (l, y, insert%[1]d x r)
let rec fold%[1]d f acc = function
  | Leaf%[1]d -> acc
  | Node%[1]d (l, x, r) -> fold%[1]d f (f (fold%[1]d f acc l) x) r
let item%[1]d n =
  { name%[1]d = string_of_int n; count%[1]d = n; weight%[1]d = float n *. 0.5 }
let total%[1]d items =
  let sum = ref 0 in
  for i = 0 to Array.length items - 1 do
    let item = items.(i) in
    item.count%[1]d <- item.count%[1]d + String.length item.name%[1]d;
    if item.weight%[1]d > 1e6 then raise (Stop%[1]d i);
    sum := !sum + item.count%[1]d
  done;
  !sum
let run%[1]d n =
  let numbers = List.map (fun k -> k * %[1]d mod 101) (List.init n succ) in
  let tree = List.fold_left (fun t x -> insert%[1]d x t) Leaf%[1]d numbers in
  let sum = try total%[1]d (Array.init n item%[1]d) with Stop%[1]d i -> i in
  run%[2]d (fold%[1]d ( + ) sum tree land 7)
`

// Unrelated gives a module of at least that many lines. All of it is live, behind
// a test that no compiler can decide, and nothing else of it runs.
func Unrelated(lines int) string {
	s := &source{}
	s.line("let run0 n = n")
	parts := lines/strings.Count(unrelatedPart, "\n") + 1
	for i := 1; i <= parts; i++ {
		fmt.Fprintf(&s.Builder, unrelatedPart, i, i-1)
	}
	s.line("let () = if Sys.opaque_identity false then print_int (run%d (Sys.opaque_identity 5))", parts)
	return s.String()
}
