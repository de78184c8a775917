(* As much of a test library as ocaml-sha's tests use, for tools/real-stubs. A failure ends the program. *)

type test = unit -> int

let assert_bool message holds = if not holds then failwith message
let assert_equal ?printer:(_ : ('a -> string) option) (a : 'a) b = assert_bool "not equal" (a = b)
let ( >:: ) (_ : string) (case : unit -> unit) : test = fun () -> case (); 1
let ( >::: ) (_ : string) (tests : test list) : test = fun () -> List.fold_left (fun count test -> count + test ()) 0 tests
let run_test_tt_main (test : test) = Printf.printf "%d cases\n" (test ())
