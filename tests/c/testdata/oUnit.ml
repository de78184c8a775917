(* As much of a test library as ocaml-sha's tests use, for tools/real-stubs. A failure ends the program. *)

type test = unit -> int

let assert_bool message holds = if not holds then failwith message
let assert_equal ?printer:(_ : ('a -> string) option) (a : 'a) b = assert_bool "not equal" (a = b)

(* An argument is the prefix of the cases to leave out. *)
let skipped name = Array.length Sys.argv > 1 && String.starts_with ~prefix:Sys.argv.(1) name
let ( >:: ) name (case : unit -> unit) : test = fun () -> if skipped name then 0 else (case (); 1)
let ( >::: ) (_ : string) (tests : test list) : test = fun () -> List.fold_left (fun count test -> count + test ()) 0 tests
let run_test_tt_main (test : test) = Printf.printf "%d cases\n" (test ())
